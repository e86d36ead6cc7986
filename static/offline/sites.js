// The known sites. The service worker answers with its copy when the server does not.
import { setup } from "./page.js";

const SEASONS = { spring: [3, 4, 5], summer: [6, 7, 8], autumn: [9, 10, 11], winter: [1, 2, 12] };
const run = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

// A list that release 1 stored has a row for each record, with no earlier ones.
function withRecords(site) {
  const earlier = (site.earlier ?? []).map(({ returned, differences }) => ({ returned, record: { ...site.record, ...differences } }));
  return { ...site, records: [...earlier, { returned: site.returned, record: site.record }] };
}

export async function loadSites() {
  const list = await fetch(setup.urls.sites).then((reply) => reply.json()).catch(() => null);
  return list?.user === setup.user ? { ...list, sites: list.sites.map(withRecords) } : { sites: [], total: 0 };
}

export const heldIn = (site, id) => site?.records.find(({ record }) => record.id === id);

export async function siteOf(kind, id) {
  return (await loadSites()).sites.find((site) => site.kind === kind && heldIn(site, id));
}

function monthNumbers(part) {
  const [first, last = first] = [...part.matchAll(/-(\d\d)/g)].map((match) => Number(match[1]));
  if (first) return run(first, last);
  if (part.startsWith("Q")) return run(3 * part[1] - 2, 3 * part[1]);
  return SEASONS[part.slice(1)] ?? run(1, 12);
}

// The months of a period, each written as "2024-03".
export const monthsOf = (period) => monthNumbers(period.slice(4)).map((month) => `${period.slice(0, 4)}-${String(month).padStart(2, "0")}`);

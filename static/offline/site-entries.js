// Starts the entries that go on from a known site: a new period, and a change from a month on.
import { newEntry, ownChanges, valuesOf, withoutQuantities } from "./entry.js";
import { setup } from "./page.js";
import { heldIn, monthsOf } from "./sites.js";
import { allEntries } from "./store.js";

const isNewer = (record, site) => record.revision > (heldIn(site, record.id)?.record.revision ?? 0);

// The site's changes on this device that the stored list does not show yet, the earliest month first.
async function unlistedChanges(site) {
  const own = (await allEntries()).filter((entry) => entry.kind === site.kind && entry.change && heldIn(site, entry.change.site));
  const unlisted = own.filter((entry) => entry.state === "waiting" || (entry.state === "sent" && isNewer(entry.record, site)));
  return unlisted.sort((a, b) => a.change.from.localeCompare(b.change.from));
}

// `values` with what those changes say of a month.
async function withOwnChanges(site, values, month, exceptId) {
  const earlier = (await unlistedChanges(site)).filter(({ id, change }) => id !== exceptId && change.from <= month);
  const since = earlier.filter(({ change }) => change.from.slice(0, 4) === values.period.slice(0, 4));
  return Object.assign({}, values, ...since.map((entry) => ({ ...entry.change.sent, ...ownChanges(entry) })));
}

export const recordHolding = (site, month) => site.records.find(({ record }) => monthsOf(record.period).includes(month))?.record;

// What a change from a month starts from. The server has the last word on a month that the stored list lacks.
export async function startOfChange(site, month, exceptId) {
  const record = recordHolding(site, month) ?? site.record;
  const values = await withOwnChanges(site, valuesOf(site.kind, record), month, exceptId);
  return { record, before: withoutQuantities(site.kind, values) };
}

export async function newChange(site) {
  const now = new Date();
  const thisMonth = `${now.getFullYear()}-${String(now.getMonth() + 1).padStart(2, "0")}`;
  const from = recordHolding(site, thisMonth) ? thisMonth : monthsOf(site.record.period).at(-1);
  const { record, before } = await startOfChange(site, from);
  return { ...newEntry(site.kind, { ...before }, record), change: { site: site.record.id, from, before } };
}

// `known` has the values of the site's record, and `blank` those of an empty form.
export async function newPeriod(site, id, known, blank) {
  const values = await withOwnChanges(site, known, monthsOf(known.period).at(-1));
  for (const name of setup.kinds[site.kind].ofOnePeriod) values[name] = blank[name];
  values.period = site.next_period ?? blank.period;
  const { code, name, district } = values;
  return { ...newEntry(site.kind, values), follows: { id, identity: { code, name, district } } };
}

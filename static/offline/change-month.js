// The month of a change. Choosing another puts that month's values into the fields that the user has left alone.
import { fill, form, labelOf } from "./controls.js";
import { ownChanges } from "./entry.js";
import { byId, setup, worded } from "./page.js";
import { recordHolding, startOfChange } from "./site-entries.js";
import { siteOf } from "./sites.js";

const input = byId("id_from");

function explain(entry, site) {
  const outside = byId("outside-life");
  outside.hidden = !site || Boolean(recordHolding(site, input.value));
  const life = site?.records.map(({ record }) => record.period).join(", ");
  outside.textContent = worded(outside, { month: input.value || "—", life });
  for (const name of setup.kinds[entry.kind].quantities) {
    const note = byId(`id_${name}_helptext`) ?? form.querySelector(`[data-field=${name}]`).appendChild(document.createElement("div"));
    const words = { field: labelOf(name), period: entry.record.period, value: entry.record[name] ?? "—" };
    Object.assign(note, { id: `id_${name}_helptext`, className: "form-text", textContent: worded(byId("change-month"), words) });
  }
}

// `edit` stores the form and a further change to the entry. `refilled` is told when the form has other values.
export async function followMonth(opened, edit, refilled) {
  const site = await siteOf(opened.kind, opened.change.site);
  byId("change-month").hidden = false;
  form.querySelector("[data-field=period]").hidden = form.querySelector("[name=draft]").hidden = true;
  form.querySelector(".save-bar [data-live]").hidden = true; // The estimate would lack the blank quantities.
  input.value = opened.change.from;
  explain(opened, site);
  let latest = Promise.resolve();
  async function choose(from) {
    const start = site && recordHolding(site, from) && (await startOfChange(site, from, opened.id));
    const entry = await edit((entry) => {
      entry.change.from = from;
      if (!start) return;
      entry.values = { ...start.before, ...ownChanges(entry) };
      entry.record = start.record;
      entry.change.before = start.before;
    });
    if (!entry) return;
    fill(entry.values);
    refilled();
    explain(entry, site);
  }
  input.addEventListener("change", () => (latest = latest.then(() => choose(input.value.trim()))));
  return () => latest;
}

// An entry is a record being made or changed on this device.
//   values   what the form holds, as text       record   the server's record that it started from, if any
//   attempt  a request not yet answered         state    unfinished, waiting, refused, conflict, gone or sent
//   change   if it holds from a month on: that month (from), a record of its site (site), the values that it is
//            measured against (before), and what the server has taken of it (sent)
//   follows  if it is a site's new period: a record of the site (id), and its code, name and district (identity)
import { setup } from "./page.js";
import { newId } from "./store.js";

export function newEntry(kind, values, record = null) {
  return { id: newId(), kind, values, record, state: "unfinished", files: [], faults: {}, started: Date.now() };
}

function asText(value) {
  if (Array.isArray(value)) return [...value].sort().join(";");
  if (value && typeof value === "object") return JSON.stringify(value);
  return String(value ?? "").replaceAll("\r\n", "\n");
}

export function valuesOf(kind, record) {
  return Object.fromEntries(setup.kinds[kind].fields.map((name) => [name, asText(record[name])]));
}

export function changes(before, after) {
  return Object.fromEntries(Object.entries(after).filter(([name, value]) => value !== before[name]));
}

// In a change from a month, a blank quantity keeps its share of the record's.
export function withoutQuantities(kind, values) {
  return { ...values, ...Object.fromEntries(setup.kinds[kind].quantities.map((name) => [name, ""])) };
}

export function ownChanges(entry) {
  if (entry.change) return changes(entry.change.before, entry.values);
  if (entry.follows) return changes(entry.follows.identity, entry.values); // The site may have a newer code by now.
  return entry.record ? changes(valuesOf(entry.kind, entry.record), entry.values) : entry.values;
}

// Takes the server's record as the new starting point, with the user's changes on top.
export function rebase(entry, record, kept) {
  let values = valuesOf(entry.kind, record);
  if (entry.change) values = entry.change.before = withoutQuantities(entry.kind, values);
  entry.values = { ...values, ...kept };
  entry.record = record;
  delete entry.follows;
}

export function dropFile(entry, id, contents) {
  entry.files = entry.files.filter((file) => file.id !== id);
  contents.delete(id);
}

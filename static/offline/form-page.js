// One entry in its form. Every keystroke is stored on the device; the buttons hand the entry to the outbox.
import { followMonth } from "./change-month.js";
import { showTheirChanges } from "./conflict.js";
import { fill, form, markFaults, readValues } from "./controls.js";
import { changes, newEntry, ownChanges, rebase, valuesOf } from "./entry.js";
import { keepFiles } from "./kept-files.js";
import { keepSending } from "./outbox.js";
import { byId, setup, showState } from "./page.js";
import { newChange, newPeriod } from "./site-entries.js";
import { heldIn, siteOf } from "./sites.js";
import { allEntries, changeEntry, getEntry, removeEntry } from "./store.js";

const { kind } = form.dataset;
const asked = new URLSearchParams(location.search);
let opened; // The entry as it was when the page opened.
let stored; // The form's values as last stored.
let leaving = false;
let monthChosen = () => {}; // Waits until the form has the values of a change's month.

async function findEntry() {
  if (asked.has("entry")) return getEntry(asked.get("entry"));
  const blank = readValues();
  if (!asked.has("site")) return newEntry(kind, blank);
  const id = Number(asked.get("site"));
  const site = await siteOf(kind, id);
  if (!site) return undefined;
  if (asked.has("change")) return newChange(site);
  const { record } = heldIn(site, id);
  const values = valuesOf(kind, record);
  // An entry for this record goes on, or the user would come into conflict with their own change.
  const begun = (await allEntries()).filter((entry) => entry.kind === kind && entry.record?.id === id && !entry.change);
  const current = begun.find((entry) => entry.state !== "sent" || entry.record.revision >= record.revision);
  if (asked.has("again")) return newPeriod(site, id, current?.values ?? values, blank);
  return current ?? newEntry(kind, values, record);
}

// So that a reload finds the entry. Once is enough, and Safari throws after 100 calls in 30 seconds.
function nameInAddress() {
  const query = `?entry=${opened.id}`;
  if (location.search !== query) history.replaceState(history.state, "", query);
}

// Stores only what was typed, since the sender may meanwhile have put the server's values into other fields.
async function edit(change = () => {}) {
  const [before, now] = [stored, readValues()];
  stored = now;
  const apply = (entry, contents) => {
    Object.assign(entry.values, changes(before, now));
    if (["waiting", "sent"].includes(entry.state)) entry.state = "unfinished"; // Half a correction must not go.
    change(entry, contents);
  };
  const done = await changeEntry(opened.id, apply, { ...opened, values: { ...opened.values, ...now } }).catch(() => null);
  byId("not-stored").hidden = Boolean(done);
  if (done) nameInAddress();
  else {
    stored = {}; // The next try stores every field.
    byId("not-stored").scrollIntoView();
  }
  return done;
}

function storeTyping() {
  if (!leaving && Object.keys(changes(stored, readValues())).length) edit();
}

function leave() {
  leaving = true;
  location.assign(setup.urls.list);
}

const isEmptyChange = (entry) => entry.change && entry.state === "unfinished" && !entry.change.sent && !entry.files.length && !Object.keys(ownChanges(entry)).length;

function refilled() {
  stored = readValues();
  form.dispatchEvent(new Event("change", { bubbles: true }));
}

// A change that has lost its site becomes a whole record, with the quantities of the one that it started from.
function detach(entry) {
  if (entry.change) entry.values = { ...valuesOf(kind, entry.record), ...ownChanges(entry) };
  Object.assign(entry, { record: null, change: undefined, follows: undefined, status: entry.status ?? "submitted" });
}

function listen() {
  const filesKept = keepFiles(opened.files, edit);
  async function queue(change) {
    await filesKept();
    await monthChosen();
    const queued = await edit((entry) => {
      change(entry);
      if (!isEmptyChange(entry)) Object.assign(entry, { state: "waiting", faults: {} });
    });
    if (queued?.state === "waiting") leave();
    else if (queued) Object.assign(byId("nothing-changed"), { hidden: false }).scrollIntoView({ block: "center" });
  }
  for (const name of ["input", "change", "click"]) form.addEventListener(name, storeTyping);
  document.addEventListener("visibilitychange", storeTyping); // A script may fill a field without an event.
  form.addEventListener("submit", ({ submitter }) => {
    queue((entry) => (entry.status = submitter?.name === "draft" ? "draft" : "submitted"));
  });
  byId("keep-mine").addEventListener("click", () => queue((entry) => rebase(entry, entry.theirs, ownChanges(entry))));
  byId("send-as-new").addEventListener("click", () => queue(detach));
  for (const button of form.querySelectorAll("[data-discard]")) {
    button.addEventListener("click", () => {
      if (!confirm(byId("discard").dataset.confirm)) return;
      leaving = true;
      removeEntry(opened.id).then(leave);
    });
  }
}

// The comment stays in sight while the correction is made.
async function showReturn() {
  if (!opened.record) return;
  const { returned = "" } = heldIn(await siteOf(kind, opened.record.id), opened.record.id) ?? {};
  Object.assign(byId("returned"), { innerText: returned, hidden: !returned });
}

async function start() {
  const found = await findEntry();
  opened = found ?? newEntry(kind, readValues());
  fill(opened.values);
  form.dataset.record = opened.record?.id ?? opened.follows?.id ?? "";
  byId("new-period").hidden = !opened.follows;
  if (opened.change) monthChosen = await followMonth(opened, edit, refilled);
  showState(byId("trouble"), found ? opened.state : "missing");
  byId("other-faults").textContent = markFaults(opened.faults).join(" ");
  if (opened.state === "conflict") showTheirChanges(opened);
  refilled();
  listen();
  form.inert = false;
  form.querySelector(".is-invalid")?.scrollIntoView({ block: "center" });
  keepSending();
  showReturn();
}

form.addEventListener("submit", (event) => event.preventDefault());
// After the login has expired the server tells htmx to reload, which the stored page would do for ever.
document.addEventListener("htmx:beforeOnLoad", (event) => {
  if (event.detail.xhr.getResponseHeader("HX-Refresh")) event.preventDefault();
});
window.addEventListener("pageshow", (event) => event.persisted && location.reload());
start().catch(() => (byId("not-stored").hidden = false));

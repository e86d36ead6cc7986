// Fills in what follows from the location. A size or district that the user entered is only offered a change.
import { announce, coordinateNames, field, form, geometry, number, place, worded } from "./form.js";
import { fits, lengthKm } from "./fitting.js";
import { askAbout } from "./server.js";

const notes = place.querySelector("[data-measured]");
const derived = new Map(); // Field → the value that came from the location, and so may follow it.
const isDerived = (name) => derived.get(name) === field(name).value;
let latest = 0;
let known = ""; // The shape whose measurements are in `derived`.
let recognising; // The question about it, while it is open.

function fill(name, value) {
  field(name).value = value;
  derived.set(name, field(name).value);
}

function note(text, doubtful) {
  const line = Object.assign(document.createElement("p"), { className: "aid-note", textContent: text });
  line.classList.toggle("doubtful", doubtful);
  return notes.appendChild(line);
}

function addButton(line, text) {
  const look = { type: "button", className: "btn btn-sm btn-outline-primary", textContent: text };
  return line.appendChild(Object.assign(document.createElement("button"), look));
}

const labelOf = (name) => field(name).labels[0].firstChild.textContent.trim();
const withUnit = (name, value) => `${value} ${field(name).nextElementSibling?.textContent ?? ""}`.trim();

function offer(name, value, shown) {
  const input = field(name);
  const words = { field: labelOf(name), value: shown };
  if (!input.value.trim() || isDerived(name) || input.value === String(value)) {
    fill(name, value);
    note(worded(notes.dataset.filled, words), false);
    return;
  }
  const line = note(worded(notes.dataset.kept, words), true);
  const button = addButton(line, worded(notes.dataset.use, words));
  button.dataset.accept = name;
  button.addEventListener("click", () => {
    fill(name, value);
    line.textContent = worded(notes.dataset.filled, words);
    line.classList.remove("doubtful");
    announce();
  });
}

export function setCoordinates(values) {
  const lost = Object.keys(values).filter(
    (name) => field(name).value.trim() && !isDerived(name) && number(field(name).value) !== values[name],
  );
  const earlier = lost.map((name) => field(name).value).join(", ");
  if (earlier) note(worded(notes.dataset.replaced, { value: earlier }), true);
  for (const [name, value] of Object.entries(values)) fill(name, value);
}

// Also empties what was measured from the shape before, so that nothing of it stays if the server is away.
export function setGeometry(shape) {
  if (geometry()) {
    for (const name of derived.keys()) if (name !== "district" && isDerived(name)) field(name).value = "";
  }
  putShape(shape);
}

function putShape(shape) {
  known = field("geometry").value = shape ? JSON.stringify(shape) : "";
  notes.replaceChildren();
}

export async function measure() {
  const turn = ++latest;
  announce();
  const [found] = await Promise.all([askAbout(form, place.dataset.measureUrl), recognising]);
  if (!found || turn !== latest) return;
  if (found.error) return note(found.error, true);
  const entries = Object.entries(found.values);
  setCoordinates(Object.fromEntries(entries.filter(([name]) => coordinateNames.includes(name))));
  for (const [name, value] of entries.filter(([name]) => !coordinateNames.includes(name))) {
    offer(name, value, withUnit(name, value));
  }
  const [region] = found.regions;
  const agrees = !isDerived("district") && found.regions.some(({ code }) => code === field("district").value);
  if (region && !agrees) offer("district", region.code, region.name);
  if (found.outside) note(notes.dataset.outside, true);
  announce();
}

// After a line or an outline has gone. Without a signal, nothing says whether an area was measured from it.
export function doubtSize() {
  const size = place.dataset.size;
  if (!field(size).value.trim()) return;
  note(worded(notes.dataset.check, { field: labelOf(size), value: withUnit(size, field(size).value) }), true);
}

// A shape outranks the coordinates, so it must give way to ones that are typed after it and say otherwise.
function dropShape(shape) {
  const size = place.dataset.size;
  const before = [...coordinateNames, size].map((name) => [name, field(name).value]);
  putShape(null);
  if (shape.type === "Point") return;
  const line = note(notes.dataset.dropped, true);
  addButton(line, notes.dataset.putBack).addEventListener("click", () => {
    putShape(shape);
    for (const [name, value] of before) field(name).value = value;
    measure();
  });
  // A blank length is measured between the ends. A blank area would be missing.
  if (size === "length_km" && isDerived(size)) field(size).value = "";
  doubtSize();
  for (const said of notes.children) said.dataset.lasting = ""; // They stay while the other coordinates are typed.
}

function followTyping() {
  const shape = geometry();
  if (shape && shape.type !== "Point" && fits(shape, coordinateNames)) return;
  if (shape) dropShape(shape);
  else notes.replaceChildren(...notes.querySelectorAll("[data-lasting]"));
  measure();
}

function isMeasured(name, value) {
  const allowed = coordinateNames.includes(name) ? 1.5e-6 : Math.max(value / 1000, name.endsWith("_km") ? 5e-4 : 0.5);
  return Math.abs(number(field(name).value) - value) <= allowed;
}

// This needs no signal, so that a road's length goes with its line on the field page too.
function recogniseLength() {
  if (place.dataset.size !== "length_km") return;
  if (isMeasured("length_km", lengthKm(geometry()))) derived.set("length_km", field("length_km").value);
}

// The values that agree with a shape came from it. A field page fills the form after this script has started.
async function recognise() {
  const asked = (known = field("geometry").value);
  recogniseLength();
  const found = await askAbout(form, place.dataset.measureUrl);
  if (!found && known === asked) known = ""; // Try again at the next change.
  for (const [name, value] of Object.entries(found?.values ?? {})) {
    if (isMeasured(name, value)) derived.set(name, field(name).value);
  }
}

function watchShape() {
  if (geometry() && field("geometry").value !== known) recognising = recognise();
}

form.addEventListener("change", ({ target }) => (coordinateNames.includes(target.name) ? followTyping() : watchShape()));
window.addEventListener("online", watchShape);
watchShape();

// Sends the files that are dropped on the zone or chosen in it. Without this script it is a plain form.
const zone = document.querySelector(".drop-zone");
const input = zone.elements.files;
const status = zone.querySelector("[role=status]");

function send() {
  if (!input.files.length) return;
  status.hidden = false;
  zone.requestSubmit();
}

input.addEventListener("change", send);
zone.addEventListener("dragover", (event) => {
  event.preventDefault();
  zone.classList.add("over");
});
zone.addEventListener("dragleave", () => zone.classList.remove("over"));
zone.addEventListener("drop", (event) => {
  event.preventDefault();
  zone.classList.remove("over");
  input.files = event.dataTransfer.files;
  send();
});
window.addEventListener("pageshow", (event) => {
  if (!event.persisted) return;
  status.hidden = true;
  input.value = "";
});

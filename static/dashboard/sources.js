// A circle for each place in view. Its area follows its tonnes, on the scale of the largest in view.
import { ask } from "../form_assist/server.js";
import { element, tell } from "./popups.js";

const [SMALLEST_PX, LARGEST_PX] = window.innerWidth < 768 ? [2.5, 10] : [3.5, 18];
const radius = (tonnes, largest) => Math.max(SMALLEST_PX, LARGEST_PX * Math.sqrt(tonnes / (largest || 1)));

function describe(map, place, words) {
  const amount = `${words.pollutant} ${place.shown} t`;
  if (place.url) return tell(map, place.at, { ...place, lines: [place.about, amount] }, words.site);
  const url = `${words.recordsUrl}&bbox=${encodeURIComponent(place.box)}`;
  return tell(map, place.at, { name: `${words.count}: ${place.count}`, lines: [amount], url }, words.records);
}

function sizeLine(tonnes, largest) {
  const [line, circle] = [element("li"), element("i", { className: "size" })];
  const size = radius(tonnes, largest);
  Object.assign(circle.style, { width: `${2 * size}px`, height: `${2 * size}px`, margin: `1px ${LARGEST_PX - size}px` });
  line.append(circle, tonnes.toLocaleString("en", { maximumSignificantDigits: 1 }));
  return line;
}

export function showSources(map, frame) {
  map.createPane("sources").style.zIndex = 430;
  const layer = L.layerGroup().addTo(map);
  const style = { pane: "sources", color: "#fff", weight: 1, fillOpacity: 0.85 };
  let asking;
  async function update() {
    asking?.abort();
    const { signal } = (asking = new AbortController());
    const found = await ask(`${frame.dataset.sourcesUrl}&bbox=${map.getBounds().toBBoxString()}`, { signal });
    if (signal.aborted) return;
    frame.querySelector("[data-failed]").hidden = Boolean(found);
    if (!found) return;
    const largest = found.places[0]?.tonnes ?? 0;
    layer.clearLayers();
    for (const place of found.places) {
      L.circleMarker(place.at, { ...style, radius: radius(place.tonnes, largest), className: `source kind-${place.kind}` })
        .on("click", () => describe(map, place, frame.dataset))
        .addTo(layer);
    }
    const samples = largest ? [1, 0.3, 0.06].map((part) => Number((part * largest).toPrecision(1))) : [];
    frame.querySelector("[data-sizes]").replaceChildren(...samples.map((tonnes) => sizeLine(tonnes, largest)));
    frame.querySelector("[data-summed]").hidden = !found.places.some(({ count }) => count > 1);
  }
  map.on("moveend", update);
  update();
}

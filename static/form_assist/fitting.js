// Compares the typed coordinates and length with the drawn line or outline. It works offline; the server checks again.
import { field, number } from "./form.js";

const CLOSE = 0.0009; // In degrees: about 100 m.
const ROUNDING = 0.05; // Coordinates that are off by less than this share of the shape's extent are only rounded.

function boundsOf(shape) {
  const numbers = shape.coordinates.flat(Infinity);
  const [lons, lats] = [0, 1].map((axis) => numbers.filter((_, index) => index % 2 === axis).sort((a, b) => a - b));
  return [lons[0], lats[0], lons.at(-1), lats.at(-1)];
}

// A coordinate that is blank or unreadable says nothing against the shape.
export function fits(shape, names) {
  const typed = names.map((name) => number(field(name).value));
  const bounds = boundsOf(shape);
  const [west, south, east, north] = bounds;
  if (names.length === 2) {
    const [lon, lat] = typed; // A site's point may be an entrance beside its outline.
    return !(lon < west - CLOSE || lon > east + CLOSE || lat < south - CLOSE || lat > north + CLOSE);
  }
  const tolerance = Math.min(ROUNDING * Math.hypot(east - west, north - south), CLOSE);
  const near = (given, own) => given.every((degrees, index) => !(Math.abs(degrees - own[index]) > tolerance));
  if (shape.type.endsWith("Polygon")) return near(typed, bounds);
  const lines = shape.type === "LineString" ? [shape.coordinates] : shape.coordinates;
  const ends = lines.flatMap((line) => [line[0], line.at(-1)]);
  return [typed.slice(0, 2), typed.slice(2)].every((point) => ends.some((end) => near(point, end)));
}

// Each step is measured on the plane that touches the WGS84 ellipsoid at its middle.
function stepKm([lon1, lat1], [lon2, lat2]) {
  const [radiusKm, eccentricity2, radians] = [6378.137, 0.00669438, Math.PI / 180];
  const latitude = ((lat1 + lat2) / 2) * radians;
  const flattened = 1 - eccentricity2 * Math.sin(latitude) ** 2;
  const east = (lon2 - lon1) * Math.cos(latitude);
  const north = ((lat2 - lat1) * (1 - eccentricity2)) / flattened;
  return (Math.hypot(east, north) * radians * radiusKm) / Math.sqrt(flattened);
}

export function lengthKm(shape) {
  const lines = { LineString: [shape.coordinates], MultiLineString: shape.coordinates }[shape.type] ?? [];
  const steps = lines.flatMap((line) => line.slice(1).map((point, index) => stepKm(line[index], point)));
  return steps.reduce((sum, step) => sum + step, 0);
}

// The what-if controls. They change nothing but what the server is asked.

import { find, say, update } from "./dom.js";
import { describe } from "./server.js";

/** The stops of the distance slider, in cm. */
const STOPS = [0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 7, 10, 15, 20, 25, 30, 40, 50, 70, 100, 150, 200, 300, 500, 1000];

const form = find("#what-if", HTMLFormElement);
const radio = find("#try-radio", HTMLSelectElement);
const field = (/** @type {string} */ name) => find(`#try-${name}`, HTMLInputElement);
const slider = (/** @type {string} */ name) => find(`#slide-${name}`, HTMLInputElement);

/** Moves the distance slider to the stop for what was typed, or else for the file's distance. */
function placeDistanceSlider() {
  const cm = Number(field("distance").value || field("distance").placeholder);
  const stop = STOPS.findIndex((at) => at >= cm);
  slider("distance").value = String(stop < 0 ? STOPS.length : stop);
  slider("distance").setAttribute("aria-valuetext", `${cm} cm`);
}

export function whatIf() {
  const change = (/** @type {string} */ name) => (field(name).valueAsNumber ? `${field(name).value} dB` : null);
  const distance = field("distance").value;
  return { radio: radio.value || null, power: change("power"), gain: change("gain"), distance: distance ? `${distance} cm` : null };
}

/** @param {import("./server.js").Preview} preview */
export function showWhatIf({ outlook, tried, untried }) {
  const chosen = radio.value;
  update(radio, [new Option("All radios", ""), ...outlook.radios.map((name) => new Option(name, name))]);
  radio.value = outlook.radios.includes(chosen) ? chosen : "";
  // The radio was renamed or removed, so what was worked out is not what the controls now say.
  if (radio.value !== chosen) form.reset();
  field("distance").placeholder = String(outlook.distance_cm);
  placeDistanceSlider();
  say("#what-if-notes", untried ? `✗ ${describe(untried)}` : (tried?.notes.join(" ") ?? ""));
}

/** @param {() => void} onChange */
export function followWhatIf(onChange) {
  for (const name of ["power", "gain"]) {
    slider(name).addEventListener("input", () => (field(name).value = slider(name).value));
    field(name).addEventListener("input", () => (slider(name).value = field(name).value || "0"));
  }
  slider("distance").max = String(STOPS.length - 1);
  slider("distance").addEventListener("input", () => {
    field("distance").value = String(STOPS[slider("distance").valueAsNumber]);
  });
  form.addEventListener("input", onChange);
  // The fields are reset only after this event.
  form.addEventListener("reset", () => setTimeout(onChange));
  form.addEventListener("submit", (event) => event.preventDefault());
}

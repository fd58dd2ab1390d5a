// The what-if controls. They make a trial, which can be kept.

import { find, html, update } from "../dom.js";
import { attempt, endTrial, trial } from "./trial.js";

const DECIBELS = Array.from({ length: 81 }, (_, step) => step / 2 - 20);

/** Each control's unit, and the stops of its slider. */
const CONTROLS = [
  { name: "power", unit: "dB", stops: DECIBELS },
  { name: "gain", unit: "dB", stops: DECIBELS },
  { name: "duty_cycle", unit: "%", stops: [0.1, 0.2, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 75, 100] },
  { name: "distance", unit: "cm", stops: [0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 7, 10, 15, 20, 25, 30, 40, 50, 70, 100, 150, 200, 300, 500, 1000] },
].map((control) => ({
  ...control,
  field: find(`#try-${control.name}`, HTMLInputElement),
  slider: find(`#slide-${control.name}`, HTMLInputElement),
}));

const form = find("#what-if", HTMLFormElement);
const radio = find("#try-radio", HTMLSelectElement);

/** Moves each slider to the stop for what was typed, or else for what the device has. */
function placeSliders() {
  for (const { field, slider, stops, unit } of CONTROLS) {
    const value = Number(field.value || field.placeholder || Infinity);
    const stop = stops.findIndex((at) => at >= value);
    slider.max = String(stops.length - 1);
    slider.value = String(stop < 0 ? stops.length : stop);
    slider.ariaValueText = Number.isFinite(value) ? `${value} ${unit}` : "as it is";
  }
}

function tryIt() {
  const set = CONTROLS.filter(({ field, unit }) => field.value && (unit !== "dB" || field.valueAsNumber));
  const change = Object.fromEntries(set.map(({ name, field, unit }) => [name, `${field.value} ${unit}`]));
  placeSliders();
  if (set.length) attempt({ ...change, radio: radio.value || undefined });
  else if (trial.change) endTrial();
}

/** @param {import("../calls.js").Outlook} outlook */
export function showWhatIf({ radios, distance_cm: distance }) {
  const chosen = radio.value;
  update(radio, [html("option", { value: "" }, "All radios"), ...radios.map((name) => html("option", { value: name }, name))]);
  radio.value = radios.includes(chosen) ? chosen : "";
  find("#try-distance", HTMLInputElement).placeholder = String(distance);
  placeSliders();
}

export function followWhatIf() {
  for (const { field, slider, stops } of CONTROLS) {
    slider.addEventListener("input", () => (field.value = String(stops[slider.valueAsNumber])));
  }
  // A field is left alone while it is typed in, which passes through 0 and through nothing.
  trial.onEnded = () => CONTROLS.forEach(({ field }) => field !== document.activeElement && (field.value = ""));
  form.addEventListener("input", tryIt);
  form.addEventListener("submit", (event) => event.preventDefault());
}

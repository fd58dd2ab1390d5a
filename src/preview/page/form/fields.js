// The form's controls, each tied to one value of the device.

import { edit, on } from "../device.js";
import { html, showProblem } from "../dom.js";
import { TYPED, isMap, put, shown } from "./values.js";
import { view } from "./view.js";

/** @typedef {import("../calls.js").Keys} Keys */
/** @typedef {import("../dom.js").Child} Child */

/**
 * @typedef {object} Field
 * @property {string} label
 * @property {string} [unit] Added to a bare number.
 * @property {string} [example]
 * @property {boolean} [isText] It is no quantity, and so never a list.
 */

/** @type {Record<string, Field>} */
export const FIELDS = {
  name: { label: "Name", isText: true },
  frequency: { label: "Frequency", unit: "MHz" },
  band: { label: "Band", isText: true },
  power: { label: "Power", unit: "dBm" },
  eirp: { label: "EIRP", unit: "dBm" },
  erp: { label: "ERP", unit: "dBm" },
  field_strength: { label: "Field strength", example: "96 dBuV/m @ 3 m" },
  tolerance: { label: "Tolerance", unit: "dB" },
  gain: { label: "Gain", unit: "dBi" },
  duty_cycle: { label: "Duty cycle", unit: "%", example: "100 %" },
  cable_loss: { label: "Cable loss", unit: "dB" },
  distance: { label: "Own distance" },
  measured: { label: "Measured power", unit: "dBm" },
  evaluated: { label: "Evaluated result", example: "W/kg, V/m…" },
  antenna: { label: "Antenna type", isText: true },
};

/**
 * What was typed, as a value. A duty cycle of up to 1 gets no unit, since it may be a share or a percentage.
 * @param {string} text
 * @param {Field} field
 */
export function valueOf(text, { unit, isText }) {
  const typed = text.trim();
  if (!isText && /^[[{]/.test(typed)) return { [TYPED]: typed };
  const isBare = /^[-+−\d.,±~/;\s]*\d$/.test(typed) && (unit !== "%" || Number(typed.replace(",", ".")) > 1);
  return unit && isBare ? `${typed} ${unit}` : typed;
}

/**
 * @typedef {object} Binding
 * @property {string} path
 * @property {Field} field
 * @property {any} value
 * @property {(value: any, values: Keys) => void} set Gets "" while the field is empty, and nothing once it is left so.
 * @property {any} [inherited] What counts while it is empty.
 * @property {(typed: string) => string | false} [objection] Why a value cannot be taken. It is said when the field is left.
 * @property {string} [about] Whose it is, for a screen reader.
 * @property {(event: ClipboardEvent) => void} [onpaste]
 */

// A field must show the value that counts, even while it has the cursor.
on("replaced", () => put(document.activeElement ?? {}, "isTyped", undefined));

/** @param {Binding} binding */
export function input({ path, field, value, set, inherited, objection, about, onpaste }) {
  /** @type {(event: Event & {target: HTMLInputElement}, isLeft: boolean) => void} */
  const take = ({ target }, isLeft) => {
    put(target, "isTyped", isLeft ? undefined : true);
    const typed = valueOf(target.value, field);
    const refusal = objection?.(shown(typed));
    if (!refusal) edit((values) => set(isLeft && !typed ? undefined : typed, values), path);
    else if (isLeft) showProblem(refusal);
    if (isLeft) view.redraw();
  };
  return html("input", {
    "data-path": path,
    "aria-label": about ? `${field.label} of ${about}` : field.label,
    value: shown(value),
    placeholder: shown(inherited) || (field.example ?? field.unit),
    class: inherited && "inherits",
    autocomplete: "off",
    spellcheck: "false",
    oninput: (event) => take(event, false),
    onchange: (event) => take(event, true),
    onpaste,
  });
}

/**
 * A binding to `key` of the map at `path`.
 * @param {Keys} owner
 * @param {string} path
 * @param {string} key
 * @param {Partial<Binding>} [more]
 * @returns {Binding}
 */
export function bound(owner, path, key, more) {
  const field = FIELDS[key] ?? { label: key };
  return { path: `${path}/${key}`, field, value: owner[key], set: (value) => put(owner, key, value), ...more };
}

/**
 * @param {Binding} binding
 * @param {string} [kind] Its class.
 */
export function labelled(binding, kind = "") {
  return html("label", { class: `field ${kind}` }, html("span", {}, binding.field.label), input(binding));
}

/**
 * @param {"checkbox" | "radio"} type
 * @param {string} label
 * @param {boolean} checked
 * @param {(isOn: boolean, values: Keys) => void} set
 * @param {import("../dom.js").Attributes} [attributes]
 */
export function choice(type, label, checked, set, attributes) {
  const onchange = (/** @type {{target: HTMLInputElement}} */ { target }) => edit((values) => set(target.checked, values));
  return html("label", { class: "choice" }, html("input", { type, checked, onchange, ...attributes }), html("span", {}, label));
}

/**
 * @param {string} label
 * @param {[string, string][]} options Each value with its words. A `value` that is not among them is shown too.
 * @param {string} value
 * @param {(value: string, values: Keys) => void} set
 */
export function select(label, options, value, set) {
  const all = options.some(([own]) => own === value) ? options : [...options, [value, value]];
  const onchange = (/** @type {{target: HTMLSelectElement}} */ { target }) => edit((values) => set(target.value, values));
  return html("select", { "aria-label": label, onchange }, ...all.map(([own, words]) => html("option", { value: own, selected: own === value }, words)));
}

/**
 * Names the keys that have no control, so that none counts unseen.
 * @param {Keys} owner
 * @param {string[]} handled
 * @returns {Child}
 */
export function otherKeys(owner, handled) {
  const keys = Object.keys(owner).filter((key) => owner[key] && !handled.includes(key) && !key.startsWith("x-"));
  const brief = (/** @type {string} */ key) => (isMap(owner[key]) || shown(owner[key]).length > 30 ? key : `${key}: ${shown(owner[key])}`);
  return keys.length > 0 && html("p", { class: "help others" }, "Also in the YAML tab: ", ...keys.flatMap((key) => [html("code", {}, brief(key)), " "]));
}

// What the device is, and how close it comes to people.

import { html } from "../dom.js";
import { choice, labelled, otherKeys, select } from "./fields.js";
import { folded, isMap, put, section, shown } from "./values.js";
import { fold } from "./view.js";

/** @typedef {import("../calls.js").Keys} Keys */

const CM = { mm: 0.1, cm: 1, m: 100, in: 2.54, ft: 30.48 };
/** The ways of use, each with the distance that it starts from. */
const USES = [
  { label: "Worn on the body or head, or carried in a pocket", isNear: true, body: undefined, distance: "5 mm" },
  { label: "Only on the wrist or in the hand, never near the head or trunk", isNear: true, body: "extremity", distance: "5 mm" },
  { label: "On a desk, wall, mast or vehicle, 20 cm or more from people", isNear: false, body: undefined, distance: "20 cm" },
];

/**
 * @param {Keys} values
 * @param {string} part
 * @param {string} key
 * @param {import("./fields.js").Field} field
 * @returns {import("./fields.js").Binding}
 */
function inSection(values, part, key, field) {
  return { path: `${part}/${key}`, field, value: values[part]?.[key], set: (value) => put(section(values, part), key, value) };
}

/** @param {Keys} values */
export function product(values) {
  const ofDevice = (/** @type {string} */ key, /** @type {string} */ label) => inSection(values, "device", key, { label, isText: key !== "model" });
  const field = { label: "Your company", isText: true };
  /** @type {import("./fields.js").Binding} */
  const company = isMap(values.applicant)
    ? inSection(values, "applicant", "name", field)
    : { path: "applicant", field, value: values.applicant, set: (value) => put(values, "applicant", value) };
  const [toggle, isOpen] = fold("device", "Identifiers");
  return html("fieldset", { "data-holds": "device applicant" },
    html("legend", {}, "1. What is it?"),
    html("div", { class: "row" }, labelled(ofDevice("name", "Product name"), "wide"), labelled(ofDevice("model", "Model")), labelled(company, "wide"), toggle),
    isOpen && html("div", { class: "row" }, labelled(ofDevice("fcc_id", "FCC ID")), labelled(ofDevice("ised_id", "Canadian IC number"))),
    otherKeys(isMap(values.device) ? values.device : {}, ["name", "model", "fcc_id", "ised_id", "category"]),
  );
}

/**
 * Only tells which way of use to tick: the loader reads the distance for itself.
 * @param {unknown} distance
 */
function isNear(distance) {
  const [, number, unit] = /^[<>≤≥=\s]*([\d.,]+)\s*([a-z]+)$/.exec(folded(distance)) ?? [];
  const cm = Number(number?.replace(",", ".")) * (CM[/** @type {keyof CM} */ (unit)] ?? NaN);
  return Number.isNaN(cm) ? undefined : cm < 20;
}

/** @param {Keys} values */
export function use(values) {
  const exposure = isMap(values.exposure) ? values.exposure : {};
  const category = folded(values.device?.category);
  const near = category === "portable" || isNear(exposure.distance);
  const ways = USES.map((way) => {
    const isChosen = way.isNear === near && (!near || (way.body === "extremity") === (folded(exposure.body) === "extremity"));
    return choice("radio", way.label, isChosen, () => {
      const keys = section(values, "exposure");
      if (isNear(keys.distance) !== way.isNear) keys.distance = way.distance;
      put(keys, "body", way.body);
      if (category) delete values.device.category;
    }, { name: "use" });
  });
  const distance = inSection(values, "exposure", "distance", { label: "Least distance from an antenna to a person", example: "such as 25 cm" });
  /** @type {[string, string][]} */
  const categories = [["", "As the distance says"], ["portable", "Portable"], ["mobile", "Mobile"], ["fixed", "Fixed"]];
  const declared = select("Category", categories, category, (value) => put(values.device, "category", value || undefined));
  return html("fieldset", { "data-holds": "exposure" },
    html("legend", {}, "2. How is it used?"),
    html("div", { class: "row top" }, html("div", {}, ...ways), labelled(distance, "wide")),
    shown(category) && html("label", { class: "field" }, html("span", {}, "Declared category"), declared),
    otherKeys(exposure, near ? ["distance", "body"] : ["distance"]),
  );
}

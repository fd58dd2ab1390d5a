// The radios, each with its figures, antennas and modes.

import { edit } from "../device.js";
import { button, html } from "../dom.js";
import { bound, labelled } from "./fields.js";
import { join, leave, rename } from "./groups.js";
import { addMode, modeList } from "./modes.js";
import { pasteAt, pasteTable } from "./paste.js";
import { cells, details, hasDetails } from "./source.js";
import { folded, freeName, isMap, listOf, put, shown, taken } from "./values.js";
import { MODES_A_PAGE, fold, view } from "./view.js";

/** @typedef {import("../calls.js").Keys} Keys */
/** @typedef {import("./source.js").Scene} Scene */

/** Radios past this many rows start folded, so that a large device stays quick. */
const MOST_UNFOLDED_ROWS = 40;

/** @param {Keys} radio A radio's own part takes as long to draw as three rows. */
const rowsOf = (radio) => 3 + Math.min(listOf(radio?.modes).length, MODES_A_PAGE);

/**
 * @param {Keys} values
 * @param {Keys} keys
 */
export function addRadio(values, keys) {
  const radios = listOf(values.radios);
  const name = freeName(keys.name, radios);
  join(values, name);
  view.unfolded.set(`radios/${radios.length}`, true);
  values.radios = [...radios, { ...keys, name }];
}

/** @param {Keys} radio */
function addAntenna(radio) {
  const { antenna: name = "Antenna 1", ...own } = radio.antennas ? {} : taken(radio, ["antenna", "gain", "cable_loss"]);
  const antennas = radio.antennas ? listOf(radio.antennas) : [{ name, ...own }];
  radio.antennas = [...antennas, { name: freeName(`Antenna ${antennas.length + 1}`, antennas) }];
}

/**
 * @param {Keys} radio
 * @param {string} path
 */
function antennaList(radio, path) {
  const antennas = listOf(radio.antennas);
  const rows = antennas.map((antenna, index) => {
    const [own, about] = [`${path}/antennas/${index}`, `antenna ${index + 1}`];
    const remove = () => edit(() => put(radio, "antennas", antennas.filter((other) => other !== antenna)));
    const fields = isMap(antenna) ? ["name", "gain", "cable_loss"].map((key) => labelled(bound(antenna, own, key, { about }), key === "gain" ? "wide" : "")) : [];
    return html("div", { class: "row", "data-holds": own }, ...fields, button("✕", remove, { class: "link", "aria-label": `Remove ${about}` }));
  });
  return rows.length > 0 && html("div", { class: "antennas" }, html("p", { class: "help" }, "Antennas that may be fitted. The worst counts."), ...rows);
}

/**
 * @param {Keys} radio
 * @param {number} index
 * @param {string} path
 */
function pasteBox(radio, index, path) {
  const take = (/** @type {{target: HTMLTextAreaElement}} */ { target }) => {
    const rows = target.value;
    target.value = "";
    view.unfolded.set(`${path}/paste`, false);
    if (rows.trim()) pasteTable(radio, index, rows);
  };
  // Rows that are typed are taken when the box is left.
  const oninput = (/** @type {InputEvent & {target: HTMLTextAreaElement}} */ event) =>
    (event.inputType?.startsWith("insertFrom") || /[\t\n]./.test(event.data ?? "")) && take(event);
  const placeholder = "Copy the rows with their headings in a spreadsheet, and paste them here. Each becomes a mode.";
  return html("textarea", { "aria-label": "Rows from a spreadsheet", rows: 2, placeholder, oninput, onchange: take });
}

/**
 * @param {Keys} radio
 * @param {number} index
 * @param {Scene} scene
 */
function card(radio, index, scene) {
  const [path, radios] = [`radios/${index}`, listOf(scene.values.radios)];
  const rows = radios.slice(0, Math.min(index + 1, MOST_UNFOLDED_ROWS)).reduce((sum, own) => sum + rowsOf(own), 0);
  const [heading, isOpen] = fold(path, shown(radio.name) || `Radio ${index + 1}`, rows <= MOST_UNFOLDED_ROWS);
  const attributes = { class: "radio", role: "group", "aria-label": `Radio ${index + 1}`, "data-holds": path };
  const remove = () => edit((values) => {
    leave(values, shown(radio.name));
    values.radios = radios.length > 1 ? radios.filter((other) => other !== radio) : "";
  });
  const head = html("div", { class: "head" }, heading, button("Remove", remove, { class: "link", "aria-label": `Remove radio ${index + 1}` }));
  if (!isOpen) return html("div", attributes, head);

  const objection = (/** @type {string} */ name) =>
    (!name || radios.some((other) => other !== radio && folded(other.name) === folded(name))) && "Each radio needs a name of its own.";
  /** @type {import("./fields.js").Binding["set"]} Groups know a radio by its name. */
  const set = (name, values) => {
    rename(values, shown(radio.name), name);
    radio.name = name;
  };
  const more = (/** @type {string} */ key) => ({ onpaste: pasteAt(radio, index, undefined, key) });
  const hasTable = typeof radio.modes === "string" && Boolean(radio.modes);
  const [further, hasFurther] = fold(`${path}/more`, "Markets and more", hasDetails(radio, radio));
  const [paste, isPasting] = fold(`${path}/paste`, "Paste rows");
  return html("div", attributes,
    head,
    html("div", { class: "cells" }, labelled(bound(radio, path, "name", { ...more("name"), set, objection })), ...cells(radio, radio, path, more)),
    html("div", {}, antennaList(radio, path), modeList(radio, index, scene)),
    html("div", { class: "row" },
      !hasTable && button("Add a mode or band", () => edit(() => addMode(radio, path)), { class: "link" }),
      button("Add an antenna", () => edit(() => addAntenna(radio)), { class: "link" }),
      !hasTable && paste,
      further,
    ),
    html("div", {}, isPasting && pasteBox(radio, index, path)),
    hasFurther && details(radio, radio, path, scene),
  );
}

/**
 * @param {Scene} scene
 * @param {import("../calls.js").Setup["presets"]} presets
 */
export function radioList(scene, presets) {
  const groups = [...new Set(presets.map(({ group }) => group))].map((label) =>
    html("optgroup", { label }, ...presets.filter(({ group }) => group === label).map(({ name }) => html("option", {}, name))),
  );
  const onchange = (/** @type {{target: HTMLSelectElement}} */ { target }) => {
    const { name = "Radio", frequency = "" } = presets.find((preset) => preset.name === target.value) ?? {};
    // Advice lists radios with commas between them.
    edit((values) => addRadio(values, { name: name.replace(/, (.*)/, " ($1)"), frequency, power: "", tolerance: "1 dB", gain: "" }));
  };
  const options = [html("option", { value: "" }, "Add a radio…"), ...groups, html("option", {}, "Another kind")];
  return html("fieldset", { "data-holds": "radios" },
    html("legend", {}, "4. Which radios does it have?"),
    html("p", { class: "help" }, "Power is the radio's highest output, before the antenna, and tolerance how far one unit can exceed it. Gain is the antenna's peak gain. Duty cycle is the greatest share of time that the radio can transmit."),
    html("div", {}, ...listOf(scene.values.radios).map((radio, index) => isMap(radio) && card(radio, index, scene))),
    html("select", { "aria-label": "Add a radio", "data-path": "radios", onchange }, ...options),
  );
}

// A radio's modes: a row for each, a page at a time.

import { edit } from "../device.js";
import { button, html } from "../dom.js";
import { FIELDS, bound, labelled } from "./fields.js";
import { isGrouped, leave } from "./groups.js";
import { isShared, modesOf, setName } from "./mode-values.js";
import { pasteAt } from "./paste.js";
import { cells, columnsOf, details, hasDetails } from "./source.js";
import { freeName, isMap, listOf, put, shown } from "./values.js";
import { MODES_A_PAGE, fold, view } from "./view.js";

/** @typedef {import("../calls.js").Keys} Keys */
/** @typedef {import("./source.js").Scene} Scene */

/**
 * @param {Keys} radio
 * @param {string} path
 */
export function addMode(radio, path) {
  const modes = modesOf(radio);
  const tolerance = modes.at(-1)?.tolerance;
  radio.modes = [...modes, { name: freeName(`Mode ${modes.length + 1}`, modes), ...(tolerance && { tolerance }) }];
  view.pages.set(path, Math.floor(modes.length / MODES_A_PAGE));
}

/**
 * @param {Keys} radio
 * @param {number} index The radio's.
 * @param {number} row
 * @param {Scene} scene
 */
function modeRow(radio, index, row, scene) {
  const [modes, path] = [listOf(radio.modes), `radios/${index}/modes/${row}`];
  const mode = modes[row];
  if (!isMap(mode)) return html("p", { class: "help", "data-holds": path }, shown(mode));
  const about = `mode ${row + 1}`;
  const more = (/** @type {string} */ key) => ({ about, onpaste: pasteAt(radio, index, row, key) });
  /** @type {import("./fields.js").Binding["set"]} */
  const set = (name, values) => setName(values, radio, mode, name);
  const objection = (/** @type {string} */ name) =>
    (!name || isShared(radio, mode, name)) && [mode.name, name].some((own) => isGrouped(scene.values, `${radio.name}/${own}`)) && "A mode in a group needs a name of its own.";
  const remove = () => edit((values) => {
    if (!isShared(radio, mode, mode.name)) leave(values, `${radio.name}/${mode.name}`);
    put(radio, "modes", modes.filter((other) => other !== mode));
  });
  const isMarked = hasDetails(mode, radio);
  const [toggle, isOpen] = fold(path, isMarked ? "●" : "", false, { "aria-label": `More of ${about}`, title: isMarked ? "It has further keys" : "More" });
  return html("div", { class: "mode", "data-holds": path },
    html("div", { class: "cells" },
      labelled(bound(mode, path, "name", { ...more("name"), set, objection })),
      ...cells(mode, radio, path, more),
      html("div", { class: "ends" }, toggle, button("✕", remove, { class: "link", "aria-label": `Remove ${about}` })),
    ),
    isOpen && details(mode, radio, path, scene),
  );
}

/**
 * @param {Keys} radio
 * @param {number} index
 * @param {Scene} scene
 */
export function modeList(radio, index, scene) {
  const path = `radios/${index}`;
  if (!radio.modes) return null;
  if (typeof radio.modes === "string") {
    const table = bound(radio, path, "modes", { field: { label: "Modes from the table", isText: true } });
    return html("div", { class: "row" }, labelled(table, "wide"), labelled(bound(radio, path, "sheet", { field: { label: "Sheet", isText: true } })));
  }
  const count = listOf(radio.modes).length;
  const last = Math.ceil(count / MODES_A_PAGE) - 1;
  const page = Math.max(Math.min(view.pages.get(path) ?? 0, last), 0);
  const [first, end] = [page * MODES_A_PAGE, Math.min((page + 1) * MODES_A_PAGE, count)];
  const idle = columnsOf(radio, radio).filter((key) => radio[key] && listOf(radio.modes).every((mode) => mode[key])).map((key) => FIELDS[key]?.label.toLowerCase());
  const turn = (/** @type {string} */ label, /** @type {number} */ to) =>
    button(label, () => view.pages.set(path, to) && view.redraw(), { class: "link", disabled: to < 0 || to > last });
  return html("div", { class: "modes" },
    html("p", { class: "row help" },
      html("span", {}, "Modes, of which one is on at a time. An empty cell takes the radio's value above."),
      last > 0 && html("span", {}, turn("Previous", page - 1), ` ${first + 1}–${end} of ${count} `, turn("Next", page + 1)),
    ),
    ...Array.from({ length: end - first }, (_, offset) => modeRow(radio, index, first + offset, scene)),
    idle.length > 0 && html("p", { class: "banner" }, `⚠ Every mode has its own ${idle.join(" and ")}, so the radio's does not count.`),
  );
}

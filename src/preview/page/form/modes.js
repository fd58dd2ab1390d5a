// A radio's modes: a row for each, a page at a time, and rows from a spreadsheet.

import { edit, pasteRows } from "../device.js";
import { button, html, showProblem } from "../dom.js";
import { FIELDS, bound, labelled, valueOf } from "./fields.js";
import { leave, rename } from "./groups.js";
import { LEVELS, cells, columnsOf, details, hasDetails } from "./source.js";
import { folded, freeName, isMap, listOf, put, shown, taken } from "./values.js";
import { MODES_A_PAGE, fold, view } from "./view.js";

/** @typedef {import("../calls.js").Keys} Keys */
/** @typedef {import("./source.js").Scene} Scene */

/**
 * The radio's modes. What it stated for itself becomes the first, so that a second takes no figure unseen.
 * @param {Keys} radio
 * @returns {Keys[]}
 */
function modesOf(radio) {
  const results = ["evaluated", "measured_sar"];
  const isSource = !radio.modes && [...LEVELS, ...results].some((key) => radio[key]);
  const own = () => ({ name: shown(radio.name), ...taken(radio, ["frequency", "band", ...LEVELS, "tolerance", "measured", ...results]) });
  return isSource ? [own()] : listOf(radio.modes);
}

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
 * Rows under their headings are read as a power table.
 * @param {Keys} radio
 * @param {number} index
 * @param {string} text
 */
export function pasteTable(radio, index, text) {
  pasteRows(index, text, () => put(radio, "modes", modesOf(radio)));
}

/**
 * Several cells pasted into one fill the rows from there, as in a spreadsheet. With headings, they are a table.
 * @param {Keys} radio
 * @param {number} index The radio's.
 * @param {number | undefined} row None for the radio's own, where they become new modes.
 * @param {string} key
 * @returns {(event: ClipboardEvent) => void}
 */
export function pasteAt(radio, index, row, key) {
  return (event) => {
    const text = event.clipboardData?.getData("text/plain").replace(/[\r\n]+$/, "") ?? "";
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    if (event.target) put(event.target, "isTyped", undefined);
    const rows = text.split(/\r?\n/).map((line) => line.split("\t"));
    const isFigure = (/** @type {string} */ cell) => /^\s*[-+−]?\d/.test(cell);
    if (typeof radio.modes === "string" && radio.modes) return showProblem("this radio takes its modes from a table", "Nothing was pasted");
    if (!rows[0]?.some(isFigure) && rows.flat().some(isFigure)) return pasteTable(radio, index, text);
    const keysOf = (/** @type {Keys} */ mode) => ["name", ...columnsOf(mode, radio)];
    const start = keysOf(listOf(radio.modes)[row ?? -1] ?? radio).indexOf(key);
    if (rows.some((cells) => cells.slice(keysOf(radio).length - start).some((cell) => cell.trim()))) {
      return showProblem("the rows have more cells than the form has columns. Copy them with their headings.", "Nothing was pasted");
    }
    edit(() => {
      const modes = modesOf(radio);
      const first = row ?? modes.length;
      rows.forEach((cells, offset) => {
        const mode = (modes[first + offset] ??= {});
        keysOf(mode).slice(start, start + cells.length).forEach((own, at) => put(mode, own, valueOf(cells[at] ?? "", FIELDS[own] ?? { label: own }) || undefined));
      });
      radio.modes = modes;
    });
  };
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
  const [about, member] = [`mode ${row + 1}`, `${radio.name}/${mode.name}`];
  const hasNamesake = modes.some((other) => other !== mode && folded(other.name) === folded(mode.name));
  const more = (/** @type {string} */ key) => ({ about, onpaste: pasteAt(radio, index, row, key) });
  /** @type {import("./fields.js").Binding["set"]} */
  const set = (name, values) => {
    if (name) rename(values, member, `${radio.name}/${name}`, hasNamesake);
    put(mode, "name", name);
  };
  const remove = () => edit((values) => {
    if (!hasNamesake) leave(values, member);
    put(radio, "modes", modes.filter((other) => other !== mode));
  });
  const isMarked = hasDetails(mode, radio);
  const [toggle, isOpen] = fold(path, isMarked ? "●" : "", false, { "aria-label": `More of ${about}`, title: isMarked ? "It has further keys" : "More" });
  return html("div", { class: "mode", "data-holds": path },
    html("div", { class: "cells" },
      labelled(bound(mode, path, "name", { ...more("name"), set, onLeaving: true })),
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
  const turn = (/** @type {string} */ label, /** @type {number} */ to) =>
    button(label, () => view.pages.set(path, to) && view.redraw(), { class: "link", disabled: to < 0 || to > last });
  return html("div", { class: "modes" },
    html("p", { class: "row help" },
      html("span", {}, "Modes, of which one is on at a time. An empty cell takes the radio's value above."),
      last > 0 && html("span", {}, turn("Previous", page - 1), ` ${first + 1}–${end} of ${count} `, turn("Next", page + 1)),
    ),
    ...Array.from({ length: end - first }, (_, offset) => modeRow(radio, index, first + offset, scene)),
  );
}

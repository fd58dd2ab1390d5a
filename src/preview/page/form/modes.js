// A radio's modes: a row for each, a page at a time, and rows from a spreadsheet.

import { edit, pasteRows } from "../device.js";
import { button, html, showProblem } from "../dom.js";
import { FIELDS, bound, labelled, valueOf } from "./fields.js";
import { isGrouped, leave, rename } from "./groups.js";
import { LEVELS, cells, columnsOf, details, hasDetails } from "./source.js";
import { folded, freeName, isMap, listOf, put, shown, taken } from "./values.js";
import { MODES_A_PAGE, fold, view } from "./view.js";

/** @typedef {import("../calls.js").Keys} Keys */
/** @typedef {import("./source.js").Scene} Scene */

const RESULTS = ["evaluated", "measured_sar"];

/** @param {Keys} radio */
export const isSource = (radio) => !radio.modes && [...LEVELS, ...RESULTS].some((key) => radio[key]);

/**
 * The radio's modes. What it stated for itself becomes the first, so that a second takes no figure unseen.
 * @param {Keys} radio
 * @returns {Keys[]}
 */
function modesOf(radio) {
  const own = () => ({ name: shown(radio.name), ...taken(radio, ["frequency", "band", ...LEVELS, "measured", ...RESULTS]) });
  return isSource(radio) ? [own()] : listOf(radio.modes);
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
 * @param {Keys} radio
 * @param {Keys} mode
 * @param {unknown} name
 */
const isShared = (radio, mode, name) => listOf(radio.modes).some((other) => other !== mode && folded(other.name) === folded(name));

/**
 * Groups know a mode by its name, and follow it.
 * @param {Keys} values
 * @param {Keys} radio
 * @param {Keys} mode
 * @param {string | undefined} name
 */
function setName(values, radio, mode, name) {
  const member = `${radio.name}/${mode.name}`;
  if (name) rename(values, member, `${radio.name}/${name}`, isShared(radio, mode, mode.name));
  if (name || !isGrouped(values, member)) put(mode, "name", name);
}

/**
 * Whether pasted text has a row of headings above its figures.
 * @param {string} text
 */
function isTable(text) {
  const rows = text.split(/\r?\n/).map((line) => line.split(text.includes("\t") ? "\t" : /[,;]/).filter((cell) => cell.trim()));
  const hasFigure = (/** @type {string[]} */ cells) => cells.some((cell) => /^\s*[-+−]?\d/.test(cell));
  const headings = rows.findIndex((cells, at) => !hasFigure(cells) && cells.length > (at ? 1 : 0));
  return headings >= 0 && headings < 5 && rows.slice(headings).some(hasFigure);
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
    if (typeof radio.modes === "string" && radio.modes) return showProblem("this radio takes its modes from a table", "Nothing was pasted");
    if (isTable(text)) return pasteTable(radio, index, text);
    const columns = ["name", ...columnsOf(listOf(radio.modes)[row ?? -1] ?? radio, radio)];
    const keys = columns.slice(columns.indexOf(key));
    if (rows.some((cells) => cells.slice(keys.length).some((cell) => cell.trim()))) {
      return showProblem("the rows have more cells than the form has columns. Copy them with their headings.", "Nothing was pasted");
    }
    edit((values) => {
      const modes = (radio.modes = modesOf(radio));
      const first = row ?? modes.length;
      rows.forEach((cells, offset) => {
        const mode = (modes[first + offset] ??= {});
        keys.slice(0, cells.length).forEach((own, at) => {
          const value = valueOf(cells[at] ?? "", FIELDS[own] ?? { label: own }) || undefined;
          if (own === "name") return setName(values, radio, mode, value && shown(value));
          // A column means the same in every row.
          taken(mode, [LEVELS, ["frequency", "band"]].find((kin) => kin.includes(own))?.filter((other) => other !== own) ?? []);
          put(mode, own, value);
        });
      });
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

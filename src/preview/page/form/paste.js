// Rows from a spreadsheet, as a table or cell by cell.

import { edit, pasteRows } from "../device.js";
import { showProblem } from "../dom.js";
import { FIELDS, valueOf } from "./fields.js";
import { modesOf, setName } from "./mode-values.js";
import { LEVELS, columnsOf } from "./source.js";
import { listOf, put, shown, taken } from "./values.js";

/** @typedef {import("../calls.js").Keys} Keys */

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

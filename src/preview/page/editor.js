// A text area with line numbers, and diagnostics at their lines.

import { find, html, update } from "./dom.js";
import { describe } from "./server.js";

/** @typedef {import("./server.js").Diagnostic} Diagnostic */

const SIGNS = { error: "✗", warning: "⚠", note: "i" };
const MOST_LISTED = 200;

export const area = find("#text", HTMLTextAreaElement);
const behind = find("#behind", HTMLElement);

function follow() {
  behind.style.setProperty("--top", `${area.scrollTop}px`);
  behind.style.setProperty("--left", `${area.scrollLeft}px`);
}

function number() {
  find("#numbers", HTMLElement).textContent = area.value.split("\n").map((_, index) => index + 1).join("\n");
}

/** @param {string} text */
export function setText(text) {
  const { selectionStart, scrollTop } = area;
  area.value = text;
  area.setSelectionRange(selectionStart, selectionStart);
  area.scrollTop = scrollTop;
  number();
}

/**
 * @param {number} line
 * @param {number} column
 */
function goTo(line, column) {
  const lines = area.value.split("\n");
  const at = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  area.setSelectionRange(at, at);
  area.focus();
  area.scrollTop = (area.scrollHeight * (line - 1)) / lines.length - area.clientHeight / 2;
}

/**
 * @param {Diagnostic[]} diagnostics
 * @param {string} openFile Diagnostics in other files are listed, but marked at no line.
 */
export function showDiagnostics(diagnostics, openFile) {
  const order = Object.keys(SIGNS);
  const rank = (/** @type {Diagnostic} */ { severity = "error" }) => order.indexOf(severity);
  const listed = [...diagnostics].sort((a, b) => rank(a) - rank(b)).slice(0, MOST_LISTED);
  const lines = area.value.split("\n");
  /** @type {Map<number, Element>} */
  const marks = new Map();
  const items = listed.map((diagnostic) => {
    const { severity = "error", file, line, column, cell, message } = diagnostic;
    const kind = html("strong", {}, `${SIGNS[severity]} ${severity} `);
    if (file !== openFile || !line) {
      const place = file ? `${file}, ${cell ?? `line ${line}`}: ` : "";
      return html("li", { class: severity }, kind, place, describe([diagnostic]));
    }
    if (!marks.has(line)) {
      // An unseen copy of the line puts the message just after its end.
      const words = [html("span", {}, lines[line - 1] ?? ""), severity === "note" ? "" : `  ◂ ${message}`];
      const sign = html("b", {}, SIGNS[severity]);
      marks.set(line, html("div", { class: severity, style: `--line: ${line - 1}` }, sign, html("p", {}, ...words)));
    }
    const link = html("button", { "data-column": column ?? 1, value: line }, `line ${line}`);
    return html("li", { class: severity }, kind, link, " ", describe([diagnostic]));
  });
  if (diagnostics.length > listed.length) items.push(html("li", {}, `and ${diagnostics.length - listed.length} more`));
  update(find("#diagnostics", HTMLElement), items);
  find("#marks", HTMLElement).replaceChildren(...marks.values());
  area.setAttribute("aria-invalid", String(listed[0]?.severity === "error"));
}

area.addEventListener("scroll", follow);
area.addEventListener("input", number);
area.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  const before = area.value.slice(0, area.selectionStart);
  const indent = /^ *(- )?/.exec(before.slice(before.lastIndexOf("\n") + 1))?.[0] ?? "";
  // No other way to insert text keeps the undo history.
  if (document.execCommand("insertText", false, `\n${" ".repeat(indent.length)}`)) event.preventDefault();
});
find("#diagnostics", HTMLElement).addEventListener("click", ({ target }) => {
  if (target instanceof HTMLButtonElement) goTo(Number(target.value), Number(target.dataset.column));
});

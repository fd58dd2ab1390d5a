// The YAML tab: a text area with line numbers, and diagnostics at their lines.

import { device, on, setText } from "./device.js";
import { find, html, words } from "./dom.js";
import { SIGNS, isForLab } from "./findings.js";
import { goToTab } from "./tabs.js";

const area = find("#text", HTMLTextAreaElement);
const panel = find("#yaml", HTMLElement);

function follow() {
  const { style } = find("#behind", HTMLElement);
  style.setProperty("--top", `${area.scrollTop}px`);
  style.setProperty("--left", `${area.scrollLeft}px`);
}

function showText() {
  if (panel.hidden) return;
  if (area.value !== device.text) {
    const { selectionStart, scrollTop } = area;
    area.value = device.text;
    area.setSelectionRange(selectionStart, selectionStart);
    area.scrollTop = scrollTop;
  }
  find("#numbers", HTMLElement).textContent = device.text.split("\n").map((_, index) => index + 1).join("\n");
}

function showMarks() {
  if (panel.hidden) return;
  const lines = device.text.split("\n");
  /** @type {Map<number, Element>} */
  const marks = new Map();
  for (const finding of device.state?.diagnostics ?? []) {
    const { severity, is_own: isOwn, line, message } = finding;
    if (!isOwn || !line || severity === "note" || isForLab(finding) || marks.get(line)?.className === "error") continue;
    // An unseen copy of the line puts the message just after its end.
    const remark = html("p", {}, html("i", {}, lines[line - 1]), "  ◂ ", words(message));
    marks.set(line, html("div", { class: severity, style: `--line: ${line - 1}` }, html("b", {}, SIGNS[severity]), remark));
  }
  find("#marks", HTMLElement).replaceChildren(...marks.values());
  area.ariaInvalid = String(!device.state?.outlook);
}

/**
 * @param {number} line
 * @param {number} column
 */
export function goToLine(line, column) {
  goToTab("yaml");
  const lines = area.value.split("\n");
  const at = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  area.setSelectionRange(at, at);
  area.focus();
  area.scrollTop = (area.scrollHeight * (line - 1)) / lines.length - area.clientHeight / 2;
}

/** @param {KeyboardEvent} event */
function keepIndent(event) {
  if (event.key !== "Enter" || event.isComposing) return;
  const before = area.value.slice(0, area.selectionStart);
  const indent = /^ *(- )?/.exec(before.slice(before.lastIndexOf("\n") + 1))?.[0] ?? "";
  // No other way to insert text keeps the undo history.
  if (document.execCommand("insertText", false, `\n${" ".repeat(indent.length)}`)) event.preventDefault();
}

export function followText() {
  const show = () => [showText, showMarks].forEach((part) => part());
  area.addEventListener("scroll", follow);
  area.addEventListener("keydown", keepIndent);
  area.addEventListener("input", () => setText(area.value, area));
  panel.addEventListener("chosen", show);
  on("edited", showText);
  on("answered", show);
}

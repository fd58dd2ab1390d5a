// Errors, warnings and notes: whom each is for, and how it reads.

import { html, words } from "./dom.js";

/** @typedef {import("./calls.js").Diagnostic} Diagnostic */

export const SIGNS = { error: "✗", warning: "⚠", note: "ⓘ" };

/** Findings that only the lab that signs can settle. */
const FOR_LAB = ["unconfirmed-rule", "incomplete-report", "near-field", "missing-applicant", "missing-identifier", "stationery-size"];

/** @param {Diagnostic} finding */
export const isForLab = ({ code }) => FOR_LAB.includes(code);

/** @param {Diagnostic} finding */
export function sentence({ message, hint, file, line, cell, is_own: isOwn }) {
  const place = file && !isOwn ? `${file.replace(/(pasted rows)\.tsv$/, "$1")}, ${cell ?? `line ${line}`}: ` : "";
  const stop = (/** @type {string} */ text) => (/[.?]$/.test(text) ? text : `${text}.`);
  return html("span", {}, words(stop(place + message)), hint && " ", hint && words(stop(hint)));
}

/**
 * @param {Diagnostic} finding
 * @param {import("./dom.js").Child} [link]
 */
export function item(finding, link) {
  const sign = html("b", { role: "img", "aria-label": finding.severity }, SIGNS[finding.severity]);
  return html("li", { class: finding.severity }, sign, " ", sentence(finding), " ", link);
}

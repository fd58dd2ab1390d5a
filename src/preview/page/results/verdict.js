// The top of the page: whether the device passes, where, and what to do next.

import { device } from "../device.js";
import { downloadReport } from "../downloads.js";
import { button, find, html, update } from "../dom.js";
import { isForLab, sentence } from "../findings.js";
import { fieldOf, goTo, isUnfilled } from "../form/form.js";
import { goToTab } from "../tabs.js";
import { failingFirst, nameOf } from "./bars.js";

/** @typedef {import("../calls.js").Outlook} Outlook */
/** @typedef {import("../calls.js").Diagnostic} Diagnostic */
/** @typedef {{tone: string, headline: string, next: import("../dom.js").Child[]}} Verdict */

const LIST = new Intl.ListFormat("en-GB");

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/**
 * @param {Diagnostic[]} errors
 * @returns {Verdict}
 */
function ofUnusable(errors) {
  const fault = errors.find((error) => !isUnfilled(error));
  if (fault) {
    const action = button(fault.is_own || fieldOf(fault) ? "Go there" : "See the files", () => goTo(fault));
    return { tone: "warning", headline: `No verdict: ${counted(errors.length, "thing")} to correct`, next: [sentence(fault), action] };
  }
  const isBefore = (/** @type {Diagnostic} */ a, /** @type {Diagnostic} */ b) =>
    Number(fieldOf(b)?.compareDocumentPosition(fieldOf(a) ?? document)) & Node.DOCUMENT_POSITION_PRECEDING;
  const first = errors.reduce((earliest, error) => (isBefore(error, earliest) ? error : earliest));
  const field = fieldOf(first);
  const radio = field?.closest(".radio")?.querySelector("button")?.textContent;
  const step = field instanceof HTMLSelectElement ? "Add a radio." : `Fill in “${field?.ariaLabel}”${radio ? ` for ${radio}` : ""}.`;
  return { tone: "note", headline: "Describe your device to see whether it passes", next: [step, button("Go there", () => goTo(first))] };
}

/**
 * @param {Outlook} outlook
 * @param {Diagnostic[]} findings
 * @returns {Verdict}
 */
function ofUsable(outlook, findings) {
  const failing = outlook.markets.filter(({ pass }) => !pass);
  if (failing.length) {
    const where = failing.length < outlook.markets.length ? `: ${LIST.format(failing.map((market) => nameOf(market, outlook)))}` : "";
    const canChange = failing.some(({ remedies }) => remedies.some(({ kind }) => kind !== "evaluation"));
    const step = canChange ? "Try a change that would make it pass, or have a lab measure it." : "Have a lab measure it.";
    return { tone: "fail", headline: `✗ Does not pass${where}`, next: [step, button("See what would pass", () => goToTab("result"))] };
  }
  const doubts = findings.filter((finding) => finding.severity === "warning" && !isForLab(finding)).length;
  const passing = (/** @type {Verdict["next"]} */ ...next) => ({ tone: "pass", headline: "✓ Passes", next });
  if (device.remarks.some(({ severity }) => severity === "warning")) return passing("Check the warnings below: the verdict rests on how the rows were read.");
  if (doubts) return passing(`Check ${counted(doubts, "warning")} about the input: the verdict rests on it.`, button("See the warnings", () => goToTab("notes")));
  return passing("Download the report, for a lab to check and sign.", button("Download the report", () => downloadReport("pdf"), { class: "primary" }));
}

/**
 * The device's own verdict always shows, so that a what-if is never taken for it.
 * @param {Outlook} outlook
 */
function chips(outlook) {
  return [...outlook.markets].sort(failingFirst).map((market) => html("li", { class: market.pass ? "pass" : "fail" },
    html("strong", {}, `${market.pass ? "✓" : "✗"} ${nameOf(market, outlook)}`),
    " ",
    market.margin && html("span", { class: "words" }, `${market.verdict}, `),
    market.margin ?? market.verdict,
  ));
}

export function showVerdict() {
  const { state, failure } = device;
  const outlook = !failure && state?.outlook;
  const findings = state?.diagnostics ?? [];
  const errors = findings.filter(({ severity }) => severity === "error");
  /** @type {Verdict} */
  const unanswered = { tone: "warning", headline: "No verdict", next: [failure] };
  const { tone, headline, next } = outlook ? ofUsable(outlook, findings) : failure || !errors.length ? unanswered : ofUnusable(errors);
  find("#verdict", HTMLElement).className = tone;
  update(find("#headline", HTMLElement), [headline]);
  update(find("#next", HTMLElement), [html("span", {}, html("b", {}, "Next: "), next[0]), ...next.slice(1)]);
  update(find("#verdicts", HTMLElement), outlook ? chips(outlook) : []);
}

// The Notes tab: every finding, with those for the lab set apart. And what a paste or a kept change has to say.

import { device } from "../device.js";
import { button, find, html, update } from "../dom.js";
import { SIGNS, isForLab, item } from "../findings.js";
import { goTo } from "../form/form.js";
import { showVerdict } from "./verdict.js";

/** @typedef {import("../calls.js").Diagnostic} Diagnostic */

const MOST_LISTED = 100;

/**
 * @param {string} title
 * @param {Diagnostic[]} findings
 */
function list(title, findings) {
  const rank = (/** @type {Diagnostic} */ { severity }) => Object.keys(SIGNS).indexOf(severity);
  const items = [...findings].sort((a, b) => rank(a) - rank(b)).slice(0, MOST_LISTED).map((finding) =>
    item(finding, finding.is_own && button("Go there", () => goTo(finding), { class: "link" })),
  );
  const rest = findings.length > items.length && html("li", {}, `and ${findings.length - items.length} more`);
  return items.length > 0 && html("section", {}, html("h2", {}, title), html("ul", { class: "findings" }, ...items, rest));
}

function showRemarks() {
  const box = find("#remarks", HTMLElement);
  const dismiss = () => {
    device.remarks = [];
    showRemarks();
    showVerdict();
  };
  box.hidden = !device.remarks.length;
  update(box, [html("ul", { class: "findings" }, ...device.remarks.map((remark) => item(remark))), button("Dismiss", dismiss)]);
}

export function showNotes() {
  const findings = device.state?.diagnostics ?? [];
  const panel = find("#notes", HTMLElement);
  update(find("#note-count", HTMLElement), [findings.length > 0 && device.state?.outlook && ` (${findings.length})`]);
  showRemarks();
  if (panel.hidden) return;
  const [own, labs] = [findings.filter((finding) => !isForLab(finding)), findings.filter(isForLab)];
  update(panel, [list("About the input", own), list("For the lab that signs", labs), !findings.length && html("p", { class: "help" }, "There are none.")]);
}

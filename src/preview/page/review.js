// Dropped or chosen reports: the audit of each, or its diff against the open device.

import { ask, packed, request } from "./calls.js";
import { device, settled } from "./device.js";
import { button, download, find, html, messageOf, say, showPage, stemOf, update } from "./dom.js";

const dialog = find("#review", HTMLDialogElement);
const frame = find("#review-page", HTMLIFrameElement);
const compare = find("#compare", HTMLInputElement);
const chosen = find("#review-file", HTMLSelectElement);
const tools = find("#review-downloads", HTMLElement);
/** @type {File[]} */
let reports = [];
/** @type {(file: File) => (() => unknown) | undefined} What else a file could be taken as. */
let otherUse = () => undefined;
let latest = 0;

/**
 * @param {string} name
 * @param {object} asked
 */
async function downloadMarked(name, asked) {
  try {
    download(name, await (await request("POST", "review/pdf", asked)).blob());
  } catch (error) {
    say("#review-state", `✗ ${messageOf(error)}`);
  }
}

async function check() {
  const report = reports[chosen.selectedIndex];
  if (!report) return;
  const [turn, stem] = [++latest, stemOf(report.name)];
  frame.hidden = true;
  update(tools, []);
  const use = otherUse(report);
  const takeOtherwise = () => {
    dialog.close();
    use?.();
  };
  update(find("#review-other", HTMLElement), [use && button("Not a report?", takeOtherwise, { class: "link" })]);
  say("#review-state", "Checking…");
  try {
    const asked = { ...(await packed(report)), ...(compare.checked && (await settled())) };
    const { html: page, draft } = await ask("POST", "review", asked);
    if (turn !== latest) return;
    frame.hidden = false;
    showPage(frame, page);
    say("#review-state", "");
    update(tools, [
      "Download",
      /\.pdf$/i.test(report.name) && button("Marked PDF", () => downloadMarked(`${stem}.marked.pdf`, asked), { class: "primary" }),
      button("This review", () => download(`${stem}.review.html`, new Blob([page]))),
      draft && button("Its inputs as a device file", () => download(`${stem}.yaml`, new Blob([draft]))),
    ]);
  } catch (error) {
    if (turn === latest) say("#review-state", `✗ Nothing was checked: ${messageOf(error)}`);
  }
}

/**
 * @param {File[]} files
 * @param {typeof otherUse} other
 */
export function review(files, other) {
  if (!files.length) return;
  [reports, otherUse] = [files, other];
  chosen.replaceChildren(...files.map(({ name }) => html("option", {}, name)));
  compare.disabled = !device.state?.outlook;
  find("#audit", HTMLInputElement).checked = true;
  if (!dialog.open) dialog.showModal();
  check();
}

dialog.addEventListener("change", check);

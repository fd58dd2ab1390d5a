// A dropped or chosen report: its audit, or its diff against the open file.

import { find, onEvery, say, showPage } from "./dom.js";
import { ask, messageOf } from "./server.js";

/** What fits the server's cap on a request once it is encoded. */
const MOST_MEGABYTES = 20;

const dialog = find("#review", HTMLDialogElement);
const frame = find("#review-page", HTMLIFrameElement);
const compare = find("#compare", HTMLInputElement);
/** @type {(() => string) | undefined} */
let openText;
/** @type {File | undefined} */
let report;
let latest = 0;

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,?/, ""));
    reader.onerror = () => reject(new Error("this file cannot be read"));
    reader.readAsDataURL(file);
  });
}

async function review() {
  if (!report) return;
  const turn = ++latest;
  frame.hidden = true;
  say("#review-state", "Checking…");
  try {
    if (report.size > MOST_MEGABYTES * 2 ** 20) throw new Error(`it is over ${MOST_MEGABYTES} MB: use rfexpo audit`);
    const text = compare.checked ? openText?.() : null;
    const { html } = await ask("POST", "review", { name: report.name, base64: await base64(report), text });
    if (turn !== latest) return;
    frame.hidden = false;
    showPage(frame, html);
    say("#review-state", "");
  } catch (error) {
    if (turn === latest) say("#review-state", `✗ Nothing was checked: ${messageOf(error)}`);
  }
}

/** @param {File | undefined} file */
function open(file) {
  if (!file) return;
  report = file;
  say("#review-title", file.name);
  compare.disabled = !openText;
  find("#audit", HTMLInputElement).checked = true;
  if (!dialog.open) dialog.showModal();
  review();
}

function takeDrops() {
  const hint = find("#drop", HTMLElement);
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    onEvery(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      hint.hidden = type !== "dragover";
      if (type === "drop") open(event.dataTransfer.files[0]);
    });
  }
}

export function acceptReports() {
  const chooser = find("#report-file", HTMLInputElement);
  find("#choose-report", HTMLElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    open(chooser.files?.[0]);
    chooser.value = "";
  });
  dialog.addEventListener("change", review);
  takeDrops();
}

/** @param {() => string} text The open file, as it is being edited. */
export function compareWith(text) {
  openText = text;
}

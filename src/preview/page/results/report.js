// The Report tab. It is made only while it shows, and after the verdict.

import { coalesced, request } from "../calls.js";
import { device, on } from "../device.js";
import { find, messageOf, say, showPage } from "../dom.js";

const panel = find("#document", HTMLElement);
let shownReport = "";

/** @param {string} reason Empty if the report is that of the text. */
function markStale(reason) {
  say("#stale", reason && `${shownReport ? "⚠ Stale: this report is from the last good input." : "No report yet."} ${reason}`);
  panel.classList.toggle("is-stale", Boolean(reason));
}

const show = coalesced(async () => {
  if (panel.hidden || device.isBusy) return;
  const { name: file, text, state, failure } = device;
  try {
    if (failure || !state?.outlook) return markStale(failure || "The next step is at the top of the page.");
    const report = await (await request("POST", "download/html", { file, text })).text();
    if (device.state !== state) return;
    if (report !== shownReport) showPage(find("#report", HTMLIFrameElement), report);
    shownReport = report;
    markStale("");
  } catch (error) {
    markStale(messageOf(error));
  } finally {
    panel.ariaBusy = String(device.isBusy || device.state !== state);
  }
});

export function followReport() {
  panel.addEventListener("chosen", show);
  on("edited", () => (panel.ariaBusy = "true"));
  on("answered", show);
  on("opened", () => {
    shownReport = "";
    showPage(find("#report", HTMLIFrameElement), "");
  });
}

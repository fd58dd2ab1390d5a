// The open file beside its report, with the results above them.

import { find, say, showPage } from "./dom.js";
import { area, showDiagnostics } from "./editor.js";
import { keepInStep } from "./file.js";
import { drawPlot } from "./plot.js";
import { Refusal, ask, messageOf, request } from "./server.js";
import { showBars, showVerdicts } from "./verdicts.js";
import { followWhatIf, showWhatIf, whatIf } from "./what-if.js";

/** How long typing must pause before the report is made again. */
const PAUSE_MS = 50;

const workbench = find("#workbench", HTMLElement);
const downloads = [...find("#downloads", HTMLElement).querySelectorAll("button")];
let shownReport = "";

/** @param {string} reason Empty if the results are those of the text. */
function markStale(reason) {
  const kept = shownReport ? "Stale: these results and this report are from the last good input." : "No report yet.";
  say("#stale", reason && `⚠ ${kept} ${reason}`);
  workbench.classList.toggle("is-stale", Boolean(reason));
  for (const button of downloads) button.disabled = Boolean(reason);
}

/** @param {string} name */
async function refresh(name) {
  try {
    /** @type {import("./server.js").Preview} */
    const preview = await ask("POST", "preview", { text: area.value, ...whatIf() });
    const { outlook, tried, html } = preview;
    showDiagnostics(preview.diagnostics, name);
    showVerdicts(outlook, tried);
    showBars(tried ?? outlook);
    drawPlot(tried ?? outlook);
    showWhatIf(preview);
    if (html !== shownReport) showPage(find("#report", HTMLIFrameElement), html);
    shownReport = html;
    markStale("");
  } catch (error) {
    if (error instanceof Refusal) showDiagnostics(error.diagnostics, name);
    markStale(error instanceof Refusal ? "Correct the errors listed under the input." : messageOf(error));
  }
}

/**
 * Has at most one run of `work` under way, and one more after it if it was asked for meanwhile.
 * @param {() => Promise<void>} work
 */
function coalesced(work) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    workbench.ariaBusy = "true";
    while (wanted) {
      wanted = false;
      await work();
    }
    workbench.ariaBusy = "false";
    running = false;
  };
}

/**
 * @param {string} name
 * @param {string} ending
 */
async function download(name, ending) {
  try {
    const response = await request("POST", `download/${ending}`, { text: area.value });
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = `${name.replace(/^.*[\\/]|\.[^.\\/]*$/g, "")}.${ending}`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    say("#problem", "");
  } catch (error) {
    say("#problem", `✗ ${messageOf(error)}`);
  }
}

/**
 * @param {import("./server.js").Saved} saved
 * @returns {() => string} The text as it is being edited.
 */
export function openWorkbench(saved) {
  const again = coalesced(() => refresh(saved.name));
  let pause = 0;
  document.title = `${saved.name} – rfexpo`;
  say("#file-name", saved.name);
  for (const part of ["#workbench", "#file-tools", "#downloads"]) find(part, HTMLElement).hidden = false;
  for (const button of downloads) button.addEventListener("click", () => download(saved.name, button.value));
  area.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(again, PAUSE_MS);
  });
  followWhatIf(again);
  keepInStep(saved, again);
  area.focus();
  return () => area.value;
}

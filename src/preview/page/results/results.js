// Shows each answer: the verdict, and the Result and Notes tabs.

import { device, on } from "../device.js";
import { find, update } from "../dom.js";
import { showAdvice } from "./advice.js";
import { showBars } from "./bars.js";
import { showNotes } from "./notes.js";
import { drawPlot } from "./plot.js";
import { showTrial, trial } from "./trial.js";
import { showVerdict } from "./verdict.js";
import { followWhatIf, showWhatIf } from "./what-if.js";

function showResult() {
  const outlook = !device.failure && device.state?.outlook;
  find("#figures", HTMLElement).hidden = !outlook;
  find("#no-figures", HTMLElement).hidden = Boolean(outlook);
  if (!outlook) return;
  const tried = trial.state?.outlook;
  showAdvice(outlook);
  showTrial();
  showWhatIf(outlook);
  showBars(tried ?? outlook);
  drawPlot(tried ?? outlook, (tried ? trial : device).state?.values);
  for (const mark of document.querySelectorAll(".if-tried")) update(mark, [tried && ", with the what-if"]);
}

export function showResults() {
  const showBusy = () => (document.body.ariaBusy = String(device.isBusy));
  trial.onShown = showResult;
  followWhatIf();
  find("#notes", HTMLElement).addEventListener("chosen", showNotes);
  on("edited", showBusy);
  on("answered", () => [showVerdict, showResult, showNotes, showBusy].forEach((show) => show()));
}

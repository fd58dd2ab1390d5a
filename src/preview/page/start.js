// Joins the parts of the page, whatever answers its calls.

import { ask, connect } from "./calls.js";
import { find, showProblem } from "./dom.js";
import { offerDownloads } from "./downloads.js";
import { acceptFiles } from "./drops.js";
import { followText } from "./editor.js";
import { keepInStep } from "./file.js";
import { listFiles } from "./files.js";
import { showForm } from "./form/form.js";
import { followReport } from "./results/report.js";
import { showResults } from "./results/results.js";
import { switchTabs } from "./tabs.js";

/** @param {import("./calls.js").Host} host */
export async function start(host) {
  try {
    connect(host);
    switchTabs();
    /** @type {import("./calls.js").Setup} */
    const setup = await ask("GET", "setup");
    find("#version", HTMLElement).textContent = setup.version;
    showForm(setup);
    followText();
    showResults();
    followReport();
    offerDownloads();
    acceptFiles(setup);
    listFiles(setup);
    await keepInStep();
  } catch (error) {
    showProblem(error);
  }
}

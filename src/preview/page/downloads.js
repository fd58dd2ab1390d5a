// The report as a file.

import { request } from "./calls.js";
import { device, on, settled } from "./device.js";
import { download, find, showProblem, stemOf } from "./dom.js";

/** @param {string} ending */
export async function downloadReport(ending) {
  try {
    const response = await request("POST", `download/${ending}`, await settled());
    download(`${stemOf(device.name)}.${ending}`, await response.blob());
  } catch (error) {
    showProblem(error, "No report was written");
  }
}

export function offerDownloads() {
  for (const button of find("#downloads", HTMLElement).querySelectorAll("button")) {
    button.addEventListener("click", () => downloadReport(button.value));
    on("answered", () => (button.disabled = !device.state?.outlook || Boolean(device.failure)));
  }
}

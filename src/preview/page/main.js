// Starts the page: the form if no file is open, and then the workbench.

import { say } from "./dom.js";
import { fillForm } from "./form.js";
import { acceptReports, compareWith } from "./review.js";
import { ask, messageOf } from "./server.js";
import { openWorkbench } from "./workbench.js";

try {
  acceptReports();
  compareWith(openWorkbench((await ask("GET", "file")) ?? (await fillForm())));
} catch (error) {
  say("#problem", messageOf(error));
}

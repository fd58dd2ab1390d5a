// The page as one file, with its calls inside it.

import { browser } from "./hosts/browser.js";
import { start } from "./start.js";

start(browser());

// The page as `rfexpo serve` gives it.

import { server } from "./hosts/server.js";
import { start } from "./start.js";

start(server);

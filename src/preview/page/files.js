// The Files tab: what is at hand, and whether the device uses it.

import { ask, coalesced, host } from "./calls.js";
import { device, on } from "./device.js";
import { button, choose, download, find, html, say, showProblem, update, withoutFolder } from "./dom.js";
import { isUsed, kindOf, offerUses, openStored } from "./drops.js";
import { forgetFiles } from "./file.js";

/** @param {string[]} names */
async function remove(names) {
  const title = names.length > 1 ? "Remove every file from this browser?" : `Remove ${names[0]} from this browser?`;
  if ((await choose(title, "This cannot be undone. Copies on your computer stay.", ["Remove"])) === 0) await forgetFiles(names);
}

/**
 * @param {string} name
 * @param {string | undefined} kind
 */
function row(name, kind) {
  const isOpen = name === withoutFolder(device.name);
  const use = kind === "yaml" ? button("Open", () => openStored(name)) : button("Use…", () => offerUses(name, kind));
  const state = isOpen || isUsed(name) ? html("span", { class: "help" }, isOpen ? "open" : "in use") : use;
  const removal = host.forget && button("Remove", () => remove([name]), { "aria-label": `Remove ${name}` });
  return html("li", {}, html("span", {}, name), state, removal);
}

/** @param {import("./calls.js").Setup} setup */
export function listFiles(setup) {
  const panel = find("#files", HTMLElement);
  const show = coalesced(async () => {
    if (panel.hidden) return;
    /** @type {string[]} */
    const names = (await ask("GET", "files").catch(showProblem)) ?? [];
    const all = host.forget && names.length > 1 && html("li", {}, button("Remove all", () => remove(names)));
    update(find("#file-list", HTMLElement), [...names.map((name) => row(name, kindOf(name, setup))), all]);
  });
  say("#file-place", `Drop device, lab, table, picture and font files on this page. They are kept in ${host.place}, and are sent nowhere.`);
  const { licences } = host;
  if (licences) panel.append(button("The licences of this page", () => download("licences.txt", new Blob([licences()])), { class: "link" }));
  panel.addEventListener("chosen", show);
  on("answered", show);
}

// Two rows of tabs: the input, and what comes of it.

import { find } from "./dom.js";

/** @param {Element} tab */
const panelOf = (tab) => find(`#${tab.getAttribute("aria-controls")}`, HTMLElement);

/** @param {Element} tab */
const neighbours = (tab) => [...(tab.parentElement?.querySelectorAll("button") ?? [])];

/** @param {string} panel The id of a tab's panel. */
export function showTab(panel) {
  const chosen = find(`[aria-controls=${panel}]`, HTMLElement);
  for (const tab of neighbours(chosen)) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    panelOf(tab).hidden = tab !== chosen;
  }
  panelOf(chosen).dispatchEvent(new Event("chosen"));
}

/**
 * Shows a panel, also where a narrow window has it out of sight.
 * @param {string} panel
 */
export function goToTab(panel) {
  showTab(panel);
  find(`#${panel}`, HTMLElement).parentElement?.scrollIntoView({ block: "start" });
}

export function switchTabs() {
  for (const tab of document.querySelectorAll("button[role=tab]")) {
    tab.addEventListener("click", () => showTab(panelOf(tab).id));
    tab.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[/** @type {KeyboardEvent} */ (event).key];
      const all = neighbours(tab);
      const next = step && all.at((all.findIndex((other) => other === tab) + step) % all.length);
      if (!next) return;
      next.focus();
      next.click();
    });
  }
}

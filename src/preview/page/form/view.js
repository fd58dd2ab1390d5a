// What the form has unfolded, and which page of modes it shows. None of this is in the file.

import { button } from "../dom.js";

export const MODES_A_PAGE = 20;

export const view = {
  /** @type {Map<string, boolean>} By the path of what was folded or unfolded. */
  unfolded: new Map(),
  /** @type {Map<string, number>} By the path of the radio. */
  pages: new Map(),
  redraw() {},
};

/**
 * A button that unfolds a part, and whether that is shown.
 * @param {string} id
 * @param {string} label
 * @param {boolean} [atFirst]
 * @param {import("../dom.js").Attributes} [attributes]
 * @returns {[HTMLElement, boolean]}
 */
export function fold(id, label, atFirst = false, attributes = {}) {
  // What opened because it had a value stays open while that is retyped.
  if (atFirst && !view.unfolded.has(id)) view.unfolded.set(id, true);
  const isOpen = view.unfolded.get(id) ?? false;
  const toggle = () => {
    view.unfolded.set(id, !isOpen);
    view.redraw();
  };
  return [button(label, toggle, { class: "link fold", "aria-expanded": String(isOpen), ...attributes }), isOpen];
}

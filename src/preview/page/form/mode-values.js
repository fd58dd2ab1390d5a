// A radio's modes among the values: which there are, and their names.

import { isGrouped, rename } from "./groups.js";
import { LEVELS } from "./source.js";
import { folded, listOf, put, shown, taken } from "./values.js";

/** @typedef {import("../calls.js").Keys} Keys */

const RESULTS = ["evaluated", "measured_sar"];

/** @param {Keys} radio */
export const isSource = (radio) => !radio.modes && [...LEVELS, ...RESULTS].some((key) => radio[key]);

/**
 * The radio's modes. What it stated for itself becomes the first, so that a second takes no figure unseen.
 * @param {Keys} radio
 * @returns {Keys[]}
 */
export function modesOf(radio) {
  const own = () => ({ name: shown(radio.name), ...taken(radio, ["frequency", "band", ...LEVELS, "measured", ...RESULTS]) });
  return isSource(radio) ? [own()] : listOf(radio.modes);
}

/**
 * @param {Keys} radio
 * @param {Keys} mode
 * @param {unknown} name
 */
export const isShared = (radio, mode, name) => listOf(radio.modes).some((other) => other !== mode && folded(other.name) === folded(name));

/**
 * Groups know a mode by its name, and follow it.
 * @param {Keys} values
 * @param {Keys} radio
 * @param {Keys} mode
 * @param {string | undefined} name
 */
export function setName(values, radio, mode, name) {
  const member = `${radio.name}/${mode.name}`;
  if (name) rename(values, member, `${radio.name}/${name}`, isShared(radio, mode, mode.name));
  if (name || !isGrouped(values, member)) put(mode, "name", name);
}

// The figures that a radio and a mode have alike.

import { html } from "../dom.js";
import { FIELDS, bound, input, labelled, otherKeys, select } from "./fields.js";
import { usedIn } from "./markets.js";
import { put } from "./values.js";

/** @typedef {import("../calls.js").Keys} Keys */
/** @typedef {import("./fields.js").Binding} Binding */
/** @typedef {{values: Keys, all: import("../calls.js").MarketChoice[], sold: import("../calls.js").MarketChoice[]}} Scene */

export const LEVELS = ["power", "eirp", "erp", "field_strength"];
const FURTHER = ["cable_loss", "distance", "measured", "evaluated", "antenna"];

/**
 * The key under which a source states its level, or is about to.
 * @param {Keys} owner
 * @param {Keys} radio
 */
function levelKey(owner, radio) {
  const keyOf = (/** @type {Keys} */ keys) => LEVELS.find((key) => keys[key]) ?? LEVELS.find((key) => key in keys);
  return keyOf(owner) ?? keyOf(radio) ?? "power";
}

/**
 * The keys of a row's cells, after its name.
 * @param {Keys} owner
 * @param {Keys} radio
 */
export function columnsOf(owner, radio) {
  return [owner.band && !owner.frequency ? "band" : "frequency", levelKey(owner, radio), "tolerance", "gain", "duty_cycle"];
}

/**
 * @param {Keys} owner
 * @param {Keys} radio
 * @param {string} path
 * @param {string} key
 * @param {Partial<Binding>} more
 */
function binding(owner, radio, path, key, more) {
  const listed = key === "gain" && (owner.antennas || radio.antennas) && "listed";
  const made = bound(owner, path, key, { inherited: (owner !== radio && radio[key]) || listed || undefined, ...more });
  if (!LEVELS.includes(key)) return made;
  // An empty key keeps the kind of level that was chosen.
  return { ...made, set: (/** @type {unknown} */ value) => put(owner, key, value ?? (key === "power" ? undefined : "")) };
}

/**
 * @param {Keys} owner
 * @param {Keys} radio
 */
function kindOfLevel(owner, radio) {
  const key = levelKey(owner, radio);
  return select("Kind of level", LEVELS.map((level) => [level, FIELDS[level]?.label ?? level]), key, (other) => {
    owner[other] ||= owner[key] ?? "";
    delete owner[key];
  });
}

/**
 * The cells of a radio, each under its label, or those of a mode.
 * @param {Keys} owner
 * @param {Keys} radio
 * @param {string} path
 * @param {(key: string) => Partial<Binding>} more
 */
export function cells(owner, radio, path, more) {
  return columnsOf(owner, radio).map((key) => {
    const cell = binding(owner, radio, path, key, more(key));
    if (!LEVELS.includes(key)) return labelled(cell);
    return owner === radio ? html("div", { class: "field" }, kindOfLevel(owner, radio), input(cell)) : labelled(cell, key === "power" ? "" : "odd");
  });
}

/**
 * Whether a source has a key that its row does not show.
 * @param {Keys} owner
 * @param {Keys} radio
 */
export function hasDetails(owner, radio) {
  const inRow = ["name", "modes", "sheet", ...columnsOf(owner, radio), ...(owner === radio ? ["antennas"] : [])];
  return Object.keys(owner).some((key) => owner[key] && !inRow.includes(key));
}

/**
 * @param {Keys} owner
 * @param {Keys} radio
 * @param {string} path
 * @param {Scene} scene
 */
export function details(owner, radio, path, { all, sold }) {
  const handled = ["name", "markets", "rules", ...columnsOf(owner, radio), ...FURTHER, ...(owner === radio ? ["modes", "sheet", "antennas"] : [])];
  const kind = owner !== radio && html("label", { class: "field" }, html("span", {}, "Kind of level"), kindOfLevel(owner, radio));
  return html("div", { class: "details" },
    html("div", { class: "cells" }, ...FURTHER.map((key) => labelled(binding(owner, radio, path, key, {}))), kind),
    usedIn(owner, radio, all, sold),
    otherKeys(owner, handled),
  );
}

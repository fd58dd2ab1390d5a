// Which radios can be on together. Whatever is in doubt is taken to be.

import { edit } from "../device.js";
import { button, html } from "../dom.js";
import { choice, select } from "./fields.js";
import { folded, isMap, listOf, shown } from "./values.js";

/** @typedef {import("../calls.js").Keys} Keys */

/** @param {Keys} values */
const namesOf = (values) => listOf(values.radios).filter(isMap).map((radio) => shown(radio.name));

/** @param {unknown} member */
const keyOf = (member) => folded(member).replace(/\s*\/\s*/g, "/");

/**
 * The groups that the file lists; none if it says `all`.
 * @param {Keys} values
 * @returns {string[][] | undefined}
 */
function groupsOf({ simultaneous }) {
  if (!Array.isArray(simultaneous)) return folded(simultaneous) === "none" ? [] : undefined;
  return simultaneous.length && simultaneous.every((item) => typeof item === "string") ? [simultaneous] : simultaneous.map(listOf);
}

/**
 * @param {Keys} values
 * @param {string[][]} groups
 */
function setGroups(values, groups) {
  values.simultaneous = groups.length ? groups : "none";
}

/**
 * Whether a member is the radio or one of its modes. Another radio's own name wins.
 * @param {Keys} values
 * @param {string} member
 * @param {string} radio
 */
function isOf(values, member, radio) {
  const key = keyOf(member);
  return key === keyOf(radio) || (key.startsWith(`${keyOf(radio)}/`) && !namesOf(values).map(keyOf).includes(key));
}

/**
 * @param {Keys} values
 * @param {string} name A radio, or `Radio/Mode`.
 */
export const isGrouped = (values, name) => Boolean(groupsOf(values)?.flat().some((member) => isOf(values, member, name)));

/**
 * Every radio together. `all` would drop a group with several modes of one radio, so that stays, with the other radios.
 * @param {Keys} values
 */
function everything(values) {
  const names = namesOf(values);
  const countOf = (/** @type {string[]} */ group, /** @type {string} */ name) => group.filter((member) => isOf(values, member, name)).length;
  const kept = (groupsOf(values) ?? []).filter((group) => names.some((name) => countOf(group, name) > 1));
  const widened = kept.map((group) => [...group, ...names.filter((name) => !countOf(group, name))]);
  return kept.length ? [...widened, ...(names.length > 1 ? [names] : [])] : "all";
}

/**
 * Has a radio that is about to be added on with every other.
 * @param {Keys} values
 * @param {string} name
 */
export function join(values, name) {
  const [groups, others] = [groupsOf(values), namesOf(values)];
  if (!others.length) return;
  if (!groups || (!groups.length && others.length === 1)) return void (values.simultaneous = "all");
  const alone = others.filter((other) => !groups.flat().map(keyOf).includes(keyOf(other))).map((other) => [other]);
  setGroups(values, [...groups, ...alone].map((group) => [...group, name]));
}

/**
 * Takes a radio, or `Radio/Mode`, that is about to be removed out of each group.
 * @param {Keys} values
 * @param {string} name
 */
export function leave(values, name) {
  const groups = groupsOf(values);
  if (!groups || !isGrouped(values, name)) return;
  setGroups(values, groups.map((group) => group.filter((member) => !isOf(values, member, name))).filter((group) => group.length > 1));
}

/**
 * Follows a radio, or `Radio/Mode`, that is about to be renamed.
 * @param {Keys} values
 * @param {string} name
 * @param {string} newName
 * @param {boolean} [hasNamesake] Another mode keeps the old name, and its groups.
 */
export function rename(values, name, newName, hasNamesake) {
  const groups = groupsOf(values);
  const isMeant = (/** @type {string} */ member) => isOf(values, member, name);
  if (!groups || !isGrouped(values, name)) return;
  const renamed = (/** @type {string} */ member) => [newName, ...member.split("/").slice(name.split("/").length)].join("/");
  setGroups(values, groups.flatMap((group) => {
    const changed = group.map((member) => (isMeant(member) ? renamed(member) : member));
    return hasNamesake && group.some(isMeant) ? [group, changed] : [changed];
  }));
}

/**
 * @param {Keys} values
 * @param {string[][]} groups
 * @param {number} index
 */
function group(values, groups, index) {
  const [members, radios] = [groups[index] ?? [], namesOf(values)];
  const set = (/** @type {string[]} */ changed) => setGroups(values, groups.flatMap((own, at) => (at !== index ? [own] : changed.length ? [changed] : [])));
  const isIn = (/** @type {string} */ name) => members.map(keyOf).includes(keyOf(name));
  const offered = [...radios, ...members.filter((member) => !radios.map(keyOf).includes(keyOf(member)))];
  const boxes = offered.map((name) =>
    choice("checkbox", shown(name), isIn(name), (isOn) => set(isOn ? [...members, name] : members.filter((member) => keyOf(member) !== keyOf(name)))),
  );
  const modes = listOf(values.radios).flatMap((radio) => listOf(radio.modes).filter((mode) => mode.name).map((mode) => `${radio.name}/${mode.name}`));
  /** @type {[string, string][]} */
  const options = [...new Set(modes)].slice(0, 100).filter((name) => !isIn(name)).map((name) => [name, name]);
  return html("div", { class: "row group", role: "group", "aria-label": `Group ${index + 1}`, "data-holds": `simultaneous/${index}` },
    ...boxes,
    options.length > 0 && select("Add one mode", [["", "One mode…"], ...options], "", (name) => set([...members, name])),
    button("Remove", () => edit(() => set([])), { class: "link", "aria-label": `Remove group ${index + 1}` }),
  );
}

/** @param {Keys} values */
export function together(values) {
  const [groups, names] = [groupsOf(values), namesOf(values)];
  if (names.length < 2 && !groups?.length) return null;
  const way = (/** @type {string} */ label, /** @type {boolean} */ isChosen, /** @type {unknown} */ value) =>
    choice("radio", label, isChosen, () => (values.simultaneous = value), { name: "together" });
  return html("fieldset", { "data-holds": "simultaneous" },
    html("legend", {}, "5. Which radios can transmit at the same time?"),
    html("div", { class: "row" }, way("All (choose this if unsure)", !groups, everything(values)), way("None", groups?.length === 0, "none"), way("These groups", Boolean(groups?.length), [names])),
    ...(groups ?? []).slice(0, 50).map((_, index) => group(values, groups ?? [], index)),
    groups && groups.length > 50 && html("p", { class: "help" }, `The other ${groups.length - 50} groups are in the YAML tab.`),
    groups && groups.length > 0 && button("Add a group", () => edit(() => setGroups(values, [...groups, names])), { class: "link" }),
  );
}

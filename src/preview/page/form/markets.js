// Where the device is sold, and which of its radios and modes are used where.

import { device } from "../device.js";
import { html, words } from "../dom.js";
import { choice, select } from "./fields.js";
import { folded, isMap, listOf, put } from "./values.js";
import { fold } from "./view.js";

/** @typedef {import("../calls.js").Keys} Keys */
/** @typedef {import("../calls.js").MarketChoice} MarketChoice */

/** @param {unknown} text */
const idOf = (text) => folded(text).replace(/[\s_]+/g, "-");

/**
 * Each rule set of the file with its method.
 * @param {Keys} values
 * @param {MarketChoice[]} markets
 * @returns {[string, string][]}
 */
function rulesOf(values, markets) {
  const stated = listOf(values.rules).flatMap((item) => (isMap(item) ? Object.entries(item) : [[item, "auto"]]));
  return stated.length ? stated.map(([id, method]) => [id, method || "auto"]) : [[markets[0]?.rule_sets[0]?.id ?? "", "auto"]];
}

/**
 * @param {Keys} values
 * @param {[string, string][]} rules
 */
function setRules(values, rules) {
  const isPlain = !isMap(values.rules) && rules.every(([, method]) => method === "auto");
  values.rules = isPlain ? rules.map(([id]) => id) : Object.fromEntries(rules);
}

/**
 * @param {MarketChoice} market
 * @param {string} id
 */
const setOf = (market, id) => market.rule_sets.find((set) => set.id === idOf(id));

/**
 * @param {Keys} values
 * @param {MarketChoice[]} markets
 */
export function soldIn(values, markets) {
  const rules = rulesOf(values, markets);
  return markets.filter((market) => rules.some(([id]) => setOf(market, id)));
}

/**
 * Says so if a ticked market is not among those that were judged.
 * @param {MarketChoice[]} markets
 */
function overruled(markets) {
  const { values, outlook } = device.state ?? {};
  if (!values || !outlook) return null;
  const judged = outlook.markets.map(({ rules }) => rules);
  const isWhole = rulesOf(values, markets).every(([id]) => judged.includes(idOf(id)));
  const message = `⚠ The server was started with \`--rules\`, and judges by ${judged.join(", ")} whatever is ticked here.`;
  return !isWhole && html("p", { class: "banner" }, words(message));
}

/**
 * @param {Keys} values
 * @param {MarketChoice[]} markets
 */
export function sales(values, markets) {
  const [rules, sold] = [rulesOf(values, markets), soldIn(values, markets)];
  const boxes = markets.map((market) => {
    const others = rules.filter(([id]) => !setOf(market, id));
    const set = (/** @type {boolean} */ isOn) => setRules(values, isOn ? [...others, [market.rule_sets[0]?.id ?? "", "auto"]] : others);
    return choice("checkbox", market.name, sold.includes(market), set, { disabled: !others.length, title: !others.length && "Tick another market first" });
  });
  const [toggle, isOpen] = fold("rules", "Rules and methods", rules.some(([, method]) => method !== "auto"));
  const rows = rules.flatMap(([id, method], index) => {
    const market = markets.find((market) => setOf(market, id));
    if (!market) return [];
    const change = (/** @type {[string, string]} */ entry) => setRules(values, rules.map((own, at) => (at === index ? entry : own)));
    const pairs = (/** @type {string[]} */ ids) => ids.map((own) => /** @type {[string, string]} */ ([own, own]));
    return html("div", { class: "row" },
      html("span", { class: "market" }, market.name),
      select(`Rules of ${market.name}`, pairs(market.rule_sets.map((set) => set.id)), idOf(id), (other) => change([other, "auto"])),
      select(`Method of ${market.name}`, [["auto", "Any method that passes"], ...pairs(setOf(market, id)?.methods ?? [])], idOf(method), (other) => change([id, other])),
    );
  });
  return html("fieldset", { "data-holds": "rules" }, html("legend", {}, "3. Where will it be sold?"), html("div", { class: "row" }, ...boxes, toggle), ...(isOpen ? rows : []), overruled(markets));
}

/**
 * Tick boxes for the markets of a radio or a mode. One that is not on offer stays in the list, so that a
 * market which is added later has this source too.
 * @param {Keys} owner
 * @param {Keys} radio
 * @param {MarketChoice[]} all
 * @param {MarketChoice[]} sold
 */
export function usedIn(owner, radio, all, sold) {
  const source = owner.markets || owner.rules ? owner : radio;
  const named = [...listOf(source.markets), ...listOf(source.rules)].map(idOf);
  const has = (/** @type {MarketChoice} */ market, /** @type {string} */ name) => [market.code, idOf(market.name)].includes(name) || setOf(market, name);
  if (named.some((name) => !all.some((market) => has(market, name)))) return html("p", { class: "help" }, `Used in ${named.join(", ")}: change that in the YAML tab.`);
  const used = all.filter((market) => !named.length || named.some((name) => has(market, name)));
  const boxes = sold.map((market) => {
    const set = (/** @type {boolean} */ isOn) => {
      const codes = all.filter((other) => (other === market ? isOn : used.includes(other))).map(({ code }) => code);
      const isDefault = codes.length === all.length && (owner === radio || !(radio.markets || radio.rules));
      delete owner.rules;
      put(owner, "markets", isDefault ? undefined : codes);
    };
    return choice("checkbox", market.name, used.includes(market), set);
  });
  return html("div", { class: "row", role: "group", "aria-label": "Used in" }, html("span", { class: "help" }, "Used in"), ...boxes);
}

// A bar for each source and group, against its limit.

import { find, html, update, words } from "../dom.js";

/** @typedef {import("../calls.js").Outlook} Outlook */

/** The share of the limit at which a bar ends. */
const FULL_BAR = 1.25;
const MOST_BARS = 12;

/**
 * A market's name, with its rule set where that market has two.
 * @param {import("../calls.js").Market} market
 * @param {Outlook} outlook
 */
export function nameOf({ market, rules }, { markets }) {
  return markets.filter((other) => other.market === market).length > 1 ? `${market} (${rules})` : market;
}

/** @type {(a: {pass: boolean}, b: {pass: boolean}) => number} */
export const failingFirst = (a, b) => Number(a.pass) - Number(b.pass);

/** @param {import("../calls.js").Bar} bar */
function row({ label, pass, ratio, printed, reason }) {
  const sizes = `--length: ${Math.min((ratio ?? 0) / FULL_BAR, 1)}; --limit: ${1 / FULL_BAR}`;
  return html("div", { class: pass ? "bar pass" : "bar fail" },
    html("span", { title: label }, label),
    ratio !== null && html("i", { style: sizes, "aria-hidden": "true" }),
    html("b", {}, `${printed} `, html("span", { role: "img", "aria-label": pass ? "passes" : "does not pass" }, pass ? "✓" : "✗")),
    !pass && reason && html("p", {}, words(`No result: ${reason}.`)),
  );
}

/** @param {Outlook} outlook */
export function showBars(outlook) {
  const sections = [...outlook.markets].sort(failingFirst).flatMap((market) => {
    const bars = [...market.bars].sort((a, b) => failingFirst(a, b) || (b.ratio ?? 0) - (a.ratio ?? 0));
    const rest = bars.length > MOST_BARS && html("p", { class: "help" }, `and ${bars.length - MOST_BARS} more, in the report`);
    return [html("h3", {}, nameOf(market, outlook)), ...bars.slice(0, MOST_BARS).map(row), rest];
  });
  update(find("#bars", HTMLElement), sections);
}

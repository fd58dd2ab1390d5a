// Each market's verdict, and a bar for each source and group.

import { find, html, update } from "./dom.js";

/** @typedef {import("./server.js").Outlook} Outlook */
/** @typedef {import("./server.js").Market} Market */
/** @typedef {import("./server.js").Bar} Bar */

/** The share of the limit at which a bar ends. */
const FULL_BAR = 1.25;
const MOST_BARS = 100;

/**
 * A market's name, with its rule set where that market has two.
 * @param {Market} market
 * @param {Outlook} outlook
 */
export function nameOf({ market, rules }, { markets }) {
  return markets.filter((other) => other.market === market).length > 1 ? `${market} (${rules})` : market;
}

/** @param {Market} market */
function detail({ verdict, margin }) {
  return margin ? `${verdict}, ${margin}` : verdict;
}

/**
 * The file's own verdict always shows, so that a what-if is never taken for it.
 * @param {Outlook} outlook
 * @param {Outlook | null} tried
 */
export function showVerdicts(outlook, tried) {
  const cards = outlook.markets.map((market, index) => {
    const headline = `${market.pass ? "✓" : "✗"} ${nameOf(market, outlook)}: ${market.pass ? "passes" : "does not pass"}`;
    const card = html("li", { class: market.pass ? "pass" : "fail" }, html("strong", {}, headline), " ", detail(market));
    const other = tried?.changed && tried.markets[index];
    if (other) {
      const words = `What-if: ${other.pass ? "would pass" : "would not pass"}, ${other.margin ?? other.verdict}`;
      card.append(html("em", { class: other.pass ? "pass" : "fail" }, words));
    }
    return card;
  });
  update(find("#verdicts", HTMLElement), cards);
}

/** @param {Bar} bar */
function row({ label, pass, ratio, printed, reason, advice }) {
  const sizes = `--length: ${Math.min((ratio ?? 0) / FULL_BAR, 1)}; --limit: ${1 / FULL_BAR}`;
  const made = html(
    "div",
    { class: pass ? "bar pass" : "bar fail" },
    html("span", { title: label }, label),
    ratio === null ? "" : html("i", { style: sizes, "aria-hidden": "true" }),
    html("b", {}, `${printed} `, html("span", { role: "img", "aria-label": pass ? "passes" : "does not pass" }, pass ? "✓" : "✗")),
  );
  if (!pass) {
    const remedies = advice.length ? `To pass: ${advice.join("; or ")}.` : "";
    made.append(html("p", {}, reason ? `No result: ${reason}. ` : "", remedies));
  }
  return made;
}

/** @param {Outlook} outlook */
export function showBars(outlook) {
  /** @type {(a: {pass: boolean}, b: {pass: boolean}) => number} */
  const failingFirst = (a, b) => Number(a.pass) - Number(b.pass);
  const sections = [...outlook.markets].sort(failingFirst).flatMap((market) => {
    const bars = [...market.bars].sort((a, b) => failingFirst(a, b) || (b.ratio ?? 0) - (a.ratio ?? 0));
    const rest = bars.length > MOST_BARS ? [html("p", {}, `and ${bars.length - MOST_BARS} more, in the report`)] : [];
    return [html("h3", {}, nameOf(market, outlook)), ...bars.slice(0, MOST_BARS).map(row), ...rest];
  });
  update(find("#bars", HTMLElement), sections);
  find("#bars-title", HTMLElement).textContent = `Share of the limit${outlook.changed ? ", with the what-if" : ""}`;
}

// What would make each failing market pass, each a click to try and a click to keep.

import { button, find, html, update, words } from "../dom.js";
import { nameOf } from "./bars.js";
import { attempt, endTrial, keep, trial } from "./trial.js";

/**
 * @param {import("../calls.js").Remedy} remedy
 * @param {[number, number]} position
 */
function row({ kind, radios, mode, text }, position) {
  const change = { remedy: position };
  const isTried = JSON.stringify(trial.change) === JSON.stringify(change);
  const whose = mode === null ? "" : `${[...new Set([radios[0], mode])].join(", ")}: `;
  const afresh = (/** @type {typeof keep} */ act) => () => {
    endTrial();
    return act(change);
  };
  const tools = kind !== "evaluation" && html("div", { class: "tools" },
    button("Try", isTried ? endTrial : afresh(() => attempt(change)), { "aria-pressed": String(isTried) }),
    // The second half of a double click would land on the advice that has moved up.
    html("button", { type: "button", onclick: (event) => event.detail > 1 || afresh(keep)() }, "Keep"),
  );
  return html("li", {}, words(`${whose}${text}.`), tools);
}

/** @param {import("../calls.js").Outlook} outlook */
export function showAdvice(outlook) {
  const lists = outlook.markets.map((market, index) => !market.pass && html("section", { "aria-label": `Advice for ${nameOf(market, outlook)}` },
    html("h2", {}, `${nameOf(market, outlook)}: do one of these to pass`),
    html("ul", {}, ...market.remedies.map((remedy, at) => row(remedy, [index, at]))),
  ));
  update(find("#advice", HTMLElement), lists);
}

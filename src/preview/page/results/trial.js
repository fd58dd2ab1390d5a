// A change that is being tried. The device stays as it is until the change is kept.

import { ask, coalesced } from "../calls.js";
import { device, on, setText, settled } from "../device.js";
import { button, find, html, messageOf, update, words } from "../dom.js";
import { item } from "../findings.js";
import { FIELDS } from "../form/fields.js";
import { isMap, shown } from "../form/values.js";
import { nameOf } from "./bars.js";

/** @typedef {{remedy: [number, number]} | Record<string, string | undefined>} Change */

const MOST_LISTED = 4;

export const trial = {
  /** @type {Change | null} */
  change: null,
  /** @type {import("../calls.js").State | null} The device after it. */
  state: null,
  /** The text that it was made to. */
  from: "",
  refusal: "",
  onShown() {},
  onEnded() {},
};

const run = coalesced(async () => {
  const { change } = trial;
  if (change) {
    const asked = await settled();
    const outcome = await ask("POST", "try", { ...asked, ...change }).then(
      (state) => ({ state, refusal: "" }),
      (error) => ({ state: null, refusal: messageOf(error) }),
    );
    if (trial.change === change) Object.assign(trial, outcome, { from: asked.text });
  }
  trial.onShown();
});

export function endTrial() {
  Object.assign(trial, { change: null, state: null, refusal: "" });
  trial.onEnded();
  trial.onShown();
}

/** @param {Change} change */
export function attempt(change) {
  trial.change = change;
  return run();
}

/** @param {Change | null} change */
export async function keep(change) {
  if (change) await attempt(change);
  const { state, from } = trial;
  if (!state?.outlook || from !== device.text) return;
  device.remarks = state.remarks;
  setText(state.text);
}

/**
 * Each value that differs, in words.
 * @param {any} before
 * @param {any} after
 * @param {string[]} names
 * @returns {string[]}
 */
function differences(before, after, names) {
  if (JSON.stringify(before ?? "") === JSON.stringify(after ?? "")) return [];
  if (Array.isArray(before) && Array.isArray(after) && before.length === after.length && before.every(isMap)) {
    return before.flatMap((own, index) => differences(own, after[index], [...names.slice(0, -1), shown(own.name)]));
  }
  if (isMap(before) && isMap(after) && names.at(-1) !== "rules") {
    return Object.keys({ ...before, ...after }).flatMap((key) => differences(before[key], after[key], [...names, key]));
  }
  const brief = (/** @type {unknown} */ value) => shown(value).replace(/^(.{60}).+/, "$1…") || "none";
  const key = names.at(-1) ?? "";
  const what = [...names.slice(0, -1).filter((name) => name !== "exposure"), key === "distance" ? key : (FIELDS[key]?.label.toLowerCase() ?? key)];
  return [`${what.join(", ")}: ${brief(before)} → ${brief(after)}`];
}

/** The box that says what the change is and what it gives. */
export function showTrial() {
  const box = find("#trial", HTMLElement);
  const { state, refusal } = trial;
  const outlook = state?.outlook;
  box.hidden = !state && !refusal;
  box.className = outlook?.pass ? "pass" : "fail";
  const failing = outlook?.markets.filter(({ pass }) => !pass).map((market) => nameOf(market, outlook));
  const verdict = !failing ? "this cannot be tried" : failing.length ? `it would not pass (${failing.join(", ")})` : "it would pass";
  const changes = state ? differences(device.values, state.values, []) : [];
  const rest = changes.length > MOST_LISTED && html("li", {}, `and ${changes.length - MOST_LISTED} more`);
  const errors = state?.diagnostics.filter(({ severity }) => severity === "error") ?? [];
  update(box, [
    html("div", { class: "row" },
      html("strong", {}, `What-if: ${verdict}`),
      outlook && button("Keep this change", () => keep(null), { class: "primary" }),
      button("Discard", endTrial),
    ),
    html("ul", {},
      refusal && html("li", {}, words(refusal)),
      ...changes.slice(0, MOST_LISTED).map((change) => html("li", {}, words(change))),
      rest,
      ...[...errors, ...(state?.remarks ?? [])].slice(0, MOST_LISTED).map((finding) => item(finding)),
    ),
  ]);
}

on("edited", () => trial.change && endTrial());

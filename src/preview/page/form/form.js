// The Form tab: drawn from the device's values after every change, with each finding at its field.

import { device, on } from "../device.js";
import { button, find, html, update, withoutFolder } from "../dom.js";
import { goToLine } from "../editor.js";
import { isForLab, item } from "../findings.js";
import { goToTab, showTab } from "../tabs.js";
import { otherKeys } from "./fields.js";
import { together } from "./groups.js";
import { sales, soldIn } from "./markets.js";
import { product, use } from "./product.js";
import { radioList } from "./radios.js";
import { folded, isMap, listOf } from "./values.js";
import { MODES_A_PAGE, view } from "./view.js";

/** @typedef {import("../calls.js").Diagnostic} Diagnostic */

const SHOWN = ["format", "device", "applicant", "exposure", "rules", "radios", "simultaneous"];
const form = find("#form", HTMLElement);

/**
 * The radio whose table a finding is in.
 * @param {Diagnostic} finding
 */
function radioOfTable({ file }) {
  const nameOf = (/** @type {unknown} */ path) => withoutFolder(folded(path));
  const index = listOf(device.values?.radios).findIndex(({ modes }) => file && typeof modes === "string" && nameOf(modes) === nameOf(file));
  return index < 0 ? undefined : `radios/${index}`;
}

/**
 * The paths of the fields that could settle a finding, the likeliest first. A missing key is named in backticks,
 * after "no" where others are named too.
 * @param {Diagnostic} finding
 */
function pathsOf(finding) {
  const { code, message, hint } = finding;
  const path = finding.path ?? radioOfTable(finding);
  if (path === undefined) return [];
  const steps = path.split("/").filter(Boolean);
  const outward = steps.map((_, cut) => steps.slice(0, steps.length - cut).join("/")).filter((own) => own !== "radios" || own === path);
  if (code !== "missing-key") return outward;
  const keys = [...message.matchAll(/\bno `([a-z_]+)/g), ...`${message} ${hint}`.matchAll(/`([a-z_]+)/g)].map(([, key]) => key ?? "");
  if (keys.includes("exposure")) return ["exposure/distance"];
  const level = outward.find((own) => /^radios\/\d+(\/modes\/\d+)?$/.test(own));
  const owners = [path, ...(level ? [level] : [])];
  return [...keys.flatMap((key) => owners.flatMap((owner) => (owner ? [`${owner}/${key}`] : [key, `${key}/name`]))), ...outward];
}

/**
 * The control that a finding is about, if the form shows one.
 * @param {Diagnostic} finding
 * @param {ParentNode} within
 */
export function fieldOf(finding, within = form) {
  for (const path of pathsOf(finding)) {
    const field = within.querySelector(`[data-path="${CSS.escape(path)}"]`);
    if (field instanceof HTMLInputElement || field instanceof HTMLSelectElement) return field;
  }
  return undefined;
}

/**
 * Whether all that is wrong is a field that is still to be filled in.
 * @param {Diagnostic} finding
 * @param {ParentNode} within
 */
export const isUnfilled = (finding, within = form) =>
  finding.is_own && finding.code === "missing-key" && fieldOf(finding, within)?.value === "";

/** @param {HTMLElement} made */
function placeFindings(made) {
  const findings = device.state?.diagnostics.filter((finding) => finding.severity !== "note" && !isForLab(finding)) ?? [];
  for (const finding of findings.slice(0, 100)) {
    const field = fieldOf(finding, made);
    if (isUnfilled(finding, made)) continue;
    if (field instanceof HTMLInputElement && finding.severity === "error") field.ariaInvalid = "true";
    const holders = pathsOf(finding).map((path) => made.querySelector(`[data-holds~="${CSS.escape(path)}"]`));
    const holder = field?.closest("[data-holds]") ?? holders.find(Boolean);
    if (!holder) continue;
    const list = holder.querySelector(":scope > .findings") ?? holder.appendChild(html("ul", { class: "findings" }));
    if (list.children.length < 3) list.append(item(finding));
  }
}

/** @param {import("../calls.js").Setup} setup */
function draw({ markets, presets }) {
  const { values, state } = device;
  if (!isMap(values)) {
    const way = html("p", {}, "The form needs valid YAML. ", button("Correct it in the YAML tab", () => showTab("yaml"), { class: "link" }));
    return update(form, [state && way]);
  }
  const scene = { values, all: markets, sold: soldIn(values, markets) };
  const made = html("div", {}, product(values), use(values), sales(values, markets), radioList(scene, presets), together(values), otherKeys(values, SHOWN));
  placeFindings(made);
  update(form, [made]);
}

/**
 * Puts the cursor where a finding can be settled: in its field, or else at its line.
 * @param {Diagnostic} finding
 */
export function goTo(finding) {
  const [radio, row] = /^(radios\/\d+)(?:\/modes\/(\d+))?/.exec(finding.path ?? radioOfTable(finding) ?? "")?.slice(1) ?? [];
  if (radio) view.unfolded.set(radio, true);
  if (radio && row) view.pages.set(radio, Math.floor(Number(row) / MODES_A_PAGE));
  if (finding.path?.startsWith("device/")) view.unfolded.set("device", true);
  view.redraw();
  const field = fieldOf(finding);
  const prefersText = !find("#yaml", HTMLElement).hidden;
  if (!field && !finding.is_own) return goToTab("files");
  if (!field || (finding.is_own && (prefersText || finding.code === "unknown-key"))) return goToLine(finding.line ?? 1, finding.column ?? 1);
  goToTab("form");
  field.focus();
  field.scrollIntoView({ block: "center" });
}

/** @param {import("../calls.js").Setup} setup */
export function showForm(setup) {
  view.redraw = () => draw(setup);
  on("values", view.redraw);
  on("opened", () => [view.unfolded, view.pages].forEach((kept) => kept.clear()));
}

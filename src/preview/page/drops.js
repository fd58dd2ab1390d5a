// Dropped and chosen files: each is opened, put to a use, or reviewed.

import { ask, host, packed } from "./calls.js";
import { device, edit, refresh } from "./device.js";
import { choose, find, onEvery, showProblem, stemOf } from "./dom.js";
import { freeFileName, openFile } from "./file.js";
import { isSource } from "./form/mode-values.js";
import { addRadio } from "./form/radios.js";
import { isMap, listOf, section } from "./form/values.js";
import { review } from "./review.js";

/** @typedef {import("./calls.js").Keys} Keys */
/** @typedef {import("./calls.js").Setup} Setup */
/** @typedef {[string, (values: Keys) => unknown]} Use */

/** A file of these kinds is a report to check, unless the device names it. */
const REPORT_KINDS = ["pdf", "word", undefined];

/**
 * @param {string} name
 * @param {Setup} setup
 */
export function kindOf(name, { kinds }) {
  return kinds.find(([, endings]) => endings.includes(name.toLowerCase().replace(/^.*\./, "")))?.[0];
}

/** @param {string} name */
export function isUsed(name) {
  return Boolean(device.state?.files.some((used) => used.toLowerCase() === name.toLowerCase()));
}

/**
 * @param {string} name
 * @param {string | undefined} kind
 * @param {Keys} now
 * @returns {Use[]}
 */
function usesOf(name, kind, now) {
  /** @type {(label: string, key: string) => Use[]} A lab file is edited where it is kept, not from here. */
  const ofLab = (label, key) => (!now.lab || isMap(now.lab) ? [[label, (values) => (section(values, "lab")[key] = name)]] : []);
  /** @type {(radio: Keys, index: number) => Use[]} A transmitter that was typed is not given up for a table. */
  const ofRadio = (radio, index) => {
    const label = `The modes of ${radio.name}${radio.modes ? `, in place of ${radio.modes}` : ""}`;
    return isSource(radio) || typeof radio.modes === "object" ? [] : [[label, (values) => (listOf(values.radios)[index].modes = name)]];
  };
  /** @type {Use} */
  const figure = ["A figure in the report", (values) => {
    const report = section(values, "report");
    report.figures = [...listOf(report.figures), { file: name, caption: stemOf(name) }];
  }];
  /** @type {Record<string, Use[]>} */
  const uses = {
    table: [["The modes of a new radio", (values) => addRadio(values, { name: stemOf(name), modes: name })], ...listOf(now.radios).slice(0, 8).flatMap(ofRadio)],
    picture: [figure, ...ofLab("The lab's logo", "logo")],
    font: ofLab("The report's font", "font"),
    word: ofLab("The lab's Word template", "word_template"),
    pdf: ofLab("The lab's stationery", "stationery"),
    lab: [["The lab that signs", (values) => (values.lab = name)]],
  };
  return uses[kind ?? ""] ?? [];
}

/**
 * Asks what a file is for, so that none is taken to count while it does not.
 * @param {string} name
 * @param {string | undefined} kind
 */
export async function offerUses(name, kind) {
  const uses = device.values ? usesOf(name, kind, device.values) : [];
  const detail = uses.length ? "It does not count until the device names it." : "It counts once the YAML or the lab file names it.";
  const use = uses[await choose(`What is ${name} for?`, detail, uses.map(([label]) => label))];
  if (use) edit(use[1]);
  await refresh();
}

/**
 * What a YAML or JSON file holds. One that cannot be read is opened, to show why.
 * @param {object} request
 */
async function contentOf(request) {
  const { values } = await ask("POST", "read", request).catch(() => ({ values: null }));
  if (values?.assessments) return "results";
  return isMap(values) && !("device" in values || "radios" in values) ? "lab" : "device";
}

/** @param {string} name */
export async function openStored(name) {
  const isLab = (await contentOf(await ask("POST", "open", { file: name }))) === "lab";
  await (isLab ? offerUses(name, "lab") : openFile(async () => name));
}

/**
 * @param {File} file
 * @param {boolean} [mayRename] Nothing names it, so it can be kept beside another of its name.
 * @returns {Promise<string | undefined>} The name under which it is now at hand.
 */
async function store(file, mayRename) {
  const content = await packed(file);
  const { saved, version } = await ask("PUT", "files", content);
  if (saved) return file.name;
  const answers = ["Replace it", ...(mayRename ? ["Keep both"] : [])];
  const choice = await choose(`There is another ${file.name}`, `A file of this name, with other content, is in ${host.place}.`, answers);
  if (choice < 0) return undefined;
  const [name, base] = choice === 0 ? [file.name, version] : [await freeFileName(file.name), null];
  return (await ask("PUT", "files", { ...content, name, base })).saved ? name : undefined;
}

/**
 * Shows the review of each file, and a way out for one that is a lab's stationery or template.
 * @param {File[]} files
 * @param {Setup} setup
 */
function reviewOrUse(files, setup) {
  review(files, (file) => {
    const kind = kindOf(file.name, setup);
    const use = async () => (await store(file)) && offerUses(file.name, kind);
    return kind && REPORT_KINDS.includes(kind) ? () => use().catch(showProblem) : undefined;
  });
}

/**
 * The device comes first and its lab file next, since each can name the rest.
 * @param {File[]} files
 * @param {Setup} setup
 */
async function take(files, setup) {
  const sorted = await Promise.all(files.map(async (file) => {
    const kind = kindOf(file.name, setup);
    return { file, kind: kind === "yaml" ? await contentOf(await packed(file)) : kind };
  }));
  const [first, ...others] = sorted.filter(({ kind }) => kind === "device");
  for (const { file } of others) await store(file, true);
  if (first) await openFile(() => store(first.file, true));
  const stored = [];
  const reports = [];
  const rest = sorted.filter(({ kind }) => kind !== "device").sort((a, b) => Number(b.kind === "lab") - Number(a.kind === "lab"));
  for (const entry of rest) {
    await refresh();
    const isReport = entry.kind === "results" || (REPORT_KINDS.includes(entry.kind) && !isUsed(entry.file.name));
    if (isReport) reports.push(entry.file);
    else if (await store(entry.file)) stored.push(entry);
  }
  await refresh();
  for (const { file, kind } of stored) if (!isUsed(file.name)) await offerUses(file.name, kind);
  reviewOrUse(reports, setup);
}

/**
 * @param {string} opener
 * @param {(files: File[]) => unknown} use
 */
function offerChooser(opener, use) {
  const chooser = find(`${opener} + input`, HTMLInputElement);
  find(opener, HTMLElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    use([...(chooser.files ?? [])]);
    chooser.value = "";
  });
}

/** @param {Setup} setup */
export function acceptFiles(setup) {
  const hint = find("#drop", HTMLElement);
  const accept = (/** @type {File[]} */ files) => take(files, setup).catch(showProblem);
  offerChooser("#open", accept);
  offerChooser("#check", (files) => reviewOrUse(files, setup));
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    onEvery(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      hint.hidden = type !== "dragover";
      if (type === "drop") accept([...event.dataTransfer.files]);
    });
  }
}

// Keeps the device and its stored file in step: opening, saving, and changes made elsewhere.

import { ask, host, request } from "./calls.js";
import { canUndo, device, on, open, refresh, setText, settled, undo } from "./device.js";
import { choose, download, find, onEvery, say, showProblem } from "./dom.js";

/** @typedef {import("./calls.js").Saved} Saved */

const POLL_MS = 250;
const NEW_DEVICE = "format: 1\n\ndevice:\n  name:\n\nexposure:\n  distance:\n\nrules: [fcc-d04]\n\nradios:\n";

/** @type {Saved} What the text was edited from. */
let base = { name: "", text: "", version: null };
/** @type {{version: string | null, others: string}} What was last seen in the store. */
let seen = { version: null, others: "" };
/** One thing at a time, so that a poll never takes our own save for someone else's change. */
let queue = Promise.resolve();

const isEdited = () => device.text !== base.text;
const savesItself = () => Boolean(host.forget);

/** Which file is open. The single file remembers it for the next visit, and a server's tab for a reload. */
const lastOpened = {
  storage: () => (savesItself() ? [sessionStorage, localStorage] : [sessionStorage]),
  get() {
    try {
      return this.storage().map((kept) => kept.getItem("rfexpo-file")).find(Boolean);
    } catch {
      return null;
    }
  },
  /** @param {string} name */
  set(name) {
    try {
      this.storage().forEach((kept) => kept.setItem("rfexpo-file", name));
    } catch {
      // The Files tab still lists it.
    }
  },
};

function showState() {
  const differs = seen.version !== base.version;
  const isUnsaved = isEdited() || differs;
  const kept = host.isLasting?.() === false ? "⚠ This browser keeps nothing: save a copy" : `✓ ${savesItself() ? "Kept in this browser" : "Saved"}`;
  say("#save-state", isUnsaved ? "● Unsaved changes" : base.version ? kept : "");
  say("#disk-change", seen.version ? "⚠ The file was changed elsewhere." : "⚠ The file was removed elsewhere.");
  find("#disk-changed", HTMLElement).hidden = !differs;
  find("#load-disk", HTMLElement).hidden = !seen.version;
  find("#undo", HTMLButtonElement).disabled = !canUndo();
}

/** @param {() => Promise<unknown>} work */
function inTurn(work) {
  queue = queue.then(work).catch(showProblem).then(showState);
  return queue;
}

/** @param {Saved} saved */
function show(saved) {
  base = saved;
  seen = { ...seen, version: saved.version };
  lastOpened.set(saved.name);
  document.title = `${saved.name} – rfexpo`;
  find("#file-name", HTMLElement).textContent = saved.name;
  open(saved.name, saved.text);
}

/**
 * `wanted`, with a number if a file has that name.
 * @param {string} wanted
 */
export async function freeFileName(wanted) {
  /** @type {string[]} */
  const taken = (await ask("GET", "files")).map((/** @type {string} */ name) => name.toLowerCase());
  let name = wanted;
  for (let number = 2; taken.includes(name.toLowerCase()); number++) name = wanted.replace(/\.[^.]*$/, `-${number}$&`);
  return name;
}

async function showNew() {
  show({ name: await freeFileName("device.yaml"), text: NEW_DEVICE, version: null });
}

/** @param {boolean} dropEdits */
async function load(dropEdits) {
  /** @type {Saved} */
  const saved = await ask("POST", "open", { file: device.name });
  if (!saved.version || ((isEdited() || device.isBusy) && !dropEdits && saved.text !== device.text)) return;
  base = saved;
  seen.version = saved.version;
  setText(saved.text);
}

/**
 * @param {string | null} replacing
 * @param {boolean} mayAsk
 */
async function save(replacing, mayAsk) {
  const { file, text } = await settled();
  const { saved, version } = await ask("PUT", "file", { file, text, base: replacing });
  seen.version = version;
  if (saved) base = { name: file, text, version };
  if (saved || !mayAsk) return;
  const answers = ["Replace it with mine", ...(version ? ["Load it, and drop my edits"] : [])];
  const detail = "It was changed or removed after you opened it. Replacing it loses that change.";
  const choice = await choose("The file was changed elsewhere", detail, answers);
  if (choice === 0) await save(version, true);
  if (choice === 1) await load(true);
}

async function poll() {
  const before = seen;
  // If this fails, so does the next edit, and says so.
  seen = await ask("POST", "versions", { file: device.name }).catch(() => ({ ...seen, others: "unreachable" }));
  if (seen.others !== before.others) refresh();
  const mayLoad = seen.version !== before.version || !isEdited();
  if (seen.version && seen.version !== base.version && mayLoad) await load(false);
}

/** Whether the open device may give way to another. */
async function mayLeave() {
  await settled();
  if (isEdited() && savesItself()) await save(base.version, true);
  if (!isEdited()) return true;
  const choice = await choose(`${device.name} has unsaved changes`, "", ["Save them", "Drop them"]);
  if (choice === 0) await save(base.version, true);
  return choice === 1 || !isEdited();
}

/** @param {() => Promise<string | undefined>} provide Puts the file in place, and gives its name if it is there. */
export function openFile(provide) {
  return inTurn(async () => {
    const file = (await mayLeave()) && (await provide());
    if (file) show(await ask("POST", "open", { file }));
  });
}

/** @param {string[]} names */
export function forgetFiles(names) {
  return inTurn(async () => {
    await host.forget?.(names);
    await (names.includes(device.name) ? showNew() : refresh());
  });
}

function saveOnRequest() {
  return inTurn(async () => {
    await save(base.version, true);
    if (!savesItself()) return;
    download(device.name, await (await request("POST", "source", await settled())).blob());
  });
}

export async function keepInStep() {
  const name = lastOpened.get();
  const last = name && (await ask("POST", "open", { file: name }).catch(() => null));
  const saved = last?.version ? last : await ask("GET", "file");
  await (saved ? show(saved) : showNew());

  const watch = () => void inTurn(poll).then(() => setTimeout(watch, POLL_MS));
  on("edited", showState);
  on("answered", () => inTurn(async () => savesItself() && isEdited() && save(base.version, false)));
  find("#save", HTMLElement).textContent = savesItself() ? "Save a copy" : "Save";
  find("#save", HTMLElement).addEventListener("click", saveOnRequest);
  find("#undo", HTMLElement).addEventListener("click", undo);
  find("#new", HTMLElement).addEventListener("click", () => inTurn(async () => (await mayLeave()) && showNew()));
  find("#load-disk", HTMLElement).addEventListener("click", () => inTurn(() => load(true)));
  onEvery("keydown", (event) => {
    if (event.key?.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (!document.querySelector("dialog[open]")) saveOnRequest();
  });
  addEventListener("beforeunload", (event) => (isEdited() || host.isLasting?.() === false) && event.preventDefault());
  watch();
}

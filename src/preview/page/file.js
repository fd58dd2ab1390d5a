// Keeps the editor and the file on disk in step: saving, and changes made elsewhere.

import { find, onEvery, say } from "./dom.js";
import { area, setText } from "./editor.js";
import { ask, messageOf } from "./server.js";

const POLL_MS = 250;

/**
 * @param {boolean} isOnDisk
 * @returns {Promise<string>} The value of the button that was pressed.
 */
function askAboutConflict(isOnDisk) {
  const dialog = find("#conflict", HTMLDialogElement);
  find("[value=load]", HTMLElement, dialog).hidden = !isOnDisk;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

/**
 * @param {import("./server.js").Saved} opened
 * @param {() => void} onChange Called when the text, or a file that it uses, may have changed elsewhere.
 */
export function keepInStep(opened, onChange) {
  // What the editor's text was edited from, and the versions last seen on disk.
  let base = opened;
  let seen = { version: opened.version, others: "" };
  // One thing at a time, so that a poll never takes our own save for someone else's change.
  let queue = Promise.resolve();

  const isEdited = () => area.value !== base.text;

  function showState() {
    const differs = seen.version !== base.version;
    say("#save-state", isEdited() || differs || !seen.version ? "● Unsaved changes" : "✓ Saved");
    say("#disk-change", seen.version ? "⚠ The file has changed on disk." : "⚠ The file is no longer on disk.");
    find("#disk-changed", HTMLElement).hidden = !differs;
    find("#load-disk", HTMLElement).hidden = !seen.version;
  }

  /** @param {boolean} dropEdits */
  async function load(dropEdits) {
    /** @type {import("./server.js").Saved} */
    const saved = await ask("GET", "file");
    if (!saved.version || (isEdited() && !dropEdits && saved.text !== area.value)) return;
    base = saved;
    seen.version = saved.version;
    setText(saved.text);
    onChange();
  }

  /** @param {string | null} replacing */
  async function save(replacing) {
    const text = area.value;
    const { saved, version } = await ask("PUT", "file", { text, base: replacing });
    seen.version = version;
    say("#problem", "");
    if (saved) {
      base = { ...base, text, version };
      return;
    }
    const choice = await askAboutConflict(Boolean(version));
    if (choice === "replace") await save(version);
    if (choice === "load") await load(true);
  }

  async function poll() {
    const before = seen;
    try {
      seen = await ask("GET", "versions");
    } catch {
      // The preview then fails too, and says so.
      seen = { ...seen, others: "unreachable" };
    }
    if (seen.others !== before.others) onChange();
    const mayLoad = seen.version !== before.version || !isEdited();
    if (seen.version && seen.version !== base.version && mayLoad) await load(false);
  }

  /** @param {() => Promise<void>} work */
  function inTurn(work) {
    queue = queue.then(work).catch((error) => say("#problem", `✗ ${messageOf(error)}`)).then(showState);
    return queue;
  }

  const watch = () => void inTurn(poll).then(() => setTimeout(watch, POLL_MS));
  const saveEdits = () => inTurn(() => save(base.version));

  setText(opened.text);
  area.addEventListener("input", showState);
  find("#save", HTMLElement).addEventListener("click", saveEdits);
  find("#load-disk", HTMLElement).addEventListener("click", () => inTurn(() => load(true)));
  onEvery("keydown", (event) => {
    if (event.key?.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (!document.querySelector("dialog[open]")) saveEdits();
  });
  addEventListener("beforeunload", (event) => isEdited() && event.preventDefault());
  watch();
}

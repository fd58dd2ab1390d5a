// The device that is being edited. The form changes its values and the YAML tab its text; each follows the other.

import { ask, coalesced } from "./calls.js";
import { hideProblem, messageOf, showProblem } from "./dom.js";

/** @typedef {import("./calls.js").State} State */
/** @typedef {import("./calls.js").Keys} Keys */

const MOST_UNDONE = 100;

export const device = {
  name: "",
  text: "",
  /** @type {Keys | null} None while the text is not YAML. */
  values: null,
  /** @type {State | null} The last answer. */
  state: null,
  /** Why there is no answer, if the call itself failed. */
  failure: "",
  /** The answer is not yet that of the last edit. */
  isBusy: false,
  /** @type {import("./calls.js").Diagnostic[]} What the last paste or kept change has to say. */
  remarks: [],
};

/** @typedef {"opened" | "edited" | "replaced" | "values" | "answered"} Happening "replaced": the values are no longer the form's own. */
const events = new EventTarget();
/** @type {{text: string, step: unknown}[]} */
const earlier = [];
let areValuesNewer = false;
/** The values are about to be replaced, so an edit of them would be lost, or would undo what replaces them. */
let isTextNewer = false;
/** @type {[number, string] | undefined} */
let pasted;

/**
 * @param {Happening} happening
 * @param {() => void} listener
 */
export function on(happening, listener) {
  events.addEventListener(happening, listener);
}

/** @param {Happening[]} happenings */
function tell(...happenings) {
  for (const happening of happenings) events.dispatchEvent(new Event(happening));
}

/** Asks again, and ends when the text, the values and the results all agree. */
export const refresh = coalesced(async () => {
  const [values, rows] = [areValuesNewer ? device.values : undefined, pasted];
  [areValuesNewer, pasted] = [false, undefined];
  const { name, text } = device;
  try {
    /** @type {State} */
    const state = await ask("POST", "edit", { file: name, text, values, rows });
    if (device.name !== name || device.text !== text) return;
    Object.assign(device, { text: state.text, state, failure: "" }, rows && { remarks: state.remarks });
    if (!areValuesNewer) device.values = state.values;
    if (isTextNewer) tell("replaced");
    isTextNewer = Boolean(pasted);
  } catch (error) {
    if (values || rows) {
      // The text stands, and the form goes back to it.
      showProblem(error, "Nothing was changed");
      [isTextNewer, areValuesNewer] = [true, false];
      return void refresh();
    }
    device.failure = messageOf(error);
  }
  device.isBusy = areValuesNewer || Boolean(pasted);
  tell("values", "answered");
});

/** @param {unknown} step Edits in a row with the same step are undone together. */
function beforeEdit(step) {
  if (step === undefined || earlier.at(-1)?.step !== step) earlier.push({ text: device.text, step });
  earlier.splice(0, earlier.length - MOST_UNDONE);
}

function afterEdit() {
  device.isBusy = true;
  hideProblem();
  tell("edited");
  refresh();
}

/** @param {string} text */
function take(text) {
  device.text = text;
  [isTextNewer, areValuesNewer, pasted] = [true, false, undefined];
  afterEdit();
}

/**
 * @param {string} text
 * @param {unknown} [step]
 */
export function setText(text, step) {
  beforeEdit(step);
  take(text);
}

/**
 * Lets `change` alter the values in place. The form shows them at once, and the text follows.
 * @param {(values: Keys) => void} change
 * @param {string} [step] The path of the field, if this is typing.
 */
export function edit(change, step) {
  if (device.values && !isTextNewer) {
    beforeEdit(step);
    change(device.values);
    areValuesNewer = true;
    afterEdit();
    // A field shows its own typing, so the form can wait for the answer.
    if (step !== undefined) return;
  } else {
    showProblem("the page was still busy with the change before it", "That change was not made");
    tell("replaced");
  }
  tell("values");
}

/**
 * Adds a spreadsheet's rows, under their headings, to a radio's modes.
 * @param {number} radio
 * @param {string} rows
 * @param {() => void} prepare
 */
export function pasteRows(radio, rows, prepare) {
  edit(() => {
    prepare();
    [isTextNewer, pasted] = [true, [radio, rows]];
  });
}

/**
 * @param {string} name
 * @param {string} text
 */
export function open(name, text) {
  Object.assign(device, { name, values: null, state: null, remarks: [] });
  earlier.length = 0;
  take(text);
  tell("opened");
}

export const canUndo = () => earlier.length > 0;

export function undo() {
  const last = earlier.pop();
  device.remarks = [];
  if (last) take(last.text);
}

/** The device as a call names it, once the last edit is in its text. */
export async function settled() {
  if (device.isBusy) await refresh();
  return { file: device.name, text: device.text };
}

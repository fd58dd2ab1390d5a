// Finding and making elements. Text is always set as text, so nothing that a user wrote becomes markup.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

const CONTROLS = "button, input, select, textarea";
const HANDLERS = /** @type {const} */ (["onclick", "oninput", "onchange", "onpaste"]);

/**
 * @template {Element} T
 * @param {T} made
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") Object.assign(made, { [name]: value });
    else if (value !== false && value !== undefined) made.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child) made.append(child);
  return made;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Attributes} [attributes]
 */
export function button(label, onclick, attributes) {
  return html("button", { type: "button", onclick, ...attributes }, label);
}

/**
 * A message as a sentence, with what stands between backticks set as code.
 * @param {string} message
 */
export function words(message) {
  const parts = message.replace(/^[a-z](?=[a-z]*[ ,])/, (first) => first.toUpperCase()).split("`");
  return html("span", {}, ...parts.map((part, index) => (index % 2 ? html("code", {}, part) : part)));
}

/**
 * Shows a message in an element, or hides the element if there is none.
 * @param {string} selector
 * @param {string} message
 */
export function say(selector, message) {
  const element = find(selector, HTMLElement);
  update(element, [message && words(message)]);
  element.hidden = !message;
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * @param {unknown} error
 * @param {string} [outcome]
 */
export function showProblem(error, outcome) {
  const banner = find("#problem", HTMLElement);
  const message = words(`✗ ${outcome ? `${outcome}: ` : ""}${messageOf(error)}`);
  banner.replaceChildren(message, button("Dismiss", hideProblem));
  banner.hidden = false;
}

export function hideProblem() {
  find("#problem", HTMLElement).hidden = true;
}

/**
 * Hands over what a control has besides its attributes.
 * @param {Element} shown
 * @param {Element} wanted
 */
function rebind(shown, wanted) {
  for (const name of HANDLERS) if (shown instanceof HTMLElement && wanted instanceof HTMLElement) shown[name] = /** @type {any} */ (wanted[name]);
  if (shown instanceof HTMLSelectElement && wanted instanceof HTMLSelectElement) shown.value = wanted.value;
  if (!(shown instanceof HTMLInputElement && wanted instanceof HTMLInputElement)) return;
  shown.checked = wanted.checked;
  // What is being typed is left alone.
  if (shown.value !== wanted.value && !(shown === document.activeElement && "isTyped" in shown)) shown.value = wanted.value;
}

/**
 * @param {Element} shown
 * @param {Element} wanted
 */
function morph(shown, wanted) {
  // Most of a long form is as it was, which the browser sees faster than a script.
  if (shown.isEqualNode(wanted)) {
    const controls = wanted.querySelectorAll(CONTROLS);
    shown.querySelectorAll(CONTROLS).forEach((control, index) => rebind(control, controls.item(index)));
  } else {
    for (const { name } of [...shown.attributes]) if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
    for (const { name, value } of wanted.attributes) if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
    // A list keeps its options, so that it still knows its choice.
    update(shown, [...(wanted instanceof HTMLSelectElement ? wanted.cloneNode(true) : wanted).childNodes]);
  }
  rebind(shown, wanted);
}

/**
 * Makes the children of `parent` like these, in place: the focus stays, and a live region repeats nothing.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function update(parent, children) {
  const wanted = children.flatMap((child) => (child ? [typeof child === "string" ? new Text(child) : child] : []));
  wanted.forEach((node, index) => {
    const shown = parent.childNodes[index];
    if (!shown) parent.append(node);
    else if (shown.nodeName !== node.nodeName) shown.replaceWith(node);
    else if (shown instanceof Element && node instanceof Element) morph(shown, node);
    else if (shown.nodeValue !== node.nodeValue) shown.nodeValue = node.nodeValue;
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/**
 * Asks, and gives the position of the answer that was chosen, or -1.
 * @param {string} title
 * @param {string} detail
 * @param {string[]} answers
 * @returns {Promise<number>}
 */
export function choose(title, detail, answers) {
  const buttons = answers.map((answer, index) => html("button", { value: index + 1 }, answer));
  const tools = html("div", { class: "tools" }, ...buttons, html("button", { value: 0, autofocus: true }, "Cancel"));
  const dialog = document.createElement("dialog");
  filled(dialog, { "aria-label": title }, [html("form", { method: "dialog" }, html("h2", {}, title), html("p", {}, detail), tools)]);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(Number(dialog.returnValue) - 1);
    }),
  );
}

/**
 * Hands a file to the browser's downloads.
 * @param {string} name
 * @param {Blob} content
 */
export function download(name, content) {
  const address = URL.createObjectURL(content);
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** @param {string} path */
export const withoutFolder = (path) => path.replace(/^.*[\\/]/, "");

/** @param {string} name */
export const stemOf = (name) => withoutFolder(name).replace(/\.[^.]*$/, "");

const [LONG_TABLE, ROW_PX] = [40, 30];

/**
 * Puts a page into a frame in place, so that it keeps its scroll position and does not flicker.
 * @param {HTMLIFrameElement} frame
 * @param {string} source
 */
export function showPage(frame, source) {
  const inner = frame.contentDocument;
  if (!inner) return;
  if (inner.compatMode !== "CSS1Compat") {
    // Only a written doctype takes a blank frame out of quirks mode.
    inner.open();
    inner.write("<!DOCTYPE html>");
    inner.close();
  }
  const page = new DOMParser().parseFromString(source, "text/html");
  const top = inner.documentElement.scrollTop;
  // A long table is laid out only when it comes into view, and keeps the height of the one that it replaces.
  const heights = [...inner.querySelectorAll(".scroll")].map((box) => box.clientHeight);
  page.querySelectorAll(".scroll").forEach((box, index) => {
    const rows = box.querySelector("table")?.rows.length ?? 0;
    if (rows > LONG_TABLE) box.setAttribute("style", `content-visibility: auto; contain-intrinsic-height: auto ${heights[index] ?? rows * ROW_PX}px`);
  });
  inner.documentElement.replaceWith(page.documentElement);
  inner.documentElement.scrollTop = top;
  inner.documentElement.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target).closest("a")?.getAttribute("href");
    if (!target) return;
    event.preventDefault();
    inner.getElementById(target.slice(1))?.scrollIntoView();
  });
  frame.dispatchEvent(new Event("shown"));
}

/**
 * Listens on the whole page, and in its frames, which keep their events to themselves.
 * @template {keyof HTMLElementEventMap} K
 * @param {K} type
 * @param {(event: HTMLElementEventMap[K]) => void} listener
 */
export function onEvery(type, listener) {
  document.documentElement.addEventListener(type, listener);
  for (const frame of document.querySelectorAll("iframe")) {
    frame.addEventListener("shown", () => frame.contentDocument?.documentElement.addEventListener(type, listener));
  }
}

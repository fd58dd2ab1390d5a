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

/**
 * @template {Element} T
 * @param {T} made
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Shows `text` in an element, or hides the element if there is none.
 * @param {string} selector
 * @param {string} text
 */
export function say(selector, text) {
  const element = find(selector, HTMLElement);
  // A screen reader repeats a live region whenever it is written.
  if (element.textContent !== text) element.textContent = text;
  element.hidden = !text;
}

/**
 * Replaces the children of a live region only if they differ.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function update(parent, children) {
  const same = children.every((child, index) => child.isEqualNode(parent.children[index] ?? null));
  if (!same || children.length !== parent.children.length) parent.replaceChildren(...children);
}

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

// Reading and changing the device's values, in each of the shapes that a file may give them.

/** @typedef {import("../calls.js").Keys} Keys */

/** The key under which a text is sent to be read as YAML. */
export const TYPED = "<typed>";

/**
 * @param {unknown} value
 * @returns {value is Keys}
 */
export const isMap = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * One value stands for a list of it.
 * @param {any} value
 * @returns {any[]}
 */
export const listOf = (value) => (Array.isArray(value) ? value : value ? [value] : []);

/**
 * The map under `key`, which is added if need be.
 * @param {Keys} owner
 * @param {string} key
 * @returns {Keys}
 */
export const section = (owner, key) => (isMap(owner[key]) ? owner[key] : (owner[key] = {}));

/**
 * Sets a value, or removes its key if there is none.
 * @param {Keys} owner
 * @param {string} key
 * @param {unknown} value
 */
export function put(owner, key, value) {
  if (value === undefined || (Array.isArray(value) && !value.length)) delete owner[key];
  else owner[key] = value;
}

/**
 * Takes these keys out of `owner`.
 * @param {Keys} owner
 * @param {string[]} keys
 * @returns {Keys}
 */
export function taken(owner, keys) {
  const entries = keys.filter((key) => owner[key]).map((key) => [key, owner[key]]);
  for (const key of keys) delete owner[key];
  return Object.fromEntries(entries);
}

/**
 * A value as a field shows it: a list or a map as YAML on one line.
 * @param {any} value
 * @returns {string}
 */
export function shown(value) {
  /** @type {(item: any) => string} */
  const inner = (item) => (typeof item === "string" && /[,:#[\]{}]/.test(item) ? JSON.stringify(item) : shown(item));
  if (Array.isArray(value)) return `[${value.map(inner).join(", ")}]`;
  if (!isMap(value)) return value ?? "";
  return value[TYPED] ?? `{${Object.entries(value).map(([key, item]) => `${inner(key)}: ${inner(item)}`).join(", ")}}`;
}

/**
 * A name or a choice as the loader compares it.
 * @param {unknown} text
 */
export const folded = (text) => shown(text).normalize("NFKC").trim().toLowerCase();

/**
 * `name`, with a number if one of `others` has it.
 * @param {string} name
 * @param {Keys[]} others
 */
export function freeName(name, others) {
  let free = name;
  for (let number = 2; others.some((other) => folded(other.name) === folded(free)); number++) free = `${name} (${number})`;
  return free;
}

// Calls to `rfexpo serve`, and the shapes of its answers.

/**
 * @typedef {object} Diagnostic
 * @property {string} message
 * @property {string} hint
 * @property {"error" | "warning" | "note"} [severity]
 * @property {string | null} [file]
 * @property {number | null} [line]
 * @property {number | null} [column]
 * @property {string | null} [cell]
 * @property {string} [field] The form's field that it is about.
 */
/** @typedef {{name: string, text: string, version: string | null}} Saved */
/** @typedef {{label: string, pass: boolean, ratio: number | null, printed: string, reason: string | null, advice: string[]}} Bar */
/** @typedef {{rules: string, market: string, pass: boolean, verdict: string, margin: string | null, bars: Bar[], curve: [number, number | null][]}} Market */
/** @typedef {{changed: boolean, radios: string[], distance_cm: number, markets: Market[], notes: string[]}} Outlook */
/** @typedef {{diagnostics: Diagnostic[], html: string, outlook: Outlook, tried: Outlook | null, untried: Diagnostic[] | null}} Preview */

const token = new URLSearchParams(location.search).get("token") ?? "";

/** @param {Diagnostic[]} diagnostics */
export function describe(diagnostics) {
  return diagnostics.map(({ message, hint }) => (hint ? `${message} (${hint})` : message)).join("; ");
}

/** The server understood, and found the input unusable. */
export class Refusal extends Error {
  /** @param {Diagnostic[]} diagnostics */
  constructor(diagnostics) {
    super(describe(diagnostics));
    this.diagnostics = diagnostics;
  }
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object} [body]
 */
export async function request(method, route, body) {
  const content = body && { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await fetch(`${route}?token=${token}`, { method, ...content }).catch(() => {
    throw new Error("rfexpo serve does not answer. Copy any unsaved text, then start it again.");
  });
  if (response.status === 422) throw new Refusal((await response.json()).diagnostics);
  if (!response.ok) throw new Error((await response.text()) || response.statusText);
  return response;
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export async function ask(method, route, body) {
  return (await request(method, route, body)).json();
}

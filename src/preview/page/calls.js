// The calls behind the page, and the shapes of their answers.

/**
 * @typedef {object} Diagnostic
 * @property {string} code
 * @property {string} message
 * @property {string} hint
 * @property {"error" | "warning" | "note"} severity
 * @property {string | null} file
 * @property {number | null} line
 * @property {number | null} column
 * @property {string | null} cell
 * @property {boolean} [is_own] It is in the device file, not in one that it names.
 * @property {string | null} [path] The way to its value, such as `radios/0/gain`.
 */
/** @typedef {Record<string, any>} Keys A map in the device file. */
/** @typedef {{name: string, text: string, version: string | null}} Saved */
/** @typedef {{kind: string, radios: string[], mode: string | null, text: string}} Remedy */
/** @typedef {{label: string, pass: boolean, ratio: number | null, printed: string, reason: string | null}} Bar */
/** @typedef {{rules: string, market: string, pass: boolean, verdict: string, margin: string | null, remedies: Remedy[], bars: Bar[], curve: [number, number | null][]}} Market */
/** @typedef {{pass: boolean, radios: string[], distance_cm: number, markets: Market[]}} Outlook */
/** @typedef {{text: string, values: Keys | null, remarks: Diagnostic[], diagnostics: Diagnostic[], files: string[], outlook: Outlook | null}} State */
/** @typedef {{code: string, name: string, rule_sets: {id: string, methods: string[]}[]}} MarketChoice */
/** @typedef {{markets: MarketChoice[], presets: {group: string, name: string, frequency: string}[], kinds: [string, string[]][], version: string}} Setup */

/**
 * All that differs between the served page and the single file.
 * @typedef {object} Host
 * @property {(method: string, route: string, body?: string) => Promise<Response>} send
 * @property {string} place Where files are kept, in words.
 * @property {(names: string[]) => Promise<void>} [forget] Only where the browser keeps the files. Each edit is then kept too.
 * @property {() => string} [licences] The program has a command for them.
 * @property {() => boolean} [isLasting] Whether what is kept outlasts the page.
 */

/** @type {Host} */
export let host;

/** @param {Host} chosen */
export function connect(chosen) {
  host = chosen;
}

/** @param {Diagnostic[]} diagnostics */
function describe(diagnostics) {
  const errorsFirst = [...diagnostics].sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
  return errorsFirst.slice(0, 5).map(({ message, hint }) => (hint ? `${message} (${hint})` : message)).join("; ");
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object} [body]
 */
export async function request(method, route, body) {
  const response = await host.send(method, route, body && JSON.stringify(body));
  if (response.status === 422) throw new Error(describe((await response.json()).diagnostics));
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

/**
 * A file as a call carries it.
 * @param {File} file
 * @returns {Promise<{name: string, base64: string}>}
 */
export function packed(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).replace(/^[^,]*,?/, "") });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read`));
    reader.readAsDataURL(file);
  });
}

/**
 * Has at most one run of `work` under way, and one more after it if it was asked for meanwhile.
 * @param {() => Promise<void>} work
 * @returns {() => Promise<void>} Ends once no run is wanted any more.
 */
export function coalesced(work) {
  /** @type {Promise<void> | undefined} */
  let running;
  let isWanted = false;
  async function run() {
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      running = undefined;
    }
  }
  return () => {
    isWanted = true;
    return (running ??= Promise.resolve().then(run));
  };
}

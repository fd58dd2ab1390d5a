// Calls go to the WebAssembly in this file, in workers, and files stay in the browser.

import { find } from "../dom.js";
import { Shelf } from "./shelf.js";

/** Reports and reviews have a worker each, so that long work holds up neither typing nor a download. */
const SLOW_ROUTES = ["download", "review"];
const BROKEN = "this could not be worked out. The file may be damaged, or too large for the browser";

/** @param {string} id */
function embedded(id) {
  return find(id, HTMLScriptElement).textContent ?? "";
}

async function compile() {
  const text = atob(embedded("#wasm"));
  const zipped = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) zipped[at] = text.charCodeAt(at);
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}

/** A worker that takes one call at a time. */
class Lane {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Map<string, string>} The stamp of each file that it has. */
  #known = new Map();
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();

  /**
   * @param {Promise<WebAssembly.Module>} module
   * @param {Shelf} shelf
   */
  constructor(module, shelf) {
    this.module = module;
    this.shelf = shelf;
  }

  /** @param {{method: string, route: string, body: string}} call */
  async #run(call) {
    const module = this.#worker ? undefined : await this.module;
    const worker = (this.#worker ??= new Worker(URL.createObjectURL(new Blob([embedded("#worker")]))));
    const { files: kept } = this.shelf;
    const changed = [...new Set([...kept.keys(), ...this.#known.keys()])].filter((name) => kept.get(name)?.stamp !== this.#known.get(name));
    const files = changed.map((name) => [name, kept.get(name)?.bytes]);
    this.#known = new Map([...kept].map(([name, { stamp }]) => [name, stamp]));
    const now = new Date();
    worker.postMessage({ ...call, module, files, today: [now.getFullYear(), now.getMonth() + 1, now.getDate()] });
    /** @type {import("./worker.js").Answer | null} */
    const answer = await new Promise((resolve) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = () => resolve(null);
    });
    if (!answer) {
      // WebAssembly cannot go on after a fault, so the next call gets a new worker.
      worker.terminate();
      this.#worker = undefined;
      this.#known.clear();
      throw new Error(BROKEN);
    }
    if (answer.written) await this.shelf.put(...answer.written);
    return new Response(answer.body, { status: answer.status });
  }

  /** @param {{method: string, route: string, body: string}} call */
  send(call) {
    const answered = this.#queue.then(() => this.#run(call));
    this.#queue = answered.catch(() => {});
    return answered;
  }
}

/** @returns {import("../calls.js").Host} */
export function browser() {
  const shelf = new Shelf();
  const module = compile().catch(() => {
    throw new Error("This browser cannot run the page. Use a current Edge, Chrome, Firefox or Safari, or the program.");
  });
  const quick = new Lane(module, shelf);
  const slow = SLOW_ROUTES.map((start) => ({ start, lane: new Lane(module, shelf) }));
  return {
    place: "this browser",
    licences: () => embedded("#licences"),
    isLasting: () => shelf.isLasting,
    forget: async (names) => void (await Promise.all(names.map((name) => shelf.put(name)))),
    async send(method, route, body = "") {
      if (method !== "POST" || route === "versions") await shelf.refresh();
      return (slow.find(({ start }) => route.startsWith(start))?.lane ?? quick).send({ method, route, body });
    },
  };
}

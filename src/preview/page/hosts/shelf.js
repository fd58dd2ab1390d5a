// The files that the browser keeps between visits. Where it refuses to, they last as long as the page.

/** @typedef {{stamp: string, bytes: Uint8Array}} Kept */

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function result(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openDatabase() {
  const request = indexedDB.open("rfexpo", 1);
  request.onupgradeneeded = () => ["stamps", "bytes"].forEach((store) => request.result.createObjectStore(store));
  return result(request);
}

export class Shelf {
  /** @type {Map<string, Kept>} */
  files = new Map();
  isLasting = true;
  #database = openDatabase();
  #queue = Promise.resolve();

  /**
   * One at a time, so that a look at the store never undoes a write that is under way.
   * @param {IDBTransactionMode} mode
   * @param {(stamps: IDBObjectStore, bytes: IDBObjectStore) => void | Promise<void>} work
   */
  #inTurn(mode, work) {
    const run = async () => {
      const transaction = (await this.#database).transaction(["stamps", "bytes"], mode);
      const done = new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
      await Promise.all([work(transaction.objectStore("stamps"), transaction.objectStore("bytes")), done]);
    };
    this.#queue = this.#queue.then(() => (this.isLasting ? run() : undefined)).catch(() => void (this.isLasting = false));
    return this.#queue;
  }

  /** Takes in what earlier visits, or other tabs, have kept. */
  refresh() {
    return this.#inTurn("readonly", async (stamps, bytes) => {
      const [names, all] = await Promise.all([result(stamps.getAllKeys()), result(stamps.getAll())]);
      for (const name of this.files.keys()) if (!names.includes(name)) this.files.delete(name);
      for (const [index, name] of names.map(String).entries()) {
        const stamp = all[index];
        if (this.files.get(name)?.stamp !== stamp) this.files.set(name, { stamp, bytes: await result(bytes.get(name)) });
      }
    });
  }

  /**
   * @param {string} name
   * @param {Uint8Array} [content] Without it, the file is removed.
   */
  async put(name, content) {
    const stamp = String(Math.random());
    await this.#inTurn("readwrite", (stamps, bytes) => {
      if (!content) return [stamps, bytes].forEach((store) => store.delete(name));
      stamps.put(stamp, name);
      bytes.put(content, name);
    });
    if (content) this.files.set(name, { stamp, bytes: content });
    else this.files.delete(name);
  }
}

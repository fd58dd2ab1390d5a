// Runs the WebAssembly away from the page's own thread.

import { Desk, initSync } from "rfexpo-page";

/** @typedef {{status: number, body: Uint8Array<ArrayBuffer>, written: [string, Uint8Array] | null}} Answer */

/** @type {Desk} */
let desk;

onmessage = ({ data: { module, files, today, method, route, body } }) => {
  try {
    if (module) {
      initSync({ module });
      desk = Desk.empty();
    }
    for (const [name, bytes] of files) desk.put(name, bytes);
    desk.set_today(today[0], today[1], today[2]);
    const reply = desk.call(method, route, body);
    const [name, bytes] = [reply.written_name, reply.written_bytes];
    /** @type {Answer} */
    const answer = { status: reply.status, body: reply.body, written: name && bytes ? [name, bytes] : null };
    reply.free();
    postMessage(answer, { transfer: [answer.body.buffer] });
  } catch {
    postMessage(null);
  }
};

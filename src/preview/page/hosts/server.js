// Calls go to `rfexpo serve`, and files stay in its folder.

const token = new URLSearchParams(location.search).get("token") ?? "";

/** @type {import("../calls.js").Host} */
export const server = {
  place: "the folder of the device file",
  send: (method, route, body) =>
    fetch(`${route}?token=${token}`, { method, body, headers: { "Content-Type": "application/json" } }).catch(() => {
      throw new Error("rfexpo serve does not answer. Copy any unsaved text, then start it again.");
    }),
};

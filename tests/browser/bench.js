// Times the single file in Chromium: node tests/browser/bench.js dist/rfexpo.html

import { pathToFileURL } from "node:url";
import { launch } from "./chromium.js";

const [VISITS, EDITS] = [5, 21];
const BANDS = ["2412-2462 MHz", "5180-5825 MHz", "699-716 MHz", "1850-1910 MHz", "902-928 MHz"];

/**
 * Five radios that are on together, of 100 modes each.
 * @param {string} rules
 * @param {string} distance
 */
function device(rules, distance) {
  const mode = (/** @type {number} */ at) => `      - {name: Mode ${at + 1}, power: ${10 + (at % 50) / 10} ± 1 dBm}\n`;
  const modes = Array.from({ length: 100 }, (_, at) => mode(at)).join("");
  const radios = BANDS.map((band, at) => `  - name: Radio ${at + 1}\n    frequency: ${band}\n    gain: 2 dBi\n    modes:\n${modes}`);
  return `device: {name: Example}\nexposure: {distance: ${distance}}\nrules: [${rules}]\nsimultaneous: all\nradios:\n${radios.join("")}`;
}

/**
 * In the page: types a power, and gives the time to the first frame in which `waiting` is no longer busy.
 * @param {{power: string, waiting: string}} edit
 * @returns {Promise<number>}
 */
function timeEdit({ power, waiting }) {
  const [field, part] = [document.querySelector("[data-path='radios/0/modes/0/power']"), document.querySelector(waiting)];
  if (!(field instanceof HTMLInputElement && part)) throw new Error("the device is not open");
  const start = performance.now();
  field.value = power;
  field.dispatchEvent(new Event("input"));
  return new Promise((resolve) => {
    const look = () => (part.ariaBusy === "true" ? requestAnimationFrame(look) : setTimeout(() => resolve(performance.now() - start)));
    requestAnimationFrame(look);
  });
}

/**
 * @param {string} label
 * @param {number[]} times
 */
function print(label, times) {
  times.sort((a, b) => a - b);
  console.log(`${label.padEnd(58)} median ${times[times.length >> 1]?.toFixed(0)} ms, slowest ${times.at(-1)?.toFixed(0)} ms`);
}

const browser = await launch();
const url = pathToFileURL(process.argv[2] ?? "dist/rfexpo.html").href;

async function visit() {
  const page = await browser.newPage({ viewport: { width: 1366, height: 800 } });
  await page.goto(url);
  const ready = await page.waitForFunction(() => document.body.ariaBusy === "false" && performance.now());
  return { page, readyMs: Number(await ready.jsonValue()) };
}

const starts = [];
for (let count = 0; count < VISITS; count++) {
  const { page, readyMs } = await visit();
  starts.push(readyMs);
  await page.close();
}
print("Ready, in a new profile (target 2000)", starts);

for (const [label, text] of Object.entries({
  "one market": device("fcc-d04", "20 cm"),
  "three markets": device("fcc-d04, ised-6, eu-1999", "20 cm"),
  "three markets, all failing": device("fcc-d04, ised-6, eu-1999", "5 mm"),
})) {
  const { page } = await visit();
  await page.setInputFiles("#open + input", { name: "large.yaml", mimeType: "text/yaml", buffer: Buffer.from(text) });
  await page.locator("#verdicts li").first().waitFor();
  for (const [tab, waiting] of Object.entries({ Result: "body", Report: "#document" })) {
    await page.getByRole("tab", { name: tab }).click();
    const times = [];
    for (let count = 0; count < EDITS; count++) times.push(await page.evaluate(timeEdit, { power: `${15 + count / 10} dBm`, waiting }));
    print(`500 modes, ${label}: ${tab}${tab === "Result" ? " (target 200)" : ""}`, times);
  }
  await page.close();
}
await browser.close();

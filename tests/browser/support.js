// Opens the page in Chromium, as `rfexpo serve` gives it or as the single file, beside a scratch folder.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { after, before } from "node:test";
import { pathToFileURL } from "node:url";
import { launch } from "./chromium.js";

const program = process.env.RFEXPO;
const NOW = 1797854400;
const env = { ...process.env, SOURCE_DATE_EPOCH: String(NOW) };
let browser;

// 10 mW into 0 dBi is 10 / (4π × 20²) = 0.001989 mW/cm² at 20 cm, against a limit of 1.
export const DEVICE = `# Checked against the datasheet.
device: {name: Example sensor}
exposure: {distance: 20 cm}
rules: {fcc-d04: mpe}
radios:
  - name: Bluetooth
    frequency: 2440 MHz
    power: 10 dBm
    gain: 0 dBi
`;

before(async () => {
  assert.ok(program, "RFEXPO names the built command");
  browser = await launch();
});
after(() => browser?.close());

function scratchFolder(test, files) {
  const folder = mkdtempSync(join(tmpdir(), "rfexpo-"));
  const read = (name) => readFileSync(join(folder, name));
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  Object.entries(files).forEach(([name, content]) => write(name, content));
  test.after(() => rmSync(folder, { recursive: true }));
  const rfexpo = (...words) => execFileSync(program, words, { cwd: folder, env, stdio: "pipe" });
  return { folder, read, write, rfexpo };
}

async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of files) transfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
    return transfer;
  }, Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]));
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

async function visit(test, url, isOwn) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 800 }, timezoneId: "UTC" });
  const page = await context.newPage();
  const faults = [];
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.clock.setFixedTime(NOW * 1000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  context.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
  await page.goto(url);

  const settle = () => page.locator("body[aria-busy=false]").waitFor();
  const tab = (name) => page.getByRole("tab", { name }).click();
  await settle();
  return {
    page,
    settle,
    tab,
    report: page.frameLocator("#report"),
    editor: page.getByLabel("Device file"),
    radio: (number) => page.getByRole("group", { name: `Radio ${number}`, exact: true }),
    press: (name, within = page) => within.getByRole("button", { name, exact: true }).first().click(),
    see: (selector, hasText) => page.locator(selector, { hasText }).first().waitFor(),
    drop: (files) => drop(page, files),
    paste: (field, text) => field.evaluate((element, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      if (!element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }))) return;
      element.value = text;
      element.dispatchEvent(new InputEvent("input", { inputType: "insertFromPaste", bubbles: true }));
    }, text),
    /** The device file as it now stands. */
    async text() {
      await settle();
      await tab("YAML");
      const text = await page.getByLabel("Device file").inputValue();
      await tab("Form");
      return text;
    },
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name, exact: true }).click()]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    },
    /** Checks what holds in every state, and keeps a picture of it if SCREENSHOTS names a folder. */
    async state(name) {
      await settle();
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "the page fits");
      for (const frame of page.frames()) assert.doesNotMatch(await frame.evaluate(() => document.body?.innerText ?? ""), /`/);
      const unlabelled = await page
        .locator("input, select, textarea")
        .evaluateAll((fields) => fields.filter((field) => !field.labels.length && !field.ariaLabel).map(String));
      assert.deepEqual(unlabelled, []);
      if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
    },
  };
}

export async function serve(test, files = {}, ...args) {
  const scratch = scratchFolder(test, files);
  const server = spawn(program, ["serve", ...args], { cwd: scratch.folder, env, stdio: ["ignore", "pipe", "ignore"] });
  test.after(() => server.kill());
  const [url] = await once(createInterface(server.stdout), "line", { signal: AbortSignal.timeout(30_000) });
  return { ...scratch, server, ...(await visit(test, url, (asked) => asked.includes(new URL(url).origin))) };
}

/** The single file, from the disk. It may ask for nothing but itself and its workers. */
export async function single(test, files = {}) {
  assert.ok(process.env.RFEXPO_PAGE, "RFEXPO_PAGE names what .ci/build-page wrote");
  const url = pathToFileURL(process.env.RFEXPO_PAGE).href;
  return { ...scratchFolder(test, files), ...(await visit(test, url, (asked) => asked === url || asked.startsWith("blob:"))) };
}

/** The host that a test for both is run with. */
export const either = process.env.RFEXPO_PAGE ? single : serve;

/** The page with `text` dropped on it as device.yaml. */
export async function withDevice(test, text = DEVICE) {
  const opened = await either(test, { "device.yaml": text });
  await opened.drop({ "device.yaml": text });
  await opened.see("#verdicts li");
  return opened;
}

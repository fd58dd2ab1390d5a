// Starts `rfexpo serve` in a scratch folder, and opens its page in Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { after, before } from "node:test";
import { chromium } from "playwright-core";

const program = process.env.RFEXPO;
const env = { ...process.env, SOURCE_DATE_EPOCH: "1797854400" };
let browser;

before(async () => {
  assert.ok(program, "RFEXPO names the built command");
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? candidates.find(existsSync),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
});
after(() => browser?.close());

export async function serve(test, files, ...args) {
  const folder = mkdtempSync(join(tmpdir(), "rfexpo-"));
  const read = (name) => readFileSync(join(folder, name));
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  Object.entries(files).forEach(([name, content]) => write(name, content));

  const server = spawn(program, ["serve", ...args], { cwd: folder, env, stdio: ["ignore", "pipe", "ignore"] });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const faults = [];
  test.after(async () => {
    await page.close();
    server.kill();
    rmSync(folder, { recursive: true });
    assert.deepEqual(faults, []);
  });
  const [url] = await once(createInterface(server.stdout), "line", { signal: AbortSignal.timeout(30_000) });
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().includes(new URL(url).origin) || faults.push(request.url()));
  await page.goto(url);

  return {
    page,
    server,
    read,
    write,
    report: page.frameLocator("#report"),
    editor: page.getByLabel("Device file"),
    rfexpo: (...words) => execFileSync(program, words, { cwd: folder, env, stdio: "pipe" }),
    see: (selector, hasText) => page.locator(selector, { hasText }).first().waitFor(),
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    },
    /** Checks what holds in every state, and keeps a picture of it if SCREENSHOTS names a folder. */
    async state(name) {
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 1280), "the page fits");
      const unlabelled = await page
        .locator("input, select, textarea")
        .evaluateAll((fields) => fields.filter((field) => !field.labels.length && !field.ariaLabel).map(String));
      assert.deepEqual(unlabelled, []);
      if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
    },
  };
}

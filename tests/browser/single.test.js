// What only the single file does: it keeps its own files, and asks for nothing.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { DEVICE, single } from "./support.js";

test("its policy allows no request", async (t) => {
  const { page } = await single(t);
  const policy = await page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
  assert.match(policy, /^default-src 'none'; connect-src 'none';/);
  assert.doesNotMatch(policy, /\*|https?:|'self'/);
});

test("work and dropped files are kept across a reload, until they are removed", async (t) => {
  const { page, drop, see, tab, press, settle } = await single(t);
  await drop({ "Modes.csv": "Mode,Frequency,Power\nGFSK,2440 MHz,20 dBm\n", "sensor.yaml": `${DEVICE}    modes: tables/modes.csv\n` });
  await see("#bars", "1.99 %");
  await page.getByLabel("Model").fill("ES-2");
  await settle();
  await see("#save-state", "Kept in this browser");
  await page.reload();
  await see("#bars", "1.99 %");
  assert.equal(await page.getByLabel("Model").inputValue(), "ES-2");

  await tab("Files");
  await press("Remove all");
  await press("Remove", page.getByRole("dialog"));
  await see("#headline", "Describe your device");
  await page.reload();
  await see("#headline", "Describe your device");
});

test("a saved copy of a Windows file, with a dropped font, builds to the downloaded PDF", async (t) => {
  const font = readFileSync("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf");
  const { drop, see, press, download, write, read, rfexpo } = await single(t, { "serif.ttf": font });
  await drop({ "device.yaml": `\ufeff${DEVICE.replaceAll("\n", "\r\n")}`, "serif.ttf": font });
  await press("The report's font");
  await see("#form", "lab");
  const [pdf, copy] = [await download("PDF"), await download("Save a copy")];
  assert.match(String(copy.bytes), /^\ufeff# Checked.*\r\n[^]*font: serif.ttf\r\n$/);
  write(copy.name, copy.bytes);
  rfexpo("build", copy.name, "--format", "pdf");
  assert.ok(pdf.bytes.equals(read("out/device.pdf")));
});

test("it carries the licences of its fonts and crates", async (t) => {
  const { tab, download } = await single(t);
  await tab("Files");
  assert.match(String((await download("The licences of this page")).bytes), /SIL OPEN FONT LICENSE[^]*==== printpdf/);
});

test("a character that no built-in font has asks for a dropped font", async (t) => {
  const { drop, see, press } = await single(t);
  await drop({ "device.yaml": DEVICE.replace("sensor", "传感器") });
  await press("Download the report");
  await see("#problem", /No report was written.*drop a font/);
});

// No edit in the form drops a figure unseen. 5026 mW EIRP just pass at 2440 MHz and 20 cm.

import assert from "node:assert/strict";
import test from "node:test";
import { DEVICE, withDevice } from "./support.js";

const ROWS = "Mode\tFrequency (MHz)\tPower (dBm)\nHot\t2440\t36\n";
const MODES = `${DEVICE}    modes: [{name: a, power: 3 W}, {name: b, power: 3 W}]\nsimultaneous: [[Bluetooth/a, Bluetooth/b]]\n`;

test("a group of one radio's modes outlasts a new radio, “All” and new names", async (t) => {
  const { page, radio, see, text, paste } = await withDevice(t, MODES);
  await see(".modes", "Every mode has its own power");
  await page.getByLabel("Add a radio").selectOption("Bluetooth LE");
  await radio(2).getByLabel("Power", { exact: true }).fill("0");
  await radio(2).getByLabel("Gain").fill("0");
  await page.getByLabel("All (choose").click();
  await radio(1).getByLabel("Name of mode 1").fill("");
  await page.keyboard.press("Tab");
  await see("#problem", "needs a name");
  await radio(1).getByLabel("Name of mode 1").pressSequentially("xy");
  assert.match(await text(), /\[Bluetooth\/(axy|xya|xy), Bluetooth\/b, Bluetooth LE\]/);
  await paste(radio(1).getByLabel("Name of mode 1"), "c\nd\n");
  assert.match(await text(), /\[Bluetooth\/c, Bluetooth\/d, Bluetooth LE\]/);
  await see("#headline", "Does not pass");
});

test("pasted rows take the radio's tolerance, and outlast an edit that follows at once", async (t) => {
  const { page, radio, see, text } = await withDevice(t, `${DEVICE}    tolerance: 2 dB\n`);
  await radio(1).getByLabel("Name", { exact: true }).evaluate(async (field, rows) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", rows);
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    await Promise.resolve();
    const model = document.querySelector("[data-path='device/model']");
    model.value = "M";
    model.dispatchEvent(new Event("input"));
  }, ROWS);
  await see("#headline", "Does not pass");
  await see("#problem", "That change was not made");
  assert.equal(await page.getByLabel("Model").inputValue(), "");

  const before = await text();
  await radio(1).getByLabel("Power of mode 2").focus();
  for (const key of ["End", "~", "Backspace", "Tab"]) await page.keyboard.press(key);
  assert.equal(await text(), before);
});

test("a pasted column means one thing, and what was not read is said beside the verdict", async (t) => {
  const start = `${DEVICE}    modes: [{name: a}, {name: b, eirp: 1 dBm}]\n`;
  const { radio, see, text, paste } = await withDevice(t, start);
  await paste(radio(1).getByLabel("Power of mode 1"), "11\n12\n");
  assert.match(await text(), /\{name: b, power: 12 dBm\}/);
  await paste(radio(1).getByLabel("Name of mode 1"), "2.4 GHz\nMode\tFrequency (MHz)\tPower (dBm)\tStab\nc\t2440\t3\t44\n");
  await see("#next", "Check the warnings below");
  assert.match(await text(), /^# In rows that were pasted.*Stab/m);
});

test("a dropped table displaces no typed transmitter, and a dropped device no other", async (t) => {
  const { page, drop, see, press } = await withDevice(t);
  await drop({ "rows.tsv": ROWS });
  await see("dialog[open]", "What is rows.tsv for?");
  assert.equal(await page.getByRole("button", { name: "The modes of Bluetooth" }).count(), 0);
  await press("Cancel");
  await drop({ "device.yaml": DEVICE.replace("sensor", "other") });
  await press("Keep both");
  await see("#file-name", "device-2.yaml");
});

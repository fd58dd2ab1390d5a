// What only `rfexpo serve` does: a file on disk, saved on request and watched.

import assert from "node:assert/strict";
import test from "node:test";
import { DEVICE, serve } from "./support.js";

async function open(t, text = DEVICE, files = {}, ...args) {
  const visit = await serve(t, { "device.yaml": text, ...files }, "device.yaml", ...args);
  await visit.tab("YAML");
  await visit.tab("Report");
  return visit;
}

test("edits elsewhere to the file, a table, the lab file and a template show up", async (t) => {
  const text = DEVICE.replace(/ {4}frequency[^]*/, "    modes: modes.csv\nlab: lab.yaml\n");
  const table = (power) => `Mode,Frequency,Power,Gain\nGFSK,2440 MHz,${power},0 dBi\n`;
  const files = { "modes.csv": table("10 dBm"), "lab.yaml": "name: First Lab", "own/parts/end.md": "Old end" };
  const { editor, report, write, see } = await open(t, text, files, "--templates", "own");
  const shows = (words) => report.getByText(words).first().waitFor();
  write("modes.csv", table("loud"));
  await see("#next", /modes.csv, line 2/i);
  write("modes.csv", table("20 dBm"));
  await shows("0.01989");
  write("lab.yaml", "name: Second Lab");
  await shows("Second Lab");
  write("own/parts/end.md", "New end");
  await shows("New end");
  write("device.yaml", text.replace("Example sensor", "Renamed sensor"));
  await shows("Renamed sensor");
  assert.match(await editor.inputValue(), /Renamed sensor/);
});

test("saving is explicit, keeps comments, and asks before it replaces a changed file", async (t) => {
  const { page, editor, report, read, write, see, state, press } = await open(t);
  const [mine, theirs] = ["mine", "theirs"].map((owner) => DEVICE.replace("sensor", owner));
  const answer = (name) => page.getByRole("dialog").getByRole("button", { name }).click();
  await editor.fill(mine);
  await see("#save-state", "Unsaved");
  write("device.yaml", theirs);
  await see("#disk-changed", "changed elsewhere");
  assert.equal(await editor.inputValue(), mine);

  await report.getByRole("heading").first().click();
  await page.keyboard.press("ControlOrMeta+S");
  await see("dialog[open]");
  await state("conflict");
  await answer("Cancel");
  assert.equal(String(read("device.yaml")), theirs);
  await press("Save");
  await answer("Replace");
  await see("#save-state", "✓ Saved");
  assert.equal(String(read("device.yaml")), mine);

  await editor.fill(DEVICE);
  write("device.yaml", theirs);
  await press("Save");
  await answer("Load it");
  await see("#save-state", "✓ Saved");
  assert.equal(await editor.inputValue(), theirs);

  // Once the edits are undone, nothing stands in the way of the changed file.
  await editor.fill(DEVICE);
  write("device.yaml", mine);
  await see("#disk-changed");
  await editor.fill(theirs);
  await report.getByText("Example mine").first().waitFor();
});

test("neither a new device nor a dropped one replaces a file unasked", async (t) => {
  const { page, read, see, press, drop } = await serve(t, { "device.yaml": DEVICE });
  await page.getByLabel("Product name").fill("Second");
  await press("Save");
  await see("#save-state", "✓ Saved");
  assert.match(String(read("device-2.yaml")), /name: Second/);
  await drop({ "device.yaml": DEVICE.replace("sensor", "other") });
  await see("dialog[open]", "There is another device.yaml");
  await press("Cancel");
  assert.equal(String(read("device.yaml")), DEVICE);
});

test("a field with the cursor is saved, and shows a value that was changed elsewhere", async (t) => {
  const { page, radio, read, write, see } = await serve(t, { "device.yaml": DEVICE }, "device.yaml");
  const name = radio(1).getByLabel("Name", { exact: true });
  await name.fill("Beacon");
  await page.keyboard.press("ControlOrMeta+S");
  await see("#save-state", "✓ Saved");
  assert.match(String(read("device.yaml")), /name: Beacon/);
  write("device.yaml", DEVICE.replace("Bluetooth", "Other"));
  await see("#bars", "Other");
  assert.equal(await name.inputValue(), "Other");
});

test("the verdict goes when the server stops", async (t) => {
  const { server, see } = await open(t);
  server.kill();
  await see("#verdict", /No verdict.*does not answer/s);
});

import assert from "node:assert/strict";
import test from "node:test";
import { serve } from "./support.js";

// 10 mW into 0 dBi is 10 / (4π × 20²) = 0.001989 mW/cm² at 20 cm, against a limit of 1.
const DEVICE = `# Checked against the datasheet.
device: {name: Example sensor}
exposure: {distance: 20 cm}
rules: {fcc-d04: mpe}
radios:
  - name: Bluetooth
    frequency: 2440 MHz
    power: 10 dBm
    gain: 0 dBi
`;

async function open(t, text = DEVICE, files = {}, ...args) {
  const session = await serve(t, { "device.yaml": text, ...files }, "device.yaml", ...args);
  await session.see("#verdicts li");
  return session;
}

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(([name, bytes]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, [name, [...bytes]]);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

test("the form leads to the files that build writes", async (t) => {
  const { page, see, state, download, rfexpo, read } = await serve(t, {});
  await page.getByLabel("Product name").fill("Asset tracker");
  await page.getByLabel("Your company").fill("Example Devices Ltd");
  await page.getByLabel("On a desk").check();
  await page.getByLabel("Canada").check();
  await page.getByLabel("European Union").check();
  const radios = [["Bluetooth LE", "4", "2"], ["LTE Band 2", "23", "3"], ["LTE Band 12", "23", "high"]];
  for (const [index, [kind, power, gain]] of radios.entries()) {
    if (index) await page.getByRole("button", { name: "Add a radio" }).click();
    const row = page.getByRole("group", { name: `Radio ${index + 1}` });
    await row.getByLabel("Kind").selectOption(kind);
    await row.getByLabel("Power", { exact: true }).fill(power);
    await row.getByLabel("Gain").fill(gain);
    if (!index) await state("form");
  }
  await page.getByLabel("Another band").last().check();
  await page.getByRole("button", { name: "Write the file" }).click();
  await see("#form-errors", /Radio 3, Gain.*`high`/);
  await state("form-error");
  // The faulty field has the focus, so the rest is keyboard alone.
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("1\n");
  await see("#verdicts", "United States: passes");
  await see("#bars", "Together: Bluetooth LE + LTE");
  await state("preview");

  rfexpo("build", "device.yaml", "--format", "pdf,docx,html,md");
  for (const [button, ending] of [["PDF", "pdf"], ["Word", "docx"], ["HTML", "html"], ["Markdown", "md"]]) {
    const { name, bytes } = await download(button);
    assert.equal(name, `device.${ending}`);
    assert.ok(bytes.equals(read(`out/${name}`)), name);
  }
});

test("the form keeps a typed distance, the way of use, and each band with its own radio", async (t) => {
  const { page, see, read } = await serve(t, {});
  await page.getByLabel("Product name").fill("Pendant");
  await page.getByLabel("Least distance").fill("20 cm");
  await page.getByLabel("Worn on the body").check();
  for (const [index, kind] of ["Wi-Fi 5 GHz", "LTE Band 2", "LTE Band 4"].entries()) {
    if (index) await page.getByRole("button", { name: "Add a radio" }).click();
    await page.getByLabel("Kind").last().selectOption(kind);
    await page.getByLabel("Power", { exact: true }).last().fill("4±1");
    await page.getByLabel("Gain (dBi)").last().fill("0");
  }
  await page.getByLabel("Another band").last().check();
  await page.getByRole("button", { name: "Remove" }).nth(1).click();
  await page.getByRole("button", { name: "Write the file" }).click();
  await see("#bars", "Together: Wi-Fi 5 GHz + LTE Band 4");
  assert.match(String(read("device.yaml")), /category: portable[^]*distance: 20 cm/);
});

test("an error shows at its line over a stale report, and clears", async (t) => {
  const { page, editor, report, see, state } = await open(t);
  await editor.fill(DEVICE.replace("10 dBm", "10"));
  await see("#diagnostics", /error line 8 .*has no unit/);
  await see("#stale", "Stale");
  assert.match(await report.locator("body").innerText(), /0\.001989/);
  assert.ok(await page.getByRole("button", { name: "PDF" }).isDisabled());
  await state("error");

  await page.getByRole("button", { name: "line 8" }).press("Enter");
  await page.keyboard.press("End");
  await page.keyboard.type("0 mW");
  await report.getByText("0.01989").first().waitFor();
  assert.ok(await page.locator("#stale").isHidden());
  assert.doesNotMatch(await page.locator("#diagnostics").innerText(), /error/);
});

test("edits elsewhere to the file, a table, the lab file and a template show up", async (t) => {
  const text = DEVICE.replace(/ {4}frequency[^]*/, "    modes: modes.csv\nlab: lab.yaml\n");
  const table = (power) => `Mode,Frequency,Power,Gain\nGFSK,2440 MHz,${power},0 dBi\n`;
  const files = { "modes.csv": table("10 dBm"), "lab.yaml": "name: First Lab", "own/parts/end.md": "Old end" };
  const { editor, report, write, see } = await open(t, text, files, "--templates", "own");
  const shows = (words) => report.getByText(words).first().waitFor();
  write("modes.csv", table("loud"));
  await see("#diagnostics", "modes.csv, line 2");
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
  const { page, editor, report, read, write, see, state } = await open(t);
  const [mine, theirs] = ["mine", "theirs"].map((owner) => DEVICE.replace("sensor", owner));
  const answer = (name) => page.getByRole("dialog").getByRole("button", { name }).click();
  await editor.fill(mine);
  await see("#save-state", "Unsaved");
  write("device.yaml", theirs);
  await see("#disk-changed", "changed on disk");
  assert.equal(await editor.inputValue(), mine);

  await report.getByRole("heading").first().click();
  await page.keyboard.press("ControlOrMeta+S");
  await see("#conflict");
  await state("conflict");
  await answer("Cancel");
  assert.equal(String(read("device.yaml")), theirs);
  await page.getByRole("button", { name: "Save" }).click();
  await answer("Replace");
  await see("#save-state", "✓ Saved");
  assert.equal(String(read("device.yaml")), mine);

  await editor.fill(DEVICE);
  write("device.yaml", theirs);
  await page.getByRole("button", { name: "Save" }).click();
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

test("a what-if shows what would pass, and leaves the file and its verdict alone", async (t) => {
  // 6 W is 6000 / (4π × 20²) = 119 % of the limit; at 25 cm it is 76.4 %, and 3 dB lower 59.8 %.
  const text = DEVICE.replace("10 dBm", "6 W");
  const { page, editor, report, see, state } = await open(t, text);
  await see("#bars", /119 %.*lower the power by 0\.77 dB/);
  await state("failing");
  await page.getByLabel("Distance slider").press("ArrowRight");
  await see("#bars", "76.4 %");
  await see("#verdicts", /does not pass.*What-if: would pass/);
  await state("what-if");
  await page.getByRole("button", { name: "Reset" }).click();
  await page.getByLabel("Power change").fill("-3");
  await see("#bars", "59.8 %");
  await page.getByLabel("Gain change").fill("3");
  await see("#verdicts", "would not pass");
  assert.equal(await editor.inputValue(), text);
  assert.match(await report.locator("body").innerText(), /1\.194/);
});

test("a dropped report is audited, or compared with the open file", async (t) => {
  const { page, editor, rfexpo, read, see, state } = await open(t);
  const review = page.frameLocator("#review-page");
  rfexpo("build", "device.yaml");
  await drop(page, "slip.md", Buffer.from(String(read("out/device.md")).replaceAll("0.001989", "0.01989")));
  await review.getByRole("heading", { name: "Faults" }).waitFor();
  await state("audit");
  await page.keyboard.press("Escape");

  await editor.fill(DEVICE.replace("0 dBi", "3 dBi"));
  await drop(page, "filed.pdf", read("out/device.pdf"));
  await review.getByRole("heading", { name: "filed.pdf" }).waitFor();
  assert.equal(await review.getByRole("heading", { name: "Faults" }).count(), 0);
  await page.getByLabel("Compare with the open file").check();
  await review.getByRole("heading", { name: "Faults" }).waitFor();
  await state("diff");

  await drop(page, "cut.pdf", read("out/device.pdf").subarray(0, 300));
  await see("#review-state", "Nothing was checked");
});

test("markup in a name stays text", async (t) => {
  const name = '<img src=x onerror="top.hacked=1"><script>top.hacked=1</script>';
  const { page, editor, report, see } = await open(t);
  await editor.fill(DEVICE.replace("Example sensor", `'${name}'`).replace("Bluetooth", `'${name}'`));
  await see("#bars", name);
  await report.getByText(name).first().waitFor();
  await editor.fill(DEVICE.replace("10 dBm", `'${name}'`));
  await see("#diagnostics", "<img src=x");
  assert.equal((await page.locator("img").count()) + (await report.locator("img, script").count()), 0);
  assert.equal(await page.evaluate(() => window.hacked), undefined);
});

test("the results go stale when the server stops", async (t) => {
  const { server, see } = await open(t);
  server.kill();
  await see("#stale", "does not answer");
});

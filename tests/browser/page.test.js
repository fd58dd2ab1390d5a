// What the page does with either host. RFEXPO_PAGE chooses the single file.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { DEVICE, either, withDevice } from "./support.js";

const own = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const FORMATS = [["PDF", "pdf"], ["Word", "docx"], ["HTML", "html"], ["Markdown", "md"], ["JSON", "json"]];

async function assertBuiltAlike({ rfexpo, read, download }, stem, formats = FORMATS) {
  rfexpo("build", `${stem}.yaml`, "--format", formats.map(([, ending]) => ending).join());
  for (const [button, ending] of formats) {
    const { name, bytes } = await download(button);
    assert.equal(name, `${stem}.${ending}`);
    assert.ok(bytes.equals(read(`out/${name}`)), name);
  }
}

async function describeTracker({ page, radio, see, state }, prefix) {
  await see("#next", "Fill in “Product name”");
  await state(`${prefix}empty`);
  await page.getByLabel("Product name").fill("Asset tracker");
  await page.getByLabel("Your company").fill("Example Devices Ltd");
  await page.getByLabel("Worn on the body").check();
  await page.getByLabel("Canada").check();
  await page.getByLabel("European Union").check();
  await see("#next", "Add a radio");
  for (const [index, [kind, power, gain]] of [["LoRa, North America", "19", "1"], ["Bluetooth LE", "-4", "0"]].entries()) {
    await page.getByLabel("Add a radio").selectOption(kind);
    await see("#next", `Fill in “Power” for ${kind.split(",")[0]}`);
    await radio(index + 1).getByLabel("Power", { exact: true }).fill(power);
    await see("#next", "Fill in “Gain”");
    await radio(index + 1).getByLabel("Gain").fill(gain);
  }
  await see("#headline", "Does not pass");
  await state(`${prefix}failing`);
}

test("an applicant gets from the empty form, by way of the advice, to the command's bytes", async (t) => {
  const visit = await either(t);
  const { page, radio, see, state, press, text, write, tab, report } = visit;
  await describeTracker(visit, "");
  const failing = await text();
  assert.doesNotMatch(failing, /category/);

  const advice = page.getByLabel("Advice for United States").getByRole("listitem").filter({ hasText: "duty cycle" });
  await press("Try", advice);
  await see("#trial", /LoRa \(North America\), duty cycle: none → [\d.]+ %/);
  await see("#headline", "Does not pass");
  await state("trying");
  assert.equal(await text(), failing);
  await press("Keep", advice);
  await see("#verdicts", "✓ United States");
  assert.match(await radio(1).getByLabel("Duty cycle").inputValue(), /^[\d.]+ %$/);
  assert.equal(await radio(2).getByLabel("Duty cycle").inputValue(), "");
  await press("Undo");
  assert.equal(await text(), failing);

  await radio(1).getByLabel("Duty cycle").fill("1 %");
  await see("#headline", "✓ Passes");
  await state("passing");
  await tab("Notes");
  await see("#notes", "For the lab that signs");
  await state("notes");
  await tab("Report");
  await report.getByText("Asset tracker").first().waitFor();
  await state("report");
  write("device.yaml", await text());
  await assertBuiltAlike(visit, "device");
});

test("it works at the width of a phone", async (t) => {
  const visit = await either(t);
  await visit.page.setViewportSize({ width: 390, height: 780 });
  await describeTracker(visit, "phone-");
  await visit.press("See what would pass");
  await visit.press("Try");
  await visit.see("#trial", "What-if");
  await visit.state("phone-trying");
});

test("the form and the YAML follow each other, and comments and other keys stay", async (t) => {
  const start = `${DEVICE.replace("10 dBm", "10 dBm   # nominal")}    service_limit: 4 W EIRP\nnotes: [As filed]\n`;
  const { page, editor, radio, tab, text, see, state } = await withDevice(t, start);
  await see("#form", "service_limit: 4 W EIRP");
  await radio(1).getByLabel("Power", { exact: true }).fill("");
  await radio(1).getByLabel("Power", { exact: true }).pressSequentially("20");
  await see("#bars", "1.99 %");
  assert.equal(await text(), start.replace("10 dBm", "20 dBm"));

  await radio(1).getByLabel("Gain").fill("high");
  await page.keyboard.press("Tab");
  await see(".radio .findings", "high");
  await state("form-error");
  await tab("YAML");
  await editor.fill(start.replace("0 dBi", "3 dBi"));
  await tab("Form");
  await see("#bars", "0.397 %");
  assert.equal(await radio(1).getByLabel("Gain").inputValue(), "3 dBi");
});

test("modes, antennas, markets and groups are edited in the form", async (t) => {
  const { page, radio, press, text, see, state } = await withDevice(t);
  await page.getByLabel("Canada").check();
  await page.getByLabel("Add a radio").selectOption("LTE Band 2");
  await radio(2).getByLabel("Power", { exact: true }).fill("23");
  await radio(2).getByLabel("Gain", { exact: true }).fill("1");
  await press("Add a mode or band", radio(2));
  await radio(2).getByLabel("Name of mode 2").fill("LTE Band 12");
  await radio(2).getByLabel("Power of mode 2").fill("24");
  await radio(2).getByLabel("More of mode 2").click();
  await radio(2).getByLabel("Canada").uncheck();
  await press("Add an antenna", radio(2));
  await radio(2).getByLabel("Gain of antenna 2").fill("4");
  await page.getByLabel("These groups").check();
  await radio(2).getByLabel("Name", { exact: true }).fill("Cellular");
  await page.keyboard.press("Tab");
  // 24 + 1 + 4 dBm is 794 mW: 0.158 mW/cm² at 20 cm, against 699 / 1500.
  await see("#bars .bar", /LTE Band 12.*33\.9 %/);
  await state("modes");
  assert.match(await text(), /simultaneous:\n {2}- \[Bluetooth, Cellular\]/);
  assert.equal(await page.locator("#bars .bar > span", { hasText: /^Cellular.*Band 12/ }).count(), 1);

  // A new radio is on with the others until one says otherwise.
  await page.getByLabel("Add a radio").selectOption("Wi-Fi 5 GHz");
  assert.match(await text(), /- \[Bluetooth, Cellular, Wi-Fi 5 GHz\]/);
  await page.getByLabel("Remove radio 1").click();
  assert.match(await text(), /- \[Cellular, Wi-Fi 5 GHz\]/);
});

test("rows are pasted with their headings, or into the cells", async (t) => {
  const { radio, paste, press, see, state, text } = await withDevice(t);
  await radio(1).getByRole("button", { name: "Paste rows" }).click();
  await paste(radio(1).getByLabel("Rows from"), "Mode\tFreq. (MHz)\tPower (mW)\tOther (dB)\r\nLong range\t2480\t100\t3\r\n");
  // The unknown 3 dB are taken to add to the power.
  await see("#bars .bar", /Long range.*3\.97 %/);
  await see("#remarks", "Other");
  await state("pasted");
  await paste(radio(1).getByLabel("Name of mode 2"), "A\t2402\t30\nB\t2402\t0\n");
  await see("#bars .bar", /A.*39\.7 %/);
  const before = await text();
  await paste(radio(1).getByLabel("Gain of mode 1"), "1\t50\t7\n");
  await see("#problem", "more cells than");
  await press("Dismiss");
  assert.equal(await text(), before);
  assert.match(before, /power: 10 dBm.*\n.*name: A,.*\n.*name: B,/);
});

test("a dropped workbook, lab file and picture give the command's bytes", async (t) => {
  const files = {
    "powers.xlsx": own("tests/suite/workbooks/powers.xlsx"),
    "lab.yaml": "name: Example Lab\nlogo: logo.png\n",
    "logo.png": own("fixtures/devices/logo.png"),
  };
  const visit = await withDevice(t);
  const { drop, press, see, state, write, text, tab } = visit;
  await drop(files);
  await see("dialog[open]", "What is lab.yaml for?");
  await press("The lab that signs");
  await see("dialog[open]", "What is powers.xlsx for?");
  await state("dropped");
  await press("The modes of a new radio");
  await see("#next", /powers.xlsx.*gain/i);
  await state("table-error");
  await press("Go there");
  await visit.page.keyboard.type("0");
  await see("#bars", "Together");
  await tab("Files");
  await see("#file-list li", /logo.png\s*in use/);
  await state("files");
  Object.entries({ ...files, "device.yaml": await text() }).forEach(([name, content]) => write(name, content));
  await assertBuiltAlike(visit, "device", FORMATS.slice(0, 2));
});

test("an error shows at its line over a stale report, and clears", async (t) => {
  const { page, editor, report, see, state, tab, press } = await withDevice(t);
  await tab("YAML");
  await tab("Report");
  await report.getByText("0.001989").first().waitFor();
  await editor.fill(DEVICE.replace("10 dBm", "10"));
  await see("#next", "has no unit");
  await see("#stale", "Stale");
  assert.ok(await page.getByRole("button", { name: "PDF" }).isDisabled());
  await state("yaml-error");

  await press("Go there");
  await page.keyboard.press("End");
  await page.keyboard.type("0 mW");
  await report.getByText("0.01989").first().waitFor();
  assert.ok(await page.locator("#stale").isHidden());
});

test("a what-if leaves the device and its verdict alone until it is kept", async (t) => {
  // 6 W is 6000 / (4π × 20²) = 119 % of the limit; at 25 cm it is 76.4 %, 3 dB lower 59.8 %, and half the time 59.7 %.
  const start = DEVICE.replace("10 dBm", "6 W");
  const { page, see, state, press, text } = await withDevice(t, start);
  await page.getByLabel("Distance slider").press("ArrowRight");
  await see("#bars", "76.4 %");
  await see("#trial", "it would pass");
  await see("#headline", "Does not pass");
  await state("what-if");
  await press("Discard");
  await page.getByLabel("Power change").fill("-3");
  await see("#bars", "59.8 %");
  await page.getByLabel("Gain change").fill("3");
  await see("#trial", "would not pass");
  await press("Discard");
  await page.getByLabel("New duty cycle").fill("50");
  await see("#bars", "59.7 %");
  assert.equal(await text(), start);
  await press("Keep this change");
  await see("#headline", "✓ Passes");
  assert.equal(await text(), `${start}    duty_cycle: 50 %\n`);
});

test("a dropped report is audited or compared, and shown with its marks", async (t) => {
  const { page, radio, rfexpo, read, write, see, state, drop, download, text } = await withDevice(t);
  const review = page.frameLocator("#review-page");
  const differing = (...words) => assert.throws(() => rfexpo(...words), { status: 1 });
  rfexpo("build", "device.yaml", "-o", ".");
  write("slip.md", String(read("device.md")).replaceAll("0.001989", "0.01989"));
  await drop({ "slip.md": read("slip.md") });
  await review.getByRole("heading", { name: "Faults" }).waitFor();
  await state("audit");
  differing("audit", "slip.md", "--html", "slip.html");
  assert.ok((await download("This review")).bytes.equals(read("slip.html")));
  await page.keyboard.press("Escape");

  await radio(1).getByLabel("Gain").fill("3");
  write("device.yaml", await text());
  await drop({ "device.pdf": read("device.pdf") });
  await review.getByRole("heading", { name: "device.pdf" }).waitFor();
  assert.equal(await review.getByRole("heading", { name: "Faults" }).count(), 0);
  await page.getByLabel("Compare with the open device").check();
  await review.getByRole("heading", { name: "Faults" }).waitFor();
  await state("diff");
  await review.locator("img").first().scrollIntoViewIfNeeded();
  await state("marked-pages");
  differing("diff", "device.yaml", "device.pdf", "--pdf", "marked.pdf");
  assert.ok((await download("Marked PDF")).bytes.equals(read("marked.pdf")));

  await drop({ "cut.pdf": read("device.pdf").subarray(0, 300) });
  await see("#review-state", "Nothing was checked");
});

test("markup in a name stays text", async (t) => {
  const name = '<img src=x onerror="top.hacked=1"><script>top.hacked=1</script>';
  const { page, radio, report, see, tab } = await withDevice(t, DEVICE.replace("Example sensor", `'${name}'`).replace("Bluetooth", `'${name}'`));
  await see("#bars", name);
  await tab("Report");
  await report.getByText(name).first().waitFor();
  await radio(1).getByLabel("Gain").fill(name);
  await see("#next", "<img src=x");
  assert.equal((await page.locator("img").count()) + (await report.locator("img, script").count()), 0);
  assert.equal(await page.evaluate(() => window.hacked), undefined);
});

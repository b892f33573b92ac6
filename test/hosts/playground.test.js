import { afterEach, beforeAll, expect, it, vi } from "vitest";
import { expectWithin, summary } from "../support/keel";
import { useSite } from "../support/site";

const site = useSite();
let page, problems;

const sheetNames = () =>
  page.evaluate(() =>
    window.univerAPI
      .getActiveWorkbook()
      .getSheets()
      .map((sheet) => sheet.getSheetName()),
  );
const read = (sheet, cells) =>
  page.evaluate(
    ([name, area]) => window.univerAPI.getActiveWorkbook().getSheetByName(name).getRange(area).getValues(),
    [sheet, cells],
  );
const enter = (cell, value) =>
  page.evaluate(
    ([area, entry]) => void window.univerAPI.getActiveWorkbook().getSheetByName("Keel").getRange(area).setValue(entry),
    [cell, value],
  );
const eventually = (probe) => expect.poll(probe, { timeout: 60_000 });
const calculators = async () => summary(await read("Keel", "A1:B40"));
const sampleCva = async () => summary(await read("Keel", "D7:E22")).cva;

beforeAll(async () => {
  ({ page, problems } = await site.newPage({ width: 1280, height: 940 }));
  await page.goto(site.url(""));
  await page
    .locator("#status")
    .filter({ hasText: /sample is on new sheets/ })
    .waitFor();
  await vi.waitUntil(async () => (await sampleCva()) > 0, { timeout: 60_000, interval: 200 });
});
afterEach(() => expect(problems).toEqual([]));

it("opens on the sample, with every formula calculated", async () => {
  for (const sheet of await sheetNames()) {
    expect(
      (await read(sheet, "A1:AF90")).flat().filter((cell) => /^#/.test(cell)),
      sheet,
    ).toEqual([]);
  }
  const cells = await calculators();
  for (const label of ["Value", "DV01", "Price", "Price, USD per EUR", "Par spread", "Clean value", "From P&L"])
    expect(cells[label], label).toBeTypeOf("number");
  // The sample quotes the 10Y swap at 2.91%.
  expectWithin(cells["Par rate"], 0.0291, 1e-9);
});

it("recalculates an edit, and explains an error", async () => {
  const { Value } = await calculators();
  await enter("B8", 2e7);
  await eventually(async () => (await calculators()).Value / Value).toBeCloseTo(2, 8);
  await enter("B9", 2.75);
  await eventually(() => page.textContent("#cellMessage")).toMatch(/fixedRate.*Did you mean 2\.75%/);
  await enter("B9", 0.0275);
  await enter("B8", 1e7);
  await eventually(async () => (await calculators()).Value).toBe(Value);
});

it("shows progress, time left and the estimate, and writes nothing when cancelled", async () => {
  const before = await sheetNames();
  await page.click("summary");
  await page.fill("#paths", "10000000");
  await page.click("#run");
  await eventually(() => page.textContent("#estimate")).toMatch(/^CVA EUR [\d,]+ ± [\d,]+$/);
  await eventually(() => page.textContent("#timeLeft")).toMatch(/left$/);
  expect(await page.locator("#bar").evaluate((bar) => bar.value)).toBeGreaterThan(0);
  await page.click("#cancel");
  await eventually(() => page.textContent("#status")).toBe("Cancelled. Nothing was written.");
  expect(await sheetNames()).toEqual(before);
  await page.fill("#paths", "16384");
  await page.click("summary");
});

it("runs, charts the exposure, and writes the CVA that the cell shows to a new sheet", async () => {
  await page.click("#run");
  await eventually(() => page.textContent("#status")).toMatch(/new sheet Keel CVA\./);
  const written = summary(await read("Keel CVA", "A6:B28"));
  expectWithin(written.cva, await sampleCva(), 1e-4);
  expect(written).toMatchObject({ seed: 1, paths: 16384 });
  expect((await read("Keel CVA", "A1:G60")).map((row) => row.join())).toContain(
    "nettingSet,date,ee,discountedEe,discountedEeError,ene,pfe",
  );
  expect(await page.locator("#chart canvas").isVisible()).toBe(true);
  expect(await page.textContent("#chart")).toMatch(/EE.*PFE 95%/);

  if (!process.env.KEEL_SCREENSHOTS) return;
  await page.evaluate(() => void window.univerAPI.getActiveWorkbook().getSheetByName("Keel").activate());
  await page.waitForTimeout(500);
  await page.screenshot({ path: `${process.env.KEEL_SCREENSHOTS}/playground.png` });
});

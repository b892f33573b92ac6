// The pane in either host, behind the same few actions, so that one test drives both.
import { AxeBuilder } from "@axe-core/playwright";
import { expect, vi } from "vitest";
import { openInExcel } from "./excelHost";
import { areaOf } from "./fakeSheets";

/** In milliseconds. The limit only catches a hang. */
const POLLING = { timeout: Number(process.env.KEEL_PATIENCE ?? 60_000), interval: 100 };
export const eventually = (probe) => expect.poll(probe, POLLING);
export const until = (probe) => vi.waitUntil(probe, POLLING);

async function inExcel(site, earlier) {
  const excel = await openInExcel(site, earlier);
  const { workbook, notify, call } = excel;
  return {
    ...excel,
    sheetNames: () => [...workbook.sheets.keys()],
    /** Every cell of some sheets, once all is calculated. */
    shown: async (...sheets) => (await workbook.calculate(call), sheets.map((sheet) => workbook.shown(sheet))),
    addSheet: (name, rows) => void workbook.sheets.set(name, structuredClone(rows)),
    deleteSheets: (names) => names.forEach((name) => workbook.sheets.delete(name)),
    async enter(sheet, cell, value) {
      const [row, column] = areaOf(cell);
      (workbook.sheets.get(sheet)[row] ??= [])[column] = value;
      await notify("edit");
    },
    async select(sheet, cell) {
      workbook.selected = [sheet, ...areaOf(cell)];
      await notify("selection");
    },
    selected: () => workbook.selected.slice(0, 3),
    choicesAt(sheet, cell) {
      const [row, column] = areaOf(cell);
      const covers = (each) => each.column === column && each.row <= row && row < each.row + each.rows;
      return workbook.dropDowns.find((each) => each.sheet === sheet && covers(each))?.choices;
    },
  };
}

async function inPlayground(site) {
  const { page, problems } = await site.newPage({ width: 1280, height: 900 });
  await page.goto(site.url(""));
  /** Runs `action` in the page, on the workbook and `args`. */
  const grid = (action, ...args) =>
    page.evaluate(`(${action})(window.univerAPI.getActiveWorkbook(), ...${JSON.stringify(args)})`);
  const sheetNames = () => grid((book) => book.getSheets().map((sheet) => sheet.getSheetName()));
  await until(async () => !(await sheetNames()).includes("Sheet1"));
  const shown = async (book, names) => {
    await window.univerAPI.getFormula().onCalculationResultApplied(60_000);
    return names.map((name) =>
      book
        .getSheetByName(name)
        .getDataRange()
        .getValues()
        .map((row) => row.map((cell) => cell ?? "")),
    );
  };
  // Text is typed as such, or the grid would make a formula or a number of it.
  const cellOf = (value) =>
    value?.formula ? { f: value.formula } : { v: value ?? "", t: typeof value === "number" ? 2 : 1 };
  return {
    page,
    problems,
    sheetNames,
    shown: (...names) => grid(shown, names),
    addSheet: (name, rows) =>
      grid(
        (book, title, cells) =>
          void book.create(title, 200, 30).getRange(0, 0, cells.length, cells[0].length).setValues(cells),
        name,
        rows.map((row) => row.map(cellOf)),
      ),
    deleteSheets: (names) =>
      grid((book, all) => all.forEach((name) => book.deleteSheet(book.getSheetByName(name))), names),
    enter: (sheet, cell, value) =>
      grid(
        (book, name, at, entry) => void book.getSheetByName(name).getRange(at).setValue(entry),
        sheet,
        cell,
        cellOf(value),
      ),
    select: (sheet, cell) =>
      grid(
        (book, name, at) => void book.setActiveSheet(book.getSheetByName(name)).getRange(at).activate(),
        sheet,
        cell,
      ),
    selected: () =>
      grid((book) => [
        book.getActiveSheet().getSheetName(),
        book.getActiveRange().getRow(),
        book.getActiveRange().getColumn(),
      ]),
    choicesAt: (sheet, cell) =>
      grid(
        (book, name, at) => JSON.parse(book.getSheetByName(name).getRange(at).getDataValidation().rule.formula1),
        sheet,
        cell,
      ),
  };
}

export async function openPane(site, host, earlierWorkbook) {
  const opened = await (host === "excel" ? inExcel(site, earlierWorkbook) : inPlayground(site));
  const { page } = opened;
  page.setDefaultTimeout(POLLING.timeout);
  await page.emulateMedia({ reducedMotion: "reduce" });
  const pane = page.locator(".keel-pane");
  const button = (name) => pane.getByRole("button", { name, exact: true });
  const field = (label) => pane.getByLabel(label, { exact: true });
  const tab = (name) => pane.getByRole("tab", { name }).click();
  const cards = pane.locator("[data-state]");
  await pane.getByRole("tablist").waitFor();
  return {
    ...opened,
    pane,
    button,
    field,
    tab,
    cards,
    /** The names of the sheets that appear after `action`, and after the pane says so. */
    async added(action) {
      const before = await opened.sheetNames();
      await action();
      const names = async () => (await opened.sheetNames()).filter((name) => !before.includes(name));
      await eventually(async () => [
        await pane.getByRole("alert").allTextContents(),
        (await names()).length > 0,
      ]).toEqual([[], true]);
      await pane
        .getByText(`Added ${(await names())[0]}`)
        .first()
        .waitFor();
      return names();
    },
    async fillIn(values) {
      await tab("Run");
      const settings = pane.getByRole("button", { name: /^Settings/ });
      if ((await settings.getAttribute("aria-expanded")) === "false") await settings.click();
      for (const [label, value] of Object.entries(values)) {
        const isList = await field(label).evaluate((element) => element.tagName === "SELECT");
        await (isList ? field(label).selectOption(value) : field(label).fill(value));
      }
    },
    /** Presses a button that queues a run, and gives the run's card once it has ended. */
    async run(start = button("Run")) {
      const count = await pane.locator("[aria-label*=', run ']").count();
      await start.click();
      await until(async () => (await pane.locator("[aria-label*=', run ']").count()) > count);
      await until(async () => /done|failed|unwritten/.test(await cards.first().getAttribute("data-state")));
      return pane.getByLabel(await cards.first().getAttribute("aria-label"), { exact: true });
    },
    /** Checks the pane as it stands for accessibility and overflow, and saves a picture of it if KEEL_SCREENSHOTS is set. */
    async inspect(name) {
      // The pane's screens are the same in both hosts, and the checker is slow beside the grid.
      if (host === "playground" && name !== "opening" && !process.env.KEEL_SCREENSHOTS) return;
      // Colours are judged once their transitions are over.
      await page.evaluate(() =>
        Promise.allSettled(
          document
            .getAnimations()
            .filter((each) => each.effect.getTiming().iterations === 1)
            .map((each) => each.finished),
        ),
      );
      // The focus traps that Fluent puts around a group of controls are hidden from readers on purpose, and hand the focus on.
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .include(".keel-pane")
        .exclude("[data-tabster-dummy]")
        .analyze();
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      expect(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        name,
      ).toEqual([]);
      expect(await pane.evaluate((element) => element.scrollWidth - element.clientWidth), name).toBe(0);
      const folder = process.env.KEEL_SCREENSHOTS;
      if (!folder) return;
      await page.screenshot({ path: `${folder}/${host}-${name}.png`, fullPage: host === "excel" });
      if (host !== "excel") return;
      const narrow = page.viewportSize();
      await page.setViewportSize({ ...narrow, width: 480 });
      await page.screenshot({ path: `${folder}/wide-${name}.png`, fullPage: true });
      await page.setViewportSize(narrow);
    },
  };
}

export const errorsIn = (rows) => rows.flat().filter((cell) => /^#|NOT read|^UNFINISHED/.test(cell));

/** The rows under a heading of the first column, down to the next blank row, without blank columns at the right. */
export function sectionOf(rows, heading) {
  const top = rows.findIndex(([first]) => first === heading) + 1;
  expect(top, heading).toBeGreaterThan(0);
  const end = rows.findIndex((row, i) => i > top && row.every((cell) => cell === ""));
  const body = rows.slice(top, end < 0 ? undefined : end);
  return body.map((row) => row.slice(0, body[0].findLastIndex((cell) => cell !== "") + 1));
}

/** Tries, in the user's own Excel, what no simulated host can show. */
import { isFailure, toFailure } from "../../errors";
import { findFunction } from "../../functions/catalogue";
import { hasWorkers } from "../../jobs/browserPlatform";
import { groupBy } from "../../math/arrays";
import { unusedNames } from "../../taskpane/sheets/addresses";
import { display } from "../../taskpane/sheets/formats";
import type { CheckResult, SelfTestReport } from "../../taskpane/workbook";
import { isoDate } from "../../time/day";
import { hostBlanks } from "../blanks";
import { describeHost } from "../host";
import { addSheets, removeSheets } from "../newSheets";
import { inExcel } from "../requests";
import { formatsDates } from "../results";
import { CVA_ARGUMENTS, scratchSheet, type Probe, type ScratchSheet } from "./formulaChecks";

/** The waits are in milliseconds. */
const WAIT = { step: 300, most: 45_000 } as const;
/** Any other error, such as #BUSY! in whatever language, may yet turn into a figure. */
const FINAL_ERRORS = ["#VALUE!", "#N/A", "#NAME?", "#SPILL!", "#CALC!", "#REF!", "#NUM!", "#DIV/0!"];
/** A formula may show a passing value while those that it depends on are calculated. */
const STILL_READINGS = 4;
const SETTING = { key: "Keel.selfTest", text: "0123456789".repeat(5_000) } as const;

interface Shown {
  readonly value: unknown;
  readonly text: string;
}

function isRight({ expected }: Probe, { value }: Shown): boolean {
  if (typeof expected === "string" || typeof value !== "number") return value === expected;
  return Math.abs(value - expected) <= 1e-7 * Math.abs(expected);
}

function readProbes({ sheet, probes }: ScratchSheet): Promise<Shown[]> {
  return inExcel("read the scratch sheet", async (context) => {
    const worksheet = context.workbook.worksheets.getItem(sheet.name);
    const range = worksheet.getRangeByIndexes(0, 0, probes.length, 1).load("values,text");
    await context.sync();
    return range.values.map(([value]: unknown[], i) => ({ value, text: range.text[i][0] }));
  });
}

async function calculated(scratch: ScratchSheet): Promise<Shown[]> {
  const isPending = ({ value }: Shown): boolean =>
    typeof value === "string" && value.startsWith("#") && !FINAL_ERRORS.includes(value);
  let still = 0;
  for (let waited = 0; ; waited += WAIT.step) {
    const shown = await readProbes(scratch);
    still = shown.some(isPending) ? 0 : still + 1;
    const areRight = scratch.probes.every((probe, i) => isRight(probe, shown[i]));
    if (areRight || still >= STILL_READINGS || waited >= WAIT.most) return shown;
    await new Promise((resolve) => setTimeout(resolve, WAIT.step));
  }
}

/** A check gives what it found, or throws what is wrong. */
async function resultOf(name: string, check: () => string | Promise<string>): Promise<CheckResult> {
  try {
    return { name, hasPassed: true, detail: await check() };
  } catch (error) {
    return { name, hasPassed: false, detail: error instanceof Error ? error.message : toFailure(error).message };
  }
}

function formulaResults(probes: readonly Probe[], shown: readonly Shown[]): CheckResult[] {
  const outcomes = probes.map((probe, i) => ({ ...probe, value: shown[i].value, isRight: isRight(probe, shown[i]) }));
  return [...groupBy(outcomes, ({ check }) => check)].map(([name, own]) => {
    const wrong = own.filter((outcome) => !outcome.isRight);
    const parts =
      wrong.length === 0
        ? own.map(({ what }) => what)
        : wrong.map(
            ({ what, value, expected }) => `${what}: got ${display(value) || "nothing"} for ${display(expected)}`,
          );
    const zeros =
      name === "Blanks" && hostBlanks() === "zeroed"
        ? " This Excel passes blanks as 0, so write a zero rate as 0bp."
        : "";
    return { name, hasPassed: wrong.length === 0, detail: `Tried ${parts.join("; ")}.${zeros}` };
  });
}

function checkDateFormat({ value, text }: Shown): string {
  if (!formatsDates()) return "This Excel cannot show a function's date as one. Format such cells yourself.";
  if (typeof value !== "number" || text !== isoDate(value)) throw new Error(`A date shows as ${text}.`);
  return `A date shows as ${text}.`;
}

async function checkWorkers(): Promise<string> {
  const outcome = await findFunction("CVA").call([...CVA_ARGUMENTS, "paths=64; kernel=simd"]);
  if (!hasWorkers()) throw new Error("Workers do not load, so Excel may freeze during a simulation.");
  return isFailure(outcome) ? "Workers run, but without SIMD, so simulations are slower." : "Workers run, with SIMD.";
}

async function checkDecoration({ sheet }: ScratchSheet, missing: readonly string[]): Promise<string> {
  if (missing.length > 0) throw new Error(missing.join(" "));
  const found = await inExcel("read the chart", async (context) => {
    const series = context.workbook.worksheets.getItem(sheet.name).charts.getItemAt(0).series.load("items/name");
    await context.sync();
    return series.items.map(({ name }) => name).join(", ");
  });
  const wanted = sheet.charts[0].names.join(", ");
  if (found !== wanted) throw new Error(`The chart has the series "${found}" for "${wanted}".`);
  return "Tried a chart of two series, a format and a drop-down.";
}

function checkSettings(): Promise<string> {
  return inExcel("keep a setting", async (context) => {
    const { settings } = context.workbook;
    settings.add(SETTING.key, SETTING.text);
    await context.sync();
    const setting = settings.getItemOrNullObject(SETTING.key).load("value");
    await context.sync();
    const isKept = !setting.isNullObject && setting.value === SETTING.text;
    if (!setting.isNullObject) setting.delete();
    await context.sync();
    if (!isKept) throw new Error("it did not come back as it was saved.");
    return `Saved and read back ${SETTING.text.length} characters.`;
  });
}

async function sheetResults(name: string): Promise<CheckResult[]> {
  const scratch = await scratchSheet(name);
  const missing = await addSheets([scratch.sheet]);
  const results: CheckResult[] = [];
  try {
    const shown = await calculated(scratch);
    results.push(...formulaResults(scratch.probes, shown));
    results.push(await resultOf("Date formats", () => checkDateFormat(shown[0])));
  } catch (error) {
    results.push({ name: "Formulas", hasPassed: false, detail: toFailure(error).message });
  }
  results.push(await resultOf("A chart", () => checkDecoration(scratch, missing)));
  const remove = (): Promise<string> =>
    removeSheets([name], `remove ${name}, so delete it yourself`).then(() => "It was added, and removed again.");
  return [...results, await resultOf("The scratch sheet", remove)];
}

export async function selfTest(sheetNames: () => Promise<string[]>): Promise<SelfTestReport> {
  const onSheet = await sheetNames()
    .then((taken) => sheetResults(unusedNames(["Keel self-test"], taken)[0]))
    .catch((error: unknown) => [{ name: "The scratch sheet", hasPassed: false, detail: toFailure(error).message }]);
  const others = [
    await resultOf("Workers and the kernel", checkWorkers),
    await resultOf("Saved settings", checkSettings),
  ];
  return { host: describeHost(), results: [...onSheet, ...others] };
}

/** A finished run as a sheet of values, with its charts and its record. Only the marks of changed inputs are formulas. */
import { isBlank, type CellRange, type ResultTable } from "../../cells/cells";
import { isFailure } from "../../errors";
import { NAMESPACE } from "../../functions/catalogue";
import type { Chart } from "../chart";
import { areaName, onSheet, unusedNames } from "../sheets/addresses";
import { FORMATS } from "../sheets/formats";
import { LOOKS, SheetBuilder } from "../sheets/sheetBuilder";
import type { Area, NewSheet, SheetCell } from "../workbook";
import { optionsText, type RunInput, type RunRequest } from "./inputs";
import { INPUTS } from "./report";
import type { RunRecord } from "./settings";

const UNCHANGED = "unchanged";
const OUT_OF_DATE = "OUT OF DATE: an input has changed since this run. See the run record.";
const NOT_CHECKED =
  "NOT CHECKED: an input is gone, or too large for a formula in Excel on the web. The Run tab says whether it has changed.";
const MOST_CHARTS = 6;
const CHART_ROWS = 17;

export interface Results {
  readonly tables: readonly ResultTable[];
  readonly charts: readonly Chart[];
  readonly warnings: readonly string[];
}

function plain(cells: CellRange): SheetCell[][] {
  return cells.map((row) => row.map((cell) => (isFailure(cell) ? cell.error : ((cell ?? "") as SheetCell))));
}

function statusOf({ reference, hash }: RunInput): SheetCell {
  if (!reference) return UNCHANGED;
  const isSame = `${NAMESPACE}.INPUT.HASH(${reference.address})="${hash}"`;
  return { formula: `=IFERROR(IF(${isSame},"${UNCHANGED}","CHANGED"),"CANNOT CHECK")` };
}

/** The inputs side by side on a sheet of their own, with the address of each. */
function copyOf(name: string, inputs: readonly RunInput[]): { sheet: NewSheet; addresses: string[] } {
  const sheet = new SheetBuilder(name);
  sheet.put(0, 0, "The inputs of a run, kept so that it can be repeated", LOOKS.title);
  let column = 0;
  const addresses = inputs.map(({ name: input, cells }) => {
    const kept = cells.slice(0, Math.max(cells.map((row) => row.every(isBlank)).lastIndexOf(false), 0) + 1);
    sheet.put(2, column, INPUTS[input].label, LOOKS.heading);
    const area = sheet.block(3, column, plain(kept));
    sheet.dress(3, column, kept, input, { isInput: true });
    column += area.columns + 1;
    return onSheet(name, areaName(area));
  });
  return { sheet, addresses };
}

export function reportSheets(
  { report, inputs, options }: RunRequest,
  { tables, charts, warnings }: Results,
  run: Pick<RunRecord, "version" | "time" | "resultHash"> & { readonly keepsInputs: boolean },
  existing: readonly string[],
): { sheets: NewSheet[]; record: RunRecord } {
  const [name, copyName] = unusedNames([report.sheet, `${report.sheet} inputs`], existing);
  const copy = run.keepsInputs ? copyOf(copyName, inputs) : undefined;
  const { version, time, resultHash } = run;
  const sheet = new SheetBuilder(name);
  sheet.put(0, 0, report.title, LOOKS.title);
  sheet.put(1, 0, "These are values, not formulas. A column that ends in Error is one standard error.", LOOKS.note);
  warnings.forEach((warning, i) => sheet.put(3 + i, 0, warning, LOOKS.warning));

  const drawn = charts.filter(({ series }) => series.length > 0).slice(0, MOST_CHARTS);
  const chartRow = 3 + warnings.length;
  let row = chartRow + (drawn.length > 0 ? CHART_ROWS : 1);
  const section = (heading: string, cells: readonly (readonly SheetCell[])[]): Area => {
    sheet.put(row, 0, heading, LOOKS.heading);
    const area = sheet.block(row + 1, 0, cells);
    row += area.rows + 2;
    return area;
  };
  const figures = (heading: string, cells: CellRange): Area => {
    const area = section(heading, plain(cells));
    sheet.dress(area.row, 0, cells, heading);
    return area;
  };

  figures(report.sections[0].title, tables[0]);
  section("Run record", [
    ["report", report.id],
    ["version", version],
    ["time", time],
    ["seed", /(?:^|;)\s*seed\s*=\s*([^;]*)/i.exec(optionsText(options))?.[1] ?? "not given"],
    ["options", optionsText(options)],
    ["resultHash", resultHash],
  ]);
  const rows = inputs.map((input, i) => [input.name, statusOf(input), input.hash, copy?.addresses[i] ?? input.source]);
  const listed = section("Inputs", [["input", "now", "hash", copy ? "copy" : "source"], ...rows]);
  sheet.style({ ...listed, rows: 1 }, LOOKS.header);
  sheet.fit(2, [inputs[0].hash]);
  const statuses = areaName({ row: listed.row + 1, column: 1, rows: inputs.length, columns: 1 });
  const otherwise = `IF(COUNTIF(${statuses},"CHANGED")>0,"${OUT_OF_DATE}","${NOT_CHECKED}")`;
  const banner = `=IF(COUNTIF(${statuses},"${UNCHANGED}")=${inputs.length},"",${otherwise})`;
  sheet.put(2, 0, { formula: banner }, LOOKS.warning);
  report.sections.slice(1).forEach(({ title }, i) => figures(title, tables[i + 1]));

  for (const { title, kind, xLabel, x, series, inPercent } of drawn) {
    const points = x.map((at, i) => [at, ...series.map(({ values }) => values[i])]);
    const data = figures(`Chart: ${title}`, [[xLabel, ...series.map(({ label }) => label)], ...points]);
    if (inPercent) sheet.style({ ...data, column: 1, columns: series.length }, { numberFormat: FORMATS.rate });
    const dots = series.flatMap((each, j) => (each.points ? [j] : []));
    const names = series.map(({ label }) => label);
    sheet.charts.push({ title, kind, data, names, points: dots, span: [x[0], x[x.length - 1]], row: chartRow });
  }

  const recorded = inputs.map(({ name: input, source, hash, reference }, i) => ({
    name: input,
    source,
    hash,
    ...(copy && reference && { copy: copy.addresses[i] }),
  }));
  return {
    sheets: copy ? [sheet, copy.sheet] : [sheet],
    record: { report: report.id, sheet: name, version, time, options, inputs: recorded, resultHash },
  };
}

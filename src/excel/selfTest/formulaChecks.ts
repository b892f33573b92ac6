/** Formulas for Excel to calculate, and what each must give. The reference is the same function, called without Excel. */
import { hashCells } from "../../cells/inputHash";
import { isFailure } from "../../errors";
import { findFunction } from "../../functions/catalogue";
import { areaName, cellName } from "../../taskpane/sheets/addresses";
import { SheetBuilder } from "../../taskpane/sheets/sheetBuilder";
import { MOST_CELLS_ON_THE_WEB } from "../../taskpane/sheets/webLimit";
import type { SheetCell } from "../../taskpane/workbook";
import { makeDay } from "../../time/day";

export interface Probe {
  /** The check that it is a part of. */
  readonly check: string;
  readonly what: string;
  readonly formula: string;
  readonly expected: number | string;
}

export interface ScratchSheet {
  readonly sheet: SheetBuilder;
  /** The probes stand in the first column, from its top. The first gives a date. */
  readonly probes: readonly Probe[];
}

const AS_OF = "2026-03-17";
/** What ERROR.TYPE gives for #VALUE!, in any language. */
const VALUE_ERROR = 3;
const LARGE_COLUMNS = 10;
const TEXT = "=1+1";
/** The rows that a block's results may spill over. */
const BLOCK_HEIGHT = 12;

// All of these are illustrative.
const QUOTES = [["instrument", "tenor", "quote"], ["ois", "1Y", 0.02], ["ois", "5Y", 0.0237], ["", "", ""]]; // prettier-ignore
const MARKET = [
  ["name", "instrument", "tenor", "quote"],
  ["EUR-ESTR", "ois", "5Y", 0.0237],
  ["EUR", "meanReversion", "", 0.03],
  ["EUR", "sigma", "", 0.01],
  ["Alder Bank", "cds", "5Y", 0.01],
];
const TRADES = [
  ["id", "type", "counterparty", "underlying", "side", "notional", "strike", "start", "end"],
  ["A", "swap", "Alder Bank", "EUR-ESTR", "payer", 1e7, 0.02, "spot", "5Y"],
  ["B", "swap", "Alder Bank", "EUR-ESTR", "payer", 1e7, "", "spot", "5Y"],
];
const SWAP = [1e7, 0.02, "spot", "5Y"];
const PATHS = "paths=1024";
export const CVA_ARGUMENTS = [AS_OF, TRADES.slice(0, 2), MARKET, null] as const;

async function direct(id: string, ...args: unknown[]): Promise<unknown> {
  const outcome = await findFunction(id).call(args);
  if (isFailure(outcome)) throw new Error(`${id}: ${outcome.message}`);
  return outcome;
}

export async function scratchSheet(name: string): Promise<ScratchSheet> {
  const sheet = new SheetBuilder(name);
  let row = 0;
  const place = (cells: readonly (readonly SheetCell[])[], rows = cells.length): string => {
    const area = sheet.block(row, 2, cells);
    row += BLOCK_HEIGHT;
    return areaName({ ...area, rows });
  };
  const quotes = place(QUOTES);
  const withError = place([QUOTES[0], ["ois", "1Y", { formula: "=NA()" }]]);
  const market = place(MARKET);
  const goodTrade = place(TRADES.slice(0, 2));
  const trades = place(TRADES);
  const text = place([[TEXT]]);
  const curve = `${place([[{ formula: `=KEEL.CURVE.BOOTSTRAP("${AS_OF}","EUR-ESTR",${quotes})` }]])}#`;
  const values = `${place([[{ formula: `=KEEL.BOOK.VALUE("${AS_OF}",${trades},${market})` }]])}#`;

  const chartData = sheet.block(row, 2, [["x", "first", "second"], [1, 2, 3], [2, 4, 1]]); // prettier-ignore
  const names = ["first", "second"];
  sheet.charts.push({ title: "Self-test", kind: "lines", data: chartData, names, points: [], span: [1, 2], row });
  sheet.style({ ...chartData, rows: 1, columns: 1 }, { bold: true, numberFormat: "0.00", choices: ["x", "y"] });
  row += BLOCK_HEIGHT;

  const height = MOST_CELLS_ON_THE_WEB / LARGE_COLUMNS - 1;
  const line = (i: number): number[] => Array.from({ length: LARGE_COLUMNS }, (_, j) => 1 + i + j / 16);
  const largeCells = Array.from({ length: height }, (_, i) => line(i));
  const large = place(largeCells);

  const ownCurve = (await direct("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", QUOTES)) as unknown[];
  const figure = async (id: string, ...args: unknown[]): Promise<number> => Number(await direct(id, ...args));
  const mtm = await figure("SWAP.MTM", ownCurve, "payer", ...SWAP);
  const bookValues = (await direct("BOOK.VALUE", ...CVA_ARGUMENTS)) as number[][];
  const terms = SWAP.map((term) => JSON.stringify(term)).join(",");
  const maturity = await figure("CDS.MATURITY", AS_OF, "5Y");
  // The cell's kernel is the fastest that the host has, so the two also check each other.
  const cva = await figure("CVA", ...CVA_ARGUMENTS, `${PATHS}; kernel=javascript`);

  // prettier-ignore
  const rows: [string, string, string, number | string][] = [
    ["Registration", "a function", `KEEL.CDS.MATURITY("${AS_OF}","5Y")`, maturity],
    ["Registration", "a name with digits", `KEEL.SWAP.DV01(${curve},"payer",${terms})`, await figure("SWAP.DV01", ownCurve, "payer", ...SWAP)],
    ["Registration", "a word that autocomplete does not list", `KEEL.SWAP.MTM(${curve},"Pay fixed",${terms})`, mtm],
    ["Spills", "the rows of a curve", `ROWS(${curve})`, ownCurve.length],
    ["Spills", "a spill as an argument", `KEEL.SWAP.MTM(${curve},"payer",${terms})`, mtm],
    ["Blanks", "a blank strike, which must be refused", `ERROR.TYPE(INDEX(${values},3,2))`, VALUE_ERROR],
    ["Errors", "an error among the inputs", `ERROR.TYPE(KEEL.CURVE.BOOTSTRAP("${AS_OF}","EUR-ESTR",${withError}))`, VALUE_ERROR],
    ["Errors", "a good row beside a bad one", `INDEX(${values},2,2)`, bookValues[1][1]],
    ["Dates", "the 1900 date system", "DATE(2026,3,17)", makeDay(2026, 3, 17)],
    ["Dates", "a date result as an argument", `KEEL.DATE.ADVANCE(${cellName(0, 0)},"1Y","TARGET")`, await figure("DATE.ADVANCE", maturity, "1Y", "TARGET")],
    ["Text", "text that looks like a formula", text, TEXT],
    ["A large range", `${height * LARGE_COLUMNS} cells as an argument`, `KEEL.INPUT.HASH(${large})`, hashCells(largeCells)],
    ["Simulation", "a CVA in a cell", `KEEL.CVA("${AS_OF}",${goodTrade},${market},,"${PATHS}")`, cva],
  ];
  const probes = rows.map(([check, what, formula, expected]) => ({ check, what, formula: `=${formula}`, expected }));
  sheet.block(
    0,
    0,
    probes.map(({ formula }) => [{ formula }]),
  );
  sheet.fit(0, ["Wide enough for a date"]);
  return { sheet, probes };
}

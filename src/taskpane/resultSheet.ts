import type { ResultTable } from "../tables/cells";
import { profileTable, reportTable, summaryTable, type XvaRun } from "../tables/xvaTables";
import { unusedNames } from "./addresses";
import { FORMATS, LOOKS, SheetBuilder } from "./sheetBuilder";
import type { NewSheet, SheetCell } from "./workbook";

/** By the name of a column or a key. */
function formatOf(name: unknown): string | undefined {
  if (typeof name !== "string") return undefined;
  if (name === "date" || name === "asOf") return FORMATS.date;
  if (name === "martingaleScore" || name === "recovery") return FORMATS.score;
  return /^(mtm|[cd]va|ee|ene|pfe|peakPfe|discounted|remaining|trades)/.test(name) ? FORMATS.amount : undefined;
}

function plain(table: ResultTable): SheetCell[][] {
  return table.map((row) => row.map((cell) => (typeof cell === "object" ? cell.message : cell)));
}

/** A run as values, not formulas: the totals and settings, then the netting sets, then the profile. */
export function resultSheet(
  run: XvaRun,
  sources: Readonly<Record<"trades" | "market", string>>,
  existing: readonly string[],
): NewSheet {
  const sheet = new SheetBuilder(
    unusedNames(["Keel CVA"], existing)[0],
    [130, 110, 100, 110, 140, 100, 100, 115, 145, 125, 155, 125, 100, 80, 480, 300],
  );
  sheet.put(0, 0, "Counterparty risk", LOOKS.title);
  sheet.put(1, 0, `Values from ${sources.trades} and ${sources.market}. Each error is one standard error.`, LOOKS.note);

  let row = 3;
  const section = (title: string, table: ResultTable): ReturnType<SheetBuilder["block"]> => {
    sheet.put(row, 0, title, LOOKS.heading);
    const area = sheet.block(row + 1, 0, plain(table));
    row += area.rows + 2;
    return area;
  };

  const summary = summaryTable(run);
  const { row: top } = section("Totals and settings", summary);
  summary.forEach(([key], i) =>
    sheet.style(
      { row: top + i, column: 1, rows: 1, columns: 1 },
      { alignRight: true, bold: key === "cva", numberFormat: formatOf(key) },
    ),
  );
  for (const [title, table] of [
    ["Netting sets", reportTable(run)],
    ["Exposure profile", profileTable(run)],
  ] as const) {
    sheet.tableLook(section(title, table), table[0].map(formatOf));
  }
  return sheet;
}

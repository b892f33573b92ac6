/** Which cells of a result are dates. A date is a plain serial number, and is known by its heading or its key. */
import type { ResultTable } from "../cells/cells";
import { makeDay } from "../time/day";

/** The results of these have no headings, and are dates throughout. */
const ALL_DATES = new Set([
  "DATE.ADVANCE",
  "DATE.ADJUST",
  "DATE.SPOT",
  "DATE.HOLIDAYS",
  "DATE.SCHEDULE",
  "CDS.MATURITY",
]);
const DATE_NAME = /^(date|asOf|start|end|from|to|tenor|expiry|maturity|settlement)$|[a-z]Date$/;
/** The same names may be over years, or over counts of days. No date of a trade or a history is outside these. */
const FIRST_DATE = makeDay(1930, 1, 1);
const LAST_DATE = makeDay(2199, 12, 31);

const isDateName = (cell: unknown): boolean => typeof cell === "string" && DATE_NAME.test(cell);

function isSerial(cell: unknown): boolean {
  return typeof cell === "number" && Number.isInteger(cell) && cell >= FIRST_DATE && cell <= LAST_DATE;
}

/** The cells of dates, as rows and columns, counted from 0. */
export function dateCellsOf(id: string, table: ResultTable): [number, number][] {
  const isAllDates = ALL_DATES.has(id);
  const isCurve = typeof table[0][0] === "string" && /^Keel .*curve$/.test(table[0][0]);
  const hasKeys = isCurve || table[0].length === 2;
  const found: [number, number][] = [];
  let isDateColumn = table[0].map(isDateName);
  table.forEach((row, i) => {
    if (isCurve && row[0] === "instrument") isDateColumn = row.map(isDateName);
    const hasDateKey = hasKeys && isDateName(row[0]);
    row.forEach((cell, j) => {
      const isNamed = isAllDates || isDateColumn[j] || (hasDateKey && j === 1);
      if (isNamed && isSerial(cell)) found.push([i, j]);
    });
  });
  return found;
}

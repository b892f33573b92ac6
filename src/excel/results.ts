/** A function's outcome, in the form that this Excel can take. */
import type { ResultTable } from "../cells/cells";
import { isFailure, type Failure } from "../errors";
import type { Outcome } from "../functions/catalogue";
import { dateCellsOf } from "../functions/dateCells";
import { FORMATS } from "../taskpane/sheets/formats";
import { cellMessage } from "./cellMessage";
import { isOnTheWeb, supports } from "./host";
import { sendable } from "./webResults";

/** A formatted date is ten times the size of a plain one, and large results are reported to hang. */
const MOST_FORMATTED_DATES = 10_000;

function cellError(failure: Failure): CustomFunctions.Error {
  const { notAvailable, invalidValue } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(
    failure.error === "#N/A" ? notAvailable : invalidValue,
    cellMessage(failure.message),
  );
}

function fail(failure: Failure): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- Excel shows a message only for its own error class.
  throw cellError(failure);
}

export function formatsDates(): boolean {
  return supports("CustomFunctionsRuntime", "1.4");
}

/** A formatted date is the same number to every formula. ExcelApi 1.19 replaced the type FormattedNumber with a format on Double. */
function formattedDate(serial: unknown): object {
  const type = supports("ExcelApi", "1.19") ? "Double" : "FormattedNumber";
  return { type, basicValue: serial, numberFormat: FORMATS.date };
}

function excelCells(id: string, table: ResultTable): unknown[][] {
  const cells = table.map((row): unknown[] => row.map((cell) => (isFailure(cell) ? cellError(cell) : cell)));
  const dates = formatsDates() ? dateCellsOf(id, table) : [];
  if (dates.length > MOST_FORMATTED_DATES) return cells;
  for (const [row, column] of dates) cells[row][column] = formattedDate(cells[row][column]);
  return cells;
}

/** Throws, or rejects with, a failure. */
export function toExcel(id: string, outcome: Outcome): unknown {
  if (isFailure(outcome)) return fail(outcome);
  if (typeof outcome === "number") return excelCells(id, [[outcome]])[0][0];
  const cells = excelCells(id, outcome);
  return isOnTheWeb() ? sendable(cells, fail) : cells;
}

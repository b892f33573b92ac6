/** From a failure's location, which counts within an argument, to its cell on a sheet. */
import { keyword, type CellRange } from "../cells/cells";
import type { Failure, Location } from "../errors";
import { groupFailures, type Finding } from "../functions/xva/check/findings";
import type { Place } from "./workbook";

export interface Problem {
  readonly message: string;
  readonly place?: Place;
  /** A notice does not stop a run. */
  readonly isNotice?: boolean;
  /** An option that mends it on every row. */
  readonly fix?: string;
}

/** An argument, under its parameter's name. The ranges of one market each have that name. */
export interface SheetArgument {
  readonly name: string;
  readonly cells: CellRange;
  /** The argument's top left corner, if it is on a sheet. */
  readonly reference?: Place;
}

/** The value of an option, in a range of keys and values. */
function placeOfOption(key: string, inputs: readonly SheetArgument[]): Place | undefined {
  for (const { name, cells, reference } of inputs) {
    if (!reference || !["options", "terms", "parameters"].includes(name)) continue;
    const row = cells.findIndex(([first]) => typeof first === "string" && keyword(first) === keyword(key));
    if (row >= 0) return { sheet: reference.sheet, row: reference.row + row, column: reference.column + 1 };
  }
  return undefined;
}

export function placeOf(location: Location | undefined, inputs: readonly SheetArgument[]): Place | undefined {
  if (!location) return undefined;
  const { argument, part = 1, row = 1, column = 1, heading } = location;
  if (argument === "options" && heading !== undefined) return placeOfOption(heading, inputs);
  // IMPORT.TRADES and IMPORT.MARKET know their tables by what they hold.
  const names = [
    argument,
    ...({ trades: ["table"], market: ["range", "second", "third", "fourth", "fifth"] }[argument] ?? []),
  ];
  const input = inputs.filter(({ name }) => names.includes(name)).at(part - 1);
  if (!input) return placeOfOption(argument, inputs);
  const { reference, cells } = input;
  // A column that a mapping has added is not on the sheet.
  const offset = column <= cells[0].length ? column - 1 : 0;
  return reference && { sheet: reference.sheet, row: reference.row + row - 1, column: reference.column + offset };
}

export function problemOf({ severity, message, location, fix }: Finding, inputs: readonly SheetArgument[]): Problem {
  return { message, place: placeOf(location, inputs), isNotice: severity === "notice", fix };
}

/** Failures of one cause are one problem. */
export function problemsOf(failures: readonly Failure[], inputs: readonly SheetArgument[]): Problem[] {
  return groupFailures(failures).map((finding) => problemOf(finding, inputs));
}

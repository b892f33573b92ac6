/** Columns that Keel cannot honour. A row is refused if its cell in one has an effect. */
import { InputError, unlessRefused } from "../errors";
import { cellText, isBlank, isErrorCell, isMissingMark, plainKey, show } from "./cells";
import type { Term, TermColumn } from "./headings/shape";
import { statedUnit } from "./headings/statedUnits";
import { anyPattern } from "./headings/words";
import { parseNumber } from "./numbers";
import { lifeOf } from "./status";

const NO = /^(no|n|non|false|faux|f|none|nil|aucune?|sans|neant|notapplicable|off|vanilla|plain|standard|regular)$/;

/** The cell's number, whatever its unit, if it is one. */
export function figureIn(cell: unknown): number | undefined {
  if (typeof cell === "number") return cell;
  return typeof cell === "string" ? unlessRefused(() => parseNumber(cell, "."))?.value : undefined;
}

export function wordIn(cell: unknown): string {
  return plainKey(cellText(cell));
}

/** Whether a cell says in words that there is no such thing. */
export function saysNo(cell: unknown): boolean {
  return !isErrorCell(cell) && (NO.test(wordIn(cell)) || isMissingMark(cell));
}

export function isSomething(cell: unknown): boolean {
  return !saysNo(cell) && figureIn(cell) !== 0;
}

/** A term under any of some patterns of words. */
export function term<Context>(
  name: string,
  patterns: string,
  hasEffect?: Term<Context>["hasEffect"],
  advice?: string,
): Term<Context> {
  return { name, isNamedBy: anyPattern(patterns), hasEffect, advice };
}

/** A term for a heading that has the words of one of Keel's columns among others. */
export function doubtAbout(column: string, patterns = ""): Term<unknown> {
  return term(`a column that it cannot place`, patterns, undefined, `If it is the ${column}, head it so, or map it.`);
}

/** The power of ten that a cell such as "millions" or 1000 stands for. */
export function powerIn(cell: unknown): number | undefined {
  const figure = typeof cell === "string" && /^\W*000/.test(cell) ? undefined : figureIn(cell);
  if (figure === undefined) return typeof cell === "string" ? statedUnit(cell)?.power : undefined;
  return [3, 6, 9].find((power) => figure === 10 ** power);
}

/** What any table may have. */
export const COMMON_TERMS: readonly Term<unknown>[] = [
  term("a row that is not live", "status", (cell) => ![undefined, "live"].includes(lifeOf(cell)), "Remove the row."),
  term("a row that is not live", "live", (cell) => cell !== 0 && !isSomething(cell), "Remove the row."),
  term("a row that is not live", "dead", undefined, "Remove the row."),
  term(
    "a unit for each row of this table",
    "unit (notional amount)",
    (cell) => powerIn(cell) !== undefined || statedUnit(String(cell))?.sign !== undefined,
    "Put it in the heading, as in notional (m).",
  ),
];

/** The name under which a row's source knows a column that is not one of Keel's. */
export function fieldAt(position: number): string {
  return `#${position}`;
}

/** An error for each term that has an effect on a row. */
export function termRefusals<Context>(
  columns: readonly TermColumn[],
  cells: readonly unknown[],
  context: Context,
): InputError[] {
  const refusals: InputError[] = [];
  for (const { term: found, heading, position } of columns) {
    const cell = cells[position];
    if (isBlank(cell) || (isMissingMark(cell) && !isErrorCell(cell))) continue;
    const { name, hasEffect = isSomething, advice = "Leave the row out." } = found as Term<Context>;
    if (!hasEffect(cell, context, heading)) continue;
    const otherwise = `If the column changes nothing, add the option ignore=${heading.text}.`;
    const message = `${heading.text} is ${show(cell)}, and Keel cannot honour ${name}. ${advice} ${otherwise}`;
    const reason = `it is unsupported: ${cellText(cell)}. ${advice}`;
    refusals.push(
      new InputError(heading.key === "unsupported" ? reason : message, {
        reason: "unsupportedTerm",
        field: fieldAt(position),
      }),
    );
  }
  return refusals;
}

/** Numbers such as 1,234 and 1.250, which only the rest of their column or file can settle. */
import { InputError } from "../../errors";
import { remember } from "../../math/arrays";
import { keyword, type CellRange } from "../cells";
import { decimalMarkAmong, needsDecimalMark, settled, type DecimalMark } from "../numbers";

const NAME_HEADING =
  /^((trade|deal)?(id|ref|reference|no|number)|name|counterparty|cpty|nettingset(id)?|entity|scenario|isin|cusip|book|account)$/;

/** The columns whose heading says that they hold names, even where those are all digits. */
export function nameColumns(rows: CellRange): Set<number> {
  const isHeader = (row: readonly unknown[]): boolean =>
    row.length > 2 && row.every((cell) => typeof cell !== "number" && !/^\s*-?\d[\d.,]*\s*$/.test(String(cell)));
  const width = Math.max(0, ...rows.slice(0, 50).map(filledCount));
  const header = rows.slice(0, 50).find((row) => isHeader(row) && filledCount(row) === width) ?? [];
  return new Set(
    header.flatMap((cell, j) => (typeof cell === "string" && NAME_HEADING.test(keyword(cell)) ? [j] : [])),
  );
}

function filledCount(row: readonly unknown[]): number {
  return row.filter((cell) => cell !== null && cell !== "").length;
}

export interface Settled {
  readonly rows: (string | number)[][];
  /** The marks by which such numbers were read. */
  readonly marks: ReadonlySet<DecimalMark>;
}

/** Every other field stays text. Where nothing proves the mark, a comma-separated file has decimal points. */
export function settleNumbers(rows: string[][], separator: string | undefined, given?: DecimalMark): Settled {
  const names = nameColumns(rows);
  const proofs = new Map<number, DecimalMark | "mixed" | "none">();
  const proofOf = (column: number): DecimalMark | "mixed" | "none" =>
    remember(proofs, column, () => decimalMarkAmong(fieldsOf(rows, names, column)) ?? "none");
  const marks = new Set<DecimalMark>();

  const settle = (field: string, row: number, column: number): string | number => {
    if (field.length < 5 || names.has(column) || !needsDecimalMark(field)) return field;
    const proof = given ?? (proofOf(column) === "none" ? proofOf(-1) : proofOf(column));
    const mark = proof === "none" && separator === "," ? "." : proof;
    if (mark === "." || mark === ",") {
      marks.add(mark);
      return settled(field, mark);
    }
    // Left as text, 1.250 is read with a decimal point and 1,000 as a thousand. Here there is reason to doubt that.
    const isDoubtful = mark === "mixed" || separator === ";";
    if (field.includes(".") ? isDoubtful || field.includes(".000") : isDoubtful && field.includes(",000")) {
      const sign = field.includes(".") ? "point" : "comma";
      throw new InputError(
        `row ${row + 1}: the ${sign} in ${field.trim()} could mark decimals or thousands. Write ${field.trim().replace(/[.,]/, "")}, give it a fourth decimal, or say which the decimal mark is.`,
      );
    }
    return field;
  };
  return { rows: rows.map((fields, i) => fields.map((field, j) => settle(field, i, j))), marks };
}

/** The fields of one column, or for -1 of all that do not hold names. */
function* fieldsOf(rows: readonly string[][], names: ReadonlySet<number>, column: number): Generator<string> {
  for (const row of rows) {
    if (column >= 0) yield row[column];
    else yield* row.filter((_, j) => !names.has(j));
  }
}

import { InputError, KeelError } from "../errors";
import { isBlank, isBlankOrZero, type CellRange, type Reader, type Reading } from "./cells";

/** How blank cells reached us in a range: as blanks, as zeros, or with nothing to tell by. */
export type Blanks = "kept" | "zeroed" | "unknown";

function hasZeroAmongWords(rows: CellRange): boolean {
  const hasWords = (rows.at(0) ?? []).map((_, column) =>
    rows.some((row) => typeof row[column] === "string" && /^\p{L}/u.test(row[column])),
  );
  return rows.some((row) => row.some((cell, column) => cell === 0 && hasWords[column]));
}

/** A row of zeros, or a zero in a column of words, shows that blanks became zeros. */
export function blanksIn(rows: CellRange): Blanks {
  if (hasZeroAmongWords(rows)) return "zeroed";
  return rows.some((row) => row.some(isBlank)) ? "kept" : "unknown";
}

const isZeroRow = (row: CellRange[number]): boolean => row.length > 1 && row.every((cell) => cell === 0);

/** Whether any 0 of these rows may be a cell that was cleared. It takes surer signs than `blanksIn`, since it leads to errors. */
export function hasZerosForBlanks(rows: CellRange): boolean {
  if (!rows.some((row) => row.includes(0)) || rows.some((row) => row.includes(null))) return false;
  if (rows.some(isZeroRow)) return true;
  // A sheet's formula may give an empty text, but so does a file for every blank.
  if (rows.some((row) => row.includes(""))) return false;
  const isText = (cell: unknown): boolean =>
    typeof cell === "string" && /\p{L}/u.test(cell) && !/(bps?|pb|[kmn])\W*$/.test(cell);
  return rows[0].some((_, j) => rows.some((row) => row[j] === 0) && rows.some((row) => isText(row[j])));
}

/** The figures that a 0 is possible for, but that nobody means to leave out. */
const NEVER_BLANK = /^(strike|quote|vol|recovery|coupon|rate|hazard|pd|lgd)$/;

export function isDoubtfulZero(cell: unknown, { hasZerosForBlanks, allowExtreme }: Reading): boolean {
  return cell === 0 && hasZerosForBlanks === true && !allowExtreme;
}

export function doubtfulZero(key: string): InputError {
  const message = `${key} is 0, which is also how blanks arrive in this range. Enter it, or write 0bp if it is zero.`;
  return new InputError(message, { reason: "ambiguous", field: key });
}

/** Reads a function's argument. */
export function argument<T>(name: string, cell: unknown, reader: Reader<T>, reading: Reading = {}): T {
  if (isBlank(cell)) throw new InputError(`${name} is blank. Enter a value for it.`, { reason: "blank", field: name });
  try {
    return reader(cell, reading);
  } catch (error) {
    if (!(error instanceof KeelError)) throw error;
    throw new KeelError(error.code, `${name}: ${error.message}`, { ...error.details, field: name });
  }
}

/** Named cells: the columns of a table's row, or a set of options. */
export class Fields<K extends string> {
  constructor(
    readonly cell: (key: K) => unknown,
    readonly reading: Reading,
    readonly blanks: Blanks,
  ) {}

  required<T>(key: K, reader: Reader<T>): T {
    const cell = this.cell(key);
    const value = argument(key, cell, reader, this.reading);
    if (isDoubtfulZero(cell, this.reading) && NEVER_BLANK.test(key)) throw doubtfulZero(key);
    return value;
  }

  /** Reads a field that 0 cannot be a value of, so that 0 means blank. */
  optional<T>(key: K, reader: Reader<T>): T | undefined {
    return isBlankOrZero(this.cell(key)) ? undefined : this.required(key, reader);
  }

  /** Reads a field of which 0 is a value. */
  optionalOrZero<T>(key: K, reader: Reader<T>): T | undefined {
    return isBlank(this.cell(key)) ? undefined : this.required(key, reader);
  }
}

/** A calculator's options together with its named arguments, so that one reader serves it and a trade's columns. */
export function withArguments<K extends string, A extends object>(
  options: Fields<K>,
  args: A,
): Fields<K | (keyof A & string)> {
  return new Fields(
    (key) => (key in args ? args[key as keyof A] : options.cell(key as K)),
    options.reading,
    options.blanks,
  );
}

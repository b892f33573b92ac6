/**
 * Older desktop builds hand a blank cell over as 0. A table shows that only if it has other blanks, so what one range
 * has shown of this Excel is remembered, and applied to the ranges that show nothing.
 */
import type { CellRange } from "../cells/cells";
import { hasZerosForBlanks, type Blanks } from "../cells/fields";
import type { Parameter } from "../functions/catalogue";
import { describeHost } from "./host";

/** The arguments that are tables under a header, to which a blank row can be added without changing them. */
const TABLES = new Set(["trades", "proposed", "market", "quotes"]);

let known: Blanks | undefined;

const storageKey = (): string => `Keel.blanks ${describeHost().build}`;

/** How this build of Excel hands over blanks, as far as it has been seen. */
export function hostBlanks(): Blanks {
  if (known !== undefined) return known;
  try {
    const stored = localStorage.getItem(storageKey());
    known = stored === "kept" || stored === "zeroed" ? stored : "unknown";
  } catch {
    // A frame on the web may be denied storage.
    known = "unknown";
  }
  return known;
}

function learn(blanks: Blanks): void {
  if (blanks === hostBlanks()) return;
  known = blanks;
  try {
    localStorage.setItem(storageKey(), blanks);
  } catch {
    // It is then learnt again each time that Excel starts.
  }
}

function isRange(arg: unknown): arg is CellRange {
  return Array.isArray(arg) && arg.length > 1 && arg.every(Array.isArray);
}

/** The arguments, with a row of zeros under each table if this Excel gives zeros for blanks, as a longer range would have. */
export function withBlanksShown(parameters: readonly Parameter[], args: readonly unknown[]): readonly unknown[] {
  // Zeros may come of a user's own formulas, but one null proves that blanks are kept.
  if (hostBlanks() === "kept") return args;
  if (args.some((arg) => isRange(arg) && arg.some((row) => row.includes(null)))) {
    learn("kept");
    return args;
  }
  const isTable = (arg: unknown, i: number): arg is CellRange =>
    isRange(arg) && TABLES.has(parameters.at(i)?.name ?? "");
  if (args.filter(isTable).some((table) => hasZerosForBlanks(table.slice(1)))) learn("zeroed");
  if (hostBlanks() !== "zeroed") return args;
  return args.map((arg, i) => (isTable(arg, i) ? [...arg, arg[0].map(() => 0)] : arg));
}

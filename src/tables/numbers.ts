import { InputError } from "../errors";
import { readText, show } from "./cells";

/** Powers of ten. */
const UNITS: Readonly<Partial<Record<string, number>>> = { "%": -2, bp: -4, bps: -4, k: 3, m: 6, mm: 6, mn: 6, bn: 9 };
const NUMBER_TEXT = /^([+-]?)([\d.,]*\d[.,]?)(?:e([+-]?\d{1,3}))?(%|bps?|k|m[mn]?|bn)?$/;

export type DecimalMark = "." | ",";

export interface TypedNumber {
  readonly value: number;
  /** Whether it came with % or bp, which leaves no doubt about its scale. */
  readonly scaled: boolean;
}

/** Without spaces or apostrophes between groups of digits, and with a plain minus for an accountant's brackets. */
function tidy(text: string): string {
  return text
    .trim()
    .toLowerCase()
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))|\s+(?=[a-z%])|(?<=^[+−–-])\s+/g, "")
    .replace(/^[−–]/, "-")
    .replace(/^\((.*)\)$/, "-$1");
}

/** The decimal mark that a number's digits prove, if they do: 1,234 and 1.234 prove nothing. */
function provenMark(digits: string): DecimalMark | undefined {
  const marks = digits.match(/[.,]/g) ?? [];
  const last = marks.at(-1) as DecimalMark | undefined;
  if (marks.length > 1 && marks.every((mark) => mark === last)) return last === "." ? "," : ".";
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits) ? undefined : last;
}

function plainDigits(digits: string, mark: DecimalMark): string | undefined {
  const [whole, ...fractions] = digits.split(mark);
  const wellFormed =
    /^(\d*|[1-9]\d{0,2}([.,]\d{3})+)$/.test(whole) && fractions.length < 2 && /^\d*$/.test(fractions.join(""));
  return wellFormed ? `${whole.replace(/\D/g, "")}.${fractions.join("")}` : undefined;
}

/** The decimal mark that a cell proves its file to use. */
export function decimalMarkOf(text: string): DecimalMark | undefined {
  const digits = NUMBER_TEXT.exec(tidy(text))?.[2];
  const mark = digits === undefined ? undefined : provenMark(digits);
  return digits !== undefined && mark && plainDigits(digits, mark) !== undefined ? mark : undefined;
}

/** A number as people type it, or undefined. `mark` settles what the text alone cannot. */
export function parseNumber(text: string, mark?: DecimalMark): TypedNumber | undefined {
  const match = NUMBER_TEXT.exec(tidy(text));
  if (!match) return undefined;
  const [, sign, digits, exponent = "0", unit = ""] = match;
  let decimal = provenMark(digits) ?? mark;
  if (!decimal && digits.includes(",")) {
    if (unit !== "%" && !digits.endsWith(",000")) {
      throw new InputError(
        `${show(text)} could be ${digits.replace(",", "")} or ${digits.replace(",", ".")}. Enter it as a number.`,
      );
    }
    decimal = unit === "%" ? "," : ".";
  }
  const plain = plainDigits(digits, decimal ?? ".");
  const power = UNITS[unit] ?? 0;
  // Scaling in the exponent gives the double nearest to what was typed; dividing by 100 may not.
  return plain === undefined
    ? undefined
    : { value: Number(`${sign}${plain}e${Number(exponent) + power}`), scaled: power < 0 };
}

export function readTypedNumber(cell: unknown): TypedNumber {
  const typed = typeof cell === "number" ? { value: cell, scaled: false } : parseNumber(readText(cell));
  if (!typed || !Number.isFinite(typed.value)) throw new InputError(`${show(cell)} is not a number.`);
  return typed;
}

export function readNumber(cell: unknown): number {
  return readTypedNumber(cell).value;
}

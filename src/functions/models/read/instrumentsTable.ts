/** The instruments that a model prices, as a function's arguments or as a table's rows. Times are in years. */
import { isBlank, keyword, readText, show, type CellRange, type Reader, type Reading } from "../../../cells/cells";
import { choice } from "../../../cells/choices";
import { readPositiveTenor } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readNumber } from "../../../cells/numbers";
import { readPositive, readRate, readTime } from "../../../cells/quantities";
import { labelled, readTable } from "../../../cells/table";
import { at, InputError, type Source } from "../../../errors";
import type { ModelInstrument, OptionInstrument } from "../../../models/rates/instruments";
import { tenorYears } from "../../../time/tenor";

type Terms = Pick<OptionInstrument, "kind" | "sign">;

const MOST_PERIODS = 480;
const PERIODS = new Map(Object.entries({ annual: 1, semiannual: 0.5, quarterly: 0.25, monthly: 1 / 12 }));

/** A period in years, from a tenor, a word, or a number of periods a year. */
export function readPeriod(cell: unknown): number {
  const text = keyword(readText(cell));
  const period =
    PERIODS.get(text) ?? (/^\d+$/.test(readText(cell)) ? 1 / readNumber(cell) : tenorYears(readPositiveTenor(cell)));
  if (period >= 1 / 12 - 1e-9 && period <= 100) return period;
  throw new InputError(`${show(cell)} is not a frequency. Give a tenor of a month or more, such as 6M.`);
}

export function strikeReader(kind: Terms["kind"]): Reader<number | "atm"> {
  return (cell, reading) => {
    if (typeof cell === "string" && keyword(cell) === "atm") return "atm";
    if (kind !== "bondOption") return readRate(cell, reading);
    const strike = readPositive(cell);
    if (strike <= 5 || reading.allowExtreme) return strike;
    throw new InputError(
      `${show(cell)} is implausible for a bond that pays 1. For ${show(cell)} per 100, enter ${show(strike / 100)}.`,
    );
  };
}

export function checkedOption(option: OptionInstrument): OptionInstrument {
  const { kind, expiry, maturity, period } = option;
  if (maturity < expiry || (maturity === expiry && kind !== "bondOption"))
    throw new InputError(
      `It matures after ${show(maturity)} years, which is not after its ${kind === "cap" ? "start" : "expiry"}, ${show(expiry)}. Both are in years from today.`,
    );
  if (kind !== "bondOption")
    refuseAbove(
      MOST_PERIODS,
      Math.round((maturity - expiry) / period),
      `The ${kind}`,
      "periods",
      "Use a longer frequency.",
    );
  return option;
}

const TERMS = {
  bond: "bond",
  zero: "bond",
  call: { kind: "bondOption", sign: 1 },
  put: { kind: "bondOption", sign: -1 },
  cap: { kind: "cap", sign: 1 },
  floor: { kind: "cap", sign: -1 },
  caplet: { kind: "cap", sign: 1, isSingle: true },
  floorlet: { kind: "cap", sign: -1, isSingle: true },
  payer: { kind: "swaption", sign: 1 },
  receiver: { kind: "swaption", sign: -1 },
} as const;
const readTerms = choice<"bond" | (Terms & { isSingle?: true })>(TERMS, { discount: "bond", swaption: TERMS.payer });

const COLUMNS = ["id", "expiry", "maturity", "tenor", "strike", "frequency"] as const;
type Column = (typeof COLUMNS)[number] | "instrument";

export interface InstrumentRow<K extends string = never> {
  readonly source: Source;
  /** The instrument's id, or its terms in words. */
  readonly label: string;
  readonly instrument: ModelInstrument;
  readonly fields: Fields<Column | K>;
}

function readInstrument(fields: Fields<Column>, usualPeriod: number): ModelInstrument {
  const terms = fields.required("instrument", readTerms);
  const expiry = terms === "bond" ? 0 : fields.required("expiry", readTime);
  const end = fields.optional("maturity", readTime);
  const tenor = fields.optional("tenor", readTime);
  if ((end === undefined) === (tenor === undefined))
    throw new InputError("give either a maturity, in years from today, or a tenor, in years from the expiry.");
  const maturity = end ?? expiry + (tenor ?? 0);
  if (terms === "bond") return { kind: "bond", maturity };
  if (fields.cell("strike") === 0 && fields.blanks === "zeroed")
    throw new InputError("its strike is 0, which is also how a blank arrives. Write atm, or 0% as text.");
  const { kind, sign, isSingle } = terms;
  const strike = fields.optionalOrZero("strike", strikeReader(kind)) ?? "atm";
  const period = isSingle ? maturity - expiry : (fields.optional("frequency", readPeriod) ?? usualPeriod);
  return checkedOption({ kind, sign, expiry, maturity, strike, period });
}

function describe(instrument: ModelInstrument, word: string): string {
  const short = (value: number | string): string =>
    typeof value === "string" ? value : String(Number(value.toPrecision(6)));
  if (instrument.kind === "bond") return `${word} ${short(instrument.maturity)}`;
  return `${word} ${short(instrument.expiry)} to ${short(instrument.maturity)} at ${short(instrument.strike)}`;
}

export function readInstruments<const K extends string = never>(
  range: CellRange,
  shape: { name: string; most: number; period?: number; columns?: readonly K[] },
  reading: Reading,
): InstrumentRow<K>[] {
  const { name, most, period = 1, columns = [] } = shape;
  const rows = readTable<Column | K>(
    range,
    { name, required: ["instrument"], optional: [...COLUMNS, ...columns] },
    reading,
  );
  if (rows.length === 0) throw new InputError(`${name} has a header but no rows. Add a row for each instrument.`);
  refuseAbove(most, rows.length, name, "rows", "Use fewer instruments.");
  return rows.map((row) => {
    const source = labelled(row, "instrument");
    const { fields } = row;
    return at(source, () => {
      const instrument = readInstrument(fields, period);
      const id = fields.cell("id");
      const label =
        isBlank(id) || id === 0
          ? describe(instrument, fields.required("instrument", readText))
          : fields.required("id", readText);
      return { source, label, instrument, fields };
    });
  });
}

/** The rows of a market table: what each is about, and the calendars and indices that some of them define. */
import { at, InputError } from "../../errors";
import { CREDIT_INSTRUMENTS } from "../../market/creditCurve";
import { INDICES, type RateIndex } from "../../market/indices";
import { groupBy } from "../../math/arrays";
import { makeCalendar, type Calendar } from "../../time/calendar";
import { HOLIDAY_RULES, type CalendarName } from "../../time/holidays";
import { keyword, nameKey, readText, type Range, type Reading } from "../cells";
import { oneOf } from "../choices";
import { isPair, withAddedHolidays } from "../conventions";
import { readDate } from "../dates";
import { Fields } from "../fields";
import { labelled, readTable } from "../table";
import { readIndexDefinition } from "./indexDefinition";
import { QUOTE_EXTRAS, QUOTED_RATES, RATE_INSTRUMENTS, RATE_SYNONYMS, type QuoteRow } from "./quoteRows";
import { inDecimals } from "./quoteUnits";

/** What the name of a row must be, by its instrument. A `basis` may also belong to a currency pair, and a `correlation` to a pool. */
const INSTRUMENTS = {
  index: [...RATE_INSTRUMENTS, "define"],
  pair: ["spot", "points", "vol", "basket"],
  currency: ["swaption", "cap", "blackSwaption", "blackCap", "shift"],
  model: ["meanReversion", "sigma"],
  party: [...CREDIT_INSTRUMENTS, "rating", "recovery"],
  factors: ["correlation"],
  calendar: ["holiday"],
  share: ["share", "shareVol", "dividend"],
  pool: ["member", "names", "defaulted", "baseCorrelation"],
  station: ["hddMean", "hddDeviation", "cddMean", "cddDeviation"],
} as const;

export type Subject = keyof typeof INSTRUMENTS;
export type Instrument = (typeof INSTRUMENTS)[Subject][number];

export const readInstrument = oneOf<Instrument>(Object.values(INSTRUMENTS).flat(), {
  ...RATE_SYNONYMS,
  sharePrice: "share",
  equity: "share",
  stock: "share",
  equityVol: "shareVol",
  shareVolatility: "shareVol",
  dividendYield: "dividend",
  constituent: "member",
  baseCorr: "baseCorrelation",
});

/** The subjects whose names are the user's own, in which punctuation counts. */
const OWN_NAMES: readonly Subject[] = ["party", "model", "share", "pool", "station"];

/** Whether an instrument, given as a keyword, is one that no index has. */
export function isOfOtherSubject(instrument: string): boolean {
  return Object.entries(INSTRUMENTS).some(
    ([subject, known]) => subject !== "index" && known.some((each) => keyword(each) === instrument),
  );
}

export interface MarketRow extends QuoteRow {
  readonly position: number;
  readonly name: string;
  readonly instrument: Instrument;
  readonly subject: Subject;
  /** Shared by the rows that are read together. */
  readonly group: string;
}

export function groupOf(subject: Subject, name: string): string {
  if (subject === "factors") return subject;
  return `${subject} ${OWN_NAMES.includes(subject) ? nameKey(name) : keyword(name)}`;
}

function subjectOf(instrument: Instrument, name: string, pools: ReadonlySet<string>): Subject {
  if (instrument === "basis" && isPair(name)) return "pair";
  if (instrument === "correlation" && pools.has(nameKey(name))) return "pool";
  const subject =
    (Object.keys(INSTRUMENTS) as Subject[]).find((each) => INSTRUMENTS[each].some((known) => known === instrument)) ??
    "index";
  const example =
    (subject === "pair" && !isPair(name) && "a currency pair, such as EURUSD") ||
    (subject === "currency" && !/^[a-z]{3}$/i.test(name) && "a currency, such as EUR") ||
    (subject === "factors" && name.split("~").length !== 2 && "two factors, such as EUR~EURUSD");
  const otherwise =
    (subject === "factors" && " A pool's needs member or names rows under the same name.") ||
    (instrument === "spot" && " A share's price goes on a share row.") ||
    (instrument === "vol" && " A share's volatility goes on a shareVol row.") ||
    "";
  if (example) throw new InputError(`the name of a ${instrument} row is ${example}.${otherwise}`);
  return subject;
}

export interface MarketRows {
  readonly rows: readonly MarketRow[];
  /** With the market's calendars and indices, for tables that refer to them. */
  readonly reading: Reading & { readonly indices: readonly RateIndex[] };
}

export function readMarketRows(range: Range, given: Reading): MarketRows {
  const shape = { name: "market", required: ["name", "instrument", "tenor", "quote"], optional: QUOTE_EXTRAS } as const;
  const named = readTable(range, { ...shape, rates: QUOTED_RATES }, given).map((row, position) => {
    const source = labelled(row, "name", "instrument", "tenor");
    return at(source, () => {
      const name = row.fields.optional("name", readText);
      if (name === undefined) throw new InputError("name is blank. Repeat the name on every row.");
      const instrument = row.fields.required("instrument", readInstrument);
      return { source, fields: row.fields, position, name, instrument };
    });
  });
  const pools = new Set(
    named
      .filter(({ instrument }) => instrument === "member" || instrument === "names")
      .map(({ name }) => nameKey(name)),
  );
  const rows = inDecimals(
    named.map(({ source, fields, position, name, instrument }): MarketRow => {
      const subject = at(source, () => subjectOf(instrument, name, pools));
      return { source, fields, position, name, instrument, subject, group: groupOf(subject, name) };
    }),
  );
  const calendars = definedCalendars(rows);
  const defined = { calendars, indices: definedIndices(rows, { ...given, calendars }) };
  return {
    reading: { ...given, ...defined },
    rows: rows.map(({ fields, ...row }) => ({
      ...row,
      fields: new Fields(fields.cell, { ...fields.reading, ...defined }, fields.blanks),
    })),
  };
}

function byName(rows: readonly MarketRow[], instrument: Instrument): MarketRow[][] {
  return [
    ...groupBy(
      rows.filter((row) => row.instrument === instrument),
      ({ group }) => group,
    ).values(),
  ];
}

/** Holidays under a built-in calendar's name add to it. */
function definedCalendars(rows: readonly MarketRow[]): Map<string, Calendar> {
  return new Map(
    byName(rows, "holiday").map((own) => {
      const name = keyword(own[0].name);
      const markets = (Object.keys(HOLIDAY_RULES) as CalendarName[]).filter((market) => keyword(market) === name);
      return [
        name,
        makeCalendar(
          markets,
          own.map(({ source, fields }) => at(source, () => fields.required("tenor", readDate))),
        ),
      ];
    }),
  );
}

function definedIndices(rows: readonly MarketRow[], reading: Reading): readonly RateIndex[] {
  const definitions = byName(rows, "define");
  if (definitions.length === 0 && reading.calendars?.size === 0) return INDICES;
  const builtIn = INDICES.map((index) => ({
    ...index,
    calendar: withAddedHolidays(index.calendar, reading),
    conventions: { ...index.conventions, calendar: withAddedHolidays(index.conventions.calendar, reading) },
  }));
  const defined = definitions.map((own) => {
    const terms = own.map(({ fields }) => [fields.cell("tenor"), fields.cell("quote")]);
    return at(own[0].source, () =>
      readIndexDefinition([["name", own[0].name], ...terms], { ...reading, indices: builtIn }),
    );
  });
  return [...new Map([...builtIn, ...defined].map((index) => [index.name, index])).values()];
}

/** The number that an instrument has one of among `rows`. */
export function single<T>(
  rows: readonly MarketRow[],
  instrument: Instrument,
  reader: (cell: unknown, reading: Reading) => T,
): T | undefined {
  const own = rows.filter((row) => row.instrument === instrument);
  const values = own.map(({ source, fields }) => at(source, () => fields.required("quote", reader)));
  const other = values.findIndex((value) => value !== values[0]);
  if (other > 0) throw new InputError(`${own[0].source} and ${own[other].source} give different values. Keep one.`);
  return values.at(0);
}

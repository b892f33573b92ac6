/** The rows of a market table: what each is about, and the calendars and indices that some of them define. */
import { isBlankOrZero, keyword, readText, type CellRange, type Reading } from "../../../cells/cells";
import { withSign } from "../../../cells/columns";
import { bareNumber } from "../../../cells/columnUnits";
import { isPair, withAddedHolidays } from "../../../cells/conventions";
import { readDate } from "../../../cells/dates";
import { Fields } from "../../../cells/fields";
import { indexName } from "../../../cells/indexNames";
import { labelled, type Row } from "../../../cells/table";
import {
  at,
  attempt,
  clashOf,
  InputError,
  isFailure,
  readAll,
  unlessRefused,
  type Failure,
  type Location,
} from "../../../errors";
import { CREDIT_INSTRUMENTS } from "../../../market/creditCurve";
import { INDICES, type RateIndex } from "../../../market/indices";
import { groupBy } from "../../../math/arrays";
import { nameKey } from "../../../names";
import { makeCalendar, type Calendar } from "../../../time/calendar";
import { HOLIDAY_RULES, type CalendarName } from "../../../time/holidays";
import { readIndexDefinition } from "./indexDefinition";
import { INSTRUMENTS, readInstrument, type Instrument, type Subject } from "./instruments";
import { readMarketSheet } from "./layout/marketSheet";
import type { Defaults } from "./layout/subjects";
import { MARKET_SHAPE, type MarketColumn, type MarketRow } from "./marketShape";
import { inDecimals } from "./quoteUnits";

/** The subjects whose names are the user's own, in which punctuation counts. */
const OWN_NAMES: readonly Subject[] = ["party", "model", "share", "pool", "station"];

/** Whether an instrument, given as a keyword, is one that no index has. */
export function isOfOtherSubject(instrument: string): boolean {
  return Object.entries(INSTRUMENTS).some(
    ([subject, known]) => subject !== "index" && known.some((each) => keyword(each) === instrument),
  );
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
  if (example) throw new InputError(`the name of a ${instrument} row is ${example}.${otherwise}`, { field: "name" });
  return subject;
}

export interface MarketRows {
  readonly rows: readonly MarketRow[];
  /** The reading, with the market's calendars and indices, for tables that refer to them. */
  readonly reading: Reading & { readonly indices: readonly RateIndex[] };
}

export interface MarketReading {
  /** The defaults are for blocks of quotes that do not say what they are. */
  readonly defaults?: Defaults;
  readonly onFailure?: (failure: Failure) => void;
}

type NamedRow = Row<MarketColumn> & Pick<MarketRow, "name" | "instrument">;

function named({ source, fields }: Row<MarketColumn>): NamedRow {
  const name = fields.optional("name", readText);
  if (name === undefined)
    throw new InputError("name is blank. Repeat the name on every row.", { reason: "blank", field: "name" });
  return { source, fields, name, instrument: fields.required("instrument", readInstrument) };
}

/** A recovery beside a name's quotes is a row of its own, once for each value that it has. */
function recoveryRows(rows: readonly NamedRow[]): NamedRow[] {
  const isCredit = ({ instrument }: NamedRow): boolean => CREDIT_INSTRUMENTS.some((each) => each === instrument);
  const given = rows.filter((row) => isCredit(row) && !isBlankOrZero(unlessRefused(() => row.fields.cell("recovery"))));
  const distinct = groupBy(given, ({ name, fields }) => JSON.stringify([name, fields.cell("recovery")]));
  return [...distinct.values()].map(([{ name, source, fields }]) => {
    const { label, locate } = source;
    const recovery = fields.cell("recovery");
    const quote = (bareNumber(recovery) ?? 0) > 1 ? withSign(recovery, "%") : recovery;
    const cells: Partial<Record<MarketColumn, unknown>> = { name, instrument: "recovery", quote };
    return {
      name,
      instrument: "recovery",
      source: { label, locate: locate && ((): Location => locate("recovery")) },
      fields: new Fields((key) => cells[key], fields.reading, fields.blanks),
    };
  });
}

/** A failure of one row stops them all, unless `onFailure` takes it. */
export function readMarketRows(
  range: CellRange,
  given: Reading,
  { defaults, onFailure }: MarketReading = {},
): MarketRows {
  const each = <I extends Row<MarketColumn>, T>(items: readonly I[], read: (item: I) => T): T[] => {
    if (!onFailure) return readAll(items, "rows", ({ source }) => source, read);
    const outcomes = items.map((item) => attempt(item.source, () => read(item)));
    outcomes.filter(isFailure).forEach(onFailure);
    return outcomes.filter((outcome): outcome is T => !isFailure(outcome));
  };
  const laidOut = readMarketSheet(range, MARKET_SHAPE, given, defaults);
  const own = each(
    laidOut.map((row) => ({ source: labelled(row, "name", "instrument", "tenor"), fields: row.fields })),
    named,
  );
  const all = [...own, ...recoveryRows(own)];
  const namesOf = (...instruments: Instrument[]): Set<string> =>
    new Set(all.filter(({ instrument }) => instruments.includes(instrument)).map(({ name }) => nameKey(name)));
  const pools = namesOf("member", "names");
  const definedNames = new Set([...namesOf("define")].map(keyword));
  const placed = each(all, ({ source, fields, name: written, instrument }) => {
    const subject = subjectOf(instrument, written, pools);
    const isOtherName = subject === "index" && !definedNames.has(keyword(written));
    const builtIn = isOtherName ? indexName(written) : undefined;
    const name = builtIn === undefined || keyword(builtIn) === keyword(written) ? written : builtIn;
    return { source, fields, name, instrument, subject, group: groupOf(subject, name) };
  });
  const rows = inDecimals(placed.map((row, position): MarketRow => ({ ...row, position })));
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
  if (other > 0) throw clashOf(own[0].source, own[other].source, "give different values. Keep one.");
  return values.at(0);
}

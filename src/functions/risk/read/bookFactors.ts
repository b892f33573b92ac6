/** A book's risk factors, their histories, and an account of everything that does not take part. */
import { keyword, show, type CellRange, type Reading, type ResultCell } from "../../../cells/cells";
import { didYouMean, isNearMiss } from "../../../cells/choices";
import { at, InputError, sourceAt, UnavailableError } from "../../../errors";
import { RISK_CLASSES, type RiskClass, type RiskFactor } from "../../../market/riskClasses";
import { listOf } from "../../../names";
import type { FactorHistory } from "../../../risk/bookVar";
import { commonChanges, movesOver, type Changes, type Levels } from "../../../risk/changes";
import { shockedQuote, unboundedQuote, type Shock, type ShockedQuote } from "../../../risk/shocks";
import type { Day } from "../../../time/day";
import { readHistory, type Series } from "../../market/read/history";
import type { MarketRow } from "../../market/read/marketShape";
import { isMovable, movableQuote, namePattern, ROW_COLUMNS } from "../../market/read/quoteMoves";
import { quoteReader } from "../../market/read/quoteUnits";
import { riskFactorOf } from "../../market/read/riskFactors";
import { fullHeading, headingReader, matchHeadings, splitUnit } from "./headings";
import { checkSeries, isFraction } from "./seriesChecks";
import type { ScenarioOptions } from "./varOptions";
import { emptyDays, realZeros } from "./zeros";

/** A row of the VAR.FACTORS table: a risk factor, or a column of the history that is none. */
export interface FactorNote {
  /** The label, as a warning names it. */
  readonly label: string;
  readonly status: "shocked" | "no history" | "flat" | "unmatched" | "unused";
  readonly name?: ResultCell;
  readonly instrument?: ResultCell;
  readonly tenor?: ResultCell;
  readonly class?: RiskClass;
  readonly shock?: Shock;
  readonly column?: string;
  readonly missingDays?: number;
  readonly note: string;
}

export interface BookFactors extends FactorHistory {
  readonly changes: Changes;
  readonly notes: readonly FactorNote[];
}

type Meanings = ReturnType<typeof headingReader>;

function factorOf(row: MarketRow): RiskFactor {
  const factor = riskFactorOf(row);
  if (!factor) throw new Error(`${row.source.label} was taken for a risk factor`);
  return factor;
}

/** The rows that an item of the option `absolute` or `relative` lists, and how narrowly: by class, name or heading. */
function listed(item: string, rows: readonly MarketRow[], meanings: Meanings): [MarketRow[], number] {
  const riskClass = RISK_CLASSES.find((each) => keyword(item) === each);
  if (riskClass) return [rows.filter((row) => factorOf(row).riskClass === riskClass), 1];
  const matches = namePattern(item);
  const named = rows.filter(({ name }) => matches(name));
  if (named.length > 0) return [named, item.endsWith("*") ? 2 : 3];
  const quotes = meanings(item);
  if (quotes.length > 0) return [quotes.flat(), quotes.length > 1 ? 4 : 5];
  const guess = didYouMean(item, [...RISK_CLASSES, ...rows.map(({ name }) => name)]);
  throw new InputError(`${show(item)} is not a risk class, a name of the market or a heading.${guess}`);
}

/** The narrowest choice wins. */
function shockChooser(
  rows: readonly MarketRow[],
  meanings: Meanings,
  options: ScenarioOptions,
): (row: MarketRow) => Shock {
  const chosen = new Map<MarketRow, { shock: Shock; rank: number }>();
  for (const shock of ["absolute", "relative"] as const) {
    for (const item of options[shock]) {
      const [own, rank] = at(shock, () => listed(item, rows, meanings));
      for (const row of own) {
        const rival = chosen.get(row);
        if (rival?.rank === rank && rival.shock !== shock)
          throw new InputError(`options: ${show(item)} is both absolute and relative. Keep one.`);
        if (!rival || rank > rival.rank) chosen.set(row, { shock, rank });
      }
    }
  }
  return (row) => chosen.get(row)?.shock ?? options.shock ?? factorOf(row).shock;
}

interface Column extends Levels {
  readonly row: MarketRow;
  readonly factor: ShockedQuote & RiskFactor;
  readonly isScaled: boolean;
  /** How many of its zeros are taken as values, and how many as blanks. */
  readonly zeros: readonly [number, number];
}

function readColumn(
  given: Series,
  row: MarketRow,
  shock: Shock,
  empty: ReadonlySet<Day>,
  options: ScenarioOptions,
): Column {
  const { heading } = given;
  const stated = splitUnit(heading).unit;
  const unit = stated ?? options.unit ?? "decimal";
  if (!isFraction(row.instrument) && stated !== undefined && stated !== "decimal")
    throw new InputError(`history: ${show(heading)} is not a rate. Give its levels, in the units of the market table.`);
  const { position, quote } = movableQuote(row);
  const common = { heading, row, factor: { ...factorOf(row), position, quote, shock }, isScaled: unit !== "decimal" };
  // A ratio is the same in any units, and has no use for a zero.
  if (shock === "relative")
    return {
      ...common,
      values: new Map([...given.values].filter(([, value]) => value !== 0)),
      zeros: [0, given.zeros.size],
    };

  const reader = quoteReader(row);
  const series = given.as((cell, reading) => reader(cell, { ...reading, unit }));
  let zeros: number[] = [];
  if (options.zeros === "value") zeros = [...series.zeros];
  else if (options.zeros !== "blank") zeros = realZeros(series, empty);
  const values = new Map(series.values);
  for (const date of zeros) values.set(date, 0);
  return { ...common, values, zeros: [zeros.length, series.zeros.size - zeros.length] };
}

function describe(row: MarketRow): Pick<FactorNote, "label" | "name" | "instrument" | "tenor" | "class"> {
  const { name, instrument, tenor } = ROW_COLUMNS;
  const cells = { name: name(row), instrument: instrument(row), tenor: tenor(row) };
  return { ...cells, label: fullHeading(row), class: factorOf(row).riskClass };
}

function columnNote(
  { row, heading, factor, zeros }: Column,
  moves: readonly number[],
  missingDays: number,
): FactorNote {
  const isFlat = moves.every((move) => move === 0);
  const bounded = moves.filter((move) => shockedQuote(factor, move) !== unboundedQuote(factor, move)).length;
  const remarks = [
    isFlat && "Its history never moves, so it is held still.",
    zeros[0] > 0 && `Zeros read as values: ${zeros[0]}.`,
    zeros[1] > 0 && `Zeros read as blanks: ${zeros[1]}.`,
    bounded > 0 && `Changes cut short at the quote's bounds: ${bounded}.`,
  ];
  const note = remarks.filter(Boolean).join(" ");
  return {
    ...describe(row),
    status: isFlat ? "flat" : "shocked",
    shock: factor.shock,
    column: heading,
    missingDays,
    note,
  };
}

/** Looking for what a stray heading meant takes time, and helps only while there are few. */
const MOST_GUESSES = 200;

function strayNote(heading: string, rows: readonly MarketRow[], held: readonly MarketRow[]): FactorNote {
  const common = { label: heading, column: heading };
  if (rows.length > 0)
    return {
      ...(rows.length === 1 && describe(rows[0])),
      ...common,
      status: "unused",
      note: "The book does not depend on it.",
    };
  const short = (row: MarketRow): string => fullHeading(row).replace(` ${row.instrument}`, "");
  const meant = held.slice(0, MOST_GUESSES).find((row) => isNearMiss(heading, short(row)));
  const note = `It fits no quote of the market.${meant ? ` Did you mean ${fullHeading(meant)}?` : ""}`;
  return { ...common, status: "unmatched", note };
}

/** `isRead` tells the rows that the book's value rests on. Only their columns decide which dates are dropped. */
export function bookFactors(
  market: readonly MarketRow[],
  isRead: (row: MarketRow) => boolean,
  range: CellRange,
  options: ScenarioOptions,
  reading: Reading,
): BookFactors {
  const history = readHistory(range, reading);
  const movable = market.filter(isMovable);
  const meanings = headingReader(movable, reading);
  const headings = history.series.map(({ heading }) => heading);
  const matched = matchHeadings(headings, meanings, isRead);
  const shockOf = shockChooser(movable, meanings, options);
  const empty = emptyDays(
    history.dates,
    history.series.filter((_, j) => matched[j].some(isRead)),
  );
  const columns = history.series
    .flatMap((series, j) =>
      matched[j].filter(isRead).map((row) => readColumn(series, row, shockOf(row), empty, options)),
    )
    .filter(({ values }) => values.size > 0)
    .sort((a, b) => a.row.position - b.row.position);
  const moved = new Set(columns.map(({ row }) => row));
  const held = movable.filter((row) => isRead(row) && !moved.has(row));
  if (columns.length === 0) throw nothingMoves(held);

  const changes = commonChanges(history.dates, columns, options);
  const { starts, ends } = changes;
  const moves = columns.map(({ heading, row, factor, isScaled, values }) => {
    const observed = {
      asOf: row.fields.reading.asOf,
      instrument: row.instrument,
      factor,
      isScaled,
      values,
      starts,
      ends,
    };
    at(sourceAt({ argument: "history", heading }, `history column ${show(heading)}`), () =>
      checkSeries(observed, reading.allowExtreme),
    );
    return movesOver(changes, { heading, values }, factor.shock);
  });
  const heldNote = (row: MarketRow): FactorNote => ({
    ...describe(row),
    status: "no history",
    note: "It is held at today's quote.",
  });
  return {
    factors: columns.map(({ factor }) => factor),
    days: ends.map((_, i) => Float64Array.from(moves, (own) => own[i])),
    changes,
    notes: [
      ...held.map(heldNote),
      ...columns.map((column, j) => columnNote(column, moves[j], changes.missing[j])),
      ...headings.flatMap((heading, j) => (matched[j].some(isRead) ? [] : strayNote(heading, matched[j], held))),
    ],
  };
}

function nothingMoves(held: readonly MarketRow[]): Error {
  if (held.length === 0)
    return new UnavailableError("The book depends on no quote of the market: its trades have expired.");
  const examples = held.slice(0, 3).map((row) => `"${fullHeading(row)}"`);
  return new UnavailableError(
    `history has no values for any of the book's ${held.length} risk factors. Head each column with a name and a tenor, or in full, such as ${listOf(examples)}.`,
  );
}

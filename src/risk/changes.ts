/** The daily changes of several series, on the dates that they all have. */
import { UnavailableError } from "../errors";
import { greatest } from "../math/arrays";
import { someOf } from "../names";
import { isoDate, type Day } from "../time/day";
import { addTenor, formatTenor, type Tenor } from "../time/tenor";
import { moveBetween, type Shock } from "./shocks";

/** The part of a history to use. */
export interface Span {
  readonly start?: Day;
  readonly end?: Day;
  /** The latest changes between those dates. */
  readonly window?: number | Tenor;
}

export interface Levels {
  readonly heading: string;
  readonly values: ReadonlyMap<Day, number>;
}

export interface Dropped {
  readonly date: Day;
  readonly reason: string;
}

export interface Changes {
  /** Change i runs from `starts[i]` to `ends[i]`, oldest first. */
  readonly starts: readonly Day[];
  readonly ends: readonly Day[];
  /** The dates that were dropped, within the period asked for. */
  readonly dropped: readonly Dropped[];
  /** For each series, how many of those dates it lacks. */
  readonly missing: readonly number[];
}

/** A history may fall so many days short of a window in months, for holidays. */
const SLACK = 7;

function inWindow(steps: readonly (readonly [Day, Day])[], window: Span["window"]): readonly (readonly [Day, Day])[] {
  if (window === undefined) return steps;
  const tooLong = (asked: string): Error =>
    new UnavailableError(
      `window is ${asked}, but the history gives only ${steps.length} changes, from ${isoDate(steps[0][0])}. Shorten it, or add history.`,
    );
  if (typeof window === "number") {
    if (window > steps.length) throw tooLong(String(window));
    return steps.slice(-window);
  }
  const first = addTenor(steps[steps.length - 1][1], window, -1);
  if (steps[0][0] > first + SLACK) throw tooLong(formatTenor(window));
  return steps.filter(([start], i) => start >= first || i === steps.length - 1);
}

/** A date that any series lacks is dropped for all, so the next change spans it. Nothing is filled in. */
export function commonChanges(
  dates: readonly Day[],
  series: readonly Levels[],
  { start = -Infinity, end = Infinity, window, maxGap = Infinity }: Span & { readonly maxGap?: number },
): Changes {
  const asked = dates.filter((date) => date >= start && date <= end);
  const isCommon = asked.map((date) => series.every(({ values }) => values.has(date)));
  const common = asked.filter((_, i) => isCommon[i]);
  const steps = common.slice(1).map((date, i) => [common[i], date] as const);
  const isShort = ([from, to]: readonly [Day, Day]): boolean => to - from <= maxGap;
  if (!steps.some(isShort)) throw noChanges(dates, asked, series, steps.length > 0);
  const kept = inWindow(steps.filter(isShort), window);

  const first = window === undefined ? start : kept[0][0];
  const lacking = asked.filter((date, i) => !isCommon[i] && date >= first);
  const without = (date: Day): string[] =>
    series.filter(({ values }) => !values.has(date)).map(({ heading }) => heading);
  const dropped = [
    ...lacking.map((date) => ({ date, reason: `No value for ${someOf(without(date))}.` })),
    ...steps
      .filter((step) => !isShort(step) && step[0] >= first)
      .map(([from, date]) => ({ date, reason: `The change from ${isoDate(from)} spans more days than maxGap.` })),
  ];
  return {
    starts: kept.map(([from]) => from),
    ends: kept.map(([, to]) => to),
    dropped: dropped.sort((a, b) => a.date - b.date),
    missing: series.map(({ values }) => lacking.filter((date) => !values.has(date)).length),
  };
}

function noChanges(dates: readonly Day[], asked: readonly Day[], series: readonly Levels[], gaps: boolean): Error {
  if (gaps) return new UnavailableError("Every change in the history spans more days than maxGap. Raise it.");
  if (dates.length < 2) return new UnavailableError("history needs at least two dates. Extend the range over them.");
  if (asked.length < 2)
    return new UnavailableError(
      `history runs from ${isoDate(dates[0])} to ${isoDate(dates[dates.length - 1])}, and has no changes between start and end. Check both.`,
    );
  const counts = series.map(({ values }) => asked.filter((date) => values.has(date)).length);
  const fewest = counts.indexOf(-greatest(counts, (count) => -count));
  return new UnavailableError(
    `history has no two dates with a value in every column that is used: ${series[fewest].heading} has ${counts[fewest]} of ${asked.length}. Fill that column, or leave it out.`,
  );
}

/** A series' move over each of the changes. */
export function movesOver({ starts, ends }: Changes, { values }: Levels, shock: Shock): number[] {
  return ends.map((end, i) => moveBetween(values.get(starts[i]) ?? NaN, values.get(end) ?? NaN, shock));
}

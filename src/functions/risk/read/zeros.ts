/** Which zeros of a history are values, and which are blanks. */
import { greatest } from "../../../math/arrays";
import type { Day } from "../../../time/day";
import type { Series } from "../../market/read/history";

/** A longer run of zeros at either end of a series is the time before it began, or after it ended. */
const LONGEST_EDGE = 5;

/** The days on which several series are all 0 or blank: holidays, whatever the series could be. */
export function emptyDays(dates: readonly Day[], series: readonly Series[]): Set<Day> {
  return new Set(series.length > 1 ? dates.filter((date) => series.every(({ values }) => !values.has(date))) : []);
}

/**
 * Excel may hand a blank cell over as 0, and a rate can be 0. Zeros are taken to be real where the series gets to them,
 * and away again, by no larger a step than it takes elsewhere.
 */
export function realZeros({ values, zeros }: Series, empty: ReadonlySet<Day>): Day[] {
  if (zeros.size === 0 || values.size === 0) return [];
  const days = [...values.keys(), ...[...zeros].filter((date) => !empty.has(date))].sort((a, b) => a - b);
  const levels = days.map((date) => values.get(date) ?? 0);
  const known = levels.filter((level) => level !== 0);
  const reach = (1 + 1e-9) * greatest(known.keys(), (i) => Math.abs(known[i] - known[Math.max(i - 1, 0)]));
  const real: Day[] = [];
  let from = levels.indexOf(0);
  while (from >= 0) {
    let to = from;
    while (levels[to] === 0) to++;
    const sides = [from - 1, to].filter((i) => i >= 0 && i < levels.length);
    if (sides.every((i) => Math.abs(levels[i]) <= reach) && (sides.length === 2 || to - from <= LONGEST_EDGE))
      for (let i = from; i < to; i++) real.push(days[i]);
    from = levels.indexOf(0, to);
  }
  return real;
}

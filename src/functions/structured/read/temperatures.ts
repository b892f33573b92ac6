/** Degree-day indices from a dated table of temperatures. */
import { keyword, show, tableOf, type CellRange, type Reading, type ResultTable } from "../../../cells/cells";
import { choice, oneOf } from "../../../cells/choices";
import { readDate } from "../../../cells/dates";
import { argument, type Fields } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { InputError, UnavailableError } from "../../../errors";
import { greatest } from "../../../math/arrays";
import { degreeDays } from "../../../pricers/degreeDays";
import type { DegreeDayKind } from "../../../products/degreeDays";
import { addMonths, civil, daysInMonth, isoDate, type Day } from "../../../time/day";
import { readHistory, type Series } from "../../market/read/history";
import { readKeyed } from "./arguments";

const SCALES = {
  fahrenheit: { base: 65, range: [-130, 140], leap: 25 },
  celsius: { base: 18, range: [-90, 60], leap: 14 },
} as const;
type Scale = keyof typeof SCALES;

const readScale = choice<Scale>({ F: "fahrenheit", C: "celsius" }, { fahrenheit: "fahrenheit", celsius: "celsius" });
const readKind = oneOf<DegreeDayKind>(["hdd", "cdd"], { heating: "hdd", cooling: "cdd" });

/** A day's mean is halfway between its least and its highest, or else is given. */
function temperatureColumns(range: CellRange, reading: Reading): { dates: readonly Day[]; columns: Series[] } {
  const { dates, series } = readHistory(range, reading, "temperatures");
  const headed = (pattern: RegExp): Series[] => series.filter(({ heading }) => pattern.test(keyword(heading)));
  const [lows, highs, means] = [
    /^(t|temp|temperature|daily)?(min|low)|^tn$/,
    /^(t|temp|temperature|daily)?(max|high)|^tx$/,
    /^(t|temp|temperature|daily)?(avg|average|mean)|^(temp|temperature)[cf]?$|^tg$/,
  ].map(headed);
  if (lows.length === 1 && highs.length === 1) return { dates, columns: [lows[0], highs[0]] };
  if (means.length === 1) return { dates, columns: means };
  if (series.length === 1 && lows.length + highs.length === 0) return { dates, columns: [...series] };
  throw new InputError("temperatures needs a column of dates, with one min and one max column, or one mean column.");
}

function likelyScale(base: number | undefined, hottest: number): "fahrenheit" | "celsius" | undefined {
  if (base !== undefined) return base > 40 ? "fahrenheit" : "celsius";
  return hottest > 55 ? "fahrenheit" : undefined;
}

function scaleOf(options: Fields<"unit" | "base">, columns: readonly Series[]): Scale {
  const unit = options.optional("unit", readScale);
  const base = options.optional("base", readNumber);
  const hottest = greatest(columns, ({ values }) => greatest(values.values(), (value) => value));
  const scale = unit ?? likelyScale(base, hottest);
  if (!scale)
    throw new InputError(
      "temperatures could be in Fahrenheit or Celsius. Add the option unit=F (base 65) or unit=C (base 18).",
    );
  if (base !== undefined && base > 40 !== (scale === "fahrenheit") && !options.reading.allowExtreme)
    throw new InputError(
      `options: a base of ${show(base)} is implausible in ${scale}. Check unit, or add allowExtreme=true.`,
    );
  return scale;
}

/** A 0 far from the days on both sides of it is a blank, as Excel hands one over. */
function valueOn(
  day: Day,
  { heading, values, zeros }: Series,
  scale: Scale,
  { allowExtreme }: Reading,
): number | undefined {
  const { range, leap } = SCALES[scale];
  if (zeros.has(day)) {
    const beside = [-1, 1].flatMap((step) => {
      let other = day + step;
      while (zeros.has(other) && Math.abs(other - day) < 31) other += step;
      return values.get(other) ?? [];
    });
    return !allowExtreme && beside.length > 0 && beside.every((value) => Math.abs(value) > leap) ? undefined : 0;
  }
  const value = values.get(day);
  if (value !== undefined && (value < range[0] || value > range[1]))
    throw new InputError(
      `temperatures: ${heading} is ${show(value)} on ${isoDate(day)}, which is not a temperature in ${scale}. Check it and the option unit.`,
    );
  return value;
}

export interface SeasonArguments extends Record<"kind" | "start" | "end", unknown> {
  readonly temperatures: CellRange;
  readonly options?: CellRange;
}

interface Station {
  readonly dates: readonly Day[];
  readonly start: Day;
  readonly end: Day;
  /** The season over the days from one to the other. It has no index if any is missing. */
  readonly season: (from: Day, to: Day) => { index?: number; missing: Day[] };
}

function readStation(args: SeasonArguments): Station {
  const options = readKeyed("options", args.options, { unit: ["scale"], base: ["baseTemperature"] });
  const { reading } = options;
  const kind = argument("kind", args.kind, readKind);
  const [start, end] = (["start", "end"] as const).map((name) => argument(name, args[name], readDate, reading));
  if (end < start) throw new InputError(`end, ${isoDate(end)}, is before start, ${isoDate(start)}. Check both dates.`);
  const { dates, columns } = temperatureColumns(args.temperatures, reading);
  const scale = scaleOf(options, columns);
  const base = options.optional("base", readNumber) ?? SCALES[scale].base;
  const season: Station["season"] = (from, to) => {
    const means: number[] = [];
    const missing: Day[] = [];
    for (let day = from; day <= to; day++) {
      const [low, high] = [columns[0], columns[columns.length - 1]].map((column) =>
        valueOn(day, column, scale, reading),
      );
      if (low === undefined || high === undefined) missing.push(day);
      else if (low > high)
        throw new InputError(
          `temperatures: on ${isoDate(day)} the min, ${show(low)}, is above the max, ${show(high)}.`,
        );
      else means.push((low + high) / 2);
    }
    return { missing, index: missing.length === 0 ? degreeDays(kind, means, base) : undefined };
  };
  return { dates, start, end, season };
}

function missingDays(missing: readonly Day[]): string {
  return `${isoDate(missing[0])}${missing.length > 1 ? ` and ${missing.length - 1} more` : ""}`;
}

export function degreeDayIndex(args: SeasonArguments): number {
  const { start, end, season } = readStation(args);
  const { index, missing } = season(start, end);
  if (index !== undefined) return index;
  throw new UnavailableError(
    `temperatures has no value for ${missingDays(missing)}. Fill in every day, or change the dates. A 0 far from the days beside it counts as blank, unless allowExtreme=true.`,
  );
}

/** The same days in every year that the table covers. A season that ends with February has the leap day when there is one. */
export function seasonsTable(args: SeasonArguments): ResultTable {
  const { dates, start, end, season } = readStation(args);
  if (end >= addMonths(start, 12))
    throw new InputError("The season is longer than a year. Give the start and end of one.");
  const { year, month, day } = civil(end);
  const seasons = [];
  for (let each = civil(dates[0]).year; each <= civil(dates[dates.length - 1]).year; each++) {
    const from = addMonths(start, 12 * (each - year));
    const to = addMonths(end, 12 * (each - year), day === daysInMonth(year, month) ? 31 : day);
    if (from >= dates[0] && to <= dates[dates.length - 1]) seasons.push({ year: each, from, to, ...season(from, to) });
  }
  if (seasons.length === 0)
    throw new UnavailableError("temperatures covers no whole season. Extend it, or check start and end.");
  return tableOf(seasons, {
    season: ({ year }) => year,
    index: ({ index }) => index ?? "missing",
    start: ({ from }) => from,
    end: ({ to }) => to,
    note: ({ missing }) => (missing.length > 0 ? `No value for ${missingDays(missing)}.` : ""),
  });
}

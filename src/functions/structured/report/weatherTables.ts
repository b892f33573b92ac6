/** The calculators of degree-day options, from cells to cells. */
import { isBlank, keyword, summaryOf, type CellRange, type Reading, type ResultTable } from "../../../cells/cells";
import { readBoolean } from "../../../cells/choices";
import { argument, withArguments, type Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readPositive, readTime, wholeNumber } from "../../../cells/quantities";
import { readTable } from "../../../cells/table";
import { at, InputError, UnavailableError } from "../../../errors";
import { greatest } from "../../../math/arrays";
import { burnAnalysis, meanPayoff, type Season } from "../../../pricers/degreeDays";
import type { DegreeDayOption } from "../../../products/degreeDays";
import { readDegreeDays } from "../../market/read/structuredRows";
import { readKeyed, readRateOrCurve } from "../read/arguments";
import { readDegreeDayOption } from "../read/weatherTerms";

const OPTIONS = { tick: ["tickValue", "notional"], limit: ["cap"] } as const;
const MOST_SEASONS = 1000;
const LEAST_SEASONS = 3;
const readYear = wholeNumber(1, 9999);

interface OptionArguments extends Record<"optionType" | "strike" | "years", unknown> {
  readonly rate: CellRange;
  readonly options?: CellRange;
}

function readContract(
  args: OptionArguments,
  options: Fields<keyof typeof OPTIONS>,
): { option: DegreeDayOption; discount: number } {
  const { optionType, strike } = args;
  return {
    option: readDegreeDayOption(
      withArguments(options, { optionType, strike }),
      options.optional("tick", readPositive) ?? 1,
    ),
    discount: Math.exp(readRateOrCurve(args.rate, options.reading).logs(argument("years", args.years, readTime))),
  };
}

export function normalPrice(args: OptionArguments & Record<"mean" | "deviation", unknown>): number {
  const { option, discount } = readContract(args, readKeyed("options", args.options, OPTIONS));
  return (
    discount *
    meanPayoff(
      option,
      argument("mean", args.mean, readDegreeDays),
      argument("deviation", args.deviation, readDegreeDays),
    )
  );
}

/** A table of season and index, or the indices alone, oldest first. A season without one keeps its place in time. */
function readSeasons(range: CellRange, reading: Reading): { year: number; index?: number }[] {
  const readIndex = (cell: unknown): number | undefined =>
    isBlank(cell) || (typeof cell === "string" && keyword(cell) === "missing") ? undefined : readDegreeDays(cell);
  refuseAbove(
    10 * MOST_SEASONS,
    range.length * (range.at(0)?.length ?? 0),
    "seasons",
    "cells",
    "Give one row to a season, as WEATHER.SEASONS does.",
  );
  if (range.length === 1 || range.every((row) => row.length === 1)) {
    const cells = range.flat();
    const body = typeof cells[0] === "string" && /^\p{L}/u.test(cells[0]) ? cells.slice(1) : cells;
    while (body.length > 0 && isBlank(body.at(-1))) body.pop();
    if (body.at(-1) === 0 && body.every((cell) => cell === 0 || Number(cell) > 100) && !reading.allowExtreme)
      throw new InputError(
        "seasons ends with a 0, which may be a blank cell. Select the filled cells, or add the option allowExtreme=true.",
      );
    return body.map((cell, i) => ({ year: i + 1, index: at(`seasons entry ${i + 1}`, () => readIndex(cell)) }));
  }
  const hasYear = range.some((row) => row.some((cell) => typeof cell === "string" && keyword(cell) === "year"));
  const key = hasYear ? "year" : "season";
  const years = new Set<number>();
  return readTable(range, { name: "seasons", required: [key, "index"] }, reading).map(({ source, fields }) =>
    at(source, () => {
      const year = fields.required(key, readYear);
      if (years.has(year)) throw new InputError(`${year} is on another row too. Keep one.`);
      years.add(year);
      return { year, index: at("index", () => readIndex(fields.cell("index"))) };
    }),
  );
}

export function burnTable(args: OptionArguments & { readonly seasons: CellRange }): ResultTable {
  const options = readKeyed("options", args.options, { ...OPTIONS, season: ["year"], detrend: [] });
  const { option, discount } = readContract(args, options);
  const all = readSeasons(args.seasons, options.reading);
  const seasons = all.filter((season): season is Season => season.index !== undefined);
  if (seasons.length < LEAST_SEASONS)
    throw new UnavailableError(
      `seasons has ${seasons.length} with an index, and burn analysis needs at least ${LEAST_SEASONS}. Add more.`,
    );
  const latest = greatest(all, ({ year }) => year);
  const season = options.optional("season", readYear) ?? latest + 1;
  if (Math.abs(season - latest) > 100)
    throw new InputError(`options: season ${season} is far from the latest of seasons, ${latest}. Check both.`);
  const burn = burnAnalysis(
    option,
    seasons,
    (options.optionalOrZero("detrend", readBoolean) ?? true) ? season : undefined,
  );
  return summaryOf({
    burnPrice: discount * burn.payoff,
    burnError: discount * burn.payoffError,
    detrendedPrice: discount * burn.detrendedPayoff,
    normalPrice: discount * burn.normalPayoff,
    mean: burn.mean,
    deviation: burn.deviation,
    trend: burn.trend,
    season,
    seasons: seasons.length,
    dropped: all.length - seasons.length,
  });
}

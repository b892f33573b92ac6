/** A user's own exposure profile. */
import { isBlank, readText, tableOf, type CellRange, type Reading, type ResultTable } from "../../../cells/cells";
import { curveDateReader } from "../../../cells/dates";
import { readNumber } from "../../../cells/numbers";
import { readTable, type Row } from "../../../cells/table";
import { at, clashOf, InputError, UnavailableError } from "../../../errors";
import { expectedLoss } from "../../../exposure/expectedLoss";
import { creditOf } from "../../../exposure/nettingSet";
import { creditSource } from "../../../market/creditCurve";
import { factor, type DecayCurve } from "../../../market/decayCurve";
import { groupBy } from "../../../math/arrays";
import { nameKey } from "../../../names";
import type { Day } from "../../../time/day";
import { openMarket, type MarketInputs } from "../../book/read/book";

const SHAPE = { name: "profile", required: ["date"], optional: ["discountedEe", "ee"] } as const;

interface OwnProfile {
  readonly dates: Day[];
  readonly discounted: number[];
}

function filled<R>(rows: readonly R[]): readonly R[] {
  if (rows.length === 0) throw new UnavailableError("profile has a header but no rows. Add dates and exposures.");
  return rows;
}

export function readExposureProfile(
  range: CellRange,
  asOf: Day,
  discounting: DecayCurve | undefined,
  reading: Reading,
): OwnProfile {
  return profileOf(filled(readTable(range, SHAPE, reading)), asOf, discounting);
}

/** The CVA of each netting set in a table of profiles, on the market's curves. A set is named after its counterparty unless a column says. */
export function ownProfileTable(inputs: MarketInputs & { readonly profile: CellRange }): ResultTable {
  const { market, options, table } = openMarket(inputs);
  const { integration } = options.settings(market.asOf);
  const shape = { ...SHAPE, optional: [...SHAPE.optional, "nettingSet", "counterparty"] } as const;
  const rows = filled(readTable(inputs.profile, shape, table.reading)).map((row) =>
    at(row.source, () => {
      const given = row.fields.optional("nettingSet", readText);
      const party = row.fields.optional("counterparty", readText) ?? given;
      if (party === undefined) throw new InputError("counterparty is blank. Name it on every row.");
      return { row, party, name: given ?? party };
    }),
  );
  const currencies = market.quotes.currencies();
  const currency = options.currency ?? (currencies.length === 1 ? currencies[0] : undefined);
  if (currency === undefined)
    throw new InputError("The market does not settle the profile's currency. Add the option, such as currency=EUR.");
  const creditDiscount = market.discountName(currency);
  const sets = [...groupBy(rows, ({ name, party }) => JSON.stringify([name, party].map(nameKey))).values()].map(
    (own) => {
      const credit = creditOf(market, own[0].party, { creditDiscount });
      const { dates, discounted } = profileOf(
        own.map(({ row }) => row),
        market.asOf,
        market.curve(creditDiscount),
      );
      return { ...own[0], credit, cva: expectedLoss({ dates, jumps: new Set() }, integration, discounted, credit) };
    },
  );
  return tableOf(sets, {
    nettingSet: (set) => set.name,
    counterparty: (set) => set.party,
    cva: (set) => set.cva,
    currency: () => currency,
    creditSource: ({ credit }) => creditSource(credit),
  });
}

/** The profile is in date order, from the valuation date. If it has no row for that day, the first exposure stands for it too. */
function profileOf(
  rows: readonly Row<"date" | "discountedEe" | "ee">[],
  asOf: Day,
  discounting: DecayCurve | undefined,
): OwnProfile {
  const isDiscounted = rows.some(({ fields }) => !isBlank(fields.cell("discountedEe")));
  if (!isDiscounted && !discounting)
    throw new InputError("profile has no discountedEe column. Add one, or give a discountCurve for its ee column.");
  const points = rows.map(({ source, fields }) =>
    at(source, () => {
      const date = fields.required("date", curveDateReader(asOf));
      const exposure = fields.required(isDiscounted ? "discountedEe" : "ee", readNumber);
      if (exposure < 0)
        throw new InputError(
          `an exposure of ${exposure} is negative. Floor each scenario at zero before taking the mean.`,
        );
      return {
        source,
        date,
        discounted: isDiscounted || !discounting ? exposure : exposure * factor(discounting, date),
      };
    }),
  );
  points.sort((a, b) => a.date - b.date);
  const twin = points.findIndex(({ date }, i) => date === points[i - 1]?.date);
  if (twin > 0)
    throw clashOf(
      points[twin - 1].source,
      points[twin].source,
      "have the same date. Select the rows of one netting set.",
    );
  if (points[0].date > asOf) points.unshift({ ...points[0], date: asOf });
  return { dates: points.map(({ date }) => date), discounted: points.map(({ discounted }) => discounted) };
}

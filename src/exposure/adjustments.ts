/** What follows from an exposure profile, whichever method made it. */
import { KeelError } from "../errors";
import { buildCreditCurve, type CreditCurve } from "../market/creditCurve";
import { factor, type DecayCurve } from "../market/decayCurve";
import type { Market } from "../market/market";
import { runningMaximum } from "../math/arrays";
import { addMonths, yearsBetween, type Day } from "../time/day";
import type { Grid } from "./defaultGrid";
import { expectedLoss } from "./expectedLoss";
import { integrate, type Integration } from "./grid";
import { creditOf, type NettingSet } from "./nettingSet";

/** A profile has its figures by date. `ene` is negative. */
export interface Profile extends Record<"ee" | "ene" | "discountedEe" | "discountedEne", Float64Array> {
  readonly grid: Grid;
}

export interface AdjustmentSettings {
  readonly integration: Integration;
  readonly self?: string;
  /** The funding spread is that over the discount rate, at which we borrow and lend. */
  readonly fundingSpread: number;
  readonly lendingSpread: number;
  /** The share by which the counterparty's spreads rise. */
  readonly stress: number;
}

export type Adjustments = Record<
  "cva" | "dva" | "ftdCva" | "ftdDva" | "fca" | "fba" | "stressedCva" | "epe" | "effectiveEpe",
  number
>;

/** CDS quotes are raised and bootstrapped again. For any other curve, or quotes that then fit none, the hazard rates are. */
function stressed(credit: CreditCurve, stress: number, discounting: () => DecayCurve): CreditCurve {
  const scaled = { ...credit, logs: credit.logs.map((log) => log * (1 + stress)) };
  if (credit.instrument !== "cds") return scaled;
  try {
    return buildCreditCurve(
      { ...credit, quotes: credit.quotes.map((quoted) => ({ ...quoted, quote: quoted.quote * (1 + stress) })) },
      discounting,
    );
  } catch (error) {
    if (error instanceof KeelError) return scaled;
    throw error;
  }
}

export function stressedCredit(market: Market, set: NettingSet, stress: number): CreditCurve {
  return market.once(`the stressed credit of ${set.counterparty} on ${set.creditDiscount} ${stress}`, () =>
    stressed(creditOf(market, set.counterparty, set), stress, () =>
      market.curve(set.creditDiscount || market.discountName(market.quotes.currencies()[0])),
    ),
  );
}

/** The mean over time, up to `until` or the last date. */
function timeAverage(grid: Grid, values: Float64Array, until: Day): number {
  const { dates } = grid;
  const end = Math.min(until, dates[dates.length - 1]);
  return end > dates[0]
    ? integrate(
        grid,
        "average",
        values,
        (step) => Math.max(Math.min(dates[step], end) - dates[step - 1], 0) / (end - dates[0]),
      )
    : values[0];
}

/** Default is taken as independent of exposure. Funding runs while both parties survive. */
export function adjustmentsOf(
  profile: Profile,
  set: NettingSet,
  market: Market,
  settings: AdjustmentSettings,
): Adjustments {
  const { grid, discountedEe, ee } = profile;
  const { integration, self } = settings;
  const { dates } = grid;
  const owed = profile.discountedEne.map((value) => -value);
  const theirs = creditOf(market, set.counterparty, set);
  const ours = self === undefined ? undefined : creditOf(market, self, set);
  const funded = (exposure: Float64Array, spread: number): number =>
    spread === 0
      ? 0
      : integrate(grid, integration, exposure, (step) => {
          const middle = (dates[step - 1] + dates[step]) / 2;
          return (
            spread *
            yearsBetween(dates[step - 1], dates[step]) *
            factor(theirs, middle) *
            (ours ? factor(ours, middle) : 1)
          );
        });
  return {
    cva: expectedLoss(grid, integration, discountedEe, theirs),
    dva: ours ? expectedLoss(grid, integration, owed, ours) : 0,
    ftdCva: expectedLoss(grid, integration, discountedEe, theirs, ours),
    ftdDva: ours ? expectedLoss(grid, integration, owed, ours, theirs) : 0,
    fca: funded(discountedEe, settings.fundingSpread),
    fba: funded(owed, settings.lendingSpread),
    stressedCva: expectedLoss(grid, integration, discountedEe, stressedCredit(market, set, settings.stress)),
    epe: timeAverage(grid, ee, Infinity),
    effectiveEpe: timeAverage(grid, runningMaximum(ee), addMonths(dates[0], 12)),
  };
}

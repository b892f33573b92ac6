/** For any expiry and tenor, the deviation of x at which Hull-White prices the market's at-the-money swaption. All netting sets share it. */
import { at, UnavailableError } from "../../errors";
import type { Market } from "../../market/market";
import { spotDate } from "../../market/periods";
import { swaptionVol } from "../../market/volatilities";
import { lastAtOrBefore, remember, sortedUnique } from "../../math/arrays";
import { add, derive, div, exp, mul, total, valueOf, type Real } from "../../math/real";
import { volatilityLadder } from "../../models/economy";
import type { Loadings } from "../../models/unitLaw";
import type { Strip } from "../../products/flows";
import type { Coupon } from "../../products/legs";
import { rateOption } from "../../products/rateOption";
import { resolveSwap } from "../../products/swap";
import { advance } from "../../time/calendar";
import { isoDate, yearsBetween, type Day } from "../../time/day";
import { formatTenor, months, tenorYears } from "../../time/tenor";
import { claimSlope, partsOfStrip } from "../claims";
import type { Inputs } from "../inputs";
import { swapDeviation } from "./impliedDeviation";
import { mergedBySlope } from "./quotedOption";

/** The deviations are linear between these tenors, in months, and the quoted ones. */
const TENORS = [6, 12, 24, 36, 48, 60, 84, 120, 180, 240, 300, 360, 480, 600];
/** Expiries are fitted yearly for so many years. */
const YEARS = 100;

export interface SwaptionAxes {
  readonly expiries: readonly Day[];
  /** The tenors are in months. */
  readonly tenors: readonly number[];
}

/** There are no axes if the currency has no swaptions. */
export function swaptionAxes(market: Market, currency: string): SwaptionAxes | undefined {
  return market.once(`the ${currency} swaption axes`, () => {
    const { asOf } = market;
    const { swaptions } = market.quotes.options(currency);
    if (swaptions.length === 0) return undefined;
    const rules = { ...market.mainIndex(currency).conventions, endOfMonth: false };
    const quoted = swaptions.map(({ expiry }) => advance(asOf, expiry, rules)).filter((date) => date > asOf);
    const tenors = swaptions.map(({ tenor }) => Math.max(Math.round(12 * tenorYears(tenor)), 1));
    return { expiries: volatilityLadder(asOf, quoted, [], YEARS), tenors: sortedUnique([...TENORS, ...tenors]) };
  });
}

/** The market's standard payer swap on one unit, at a rate of 0. */
function standardSwap(market: Market, currency: string, expiry: Day, tenor: number): Strip<Coupon> {
  return market.once(`the ${currency} swap of ${tenor} months after ${expiry}`, () => {
    const index = market.mainIndex(currency);
    const { conventions } = index;
    const start = spotDate(expiry, conventions);
    const terms = { side: 1, notional: 1, fixedRate: 0, start, end: months(tenor), conventions } as const;
    const { flows } = resolveSwap(terms, market.history(index));
    return {
      currency,
      flows,
      projectionCurve: index.name,
      discountCurve: market.curvesFor(index).discounting.index.name,
    };
  });
}

export class SwaptionTable {
  private readonly deviations = new Map<number, Real>();

  constructor(
    private readonly inputs: Inputs,
    private readonly currency: string,
    private readonly loadings: Loadings,
    readonly axes: SwaptionAxes,
  ) {}

  /** The tenor is in months, and need not be whole. */
  deviation(expiry: Day, tenor: number): Real {
    const { tenors } = this.axes;
    const below = Math.max(lastAtOrBefore(tenors, tenor), 0);
    const share = below + 1 < tenors.length ? (tenor - tenors[below]) / (tenors[below + 1] - tenors[below]) : 0;
    const first = this.entry(expiry, tenors[below]);
    return share <= 0 ? first : add(mul(1 - share, first), mul(share, this.entry(expiry, tenors[below + 1])));
  }

  private entry(expiry: Day, tenor: number): Real {
    return remember(this.deviations, 10_000 * expiry + tenor, () => {
      const label = `the ${this.currency} swaption from ${isoDate(expiry)} for ${formatTenor(months(tenor))}`;
      return at(label, () => this.imply(expiry, tenor));
    });
  }

  private imply(expiry: Day, tenor: number): Real {
    const { inputs, currency, loadings } = this;
    const { market } = inputs;
    const strip = standardSwap(market, currency, expiry, tenor);
    const discount = inputs.curve(strip.discountCurve);
    const floating = partsOfStrip(strip, inputs);
    const coupons = strip.flows
      .filter(({ leg }) => leg === "fixed")
      .map(({ payDate, accrual }) => ({ payDate, value: mul(accrual, exp(discount(payDate))) }));
    const annuity = total(coupons, ({ value }) => value);
    const forward = div(
      total(floating, ({ value }) => value),
      annuity,
    );
    const paid = mul(-1, forward);
    const legs = mergedBySlope([
      ...floating,
      ...coupons.map(({ payDate, value }) => ({ payDate, value: mul(paid, value) })),
    ]);

    const volatilityOn = (on: Market): ReturnType<typeof swaptionVol> =>
      swaptionVol(on, currency, expiry, expiry, expiry + (365.25 * tenor) / 12);
    const [vol] = inputs.read((on) => [volatilityOn(on)?.vol ?? 0]);
    const volatility = volatilityOn(market);
    if (!volatility || volatility.vol === 0) return 0;
    const years = yearsBetween(market.asOf, expiry);
    const unit = rateOption({ side: 1, forward: valueOf(forward), strike: valueOf(forward), years }, volatility);
    const partials = [unit.delta + unit.strikeDelta, unit.deviationVega * Math.sqrt(years)];
    const price = mul(
      annuity,
      derive(unit.value, [forward, vol], (i) => partials[i]),
    );
    const { deviation, residual } = swapDeviation(
      legs.map(({ value }) => value),
      legs.map((leg) => claimSlope(loadings, leg, expiry)),
      price,
    );
    if (valueOf(residual) <= 0) return deviation;
    throw new UnavailableError("Hull-White cannot be fitted to it. Check its volatility, or give a sigma.");
  }
}

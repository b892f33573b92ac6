/**
 * A netting set's own Hull-White volatility in one currency. One factor cannot price a whole matrix of swaptions, so at
 * each expiry it is fitted to the tenors that the set has left, each weighed by its risk.
 */
import { lastAtOrBefore, sortedUnique, sum } from "../../math/arrays";
import { add, addProduct, div, mul, root, sub, total, valueOf, type Real } from "../../math/real";
import {
  choosesSwaptions,
  meanReversionOf,
  rateModel,
  SIGMA_RANGE,
  type CalibrationSettings,
} from "../../models/calibration";
import type { Factor } from "../../models/dynamics";
import { ladderTo } from "../../models/economy";
import { loadingsOf, type Loadings } from "../../models/unitLaw";
import { yearsBetween, type Day } from "../../time/day";
import type { Ladder } from "../holding";
import type { Inputs } from "../inputs";
import type { RoughRisk } from "../roughRisk";
import { OptionFit } from "./optionFit";
import type { OptionTarget } from "./quotedOption";
import { swaptionAxes, SwaptionTable } from "./swaptionTable";

export interface RateShape {
  readonly currency: string;
  /** The last day on which the set needs this rate. */
  readonly end: Day;
  readonly calibration: CalibrationSettings;
}

/** A swaption that matters to a set. Its tenor is in months, and its weight is a notional times years. */
interface TenorRisk {
  readonly tenor: number;
  readonly weight: number;
}

/** The same at its expiry, with the model's volatility over the market's. */
export interface SwaptionFit extends TenorRisk {
  readonly expiry: Day;
  /** The days since the expiry before. */
  readonly days: number;
  readonly ratio: number;
}

/** The tenors that a ladder has left at `expiry`, each with its mean risk since `from`. Those between two of `tenors` net. */
function tenorRisks(ladder: Ladder, from: Day, expiry: Day, tenors: readonly number[]): TenorRisk[] {
  const buckets = new Map<number, { net: number; gross: number; moment: number }>();
  for (const [end, notional] of ladder) {
    if (end <= from || notional === 0) continue;
    const days = end >= expiry ? end - (from + expiry) / 2 : (end - from) ** 2 / (2 * (expiry - from));
    const weight = (notional * days) / 365;
    const exact = Math.max((12 * (end - expiry)) / 365.25, tenors[0]);
    // A swap's few days of rolling do not move it off its quote.
    const tenor = Math.abs(exact - Math.round(exact)) < 0.2 ? Math.round(exact) : exact;
    const place = lastAtOrBefore(tenors, tenor);
    const bucket = buckets.get(place) ?? { net: 0, gross: 0, moment: 0 };
    bucket.net += weight;
    bucket.gross += Math.abs(weight);
    bucket.moment += Math.abs(weight) * tenor;
    buckets.set(place, bucket);
  }
  const risks: TenorRisk[] = [];
  for (const { net, gross, moment } of buckets.values())
    if (Math.abs(net) > 1e-9 * gross) risks.push({ tenor: moment / gross, weight: Math.abs(net) });
  return risks;
}

/** The variance of x so many days on, from `variance`, if sigma is 1 times `square`. */
function varianceAfter(loadings: Loadings, variance: Real, days: number, square: Real): Real {
  const decay = loadings.decay(days);
  const unit = mul(loadings.loading(days), mul(0.5, add(1, decay)));
  return addProduct(mul(mul(decay, decay), variance), square, unit);
}

/** The deviation of x on each of some ascending days. */
function deviationsOf({ steps, sigmas, meanReversion }: Factor<Real>, asOf: Day, dates: readonly Day[]): Real[] {
  const loadings = loadingsOf(meanReversion);
  let variance: Real = 0;
  let reached = asOf;
  return dates.map((date) => {
    while (reached < date) {
      const piece = lastAtOrBefore(steps, reached) + 1;
      const next = Math.min(steps.at(piece) ?? date, date);
      variance = varianceAfter(loadings, variance, next - reached, mul(sigmas[piece], sigmas[piece]));
      reached = next;
    }
    return root(variance);
  });
}

/** Where the deviations would need the variance to shrink, sigma stops at the least, and the fit shows the miss. */
function sigmasFor(loadings: Loadings, asOf: Day, dates: readonly Day[], deviations: readonly Real[]): Real[] {
  const least = SIGMA_RANGE[0] ** 2;
  let variance: Real = 0;
  return dates.map((date, k) => {
    const days = date - (k > 0 ? dates[k - 1] : asOf);
    const carried = varianceAfter(loadings, variance, days, 0);
    const unit = varianceAfter(loadings, 0, days, 1);
    const needed = div(sub(mul(deviations[k], deviations[k]), carried), unit);
    const square = valueOf(needed) > least ? needed : least;
    variance = addProduct(carried, square, unit);
    return root(square);
  });
}

export class RateFit {
  readonly meanReversion: Real;
  readonly loadings: Loadings;
  /** Whether sigma follows the set's own risk. If not, it is given, or fitted to the same quotes for every set. */
  readonly followsRisk: boolean;

  constructor(
    private readonly inputs: Inputs,
    readonly shape: RateShape,
    private readonly risk: RoughRisk,
  ) {
    const { currency, calibration } = shape;
    const { basket, terminal } = calibration;
    const key = `${currency} meanReversion ${basket ?? ""}`;
    this.meanReversion = inputs.scalar(key, (market) => meanReversionOf(market, currency, basket).value);
    this.loadings = loadingsOf(this.meanReversion);
    this.followsRisk = terminal === undefined && choosesSwaptions(inputs.market, currency, basket);
  }

  /** The factor, fitted also to the set's options on this rate unless its sigma is given. */
  factor(targets: readonly OptionTarget[]): Factor<Real> {
    const { market } = this.inputs;
    const { currency, end, calibration } = this.shape;
    const base = this.followsRisk ? this.onRisk() : this.onQuotes();
    const isGiven = !this.followsRisk && rateModel(market, currency, calibration).targets.length === 0;
    if (isGiven || targets.length === 0) return base;
    const ladder = this.risk.ladderOf(currency, false);
    const fit = new OptionFit(targets, (date) =>
      Math.abs(sum(ladder, ([until, notional]) => notional * Math.max(yearsBetween(date, until), 0))),
    );
    if (fit.dates.length === 0) return base;
    const dates = sortedUnique([...base.steps.filter((date) => date < end), ...fit.dates, end]);
    return this.through(dates, fit.deviations(market.asOf, dates, deviationsOf(base, market.asOf, dates)));
  }

  /** How a factor prices the swaptions that matter to the set. There are none if the market has no swaptions. */
  swaptionFits(factor: Factor<Real>, withOptions: boolean): SwaptionFit[] {
    const table = this.table();
    const ladder = this.risk.ladderOf(this.shape.currency, withOptions);
    if (!table || ladder.size === 0) return [];
    const { asOf } = this.inputs.market;
    const dates = ladderTo(table.axes.expiries, this.shape.end);
    const deviations = deviationsOf(factor, asOf, dates);
    return dates.flatMap((expiry, k) => {
      const from = k > 0 ? dates[k - 1] : asOf;
      return tenorRisks(ladder, from, expiry, table.axes.tenors).map(({ tenor, weight }) => {
        const quoted = valueOf(table.deviation(expiry, tenor));
        return { tenor, weight, expiry, days: expiry - from, ratio: quoted > 0 ? valueOf(deviations[k]) / quoted : 1 };
      });
    });
  }

  private table(): SwaptionTable | undefined {
    const { inputs, loadings } = this;
    const { currency, calibration } = this.shape;
    const axes = swaptionAxes(inputs.market, currency);
    const key = `${currency} swaptions ${calibration.basket ?? ""}`;
    return axes && inputs.once(key, () => new SwaptionTable(inputs, currency, loadings, axes));
  }

  private onQuotes(): Factor<Real> {
    const { inputs, meanReversion } = this;
    const { currency, calibration } = this.shape;
    const key = `${currency} sigmas ${calibration.basket ?? ""} ${calibration.terminal ?? ""}`;
    const sigmas = inputs.vector(key, (market) => rateModel(market, currency, calibration).model.sigmas);
    const { steps } = rateModel(inputs.market, currency, calibration).model;
    return { kind: "rate", name: currency, meanReversion, steps, sigmas };
  }

  /** While the set has no risk to this rate, the shortest tenor stands in. */
  private onRisk(): Factor<Real> {
    const table = this.table();
    if (!table) throw new Error(`${this.shape.currency} has no swaptions to choose from`);
    const { expiries, tenors } = table.axes;
    const ladder = this.risk.ladderOf(this.shape.currency, true);
    const dates = ladderTo(expiries, this.shape.end);
    const deviations = dates.map((expiry, k) => {
      const risks = tenorRisks(ladder, k > 0 ? dates[k - 1] : this.risk.asOf, expiry, tenors);
      const whole = sum(risks, ({ weight }) => weight);
      if (whole === 0) return table.deviation(expiry, tenors[0]);
      return total(risks, ({ tenor, weight }) => mul(weight / whole, table.deviation(expiry, tenor)));
    });
    return this.through(dates, deviations);
  }

  private through(dates: readonly Day[], deviations: readonly Real[]): Factor<Real> {
    const { meanReversion, loadings, risk, shape } = this;
    const sigmas = sigmasFor(loadings, risk.asOf, dates, deviations);
    return { kind: "rate", name: shape.currency, meanReversion, steps: dates.slice(0, -1), sigmas };
  }
}

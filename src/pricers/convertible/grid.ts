/**
 * A convertible by finite differences. The nodes do not move with the spot, which only picks a point on a spline
 * through them, so delta and gamma are smooth. Implicit steps damp the kinks that coupons, calls and puts leave, and
 * two runs, one with twice the steps, cancel their first-order error (Richardson).
 */
import { InputError } from "../../errors";
import { sortedUnique } from "../../math/arrays";
import { interpolate, naturalSpline, splineValue } from "../../math/interpolation";
import { accruedAt, finalPayment, INSTANT, type Convertible } from "../../products/convertible";
import { shareGrowth, type ConvertibleMarket } from "./market";
import { Rollback } from "./rollback";
import type { CallBarrier } from "./slice";

/** The spacing between nodes, in the variable whose sinh is the logarithm of parity. */
const SPACING = 0.04;
/** How far the nodes reach beyond the spot and the point of conversion, in standard deviations. */
const REACH = 4.5;
/** The least steps of the coarser run: over the bond's life, and between today and any date of its terms. */
const STEPS = { life: 32, toEvent: 12 };

export interface ConvertibleState {
  /** The price is dirty. */
  readonly price: number;
  /** The part of it that is discounted at the issuer's rate under split discounting. */
  readonly cash: number;
  /** What happens today. */
  readonly outcome: "held" | "converted" | "called" | "put";
}

/** Closest together where converting at maturity starts to pay, which is midway between two of them. */
function parityLevels(bond: Convertible, market: ConvertibleMarket, refinement: number): Float64Array {
  const growth = shareGrowth(market, bond.maturity);
  const deviation = market.vol * Math.sqrt(bond.maturity);
  const centre = finalPayment(bond) / growth;
  const width = Math.min(Math.hypot(deviation / 2, Math.log(growth) / 2, 1e-3), 0.75);
  // Far enough down, the bond is worth the same as with no shares at all.
  const spot = Math.max(Math.log((bond.conversionRatio * market.spot) / centre), -30);
  if (!(deviation <= 10 && spot <= 30)) {
    throw new InputError(
      `A share at ${market.spot} with a volatility of ${market.vol} is beyond what can be priced. Check them, the dividend yield and the conversion ratio.`,
    );
  }
  const spacing = SPACING / refinement;
  const nodesTo = (distance: number): number =>
    Math.ceil(Math.asinh((Math.max(distance, 0) + REACH * deviation + width) / width) / spacing) + 8;
  const under = nodesTo(-spot);
  const over = nodesTo(spot);
  return Float64Array.from(
    { length: under + over },
    (_, j) => centre * Math.exp(width * Math.sinh((j - under + 0.5) * spacing)),
  );
}

/** The times run from maturity down to today. */
function eventTimes({ maturity, coupons, puts, calls, conversionStart }: Convertible): number[] {
  const times = [
    conversionStart,
    ...[...coupons, ...puts].map(({ time }) => time),
    ...calls.flatMap(({ from, to }) => [from, to]),
  ].filter((time) => time > INSTANT && time < maturity - INSTANT);
  return sortedUnique([0, maturity, ...times])
    .filter((time, i, all) => i === 0 || time - all[i - 1] > INSTANT)
    .reverse();
}

/** The bond at any spot near the market's. `refinement` multiplies the nodes and the steps. */
export function convertibleBySpot(
  bond: Convertible,
  market: ConvertibleMarket,
  refinement = 1,
): (spot: number) => ConvertibleState {
  const levels = parityLevels(bond, market, refinement);
  const times = eventTimes(bond);
  const [coarse, fine] = [1, 2].map((multiple) => {
    const run = new Rollback(bond, market, levels);
    for (let i = 1; i < times.length; i++) {
      const perYear = Math.max(STEPS.life / bond.maturity, STEPS.toEvent / times[i - 1]);
      run.backTo(times[i], multiple * refinement * Math.ceil((times[i - 1] - times[i]) * perYear - 1e-6));
    }
    return run;
  });

  const { barrier } = fine;
  const nodes = Array.from(levels, (parity, j) => ({
    parity,
    value: 2 * fine.slice.value[j] - coarse.slice.value[j],
    cash: 2 * fine.slice.cash[j] - coarse.slice.cash[j],
  }));
  // The value has a kink at a barrier, so each side has a spline of its own.
  const count = barrier ? fine.slice.lastUnder(barrier.parity) + 1 : levels.length;
  const edge = barrier && count < levels.length ? [barrier] : [];
  const under = heldBetween([...nodes.slice(0, count), ...edge]);
  const over =
    barrier?.isOpen && heldBetween([barrier, ...nodes.filter(({ parity }) => parity > barrier.parity * 1.0001)]);
  return (spot) => {
    const parity = bond.conversionRatio * spot;
    if (!barrier || parity < barrier.parity) return decideToday(bond, spot, under(parity));
    return decideToday(bond, spot, over ? over(parity) : { price: Infinity, cash: 0, outcome: "held" });
  };
}

function heldBetween(points: readonly Omit<CallBarrier, "isOpen">[]): (parity: number) => ConvertibleState {
  const parities = points.map(({ parity }) => parity);
  const values = points.map(({ value }) => value);
  const curvatures = naturalSpline(parities, values);
  return (parity) => ({
    price: splineValue(parities, values, curvatures, parity),
    cash: interpolate(parities, (j) => points[j].cash, parity),
    outcome: "held",
  });
}

function decideToday(bond: Convertible, spot: number, held: ConvertibleState): ConvertibleState {
  const parity = bond.conversionRatio * spot;
  const accrued = accruedAt(bond, 0);
  let state = held;
  for (const { from, price, trigger } of bond.calls) {
    const called = Math.max(parity, price + accrued);
    if (from <= INSTANT && parity >= trigger && called < state.price)
      state = { price: called, cash: 0, outcome: called === parity ? "converted" : "called" };
  }
  for (const { time, price } of bond.puts)
    if (time <= INSTANT && price + accrued > state.price)
      state = { price: price + accrued, cash: price + accrued, outcome: "put" };
  return bond.conversionStart <= INSTANT && parity > state.price
    ? { price: parity, cash: 0, outcome: "converted" }
    : state;
}

/** Dirty, per bond. */
export function convertiblePrice(bond: Convertible, market: ConvertibleMarket, refinement = 1): number {
  return convertibleBySpot(bond, market, refinement)(market.spot).price;
}

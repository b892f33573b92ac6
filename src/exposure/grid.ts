import { sortedUnique } from "../math/arrays";
import { add, mul, valueOf, type Real } from "../math/real";
import type { Day } from "../time/day";
import { addTenor, type Tenor } from "../time/tenor";
import type { Agreement } from "./collateral";
import { defaultGrid, type Grid } from "./defaultGrid";
import { RoughRisk } from "./roughRisk";

/** A fixed step, or `payments` for the days of payment alone. By default the grid follows the book. */
export type GridChoice = Tenor | "payments";

/** How an interval's exposure is read: the mean of its two ends, or its end alone. */
export type Integration = "average" | "end";

export function gridFor(risk: RoughRisk, choice?: GridChoice, agreement?: Agreement, added?: RoughRisk): Grid {
  const { asOf, lastPayDate } = risk;
  if (choice === undefined) return defaultGrid(risk, agreement, added);
  const dates = choice === "payments" ? risk.payments().map(({ date }) => date) : stepsOf(asOf, choice, lastPayDate);
  return { dates: sortedUnique([asOf, ...dates.filter((date) => date < lastPayDate), lastPayDate]), jumps: new Set() };
}

/** Every whole number of steps from `asOf`, up to the first that is not before `last`. */
export function stepsOf(asOf: Day, step: Tenor, last: Day): Day[] {
  const dates = [asOf];
  while (dates[dates.length - 1] < last) dates.push(addTenor(asOf, step, dates.length));
  return dates;
}

/** For the step to each date after the first, the share of its exposure that is read at its end. */
export function endShares({ dates, jumps }: Grid, integration: Integration): number[] {
  // Until a payment is made, the exposure is that of its eve.
  return dates.map((date) => {
    if (integration === "end") return 1;
    return jumps.has(date) ? 0 : 0.5;
  });
}

/** The weight of each date in the integral of a profile, where `mass` is that of the step to each date after the first. */
export function gridWeights(grid: Grid, integration: Integration, mass: (step: number) => Real): Real[] {
  const shares = endShares(grid, integration);
  const weights: Real[] = shares.map(() => 0);
  for (let i = 1; i < shares.length; i++) {
    const own = mass(i);
    weights[i - 1] = add(weights[i - 1], mul(1 - shares[i], own));
    weights[i] = mul(shares[i], own);
  }
  return weights;
}

/** The integral of a profile on the grid. */
export function integrate(
  grid: Grid,
  integration: Integration,
  profile: ArrayLike<number>,
  mass: (step: number) => number,
): number {
  return gridWeights(grid, integration, mass).reduce(
    (total: number, weight, i) => total + valueOf(weight) * profile[i],
    0,
  );
}

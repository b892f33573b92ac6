import type { CreditCurve } from "../market/creditCurve";
import { factor, type DecayCurve } from "../market/decayCurve";
import type { Grid } from "./defaultGrid";
import { endShares, integrate, type Integration } from "./grid";

/** The expected loss on a profile of discounted exposure. With `other`, only a default that comes before the other party's counts. */
export function expectedLoss(
  grid: Grid,
  integration: Integration,
  exposure: ArrayLike<number>,
  credit: CreditCurve,
  other?: DecayCurve,
): number {
  const survival = grid.dates.map((date) => factor(credit, date));
  const first = (step: number): number => (other ? factor(other, grid.dates[step - 1]) : 1);
  return integrate(
    grid,
    integration,
    exposure,
    (step) => (1 - credit.recovery) * (survival[step - 1] - survival[step]) * first(step),
  );
}

/** The same where recovery is on the value after CVA, working backwards. It is exact for a value that is never negative. */
export function riskyCloseOutLoss(
  grid: Grid,
  integration: Integration,
  exposure: ArrayLike<number>,
  credit: CreditCurve,
): number {
  const shares = endShares(grid, integration);
  let loss = 0;
  for (let step = grid.dates.length - 1; step > 0; step--) {
    const defaults = 1 - factor(credit, grid.dates[step]) / factor(credit, grid.dates[step - 1]);
    loss +=
      (1 - credit.recovery) *
      defaults *
      Math.max(shares[step] * exposure[step] + (1 - shares[step]) * exposure[step - 1] - loss, 0);
  }
  return loss;
}

import { LRUCache } from "lru-cache";
import { remember, zeros } from "../../math/arrays";
import { derive, dot, valueOf, type Real } from "../../math/real";
import { constantHullWhite, ModelTable } from "../../models/hullWhite";
import type { Day } from "../../time/day";

/** A weight on x, or on its integral y, on a day that need not be simulated. */
export interface StateWeight {
  readonly date: Day;
  readonly isIntegral: boolean;
  readonly weight: Real;
}

const unitModels = new LRUCache<number, ModelTable>({ max: 32 });

/**
 * The sum of some fixings after `from` and up to `to`, given the states on those days: its mean, as weights on x and y
 * at `from` and then at `to`, and the standard deviation that is left for a sigma of 1. Time runs in days from `from`.
 */
export function bridgeFixings(
  given: readonly StateWeight[],
  from: Day,
  to: Day,
  meanReversion: number,
): { onStates: Real[]; noise: Real } {
  const model = remember(unitModels, meanReversion, () => new ModelTable(constantHullWhite(0, meanReversion, 1)));
  const fixings = given.length > 1 ? [...given].sort((a, b) => a.date - b.date) : given;
  const count = fixings.length;
  const span = to - from;
  const whole = model.covariance(span);
  const determinant = whole.xx * whole.yy - whole.xy ** 2;

  // Each fixing's covariance with the shocks to x and y so far, its regression on those of the whole step, and its mean.
  const withX = zeros(count);
  const withY = zeros(count);
  const onX = zeros(count);
  const onY = zeros(count);
  const fromX = zeros(count);
  const fromY = zeros(count);
  let sumWithX = 0;
  let sumWithY = 0;
  fixings.forEach(({ date, isIntegral, weight }, i) => {
    const day = date - from;
    const { xx, xy, yy } = model.covariance(day);
    withX[i] = isIntegral ? xy : xx;
    withY[i] = isIntegral ? yy : xy;
    const endX = withX[i] * model.decay(day, span);
    const endY = withY[i] + withX[i] * model.loading(day, span);
    onX[i] = day === span ? Number(!isIntegral) : (whole.yy * endX - whole.xy * endY) / determinant;
    onY[i] = day === span ? Number(isIntegral) : (whole.xx * endY - whole.xy * endX) / determinant;
    fromX[i] =
      (isIntegral ? model.loading(0, day) : model.decay(0, day)) -
      onX[i] * model.decay(0, span) -
      onY[i] * model.loading(0, span);
    fromY[i] = Number(isIntegral) - onY[i];
    sumWithX += valueOf(weight) * endX;
    sumWithY += valueOf(weight) * endY;
  });

  // The covariance of each with the sum, less what the regression explains: later fixings backwards, then earlier ones forwards.
  const open = fixings.map((_, i) => -onX[i] * sumWithX - onY[i] * sumWithY);
  for (let i = count - 1, x = 0, y = 0; i >= 0; i--) {
    const { date, isIntegral, weight } = fixings[i];
    const next = fixings[Math.min(i + 1, count - 1)].date;
    x = x * model.decay(date, next) + y * model.loading(date, next) + (isIntegral ? 0 : valueOf(weight));
    y += isIntegral ? valueOf(weight) : 0;
    open[i] += withX[i] * x + withY[i] * y;
  }
  for (let i = 1, x = 0, y = 0; i < count; i++) {
    const before = fixings[i - 1];
    const own = fixings[i];
    x += valueOf(before.weight) * withX[i - 1];
    y += valueOf(before.weight) * withY[i - 1] + x * model.loading(before.date, own.date);
    x *= model.decay(before.date, own.date);
    open[i] += own.isIntegral ? y : x;
  }

  const weights = fixings.map(({ weight }) => weight);
  const variance =
    fixings[0].date === to ? 0 : weights.reduce((total: number, weight, i) => total + valueOf(weight) * open[i], 0);
  const noise = Math.sqrt(variance);
  return {
    onStates: [fromX, fromY, onX, onY].map((shares) =>
      shares.some((share) => Math.abs(share) > 1e-14) ? dot(weights, shares) : 0,
    ),
    noise: noise > 0 ? derive(noise, weights, (i) => open[i] / noise) : 0,
  };
}

/**
 * The LIBOR market model: forward rates on an even grid, each lognormal once shifted, simulated under the spot measure
 * by a predictor and a corrector (Brigo and Mercurio, chapter 6). Between the dates of the grid, a discounted bond over
 * its price today is linear in maturity, which leaves every one a martingale.
 */
import { InputError } from "../../errors";
import { greatest, sum } from "../../math/arrays";
import { normalCdf } from "../../math/normal";
import { black } from "../../math/optionFormulas";
import { findRoot } from "../../math/solvers";
import { forwardsOf, logCovariance, placeOf, type Forwards, type MarketKey } from "./forwards";
import type { Bond, ModelDefinition, OptionOnBonds, Simulator } from "./model";
import { discountOn, gridPaths, portfolioOn, timeGrid } from "./model";
import { LOGNORMAL_SIGMA } from "./parameters";

const LONGEST_STEP = 0.25;
/** For a book, the shift lifts the lowest forward rate to this. */
const LEAST_LEVEL = 0.02;

function checkReach({ count, tenor }: Forwards, time: number): void {
  if (time > count * tenor + 1e-9)
    throw new InputError(`The model's forward rates end after ${count * tenor} years. Give the parameter horizon, of ${Math.ceil(time)} or more.`); // prettier-ignore
}

/** The value that falls to each date of the grid. */
function gridValues(forwards: Forwards, bonds: readonly Bond[]): number[] {
  const values = forwards.discounts.map(() => 0);
  for (const { maturity, value } of bonds) {
    const { index, share } = placeOf(forwards, maturity);
    values[index] += (1 - share) * value;
    if (share > 0) values[index + 1] += share * value;
  }
  return values;
}

function gridBonds({ tenor }: Forwards, values: readonly number[], scale = 1): Bond[] {
  return values.flatMap((value, j) => (value === 0 ? [] : { maturity: j * tenor, value: scale * value }));
}

/**
 * Bonds are a swap, of a notional that may change, struck at their yield. Its rate is taken as lognormal once shifted,
 * with its weights on the forward rates frozen at today's. That is exact for a caplet on the grid.
 */
function option(forwards: Forwards, expiry: number, bonds: readonly Bond[]): OptionOnBonds {
  const { tenor, shift, discounts, levels } = forwards;
  checkReach(
    forwards,
    greatest(bonds, ({ maturity }) => maturity),
  );
  const values = gridValues(forwards, bonds);
  while (values.length > 1 && values.at(-1) === 0) values.pop();
  const worth = sum(values, Number);
  const start = Math.max(values.findIndex(Boolean), 0);
  const atYield = (rate: number): number =>
    sum(values.entries(), ([j, value]) => value && value / discounts[j] / (1 + tenor * rate) ** (j - start));
  const strike = findRoot(atYield, 0.03, 0.02, [-0.5, 5]) ?? -Infinity;
  if (strike + shift <= 0) {
    const valueOn: OptionOnBonds["valueOn"] = (paths) => portfolioOn(paths, worth > 0 ? bonds : []);
    return { price: Math.max(worth, 0), chance: () => Number(worth > 0), valueOn };
  }

  let notional = 0;
  const annuity = values.map((value, j) => {
    const accrued = notional * tenor * discounts[j];
    notional = value / discounts[j] + notional * (1 + tenor * strike);
    return accrued;
  });
  const floating = values.map((value, j) => value + (strike + shift) * annuity[j]);
  const level = sum(annuity, Number);
  const gain = sum(floating, Number);
  const side = level > 0 ? 1 : -1;
  /** The slopes of the logarithm of some bonds over the annuity, to that of each shifted rate, given their share that is paid after it fixes. */
  const slopes = (shareAfter: (j: number) => number): number[] =>
    values.slice(1).map((_, j) => {
      const onBonds = (tenor * levels[j]) / (1 + tenor * (levels[j] - shift));
      return onBonds * (sum(annuity.slice(j + 1), Number) / level - shareAfter(j));
    });
  const ofRate = slopes((j) => sum(floating.slice(j + 1), Number) / gain);
  const deviation = (from: number): number => Math.sqrt(logCovariance(forwards, ofRate, ofRate, from, expiry));
  const priceOf = (received: number, paid: number, spread: number): number =>
    side * received > 0 && side * paid > 0
      ? black(side, side * received, side * paid, spread).value
      : Math.max(received - paid, 0);

  const whole = deviation(0);
  const chanceAt = (index: number): number => {
    const drift = logCovariance(
      forwards,
      ofRate,
      slopes((j) => Number(index > j)),
      0,
      expiry,
    );
    const distance = Math.log(gain / (strike + shift) / level) + drift - (whole * whole) / 2;
    return whole > 0 && gain / level > 0 ? normalCdf((side * distance) / whole) : Number(worth > 0);
  };
  return {
    price: priceOf(gain, (strike + shift) * level, whole),
    chance: (maturity) => {
      const { index, share } = placeOf(forwards, maturity);
      return (1 - share) * chanceAt(index) + (share && share * chanceAt(index + 1));
    },
    valueOn: (paths) => {
      const paid = portfolioOn(paths, gridBonds(forwards, annuity, strike + shift));
      const left = deviation(paths.time);
      return portfolioOn(paths, gridBonds(forwards, floating)).map((received, i) => priceOf(received, paid[i], left));
    },
  };
}

function simulator(forwards: Forwards, times: readonly number[], reach: number): Simulator {
  const { tenor, shift, levels, vols, loadings } = forwards;
  const last = greatest(times, Number);
  checkReach(forwards, last);
  const count = Math.min(placeOf(forwards, Math.max(reach, last)).index + 2, forwards.count);
  const factors = loadings[0].length;
  const fixings = levels.map((_, j) => j * tenor).filter((time) => time < last);
  const grid = timeGrid([...times, ...fixings], LONGEST_STEP);
  const base = 1 - tenor * shift;

  return (pairs, sampler) => {
    const size = 2 * pairs;
    const rates = Float64Array.from({ length: size * count }, (_, at) => levels[at % count]);
    const bonds = Array.from({ length: count + 1 }, () => new Float64Array(size).fill(1));
    const [draws, before, after] = [0, 1, 2].map(() => new Float64Array(factors));
    const loads = new Float64Array(count * factors);

    /** `before` and `after` gather the drift's terms at the start of the step, and at its predicted end. */
    const move = (path: number, first: number): void => {
      for (let k = 0; k < factors; k++) {
        after[k] = 0;
        before[k] = 0;
      }
      let bond = bonds[first][path];
      for (let j = first, at = path * count + first; j < count; j++, at++) {
        const weight = (tenor * rates[at]) / (base + tenor * rates[at]);
        let exponent = 0;
        for (let k = 0; k < factors; k++) {
          const load = loads[j * factors + k];
          before[k] += weight * load;
          exponent += load * (before[k] + draws[k] - load / 2);
        }
        const predicted = rates[at] * Math.exp(exponent);
        const later = (tenor * predicted) / (base + tenor * predicted);
        let correction = 0;
        for (let k = 0; k < factors; k++) {
          const load = loads[j * factors + k];
          after[k] += later * load;
          correction += (load * (after[k] - before[k])) / 2;
        }
        // The correction is small, so its exponential needs only a few terms. A rate that explodes stays finite.
        rates[at] = Math.min(predicted * (1 + correction * (1 + correction / 2)), 1e6);
        bond *= (base + tenor * levels[j]) / (base + tenor * rates[at]);
        bonds[j + 1][path] = Math.max(bond, 1e-200);
      }
    };
    return gridPaths(grid, bonds, {
      step: (position) => {
        const first = placeOf(forwards, grid[position - 1]).index + 1;
        if (first >= count) return;
        const root = Math.sqrt(grid[position] - grid[position - 1]);
        for (let j = first; j < count; j++)
          loadings[j].forEach((loading, k) => {
            loads[j * factors + k] = root * vols[j - first + 1] * loading;
          });
        for (let pair = 0; pair < pairs; pair++) {
          for (let k = 0; k < factors; k++) draws[k] = sampler.normal();
          move(pair, first);
          for (let k = 0; k < factors; k++) draws[k] = -draws[k];
          move(pairs + pair, first);
        }
      },
      // The model has no short rate. The next rate to fix stands in for it, continuously compounded.
      rates: (position) => {
        const { index, share } = placeOf(forwards, grid[position]);
        const j = Math.min(index + Math.ceil(share), count - 1);
        return bonds[j].map((_, path) => Math.log(base + tenor * rates[path * count + j]) / tenor);
      },
      bond: (_, maturity) => {
        const { index, share } = placeOf(forwards, maturity);
        if (share === 0) return bonds[index].slice();
        const row = bonds[index].slice();
        const next = bonds[index + 1];
        for (let i = 0; i < size; i++) row[i] += share * (next[i] - row[i]);
        return row;
      },
    });
  };
}

export const marketModel: ModelDefinition<MarketKey> = {
  title: "LIBOR market model",
  synonyms: ["bgm", "libor", "liborMarketModel", "marketModel", "market"],
  parameters: {
    sigma: LOGNORMAL_SIGMA,
    damping: { kind: "speed", limits: [-0.2, 5], usual: 0, search: { starts: [0.02], range: [-0.2, 2] }, synonyms: ["lambda"] },
    longCorrelation: { kind: "correlation", limits: [0, 1], usual: 0.4, search: { starts: [0.4], range: [0, 1] }, synonyms: ["rhoInfinity"] },
    decorrelation: { kind: "speed", limits: [0, 20], usual: 0.1, search: { starts: [0.1], range: [0, 5] }, synonyms: ["beta"] },
    flattening: { kind: "number", limits: [0, 20], usual: 0, synonyms: ["kappa"] },
    factors: { kind: "count", limits: [1, 20], usual: 3 },
    tenor: { kind: "years", limits: [0.08, 1], usual: 0.5 },
    horizon: { kind: "years", limits: [0.08, 100], usual: 30 },
    shift: { kind: "rate", limits: [0, 0.9], usual: 0, synonyms: ["displacement"] },
  }, // prettier-ignore
  fitsCurve: true,
  hasSteps: true,
  forBook: ({ forward }, horizon) => ({
    horizon: Math.ceil(horizon),
    shift: Math.max(LEAST_LEVEL + greatest(timeGrid([Math.ceil(horizon)], 0.25), (time) => -forward(time)), 0),
  }),
  build: (values, curve, steps) => {
    const forwards = forwardsOf(values, curve, steps);
    return {
      discount: discountOn(curve),
      option: (expiry, bonds) => option(forwards, expiry, bonds),
      onGrid: (bonds) => gridBonds(forwards, gridValues(forwards, bonds)),
      simulator: (times, reach) => simulator(forwards, times, reach),
    };
  },
};

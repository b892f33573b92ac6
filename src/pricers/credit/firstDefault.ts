/**
 * Protection against the first default among some names, which the seller may default before (Hull and White, 2001).
 * A CDS with seller default is the case of one name. If the seller goes first, the trade ends with nothing paid.
 */
import { sum } from "../../math/arrays";
import { normalPdf } from "../../math/normal";
import { quickNormalCdf } from "../../math/tabulatedNormal";
import { thresholdOf } from "./copula";
import { defaultsBy, lossAt, type Credit, type Legs, type Premium, type Schedule } from "./premiums";

export interface FirstDefault {
  readonly names: readonly Credit[];
  readonly seller?: Credit;
  /** The correlation between every two parties, in a Gaussian copula. It may be negative only if there are just two. */
  readonly correlation: number;
  readonly referenceCoupon?: number;
}

/** The first piece is cut at these fractions of its length. */
const GRADING = [16384, 4096, 1024, 256, 64, 20, 8, 4, 2];
/** Gauss and Legendre's three points on [0, 1], with their weights. */
const GAUSS = [-1, 0, 1].map((side) => ({ at: (1 + side * Math.sqrt(0.6)) / 2, weight: side === 0 ? 4 / 9 : 5 / 18 }));

/**
 * For each party, the probability that all the others are alive when it defaults. Its own variable is then at its
 * threshold, which leaves the common factor normal, and the integrand smooth at any correlation.
 */
function othersAlive(thresholds: readonly number[], correlation: number): number[] {
  // Just short of 1, names with the same threshold are each as likely to be first.
  const rho = Math.min(Math.max(correlation, 1e-14 - 1), 1 - 1e-14);
  if (thresholds.length === 1) return [1];
  if (thresholds.length === 2)
    return thresholds.map((own, j) => quickNormalCdf((rho * own - thresholds[1 - j]) / Math.sqrt(1 - rho * rho)));
  const loading = Math.sqrt(rho);
  const scale = 1 / Math.sqrt(1 - rho);
  const step = 0.7 / Math.sqrt(1 + 2 * rho * Math.log(1 + thresholds.length));
  const nodes = rho === 0 ? 0 : Math.ceil(7 / step);
  const weights = Array.from({ length: 2 * nodes + 1 }, (_, i) =>
    nodes === 0 ? 1 : step * normalPdf((i - nodes) * step),
  );
  return thresholds.map((own, j) => {
    let total = 0;
    for (let node = -nodes; node <= nodes; node++) {
      let alive = weights[node + nodes];
      for (let k = 0; k < thresholds.length && alive > 1e-16; k++)
        if (k !== j) alive *= quickNormalCdf((rho * own - thresholds[k]) * scale + loading * node * step);
      total += alive;
    }
    return total;
  });
}

/** The ends of pieces short enough for three points. Correlation makes the integrand steep just after today. */
function pieces({ start, end }: Premium, parties: readonly Credit[]): number[] {
  const hazard = sum(parties, ({ survival }) => survival(start) - survival(end));
  const count = Math.min(Math.max(Math.ceil(2 * hazard), 1), 20);
  const even = Array.from({ length: count }, (_, i) => start + ((end - start) * (i + 1)) / count);
  return [start, ...(start === 0 ? GRADING.map((parts) => even[0] / parts) : []), ...even];
}

export interface FirstDefaultLegs extends Legs {
  /** The probabilities that the trade ends by a default of one of the names, and by that of the seller. */
  readonly triggered: number;
  readonly sellerFirst: number;
}

export function firstDefaultLegs(terms: FirstDefault, { periods, accrued, discounting }: Schedule): FirstDefaultLegs {
  const { names, seller, correlation, referenceCoupon = 0 } = terms;
  const parties = seller ? [...names, seller] : names;
  const maturity = periods[periods.length - 1].end;
  let protection = 0;
  let riskyAnnuity = -accrued;
  let triggered = 0;
  let sellerFirst = 0;
  periods.forEach((period, i) => {
    const before = i === 0 ? accrued : 0;
    const ends = period.end > period.start ? pieces(period, parties) : [];
    for (let piece = 1; piece < ends.length; piece++) {
      const from = ends[piece - 1];
      const to = ends[piece];
      const hazards = parties.map(({ survival }) => survival(from) - survival(to));
      for (const { at, weight } of GAUSS) {
        const time = from + at * (to - from);
        const gone = parties.map((party) => defaultsBy(party, time));
        const firsts = othersAlive(gone.map(thresholdOf), correlation).map(
          (alive, j) => weight * hazards[j] * (1 - gone[j]) * alive,
        );
        const discount = Math.exp(discounting(time));
        const due = before + (period.accrual * (time - period.start)) / (period.end - period.start);
        names.forEach(({ recovery }, j) => {
          protection += firsts[j] * discount * lossAt(time, maturity, recovery, referenceCoupon);
          riskyAnnuity += firsts[j] * discount * due;
          triggered += firsts[j];
        });
        if (seller) sellerFirst += firsts[names.length];
      }
    }
    riskyAnnuity +=
      (before + period.accrual) * Math.exp(discounting(period.end)) * Math.max(1 - triggered - sellerFirst, 0);
  });
  return { protection, riskyAnnuity, triggered, sellerFirst };
}

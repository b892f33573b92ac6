/** Tests of a VaR against the days on which the loss exceeded it. */
import { chiSquareUpperTail } from "../math/chiSquare";
import { binomialCdf } from "../math/distributions";

/** The Basel Committee's add-on to the multiplier, by the exceptions to a 99% VaR in 250 days (1996 framework). */
const ADD_ONS = [0, 0, 0, 0, 0, 0.4, 0.5, 0.65, 0.75, 0.85, 1];
export const BASEL_DAYS = 250;
export const BASEL_CONFIDENCE = 0.99;

export function addOn(exceptions: number): number {
  return ADD_ONS[Math.min(exceptions, ADD_ONS.length - 1)];
}

/** The log likelihood of so many quiet days and exceptions, at a rate of exceptions that is their own unless it is given. 0 ln 0 is 0. */
function logLikelihood(quiet: number, exceptions: number, rate = exceptions / (quiet + exceptions)): number {
  return (quiet === 0 ? 0 : quiet * Math.log1p(-rate)) + (exceptions === 0 ? 0 : exceptions * Math.log(rate));
}

export interface Coverage {
  readonly days: number;
  readonly exceptions: number;
  readonly expected: number;
  readonly zone: "green" | "yellow" | "red";
  /** The chance of so many exceptions or fewer, if the VaR is right. */
  readonly probability: number;
  /** Kupiec's likelihood ratio (1995), and its p-value. */
  readonly kupiec: number;
  readonly kupiecP: number;
}

export function coverage(exceptions: number, days: number, confidence: number): Coverage {
  const rate = 1 - confidence;
  const probability = binomialCdf(exceptions, days, rate);
  const quiet = days - exceptions;
  const kupiec = Math.max(2 * (logLikelihood(quiet, exceptions) - logLikelihood(quiet, exceptions, rate)), 0);
  const unlessGreen = probability < 0.9999 ? "yellow" : "red";
  return {
    days,
    exceptions,
    expected: Number((days * rate).toFixed(9)),
    // Over a few days, even no exception at all has a probability above 95%.
    zone: exceptions === 0 || probability < 0.95 ? "green" : unlessGreen,
    probability,
    kupiec,
    kupiecP: chiSquareUpperTail(kupiec, 1),
  };
}

/** Christoffersen's likelihood ratios (1998): that an exception says nothing of the next day, and that with Kupiec's. */
export function clustering(
  exceptions: readonly boolean[],
  kupiec: number,
): Record<"independence" | "independenceP" | "christoffersen" | "christoffersenP", number> {
  const pairs = [0, 0, 0, 0];
  for (let day = 1; day < exceptions.length; day++) pairs[2 * Number(exceptions[day - 1]) + Number(exceptions[day])]++;
  const [n00, n01, n10, n11] = pairs;
  const gain = logLikelihood(n00, n01) + logLikelihood(n10, n11) - logLikelihood(n00 + n10, n01 + n11);
  const independence = Math.max(2 * gain, 0);
  return {
    independence,
    independenceP: chiSquareUpperTail(independence, 1),
    christoffersen: kupiec + independence,
    christoffersenP: chiSquareUpperTail(kupiec + independence, 2),
  };
}

import type { Estimate } from "../math/statistics";
import type { Progress } from "./simulation";

export function formatAmount(amount: number): string {
  const digits = amount !== 0 && Math.abs(amount) < 100 ? 2 : 0;
  return amount.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

export function formatEstimate({ value, error }: Estimate, currency: string): string {
  return `${currency} ${formatAmount(value)}${error > 0 ? ` ± ${formatAmount(error)}` : ""}`;
}

export interface ProgressText {
  /** The share that is done, from 0 to 1. */
  readonly done: number;
  /** The count in words, such as "120 of 500 scenarios". */
  readonly paths: string;
  /** The time left and the estimate are empty until the first block is in. */
  readonly timeLeft: string;
  readonly estimate: string;
}

/** Puts the progress of one run into words. Time left comes from the pace since the first report, when the book had been read. */
export function progressNarrator(now: () => number = () => performance.now()): (progress: Progress) => ProgressText {
  let first: { time: number; paths: number } | undefined;
  return ({ run, paths, totalPaths, unit = "paths", cva }) => {
    if (!first || paths === 0) first = { time: now(), paths };
    const seconds = Math.ceil(((now() - first.time) * (totalPaths - paths)) / (paths - first.paths) / 1000);
    return {
      done: paths / totalPaths,
      paths: `${Math.floor(paths).toLocaleString("en-US")} of ${totalPaths.toLocaleString("en-US")} ${unit}${run > 1 ? `, run ${run}` : ""}`,
      timeLeft: Number.isFinite(seconds)
        ? `${seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`
        : "",
      estimate: cva ? `CVA ${formatEstimate(cva, cva.currency)}${cva.isPartial ? " so far" : ""}` : "",
    };
  };
}

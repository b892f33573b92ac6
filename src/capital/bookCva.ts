/** What the CVA charges take from a book: each netting set's exposure at default, and its weight. */
import { Market } from "../market/market";
import type { WeightedExposure } from "./basicCva";
import {
  collateralOf,
  effectiveMaturity,
  saccrTerms,
  scheduledTrades,
  type CapitalBook,
  type CapitalSet,
} from "./book";
import { saccr, type SaccrTerms } from "./saccr";
import { currentExposureMethod } from "./schedules";

export interface EadSettings extends Pick<SaccrTerms, "alpha" | "offset"> {
  readonly method: "saccr" | "cem";
}

export function eadOf(set: CapitalSet, book: CapitalBook, { method, alpha, offset }: EadSettings): number {
  if (method === "cem") return currentExposureMethod(scheduledTrades(set, book, "cem"), collateralOf(set)).ead;
  return saccr(set.positions, saccrTerms(set, { alpha, offset })).ead;
}

export function weightedExposure(set: CapitalSet, market: Market, ead: number, riskWeight: number): WeightedExposure {
  const { counterparty, name: nettingSet } = set;
  return { counterparty, nettingSet, riskWeight, ead, maturity: effectiveMaturity(set, market) };
}

/** The rows of the trades table that are protection on a pool, or from a seller who may default. */
import { readText, show, type Reader } from "../../../cells/cells";
import { isNearMiss, oneOf, readBoolean } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { readCorrelation } from "../../../cells/quantities";
import { InputError, refusalAt } from "../../../errors";
import type { Market } from "../../../market/market";
import { nameKey } from "../../../names";
import {
  PREMIUM_CONVENTIONS,
  type BasketPosition,
  type PoolPosition,
  type RiskyCdsPosition,
  type Tranche,
  type TranchePosition,
} from "../../../products/poolProtection";
import { isoDate } from "../../../time/day";
import { readCopulaCorrelation, readTranchePoint } from "../../market/read/structuredRows";
import { readCreditTrade, type CdsColumn } from "../../pricing/read/cdsTerms";
import { MOST_YEARS } from "./creditInputs";

export const TRANCHE_COLUMNS = ["attachment", "detachment", "premiumConvention", "writeDown"] as const;

const readPremium = oneOf(PREMIUM_CONVENTIONS, {
  averaged: "average",
  risky: "average",
  riskyAveraged: "average",
  midpoint: "average",
  periodEnd: "end",
  riskyPeriodEnd: "end",
  full: "untilWipedOut",
  fullPremium: "untilWipedOut",
  fullUntilWipedOut: "untilWipedOut",
  riskFree: "riskless",
});

/** Reads a column that most rows leave blank: where blanks are seen to arrive as 0, a 0 is one of them. */
function optionalUnlessZeroed<K extends string, T>(fields: Fields<K>, key: K, reader: Reader<T>): T | undefined {
  return fields.blanks === "zeroed" ? fields.optional(key, reader) : fields.optionalOrZero(key, reader);
}

export function readTrancheRules(
  fields: Fields<"premiumConvention" | "writeDown">,
): Pick<Tranche, "premium" | "amortises"> {
  return {
    premium: fields.optional("premiumConvention", readPremium) ?? "average",
    amortises: optionalUnlessZeroed(fields, "writeDown", readBoolean) ?? true,
  };
}

export function readTranche(fields: Fields<(typeof TRANCHE_COLUMNS)[number]>): Tranche {
  const attachment = fields.required("attachment", readTranchePoint);
  const detachment = fields.required("detachment", readTranchePoint);
  if (detachment - attachment < 1e-6)
    throw new InputError(`detachment, ${show(detachment)}, is not above attachment, ${show(attachment)}. Check both.`);
  return { attachment, detachment, ...readTrancheRules(fields) };
}

function readTerms(
  fields: Fields<CdsColumn | "correlation">,
  market: Market,
  reader: Reader<number> = readCopulaCorrelation,
): PoolPosition {
  const terms = readCreditTrade(fields, market, "trade");
  if (terms.maturity - market.asOf > 366 * MOST_YEARS)
    throw new InputError(`end, ${isoDate(terms.maturity)}, is more than ${MOST_YEARS} years away. Check it.`);
  return { ...terms, correlation: optionalUnlessZeroed(fields, "correlation", reader) };
}

export function readIndexTrade(fields: Fields<CdsColumn | "correlation">, market: Market): PoolPosition {
  return readTerms(fields, market);
}

export function readTrancheTrade(
  fields: Fields<CdsColumn | (typeof TRANCHE_COLUMNS)[number] | "correlation">,
  market: Market,
): TranchePosition {
  return { ...readTerms(fields, market), tranche: readTranche(fields) };
}

export function readBasketTrade(fields: Fields<CdsColumn | "correlation" | "seller">, market: Market): BasketPosition {
  return { ...readTerms(fields, market), seller: fields.optional("seller", readText) };
}

/** A correlation under a misspelt name would be taken for 0. */
function refuseMisspelt(market: Market, parties: readonly string[]): void {
  const isLike = (name: string, party: string): boolean =>
    nameKey(name) === nameKey(party) || (isNearMiss(name, party) && market.quotes.credit(name).quotes.size === 0);
  for (const { source, factors } of market.quotes.correlations()) {
    const order = [parties, [...parties].reverse()].find((each) => factors.every((name, i) => isLike(name, each[i])));
    if (order && factors.some((name, i) => nameKey(name) !== nameKey(order[i])))
      throw refusalAt(source, `did you mean ${order.join("~")}? Correct it, or give the trade a correlation.`);
  }
}

/** Protection that we buy is from the counterparty, unless `seller` says otherwise. */
export function readRiskyCdsTrade(
  fields: Fields<CdsColumn | "correlation" | "seller" | "counterparty">,
  market: Market,
): RiskyCdsPosition {
  const terms = readTerms(fields, market, readCorrelation);
  const seller =
    fields.optional("seller", readText) ?? (terms.side === 1 ? fields.optional("counterparty", readText) : undefined);
  if (seller === undefined)
    throw new InputError(
      `seller is blank. Enter ${terms.side === 1 ? "the seller's" : "our own"} name in the market, or use the type cds.`,
    );
  if (terms.correlation === undefined) refuseMisspelt(market, [terms.underlying, seller]);
  return { ...terms, seller };
}

/** A book as the rules on exposure see it: netting sets of derivatives, with their collateral. */
import { NettingSets, type SetParties } from "../book/nettingSets";
import { fallbackCurrency, type BookedTrade, type Trades } from "../book/trades";
import { InputError, UnavailableError } from "../errors";
import { cannotOwe } from "../exposure/analytic/addOn";
import { marginCall, type Agreement } from "../exposure/collateral";
import type { Market } from "../market/market";
import { sum } from "../math/arrays";
import { listOf, nameKey } from "../names";
import type { ResolvedTrade } from "../products/trade";
import { hasExpired } from "../products/tradeParts";
import { addMonths, yearsBetween, type Day } from "../time/day";
import { isDefaultSwap } from "./protection";
import { isGrade, qualityOf } from "./rules/rule";
import type { Position, SaccrTerms } from "./saccr";
import type { Category, ScheduledTrade } from "./schedules";
import { MAPPED_TYPES, rateShifter, tradePositions, valueIn, type PositionSetting } from "./tradePositions";

interface Derivative {
  readonly id: string | number;
  /** The value and the notional are in the reporting currency. */
  readonly value: number;
  readonly notional: number;
  readonly resolved: ResolvedTrade;
}

export interface CapitalSet {
  readonly name: string;
  readonly counterparty: string;
  readonly trades: readonly Derivative[];
  /** The positions are empty unless they were asked for. */
  readonly positions: readonly Position[];
  readonly agreement?: Agreement;
}

export interface CapitalBook {
  readonly market: Market;
  readonly reporting: string;
  readonly sets: readonly CapitalSet[];
  /** The subclass of a reference name or an index, if it has one. */
  readonly subclassOf: (name: string, isIndex: boolean) => string | undefined;
}

/** A book's terms, before its trades are gathered. Without a reporting currency, that of the first trade is taken. */
export interface CapitalTerms extends Pick<CapitalBook, "market" | "subclassOf"> {
  readonly reporting?: string;
  /** With this, each trade is also mapped to its positions. `shift` is that of options on rates. */
  readonly saccr?: { readonly shift?: number };
}

/** The agreement of each of a book's netting sets, by the key of its name. */
export type AgreementsOf = (names: string[], reporting: string) => ReadonlyMap<string, Agreement>;

export function capitalBook(trades: Trades, terms: CapitalTerms, agreementsOf: AgreementsOf): CapitalBook {
  const { market, subclassOf, saccr } = terms;
  const gradeOf = (name: string, isIndex: boolean): string => {
    const subclass = subclassOf(name, isIndex);
    if (subclass !== undefined) return subclass;
    throw new UnavailableError(`SA-CCR needs the rating of ${name}, from AAA to CCC. Give it a row in parties.`);
  };
  const sets = new NettingSets<SetParties & { trades: Derivative[]; positions: Position[] }>("Capital");
  let { reporting } = terms;
  trades((trade) => {
    const { id, resolved } = trade;
    refuseUnmapped(trade);
    const parties = sets.partiesOf(trade);
    const set = sets.setOf(parties, () => ({ ...parties, trades: [], positions: [] }));
    reporting ??= resolved.currency;
    if (hasExpired(resolved)) return;
    const setting: PositionSetting = { market, reporting, gradeOf };
    const notional = resolved.notional * market.exchangeRate(resolved.notionalCurrency, reporting);
    const positions = saccr ? tradePositions(id, resolved, setting) : [];
    const value = saccr ? sum(positions, (position) => position.value) : valueIn(resolved, setting);
    set.trades.push({ id, value, notional, resolved });
    set.positions.push(...positions);
  });
  reporting ??= fallbackCurrency(market);
  const { all } = sets;
  const agreements = agreementsOf(
    all.map(({ name }) => name),
    reporting,
  );
  const shifted = rateShifter(
    all.flatMap(({ positions }) => positions),
    saccr?.shift,
  );
  const finished = all.map((set) => ({
    ...set,
    positions: set.positions.map(shifted),
    agreement: agreements.get(nameKey(set.name)),
  }));
  return { market, reporting, subclassOf, sets: finished };
}

/** A type that a rule cannot be applied to fails the whole: no total leaves a trade out. */
export function refuseUnmapped(
  { resolved: { type } }: BookedTrade,
  purpose = "the capital rules",
  types = MAPPED_TYPES,
): void {
  if (!types.includes(type))
    throw new InputError(`the type ${type} cannot be mapped to ${purpose}. Only ${listOf(types, "and")} can.`);
}

/** What we hold today on trades worth `value`, with every call taken as met. What we post as initial margin is held apart. */
export function collateralHeld(agreement: Agreement | undefined, value: number): number {
  if (!agreement) return 0;
  const { margin, collateral, initialMargin } = agreement;
  if (margin === "none") return collateral + initialMargin;
  const variation = margin === "maintenance" ? value : marginCall(agreement, value, 0);
  return collateral + initialMargin + variation;
}

export const collateralOf = ({ agreement, trades }: CapitalSet): number =>
  collateralHeld(
    agreement,
    sum(trades, ({ value }) => value),
  );

/** A set is margined only if the counterparty can be called. */
export function saccrTerms(set: CapitalSet, method: Pick<SaccrTerms, "alpha" | "offset">): SaccrTerms {
  const { agreement, trades } = set;
  const terms = { ...method, collateral: collateralOf(set) };
  if (!agreement || agreement.margin === "none" || agreement.threshold >= Number.MAX_SAFE_INTEGER) return terms;
  const { threshold, mta, callDays, mporDays, initialMargin, collateral } = agreement;
  const nica = initialMargin + collateral;
  const margin = {
    threshold,
    mta,
    nica,
    remarginDays: callDays,
    mporDays,
    illiquid: false,
    disputes: false,
    trades: trades.length,
  };
  return { ...terms, margin };
}

/** Whole years count from anniversary to anniversary, so that a five-year trade is not a leap day over five years. */
function calendarYears(asOf: Day, date: Day): number {
  let years = 0;
  while (addMonths(asOf, 12 * (years + 1)) < date) years++;
  const from = addMonths(asOf, 12 * years);
  const to = addMonths(asOf, 12 * (years + 1));
  return years + Math.max(date - from, 1) / (to - from);
}

/** For margin, a cross-currency swap goes with rates. In the current exposure method, an option that we have sold has no add-on. */
export function scheduledTrades(
  { trades }: CapitalSet,
  { market, subclassOf }: CapitalBook,
  method: "cem" | "margin",
): ScheduledTrade[] {
  const categoryOf = ({ resolved }: Derivative): Category => {
    const { type, assetClass } = resolved;
    if (type === "basis") return "rateBasis";
    if (!isDefaultSwap(resolved))
      return assetClass === "fx" && !(type === "xccy" && method === "margin") ? "fx" : "rates";
    const subclass = subclassOf(resolved.terms.underlying, type === "cdsindex") ?? "SG";
    return (isGrade(subclass) ? qualityOf(subclass) : subclass) === "IG" ? "qualifyingCredit" : "credit";
  };
  return trades.map((trade) => ({
    id: trade.id,
    category: categoryOf(trade),
    notional: method === "cem" && cannotOwe(trade.resolved, 1) ? 0 : trade.notional,
    value: trade.value,
    maturity: calendarYears(market.asOf, trade.resolved.lastPayDate),
  }));
}

/** The mean of the trades' maturities, weighted by notional, and at least a year. */
export function effectiveMaturity({ trades }: CapitalSet, { asOf }: Market): number {
  const total = sum(trades, ({ notional }) => notional);
  const weighted = sum(trades, ({ notional, resolved }) => notional * yearsBetween(asOf, resolved.lastPayDate));
  return total > 0 ? Math.max(weighted / total, 1) : 1;
}

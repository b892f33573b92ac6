/**
 * A rough picture of a netting set's risk, by which its dates are chosen and its model's fit is weighed. It takes nothing
 * from the market but rounded exchange rates, so a quote that moves a little leaves the dates and the scenarios as they are.
 */
import type { Market } from "../market/market";
import { greatest, lastAtOrBefore, remember, sum, zeros } from "../math/arrays";
import type { Strip } from "../products/flows";
import type { TradeOption } from "../products/options";
import { yearsBetween, type Day } from "../time/day";
import { addToLadder, type Holding, type Ladder } from "./holding";

/** These stand in for the market: a rate and how far it may be from that, and the same for an exchange rate. */
const RATE = { level: 0.03, doubt: 0.02, vol: 0.008 };
const FX = { doubt: 0.12, vol: 0.07 };
/** Both the discount rate of an annuity, and the rate at which later exposure counts for less. */
export const DECAY = 0.05;
/** A swap's value is about this share of its notional, which is what it adds to a currency's position. */
const SWAP_VALUE = 0.05;

/** A day's net payment: its likely size, and then for each currency how far its exchange rate and its index could move that. */
export interface Payment {
  readonly date: Day;
  readonly parts: readonly number[];
}

/** Amounts by day, and their sums from any day on. */
class Remaining {
  readonly dates: Day[];
  private readonly sums: number[];

  constructor(amounts: ReadonlyMap<Day, number>, weight: (date: Day) => number = () => 1) {
    this.dates = [...amounts.keys()].sort((a, b) => a - b);
    this.sums = zeros(this.dates.length + 1);
    for (let i = this.dates.length - 1; i >= 0; i--)
      this.sums[i] = this.sums[i + 1] + (amounts.get(this.dates[i]) ?? 0) * weight(this.dates[i]);
  }

  after(date: Day): number {
    return this.sums[lastAtOrBefore(this.dates, date) + 1];
  }
}

function mergeInto(totals: Map<Day, number>, amounts: ReadonlyMap<Day, number> | undefined): void {
  for (const [date, amount] of amounts ?? []) totals.set(date, (totals.get(date) ?? 0) + amount);
}

/** One currency's part of the picture. Its ladders and principals are in that currency. */
class CurrencyRisk {
  /** The ladder without options, and with each of them as half of what it is written on. */
  readonly linearLadder: Ladder = new Map<Day, number>();
  readonly ladder: Ladder;
  readonly linearPrincipals: Remaining;
  readonly principals: Remaining;
  private readonly notionals: Remaining;
  private readonly discounted: Remaining;

  constructor(
    currency: string,
    /** The exchange rate into the reporting currency, to within 5%. */
    readonly rate: number,
    holdings: readonly Holding[],
    private readonly asOf: Day,
  ) {
    const principals = new Map<Day, number>();
    for (const holding of holdings) {
      mergeInto(this.linearLadder, holding.ladders.get(currency));
      mergeInto(principals, holding.principals.get(currency));
    }
    this.linearPrincipals = new Remaining(principals);
    this.ladder = new Map(this.linearLadder);
    for (const option of holdings.flatMap(({ options }) => options)) this.addOption(option, currency, principals);
    this.principals = new Remaining(principals);
    this.notionals = new Remaining(this.ladder);
    this.discounted = new Remaining(this.ladder, (date) => Math.exp(-DECAY * yearsBetween(asOf, date)));
  }

  /** The value of a rate of 1 on what is left of the ladder. */
  annuity(date: Day): number {
    const grown = Math.exp(DECAY * yearsBetween(this.asOf, date));
    return (this.notionals.after(date) - grown * this.discounted.after(date)) / DECAY;
  }

  private addOption({ underlying, position, kind }: TradeOption, currency: string, principals: Map<Day, number>): void {
    for (const { flows } of underlying.filter((strip) => strip.currency === currency)) {
      // A caplet's strike is a fixed coupon that its holder pays.
      const coupons =
        kind === "caplet" ? [{ ...flows[0], leg: "fixed", notional: -flows[0].notional } as const] : flows;
      addToLadder(this.ladder, coupons, position / 2);
      for (const { leg, payDate, fixed } of flows)
        if (leg === "principal") principals.set(payDate, (principals.get(payDate) ?? 0) + (position * fixed) / 2);
    }
  }
}

/** Amounts are in the reporting currency. */
export class RoughRisk {
  readonly asOf: Day;
  readonly lastPayDate: Day;
  readonly trades: number;
  private readonly currencies = new Map<string, CurrencyRisk>();

  constructor(
    private readonly holdings: readonly Holding[],
    market: Market,
    reporting: string,
  ) {
    this.asOf = market.asOf;
    this.trades = sum(holdings, ({ count }) => count);
    this.lastPayDate = Math.max(
      greatest(holdings, ({ lastPayDate }) => lastPayDate),
      market.asOf,
    );
    for (const currency of new Set(holdings.flatMap(({ curves }) => [...curves.keys()]))) {
      const rate = 2 ** (Math.round(8 * Math.log2(market.exchangeRate(currency, reporting))) / 8);
      this.currencies.set(currency, new CurrencyRisk(currency, rate, holdings, market.asOf));
    }
  }

  rateOf(currency: string): number {
    return this.currencies.get(currency)?.rate ?? 0;
  }

  /** A currency's ladder, in that currency. */
  ladderOf(currency: string, withOptions: boolean): Ladder {
    const own = this.currencies.get(currency);
    return (withOptions ? own?.ladder : own?.linearLadder) ?? new Map<Day, number>();
  }

  /** The position that the flows which are not options have in a currency after a day. */
  linearPosition(currency: string, date: Day): number {
    const own = this.currencies.get(currency);
    if (!own) return 0;
    const notional = sum(own.linearLadder, ([end, amount]) => (end > date ? amount : 0));
    return own.rate * (Math.abs(own.linearPrincipals.after(date)) + SWAP_VALUE * Math.abs(notional));
  }

  /** The yearly volatility of the value on a day. */
  pace(date: Day): number {
    const fxVol = this.currencies.size > 1 ? FX.vol : 0;
    let variance = 0;
    for (const own of this.currencies.values())
      variance += own.rate ** 2 * ((RATE.vol * own.annuity(date)) ** 2 + (fxVol * own.principals.after(date)) ** 2);
    return Math.sqrt(variance);
  }

  /** The likely size of the value on a day. */
  size(date: Day): number {
    let principal = 0;
    for (const own of this.currencies.values()) principal += own.rate * own.principals.after(date);
    return Math.sqrt(principal ** 2 + this.pace(date) ** 2 * yearsBetween(this.asOf, date));
  }

  /** The payments, in order. An option counts as half of what it is written on. */
  payments(): Payment[] {
    const currencies = [...this.currencies.keys()];
    const days = new Map<Day, number[]>();
    const partsOn = (date: Day): number[] => remember(days, date, () => zeros(1 + 2 * currencies.length));
    const book = ({ currency, flows }: Strip, share: number, on?: Day): void => {
      const rate = share * this.rateOf(currency);
      const place = 1 + 2 * currencies.indexOf(currency);
      for (const { payDate, fixed, floating } of flows) {
        const parts = partsOn(on ?? payDate);
        const known = rate * (fixed + (floating?.amount ?? 0));
        const accrued = floating
          ? rate * floating.power * floating.amount * yearsBetween(floating.start, floating.end)
          : 0;
        parts[0] += known + RATE.level * accrued;
        if (currencies.length > 1) parts[place] += FX.doubt * (known + RATE.level * accrued);
        parts[place + 1] += RATE.doubt * accrued;
      }
    };
    for (const { strips, options } of this.holdings) {
      for (const strip of strips) book(strip, 1);
      for (const { underlying, position, delivers, expiry } of options)
        for (const strip of underlying) book(strip, position / 2, delivers ? undefined : expiry);
    }
    return [...days].map(([date, parts]) => ({ date, parts })).sort((a, b) => a.date - b.date);
  }
}

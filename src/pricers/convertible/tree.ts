/**
 * The binomial tree with even odds whose steps match the share's first two moments. It is here to reconcile with
 * spreadsheets that use it: its price ripples with the spot and the number of steps, which the grid's does not.
 */
import { InputError } from "../../errors";
import { sum } from "../../math/arrays";
import { accruedAt, finalPayment, INSTANT, type Convertible } from "../../products/convertible";
import { shareGrowth, type ConvertibleMarket } from "./market";

export function treePrice(bond: Convertible, market: ConvertibleMarket, steps: number): number {
  const { riskless, credit } = market;
  const step = bond.maturity / steps;
  const move = Math.sqrt(Math.expm1(market.vol ** 2 * step));
  if (move >= 1) {
    const least = Math.floor((market.vol ** 2 * bond.maturity) / Math.LN2) + 1;
    throw new InputError(`With ${steps} steps the share's price would fall below zero. Use at least ${least}.`);
  }
  const logUp = Math.log1p(move);
  const logDown = Math.log1p(-move);
  // Far nodes are held at a level that cannot overflow, which no path reaches with any weight.
  const parities = (i: number): ((j: number) => number) => {
    const forward = bond.conversionRatio * market.spot * shareGrowth(market, i * step);
    return (j) => forward * Math.exp(Math.min(j * logUp + (i - j) * logDown, 300));
  };
  // A right on one date is used at the nearest step that is not the last.
  const stepOf = (time: number): number => Math.min(Math.round(time / step), steps - 1);

  const equity = new Float64Array(steps + 1);
  const cash = new Float64Array(steps + 1);
  const atMaturity = parities(steps);
  const payment = finalPayment(bond);
  const settle = (j: number, amount: number, inCash: boolean): void => {
    equity[j] = inCash ? 0 : amount;
    cash[j] = inCash ? amount : 0;
  };
  for (let j = 0; j <= steps; j++) settle(j, Math.max(atMaturity(j), payment), atMaturity(j) <= payment);

  for (let i = steps - 1; i >= 0; i--) {
    const time = i * step;
    const next = (i + 1) * step;
    const risky = (to: number): number => Math.exp(riskless(to) + credit(to) - riskless(time) - credit(time));
    const onCash = risky(next) / 2;
    const onEquity = market.discounting === "single" ? onCash : Math.exp(riskless(next) - riskless(time)) / 2;
    const coupons = sum(
      bond.coupons.slice(0, -1).filter((each) => each.time > time + INSTANT && each.time <= next + INSTANT),
      (each) => each.amount * risky(each.time),
    );
    const accrued = accruedAt(bond, time);
    const puts = bond.puts.filter((put) => put.time < bond.maturity - INSTANT && stepOf(put.time) === i);
    const put = Math.max(...puts.map(({ price }) => price + accrued));
    const call = bond.calls
      .filter(({ from, to }) => (from === to ? stepOf(from) === i : from <= time + INSTANT && time <= to + INSTANT))
      .at(-1);
    const mayConvert = time >= bond.conversionStart - INSTANT;
    const parityAt = parities(i);
    for (let j = 0; j <= i; j++) {
      const parity = parityAt(j);
      const money = onCash * (cash[j] + cash[j + 1]) + coupons;
      equity[j] = onEquity * (equity[j] + equity[j + 1]);
      cash[j] = money;
      if (call && parity > call.trigger) {
        const called = Math.max(parity, call.price + accrued);
        // One step short of forced conversion, a call only stands in for that conversion.
        const reach = call.from === call.to ? parity : parity * (1 + move);
        if (called < equity[j] + cash[j]) settle(j, called, market.callCash === "risky" && reach < called);
      }
      if (put > equity[j] + cash[j]) settle(j, put, true);
      if (mayConvert && parity > equity[j] + cash[j]) settle(j, parity, false);
    }
  }
  return equity[0] + cash[0];
}

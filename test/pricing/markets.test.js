// Expected values are QuantLib 1.29's, from test/fixtures/quantlib/generate.py.
import { expect, it } from "vitest";
import {
  column,
  expectWithin,
  fixture,
  keel,
  marketTable,
  records,
  summary,
  total,
  tradesTable,
} from "../support/keel";

const DISCOUNT_TOLERANCE = 1e-9;
const REPRICING_TOLERANCE = 1e-10;
/** Of notional: 0.0001 bp. */
const VALUE_TOLERANCE = 1e-8;
const MEASURE_TOLERANCE = 1e-7;

const curveIn = ({ asOf, market, options }, name) => keel("MARKET.CURVE", asOf, marketTable(market), name, options);

/** Checks the trade's value and its flows in a book, and returns its row. */
async function expectInBook({ asOf, market, options, trade, terms, mtm, spot = 1 }) {
  const args = [asOf, tradesTable([{ ...trade, ...terms }]), marketTable(market), options];
  const [row] = records(await keel("BOOK.VALUE", ...args));
  expectWithin(row.mtm / spot / trade.notional, mtm / spot / trade.notional, VALUE_TOLERANCE, row.note);
  const flows = records(await keel("BOOK.CASHFLOWS", ...args));
  expectValue(total(flows.map((flow) => flow.reportingPv)), { trade, mtm, spot });
  return row;
}

function expectValue(value, { trade, mtm, spot = 1 }) {
  expectWithin(value / spot / trade.notional, mtm / spot / trade.notional, VALUE_TOLERANCE);
}

function expectMeasures(actual, measures) {
  for (const [name, value] of Object.entries(measures)) expectWithin(actual[name], value, MEASURE_TOLERANCE, name);
}

it.each(fixture("market-curves"))("curve %#: $name from $kind", async (given) => {
  const { asOf, market, options, name, dates, discounts } = given;
  const actual = keel("CURVE.DISCOUNT", await curveIn(given, name), column(dates));
  discounts.forEach((value, i) => expectWithin(actual[i][0], value, DISCOUNT_TOLERANCE, `day ${dates[i] - asOf}`));
  const checks = records(await keel("MARKET.CHECK", asOf, marketTable(market), options));
  expect(checks).toHaveLength(market.filter((row) => !["fixing", "convexity", "spot"].includes(row[1])).length);
  for (const check of checks) expectWithin(check.residual, 0, REPRICING_TOLERANCE, check.instrument);
});

it.each(fixture("fx-strikes"))("strike %#: $args", ({ args, strike }) => {
  // QuantLib's inverse of the normal distribution is good to about 1e-9.
  expectWithin(keel("FX.STRIKE", ...args) / strike, 1, 1e-9);
});

it.each(fixture("bond-yields"))("yield %#: $terms", ({ args, terms, measures }) => {
  expectMeasures(summary(keel("BOND.PRICE", ...args, measures.yield, Object.entries(terms))), measures);
  expectWithin(keel("BOND.YIELD", ...args, measures.cleanPrice, Object.entries(terms)), measures.yield, 1e-11);
});

it.each(fixture("bonds"))("bond %#: $trade.type $trade.underlying", async (given) => {
  const { underlying, notional, strike, start, end } = given.trade;
  const curve = await curveIn(given, underlying);
  const args = [curve, notional, strike ?? "floating", start, end, null, Object.entries(given.terms)];
  const actual = summary(keel("BOND.VALUE", ...args));
  expectValue(actual.mtm, given);
  expectValue(total(records(keel("BOND.CASHFLOWS", ...args)).map((flow) => flow.pv)), given);
  await expectInBook(given);
  expectMeasures(actual, given.measures);
});

it.each(fixture("caps"))("cap %#: $trade.type $trade.underlying", async (given) => {
  const { type, underlying, notional, strike, start, end, vol } = given.trade;
  const args = [await curveIn(given, underlying), type, notional, strike, start, end];
  const rest = [null, Object.entries(given.terms)];
  expectValue(keel("CAP.PRICE", ...args, vol, ...rest), given);
  expectValue(total(records(keel("CAP.CAPLETS", ...args, vol, ...rest)).map((caplet) => caplet.price)), given);
  expectValue(keel("CAP.PRICE", ...args, keel("CAP.IMPLIEDVOL", ...args, given.mtm, ...rest), ...rest), given);
  await expectInBook(given);
  await expectInBook({ ...given, trade: { ...given.trade, side: "sell" }, mtm: -given.mtm });
});

it.each(fixture("amortising-swaps"))("amortising swap %#: $trade.underlying", async (given) => {
  const { underlying, side, notional, strike, start, end } = given.trade;
  const curve = await curveIn(given, underlying);
  expectValue(keel("SWAP.MTM", curve, side, notional, strike, start, end, null, Object.entries(given.terms)), given);
  await expectInBook(given);
});

it.each(fixture("basis-swaps"))("basis swap %#: $trade.underlying for $trade.otherIndex", async (given) => {
  const { underlying, otherIndex, side, notional, strike, start, end } = given.trade;
  const curves = [await curveIn(given, underlying), await curveIn(given, otherIndex)];
  const rest = [start, end, null, Object.entries(given.terms)];
  expectValue(keel("BASIS.MTM", ...curves, side, notional, strike, ...rest), given);
  expectWithin(keel("BASIS.PAR", ...curves, ...rest), given.par, 1e-9);
  await expectInBook(given);
});

it.each(fixture("fx-trades"))("FX trade %#: $trade.type $trade.underlying, $options", async (given) => {
  const { type, side, notional, strike, start, end, baseRate, quoteRate, optionType } = given.trade;
  const { discountCurve } = await expectInBook(given);
  const discounts = await Promise.all(discountCurve.split(", ").map((name) => curveIn(given, name)));
  const terms = [given.spot, side, notional, strike];
  if (type === "fxforward") return expectValue(keel("FX.MTM", ...discounts, ...terms, end), given);
  if (type === "fxoption") {
    const [foreign, domestic] = discounts.map((curve) => keel("CURVE.ZERO", curve, end));
    const [years, vol] = [(end - given.asOf) / 365, given.market.at(-1)[3]];
    const price = keel("FX.GK", optionType, given.spot, strike, years, domestic, foreign, vol);
    return expectValue((side === "buy" ? notional : -notional) * price, given);
  }
  const curves = await Promise.all(given.indices.map((name) => curveIn(given, name)));
  const args = [...curves, ...terms, start, end, baseRate, quoteRate, ...discounts, Object.entries(given.terms)];
  expectValue(keel("XCCY.MTM", ...args), given);
  expectValue(total(records(keel("XCCY.CASHFLOWS", ...args)).map((flow) => flow.quotePv)), given);
});

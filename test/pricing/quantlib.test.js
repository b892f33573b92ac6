// Expected values are QuantLib 1.29's, from test/fixtures/quantlib/generate.py.
import { describe, expect, it } from "vitest";
import {
  column,
  curveOf,
  expectWithin,
  fixture,
  keel,
  marketRowsOf,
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
const SPREAD_TOLERANCE = 1e-8;
const FX_TOLERANCE = 1e-12;

async function bookValue(curve, trade, moreRows = []) {
  const market = marketTable([...marketRowsOf(curve), ...moreRows]);
  return records(await keel("BOOK.VALUE", curve.asOf, tradesTable([trade]), market))[0].mtm;
}

describe("dates", () => {
  it.each(fixture("holidays"))("closes $calendar on the same days from 2000 to 2060", ({ calendar, dates }) => {
    expect(keel("DATE.HOLIDAYS", "2000-01-01", "2060-12-31", calendar).flat()).toEqual(dates);
  });

  it("advances by every tenor and roll", () => {
    for (const { args, expected } of fixture("advances"))
      expect(keel("DATE.ADVANCE", ...args), args.join()).toBe(expected);
  });

  it("counts days by every convention", () => {
    for (const { args, expected } of fixture("year-fractions"))
      expectWithin(keel("DATE.YEARFRAC", ...args), expected, 1e-14, args.join());
  });

  it("lays out schedules with every stub", () => {
    for (const { args, expected } of fixture("schedules")) {
      const periods = records(keel("DATE.SCHEDULE", ...args));
      expect([periods[0].start, ...periods.map((period) => period.end)], args.join()).toEqual(expected);
    }
  });
});

it.each(fixture("curves"))("curve %#: $curve.index", ({ curve: spec, dates, discounts, zeros, forwards }) => {
  const curve = curveOf(spec);
  const compare = (actual, expected, tolerance) =>
    expected.forEach((value, i) => expectWithin(actual[i][0], value, tolerance));
  compare(keel("CURVE.DISCOUNT", curve, column(dates)), discounts, DISCOUNT_TOLERANCE);
  compare(keel("CURVE.ZERO", curve, column(dates)), zeros, 1e-8);
  compare(keel("CURVE.FORWARD", curve, column(dates), column(dates.map((date) => date + 91))), forwards, 1e-8);
  const checks = records(keel("CURVE.CHECK", curve));
  expect(checks).toHaveLength(spec.quotes.length);
  for (const { residual } of checks) expectWithin(residual, 0, REPRICING_TOLERANCE);
});

it.each([...fixture("swaps"), ...fixture("index-swaps")])(
  "swap %#: $kind $curve.index",
  async ({ curve: spec, args, options, mtm, par, dv01 }) => {
    const [side, notional, strike, start, end] = args;
    const curve = curveOf(spec);
    const rest = [spec.discount && curveOf(spec.discount), Object.entries(options)];
    const tolerance = VALUE_TOLERANCE * notional;
    expectWithin(keel("SWAP.MTM", curve, ...args, ...rest), mtm, tolerance);
    expectWithin(keel("SWAP.PAR", curve, start, end, ...rest), par, 1e-9);
    expectWithin(keel("SWAP.DV01", curve, ...args, ...rest), dv01, tolerance);
    expectWithin(
      total(records(keel("SWAP.CASHFLOWS", curve, ...args, ...rest)).map((flow) => flow.pv)),
      mtm,
      tolerance,
    );

    const trades = tradesTable([{ underlying: spec.index, side, notional, strike, start, end, ...options }]);
    expectWithin(
      records(await keel("BOOK.VALUE", spec.asOf, trades, marketTable(marketRowsOf(spec))))[0].mtm,
      mtm,
      tolerance,
    );
  },
);

it.each(fixture("fras"))("FRA %#: $curve.index", async ({ curve, args: [side, notional, strike, start, end], mtm }) => {
  const trades = tradesTable([{ type: "fra", underlying: curve.index, side, notional, strike, start, end }]);
  const [value] = records(await keel("BOOK.VALUE", curve.asOf, trades, marketTable(marketRowsOf(curve))));
  expectWithin(value.mtm, mtm, VALUE_TOLERANCE * notional);
  expectWithin(keel("FRA.MTM", curveOf(curve), side, notional, strike, start, end), mtm, VALUE_TOLERANCE * notional);
});

it.each(fixture("swaptions"))(
  "swaption %#: $options",
  async ({ curve: spec, args, options, price, delta, vega, annuity }) => {
    const curve = curveOf(spec);
    const rest = [spec.discount && curveOf(spec.discount), Object.entries(options)];
    const tolerance = VALUE_TOLERANCE * args[1];
    expectWithin(keel("SWAPTION.PRICE", curve, ...args, ...rest), price, tolerance);
    const [side, notional, strike, expiry, end, vol] = args;
    const trade = { type: "swaption", underlying: spec.index, side, notional, strike, expiry, end, vol, ...options };
    expectWithin(await bookValue(spec, trade), price, tolerance);
    const greeks = summary(keel("SWAPTION.GREEKS", curve, ...args, ...rest));
    expectWithin(greeks.annuity, annuity, tolerance);
    expectWithin(greeks.delta, delta, 1e-7 * annuity);
    expectWithin(greeks.vega, vega, 1e-7 * annuity);
    // A price pins the volatility down only as far as it depends on it.
    if (vega > 1)
      expectWithin(keel("SWAPTION.IMPLIEDVOL", curve, ...args.slice(0, 5), price, ...rest), args[5], tolerance / vega);
  },
);

it.each(fixture("default-swaps"))("CDS %#: $args", async ({ curve, quotes, recovery, args, dates, ...expected }) => {
  const [side, notional, strike, tenor] = args;
  const discount = curveOf(curve);
  const credit = keel("CREDIT.BOOTSTRAP", discount, [["tenor", "quote"], ...quotes], recovery);
  expect(keel("CDS.MATURITY", curve.asOf, tenor)).toBe(expected.maturity);
  expectWithin(keel("CDS.SPREAD", credit, discount, tenor), expected.spread, SPREAD_TOLERANCE);
  expectWithin(keel("CDS.MTM", credit, discount, ...args), expected.mtm, VALUE_TOLERANCE * notional);
  const creditRows = [...quotes.map((row) => ["Acme", "cds", ...row]), ["Acme", "recovery", null, recovery]];
  const trade = { type: "cds", underlying: "Acme", side, notional, strike, start: null, end: tenor };
  expectWithin(await bookValue(curve, trade, creditRows), expected.mtm, VALUE_TOLERANCE * notional);
  const upfront = summary(keel("CDS.UPFRONT", credit, discount, ...args));
  expectWithin(upfront.points, expected.points, VALUE_TOLERANCE);
  expectWithin(upfront.accrued, side === "buyer" ? -expected.accrued : expected.accrued, 1e-6);
  keel("CREDIT.SURVIVAL", credit, column(dates)).forEach(([survival], i) =>
    expectWithin(survival, expected.survival[i], 1e-8),
  );
  for (const [pillar, quote] of quotes)
    expectWithin(keel("CDS.SPREAD", credit, discount, pillar), quote, REPRICING_TOLERANCE);
});

it.each(fixture("fx-options"))("FX option %#: $args", ({ args, greeks }) => {
  expectWithin(keel("FX.GK", ...args), greeks.price, FX_TOLERANCE);
  const actual = summary(keel("FX.GREEKS", ...args));
  expect(Object.keys(actual)).toEqual(Object.keys(greeks));
  for (const [name, value] of Object.entries(greeks))
    expectWithin(actual[name], value, 1e-10 * Math.max(Math.abs(value), 1), name);
  if (greeks.vega > 1e-9)
    expectWithin(keel("FX.IMPLIEDVOL", ...args.slice(0, 6), greeks.price), args[6], FX_TOLERANCE / greeks.vega);
});

// Against 400-digit arithmetic, up to 35 standard deviations out of the money.
it.each(fixture("fx-tails"))("FX option in the tail %#: $price", ({ args, price }) => {
  expectWithin(keel("FX.GK", ...args) / price, 1, 1e-11);
  expectWithin(keel("FX.IMPLIEDVOL", ...args.slice(0, 6), price), args[6], 1e-12);
});

import { describe, expect, it } from "vitest";
import { cirLogSurvival } from "../../src/models/intensity";
import { AS_OF, book, expectWithinErrors, flatCurve, hullWhite, report } from "../support/books";
import { day, expectWithin, keel, marketTable, records, tradesTable } from "../support/keel";
import { correlation, PRODUCTS, WORLD } from "../support/threeCurrencies";

const TRADES = [PRODUCTS.swap, PRODUCTS["FX forward"]];
const OPTIONS = "paths=8192; grid=3M; currency=EUR";
const byModel = async (trades, market, options) =>
  Object.fromEntries(records(await book("XVA.WRONGWAY", trades, market, options)).map((row) => [row.model, row]));

describe("at zero dependence", () => {
  it("the value and underlying models give the independent CVA", async () => {
    const { value, underlying } = await byModel(TRADES, WORLD, `${OPTIONS}; valueSlope=0; driver=EURUSD`);
    const [plain] = await report(TRADES, WORLD, OPTIONS);
    for (const { cva, independentCva } of [value, underlying]) {
      expectWithin(cva, plain.cva, 1e-9 * cva);
      expectWithin(independentCva, plain.cva, 1e-9 * cva);
    }
  });

  it("a random intensity gives it within the error", async () => {
    const { intensity } = await byModel(TRADES, [...WORLD, correlation("EURUSD~Acme", 1e-9)], OPTIONS);
    expectWithinErrors(intensity.cva, intensity.independentCva, intensity.effectError);
  });

  it("backward discounting gives it up to the close-out gap", async () => {
    const { backward } = await byModel(TRADES, WORLD, OPTIONS);
    expectWithin(backward.cva - backward.conventionGap, backward.independentCva, 1e-9 * backward.cva);
    expect(Math.abs(backward.conventionGap)).toBeLessThan(0.05 * backward.cva);
  });
});

it.each([1, -1])("moves CVA with the sign of the dependence: %d", async (sign) => {
  const market = [...WORLD, correlation("EURUSD~Acme", 0.4 * sign)];
  const options = `${OPTIONS}; valueSlope=${sign * 5e-7}; driver=EURUSD; driverSlope=${5 * sign}`;
  const rows = Object.values(await byModel([PRODUCTS["FX forward"]], market, options));
  expect(rows.map(({ model }) => model)).toEqual(["intensity", "value", "underlying", "backward"]);
  for (const row of rows) expect(sign * row.wrongWayEffect, row.model).toBeGreaterThan(5 * row.effectError);
  const [reported] = await report([PRODUCTS["FX forward"]], market, OPTIONS);
  expect(reported.wrongWay).toBe("intensity");
  expect(sign * (reported.cva - reported.independentCva)).toBeGreaterThan(0);
});

describe("a unit received in five years, at a rate of 3%, a hazard of 2% and a recovery of 40%", () => {
  const market = [flatCurve("EUR-ESTR", 0.03), ...hullWhite("EUR", 0.1, 1e-9), ["Acme", "hazard", null, 0.02]];
  const asOf = day("2026-03-18");
  const end = asOf + 5 * 365;
  const unit = { type: "bond", underlying: "EUR-ESTR", side: "buy", strike: "0bp", start: asOf, end, notional: 1 };
  const run = async (id, trade, options) =>
    records(await keel(id, asOf, tradesTable([trade]), marketTable(market), null, options))[0];

  it("has the closed-form CVA under a risk-free close-out", async () => {
    expectWithin((await run("XVA.REPORT", unit, "paths=8")).cva, 0.049144316, 1e-9);
  });

  it("tends to discounting at the rate plus the expected loss under a risky one", async () => {
    const backward = await run("XVA.WRONGWAY", unit, "paths=8");
    expectWithin(backward.cva, 0.0501237304, 2e-5);
  });

  it("has the closed form of yearly steps under a risky one", async () => {
    // A day later, so that each grid date holds what is about to be paid.
    const backward = await run("XVA.WRONGWAY", { ...unit, end: end + 1 }, "paths=8; grid=365D; integration=end");
    expectWithin(backward.cva * Math.exp(0.03 / 365), 0.0499289103, 1e-9);
  });
});

it("gives the reference figures for a ten-year par swap on a yearly grid", async () => {
  const market = [flatCurve("EUR-EURIBOR-12M", 0.03), ...hullWhite("EUR", 0.1, 0.01), ["Acme", "hazard", null, 0.02]];
  // It pays just after each grid date, so that exposure includes the flow that is due.
  const dates = { start: day(AS_OF) + 2, end: "10Y", roll: "unadjusted" };
  const swap = {
    underlying: "EUR-EURIBOR-12M",
    notional: 1,
    strike: Math.expm1(0.03),
    fixedDayCount: "ACT/365F",
    ...dates,
  };
  const options = "grid=1Y; integration=end; paths=65536";
  const [plain, up, down] = await Promise.all(
    [0, 10, -10].map((slope) => byModel([swap], market, `${options}; valueSlope=${slope}`)),
  );
  const figures = [plain.value.independentCva, plain.backward.cva, up.value.cva, down.value.cva];
  [0.00235, 0.00244, 0.0044, 0.00098].forEach((expected, i) => expectWithin(figures[i], expected, 0.03 * expected));
});

it("has the CIR bond price of the closed form", () => {
  const cir = { start: 0.02, meanReversion: 0.1, longRun: 0.05, sigma: 0.05 };
  expectWithin(Math.exp(cirLogSurvival(cir, 5)), 0.8771242116, 1e-9);
});

import { describe, expect, it } from "vitest";
import { normalCdf, normalPdf, normalQuantile } from "../../src/math/normal";
import { AS_OF, book, expectWithinErrors, flatCurve, hullWhite, profile, report } from "../support/books";
import { day, expectWithin, failure, marketTable, records, total, tradesTable } from "../support/keel";

/** With no interest, a forward that is struck at almost nothing is worth the exchange rate, which is lognormal. */
const VOL = 0.1;
const MARKET = [
  ...["EUR-ESTR", "USD-SOFR"].map((index) => flatCurve(index, 0)),
  ...["EUR", "USD"].flatMap((currency) => hullWhite(currency, 0.03, 0)),
  ...[["EURUSD", "spot", null, 1], ["EURUSD", "vol", null, VOL], ["Acme", "hazard", null, 0.02]],
]; // prettier-ignore
const FORWARD = { type: "fxforward", underlying: "EURUSD", side: "buy", notional: 1e6, strike: 0.9, start: null, end: "2027-03-18" }; // prettier-ignore

describe("PFE and shortfall", () => {
  it.each([
    ["pseudo", 0.999, 262_144],
    ["sobol", 0.999, 16_384],
    ["pseudo", 0.95, 65_536],
    ["sobol", 0.5, 16_384],
  ])("are the lognormal law's: %s at %s", async (sampler, confidence, paths) => {
    const [, point] = await profile(
      [FORWARD],
      MARKET,
      `sampler=${sampler}; confidence=${confidence}; paths=${paths}; grid=1Y`,
    );
    const z = normalQuantile(confidence);
    const rate = Math.exp(VOL * z - VOL ** 2 / 2);
    const error = (1e6 * rate * VOL * Math.sqrt((confidence * (1 - confidence)) / paths)) / normalPdf(z);
    expectWithinErrors(point.pfe, 1e6 * (rate - 0.9), error);
    expectWithinErrors(point.shortfall, 1e6 * (normalCdf(VOL - z) / (1 - confidence) - 0.9), 1.4 * error);
  });

  it.each([4096, 100_000])("are those of all %s paths, ranked", async (paths) => {
    // With one step and its end alone, each path's loss is its exposure times a constant.
    const trade = { ...FORWARD, end: "2027-03-18" };
    const options = `paths=${paths}; grid=1Y; integration=end; confidence=0.99`;
    const [losses] = records(await book("XVA.LOSSES", [trade], MARKET, options));
    const [, point] = await profile([trade], MARKET, options);
    expectWithin(point.pfe / point.ee / (losses.q99 / losses.mean), 1, 20 / paths);
  });

  it("are exact where the exposure is certain, or nothing", async () => {
    const certain = MARKET.with(-2, ["EURUSD", "vol", null, "0%"]);
    const [, point, last] = await profile([FORWARD], certain, "paths=20000; grid=1Y");
    for (const figure of [point.pfe, point.shortfall]) expectWithin(figure, 1e5, 1e-6);
    expect([last.pfe, last.shortfall]).toEqual([0, 0]);
  });

  it("are refused at a level that the paths cannot support, while CVA is still given", async () => {
    const args = [AS_OF, tradesTable([FORWARD]), marketTable(MARKET), null, "paths=1024; confidence=0.999"];
    for (const id of ["XVA.PROFILE", "XVA.REPORT"])
      expect(await failure(id, ...args)).toMatch(/too high.*paths to 2000/);
    expect(await book("CVA", [FORWARD], MARKET, args[4])).toBeGreaterThan(0);
    expect((await report([FORWARD], MARKET, "paths=64"))[0].note).toMatch(/PFE rests on fewer than 10 paths/);
  });
});

describe("default at a barrier", () => {
  // The loss is the value at the barrier times the chance of touching it, by the reflection principle.
  const BARRIER = 1.15;
  const years = (day(FORWARD.end) - day(AS_OF)) / 365;
  const deviation = VOL * Math.sqrt(years);
  const distance = Math.log(BARRIER) / deviation;
  const touches = normalCdf(-distance - deviation / 2) + normalCdf(-distance + deviation / 2) / BARRIER;
  const riskless = MARKET.with(-1, ["Acme", "hazard", null, 1e-9]);

  it.each(["", "grid=1Y", "grid=1M; integration=end", "grid=1D"])("does not depend on the grid: %s", async (grid) => {
    const options = `driver=EURUSD; barrier=${BARRIER}; sampler=sobol; paths=8192; ${grid}`;
    for (const strike of [0.9, 1.14]) {
      const [{ cva, cvaError }] = await report([{ ...FORWARD, strike }], riskless, options);
      expectWithinErrors(cva, 0.6 * 1e6 * (BARRIER - strike) * touches, cvaError, 3, `strike ${strike}`);
    }
  });
});

describe("under wrong-way risk", () => {
  const market = [...MARKET, ["Us", "hazard", null, 0.01]];

  it("a slope that is too steep to simulate is refused", async () => {
    const args = [AS_OF, tradesTable([FORWARD]), marketTable(market), null, "paths=1024; valueSlope=0.001"];
    expect(await failure("CVA", ...args)).toMatch(/valueSlope: 0.001 is too steep/);
  });

  it.each(["valueSlope=1e-5", "driver=EURUSD; driverSlope=8", "valueSlope=1e-5; wrongWay=backward"])(
    "the stressed and bilateral figures follow the same model: %s",
    async (model) => {
      const options = `paths=2048; grid=1M; stress=0.5; ${model}`;
      const [row] = await report([FORWARD], market, options);
      const [riskier] = await report([FORWARD], market.with(-2, ["Acme", "hazard", null, 0.03]), options);
      expect(row.cva).toBeGreaterThan(1.2 * row.independentCva);
      expectWithin(row.stressedCva / riskier.cva, 1, 1e-9);
      expectWithin(row.bilateralCva / row.cva, 1, 1e-9);
      // Our own default comes first in less than a hundredth of the cases.
      const [both] = await report([FORWARD], market, `${options}; self=Us`);
      expectWithin(both.ftdCva / row.cva, 0.995, 0.005);
      expectWithin(both.ftdDva / both.dva, 0.99, 0.01);
    },
  );
});

it("the losses of netting sets add up path by path, whatever their dates", async () => {
  const trades = [FORWARD, { ...FORWARD, nettingSet: "Other", end: "2027-03-03" }];
  const rows = records(await book("XVA.LOSSES", trades, MARKET, "paths=4096"));
  // The two move together, so their quantiles add.
  expectWithin(rows[2].q95 / total(rows.slice(0, 2).map(({ q95 }) => q95)), 1, 0.01);
});

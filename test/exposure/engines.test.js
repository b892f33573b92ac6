import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AS_OF, book, EUR_MARKET, expectWithinErrors, flatCurve, hullWhite, profile, report } from "../support/books";
import { expectWithin, keel, marketTable, records, summary, total, tradesTable } from "../support/keel";

const BOOKS = {
  "a swap": [{ end: "5Y" }],
  "a short swap, mostly running coupon": [{ side: "receiver", strike: 0.022, end: "1Y" }],
  "an overnight swap": [{ underlying: "EUR-ESTR", strike: 0.021, end: "2Y" }],
  "seasoned swaps": [
    { start: "2025-01-10", end: "4Y", strike: 0.025, fixing: 0.021 },
    { underlying: "EUR-ESTR", side: "receiver", start: "2025-06-02", end: "3Y", strike: 0.022, fixing: 0.02 },
  ],
  FRAs: [
    { type: "fra", start: "6M", end: "6M", strike: 0.023 },
    { type: "fra", underlying: "EUR-EURIBOR-3M", side: "sell", start: "15M", end: "3M", strike: 0.025 },
  ],
  "a hedged book, whose exposure is all in its fixings": [
    { end: "3Y", strike: 0.025 },
    { underlying: "EUR-EURIBOR-3M", side: "receiver", end: "3Y", strike: 0.025 },
    { underlying: "EUR-ESTR", end: "3Y", strike: 0.023 },
    { side: "receiver", start: "2M", end: "34M", strike: 0.025 },
  ],
};

describe.each(Object.entries(BOOKS))("%s", (_, trades) => {
  it.each(["", "grid=5M"])("has the same CVA and DVA in both engines, on the same scenarios: %s", async (grid) => {
    const market = [...EUR_MARKET, ["Us", "hazard", null, 0.01]];
    const [[fast], [direct]] = await Promise.all(
      ["fast", "direct"].map((engine) => report(trades, market, `engine=${engine}; paths=4096; self=Us; ${grid}`)),
    );
    // The engines share their scenarios, so only what happens between dates differs: far less than one standard error.
    expectWithin(fast.cva, direct.cva, 0.001 * direct.cva + direct.cvaError);
    expectWithin(fast.dva, direct.dva, 0.001 * direct.dva + direct.dvaError);
  });

  it.each(["fast", "direct"])("has a discounted value that is a martingale: %s engine", async (engine) => {
    const points = await profile(trades, EUR_MARKET, `engine=${engine}; paths=8192; grid=4M`);
    const values = records(await keel("BOOK.VALUE", AS_OF, tradesTable(trades), marketTable(EUR_MARKET)));
    expectWithin(points[0].discountedValue, total(values.map(({ mtm }) => mtm)), 1e-6);
    for (const point of points.slice(1, -1)) {
      expectWithinErrors(point.discountedValue, point.remainingValue, point.discountedValueError);
    }
    expect(points.at(-1).ee).toBe(0);
  });
});

it("keeps today's value of a forward-starting swap until its first payment", async () => {
  const market = [...EUR_MARKET.filter((row) => row[0] !== "EUR"), ...hullWhite("EUR", 0.01, 0.012)];
  const trades = [{ start: "15Y", end: "15Y", strike: 0.02 }];
  const [{ mtm }] = records(await keel("BOOK.VALUE", AS_OF, tradesTable(trades), marketTable(market)));
  for (const point of (await profile(trades, market, "grid=5Y; paths=65536")).slice(1, 4)) {
    expectWithinErrors(point.discountedValue, mtm, point.discountedValueError);
  }
});

it("reports a standard error that matches the scatter over seeds", async () => {
  const runs = [];
  for (let seed = 1; seed <= 60; seed++)
    runs.push(summary(await book("XVA.SUMMARY", BOOKS["a swap"], EUR_MARKET, `seed=${seed}; paths=1024; grid=6M`)));
  const mean = total(runs.map(({ cva }) => cva)) / runs.length;
  const scatter = Math.sqrt(total(runs.map(({ cva }) => (cva - mean) ** 2)) / (runs.length - 1));
  const stated = total(runs.map(({ cvaError }) => cvaError)) / runs.length;
  expectWithinErrors(scatter, stated, stated / Math.sqrt(2 * (runs.length - 1)));
});

it("is within 0.5% of a daily grid for a book with more payments than the default grid holds", async () => {
  const market = [...EUR_MARKET.filter((row) => row[0] !== "EUR"), ["EUR", "sigma", null, 0]];
  const trades = Array.from({ length: 90 }, (_, i) => ({
    side: "receiver",
    start: `${3 * i}D`,
    end: `${1 + (i % 4)}Y`,
    strike: 0.04,
  }));
  const daily = await book("CVA", trades, market, "grid=1D; paths=4");
  expectWithin((await book("CVA", trades, market, "paths=4")) / daily, 1, 0.005);
});

describe("netting", () => {
  const trade = fc.record({
    underlying: fc.constantFrom("EUR-EURIBOR-6M", "EUR-EURIBOR-3M", "EUR-ESTR"),
    side: fc.constantFrom("payer", "receiver"),
    notional: fc.integer({ min: 1, max: 100 }).map((millions) => millions * 1e6),
    strike: fc.integer({ min: -50, max: 600 }).map((bp) => bp / 1e4),
    start: fc.constantFrom("spot", "1M", "7M", "2Y"),
    end: fc.constantFrom("1Y", "30M", "5Y"),
  });
  const holds = (property) =>
    fc.assert(fc.asyncProperty(fc.array(trade, { minLength: 1, maxLength: 4 }), property), { seed: 1, numRuns: 12 });
  const mirror = (each) => ({ ...each, side: each.side === "payer" ? "receiver" : "payer" });
  const QUICK = "paths=256; grid=3M";

  it.each(["fast", "direct"])("leaves no exposure when every trade has its mirror: %s engine", (engine) =>
    holds(async (trades) => {
      for (const { ee, ene, pfe } of await profile(
        [...trades, ...trades.map(mirror)],
        EUR_MARKET,
        `${QUICK}; engine=${engine}`,
      )) {
        expect(Math.max(ee, -ene, pfe)).toBeLessThan(1e-6);
      }
    }),
  );

  it("makes our DVA the CVA that the counterparty has on us", () =>
    holds(async (trades) => {
      const market = [...EUR_MARKET, ["Us", "hazard", null, 0.02]];
      const [[ours], [theirs]] = [
        await report(trades, market, `${QUICK}; self=Us`),
        await report(trades.map(mirror), market, QUICK),
      ];
      expectWithin(ours.dva, theirs.cva, 1e-9 * theirs.cva + 0.5 * theirs.cvaError);
    }));

  it("never raises CVA, which is never negative", () =>
    holds(async (trades) => {
      const same = trades.map((each) => ({ ...each, start: "spot", end: "5Y" }));
      const netted = await book("CVA", same, EUR_MARKET, `${QUICK}; engine=direct`);
      const apart = await book(
        "CVA",
        same.map((each, i) => ({ ...each, nettingSet: `N${i}` })),
        EUR_MARKET,
        `${QUICK}; engine=direct`,
      );
      expect(netted).toBeGreaterThanOrEqual(0);
      expect(netted).toBeLessThanOrEqual(apart * (1 + 1e-12));
    }));
});

it("adds netting sets of different currencies in the reporting currency", async () => {
  const market = [
    ...EUR_MARKET,
    flatCurve("USD-SOFR", 0.04),
    ...hullWhite("USD", 0.05, 0.009),
    ["EURUSD", "spot", null, 1.25],
  ];
  const dollars = { underlying: "USD-SOFR", nettingSet: "Dollars", strike: 0.04, end: "3Y" };
  const [alone] = await report([dollars], market, "paths=16384");
  const rows = await report([{ end: "3Y" }, dollars], market, "paths=16384");
  expect([alone.currency, ...rows.map((row) => row.currency)]).toEqual(["USD", "EUR", "EUR"]);
  expectWithinErrors(rows[1].cva, alone.cva / 1.25, Math.hypot(rows[1].cvaError, alone.cvaError / 1.25));
  expectWithin(await book("CVA", [{ end: "3Y" }, dollars], market, "paths=16384"), rows[0].cva + rows[1].cva, 1e-8);
});

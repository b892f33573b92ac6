import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AS_OF, book, expectWithinErrors, profile, report } from "../support/books";
import { day, expectWithin, keel, marketTable, records, total, tradesTable } from "../support/keel";
import { PRODUCTS, WORLD } from "../support/threeCurrencies";

const TRADES = [PRODUCTS.swap, PRODUCTS["FX forward"], PRODUCTS["dollar swap"]];
const OPTIONS = "paths=4096; grid=3M; self=Us; currency=EUR";
const CSA = [["nettingSet", "threshold", "mporDays"], ["Acme", 2e5, 10]]; // prettier-ignore

const books = fc.array(
  fc
    .tuple(fc.constantFrom(...Object.values(PRODUCTS)), fc.integer({ min: 1, max: 30 }), fc.boolean())
    .map(([trade, size, flip]) => {
      const opposite = { payer: "receiver", receiver: "payer", buy: "sell", sell: "buy" }[trade.side ?? "payer"];
      return { ...trade, notional: size * 1e6, ...(flip ? { side: opposite } : {}) };
    }),
  { minLength: 2, maxLength: 5 },
);
const forAnyBook = (check) => fc.assert(fc.asyncProperty(books, check), { seed: 4, numRuns: 15 });
const QUICK = "paths=256; grid=6M; currency=EUR";

describe("for any book", () => {
  it("CVA is never negative, and netting never raises it", () =>
    forAnyBook(async (trades) => {
      // One run gives them the same paths, and a long swap of no size the same dates.
      const sets = [trades, ...trades.map((trade) => [trade])].flatMap((own, i) =>
        [...own, { notional: 1e-6, end: "6Y" }].map((trade) => ({ ...trade, nettingSet: `set ${i}` })),
      );
      const [netted, ...alone] = await report(sets, WORLD, QUICK);
      for (const { cva } of [netted, ...alone]) expect(cva).toBeGreaterThanOrEqual(0);
      expect(netted.cva).toBeLessThanOrEqual(total(alone.map(({ cva }) => cva)) * (1 + 1e-9) + 1e-6);
    }));

  it.each([null, CSA])("allocations add up to the netting set's CVA", (agreements) =>
    forAnyBook(async (trades) => {
      const shares = records(await book("XVA.ALLOCATION", trades, WORLD, QUICK, agreements));
      const cva = await book("CVA", trades, WORLD, QUICK, agreements);
      expectWithin(total(shares.map((share) => share.cva)), cva, 1e-9 * cva + 1e-6);
    }),
  );
});

it("allocates to a trade its size times the derivative to it", async () => {
  const trades = [...TRADES, PRODUCTS.cap, PRODUCTS["FX option"]];
  const shares = records(await book("XVA.ALLOCATION", trades, WORLD, OPTIONS));
  for (const [i, { cva, nettingSetCva }] of shares.entries()) {
    const scaled = (by) => trades.map((trade, k) => ({ ...trade, notional: k === i ? by * 1e7 : 1e7 }));
    const [up, down] = await Promise.all([1.001, 0.999].map((by) => book("CVA", scaled(by), WORLD, OPTIONS)));
    expectWithin(cva, (up - down) / 0.002, 5e-4 * nettingSetCva);
  }
});

it.each([null, CSA])("prices a proposed trade as the CVA with it less the CVA without", async (agreements) => {
  const proposed = { id: "new", end: "3Y", strike: 0.024, notional: 5e7 };
  const options = "paths=32768; grid=3M; currency=EUR";
  const args = [AS_OF, tradesTable(TRADES), marketTable(WORLD), tradesTable([proposed]), agreements, options];
  const [row] = records(await keel("XVA.INCREMENTAL", ...args));
  const [after, before] = await Promise.all(
    [[...TRADES, proposed], TRADES].map((trades) => book("CVA", trades, WORLD, options, agreements)),
  );
  expectWithinErrors(row.incrementalCva, after - before, row.incrementalCvaError);
  // Three yearly coupons, discounted at about 2.1% and surviving a hazard of 2%.
  const annuity = 5e7 * total([1, 2, 3].map((years) => Math.exp(-0.041 * years)));
  expectWithin(row.spread * annuity, row.incrementalCva, 0.005 * Math.abs(row.incrementalCva));
});

describe("the adjustments follow from the profile", () => {
  const options = `${OPTIONS}; integration=end; fundingSpread=0.01; lendingSpread=0.004`;
  const years = ({ date }) => (date - day(AS_OF)) / 365;
  const over = (points, term) => total(points.slice(1).map((point, i) => term(point, years(points[i]), years(point))));

  it("unilateral, first to default and funding", async () => {
    const [[row], points] = [await report(TRADES, WORLD, options), await profile(TRADES, WORLD, options)];
    const fall = (hazard, from, to) => Math.exp(-hazard * from) - Math.exp(-hazard * to);
    const loss = (column, hazard, share) =>
      0.6 * share * over(points, (point, from, to) => Math.abs(point[column]) * fall(hazard, from, to));
    expectWithin(row.cva, loss("discountedEe", 0.02, 1), 1e-6);
    expectWithin(row.dva, loss("discountedEne", 0.01, 1), 1e-6);
    expectWithin(row.ftdCva, loss("discountedEe", 0.03, 2 / 3), 2e-3 * row.ftdCva);
    expectWithin(row.ftdDva, loss("discountedEne", 0.03, 1 / 3), 3e-3 * row.ftdDva);
    expectWithin(row.fca, (loss("discountedEe", 0.03, 1) / 0.6) * (0.01 / 0.03), 0.005 * row.fca);
    expectWithin(row.fba, (loss("discountedEne", 0.03, 1) / 0.6) * (0.004 / 0.03), 0.005 * row.fba);
    expect(row.stressedCva).toBeGreaterThan(1.2 * row.cva);
    expect(row.effectiveEpe).toBeGreaterThan(0);
    for (const point of points.slice(1, -1)) expect(point.shortfall).toBeGreaterThan(point.pfe);
  });

  it("the fair value and its working", async () => {
    const [whole, ...steps] = records(await book("XVA.IFRS13", TRADES, WORLD, OPTIONS));
    expectWithin(total(steps.map(({ cva }) => cva)), whole.cva, 1e-6);
    expectWithin(total(steps.map(({ dva }) => dva)), whole.dva, 1e-6);
    expectWithin(whole.fairValue, whole.riskFreeValue - whole.cva + whole.dva, 1e-6);
    expect(whole.pdSource).toMatch(/hazard/);
  });

  it("the distribution of losses", async () => {
    const [losses] = records(await book("XVA.LOSSES", TRADES, WORLD, OPTIONS));
    expectWithin(losses.mean, await book("CVA", TRADES, WORLD, OPTIONS), 1e-6);
    const levels = ["minimum", "median", "q75", "q95", "q99", "maximum"].map((name) => losses[name]);
    expect(levels).toEqual(levels.toSorted((a, b) => a - b));
  });
});

it.each(["swap", "FX forward", "cap"])("prices a proposed %s within 0.5%% of a daily grid", async (name) => {
  const args = [AS_OF, tradesTable(TRADES), marketTable(WORLD), tradesTable([PRODUCTS[name]]), null];
  const [[usual], [daily]] = await Promise.all(
    ["", "grid=1D"].map(async (grid) => records(await keel("XVA.INCREMENTAL", ...args, `sampler=sobol; ${grid}`))),
  );
  const error = Math.hypot(usual.incrementalCvaError, daily.incrementalCvaError);
  expectWithin(usual.incrementalCva, daily.incrementalCva, 0.005 * daily.standaloneCva + 3 * error);
  expectWithin(usual.standaloneCva, daily.standaloneCva, 0.005 * daily.standaloneCva);
});

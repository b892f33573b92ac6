import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { column, day, expectWithin, failure, keel, total } from "../support/keel";

// The worst of 500 scenarios, whose published 99% VaR is the fifth: 118,975. From the actuarial thesis "Mesure du risque
// porté par les instruments financiers complexes : l'avenir de la VaR", Université de Strasbourg, 2010.
const WORST = [-222569, -198657, -154896, -134947, -118975, -99653, -98456, -94654, -89753, -88956, -84563];
const PNL = column([306842, ...WORST, ...Array(488).fill(0)]);

describe("VAR.HISTORICAL", () => {
  it.each([
    ["interpolated", 118975],
    ["conservative", 118975],
    ["lower", 99653],
    // Excel's PERCENTILE.INC reads rank 5.99, and PERCENTILE.EXC rank 5.01.
    ["inc", 118975 - 0.99 * (118975 - 99653)],
    ["exc", 118975 - 0.01 * (118975 - 99653)],
  ])("reads the %s quantile", (rule, expected) => {
    expectWithin(keel("VAR.HISTORICAL", PNL, 0.99, `quantile=${rule}`), expected, 1e-6);
  });

  it("interpolates between ranks, and scales by the root of the horizon", () => {
    expectWithin(keel("VAR.HISTORICAL", PNL, "99.5%", "horizon=10"), ((198657 + 154896) / 2) * Math.sqrt(10), 1e-6);
    expect(keel("VAR.HISTORICAL", PNL, 0.995, "quantile=conservative")).toBe(198657);
  });

  it("refuses too little history, a confidence of 99, and text among the numbers", () => {
    expect(failure("VAR.HISTORICAL", column(WORST), 0.99)).toMatch(/^#N\/A 11 observations.*at least 100/);
    expect(failure("VAR.HISTORICAL", PNL, 99)).toMatch(/Did you mean 99%\? Then enter 0\.99/);
    expect(failure("VAR.HISTORICAL", PNL.with(7, ["oops"]), 0.99)).toMatch(/pnl row 8: "oops" is not a number/);
  });
});

describe("VAR.ES", () => {
  it("is the mean of the tail, or of the losses strictly above VaR", () => {
    expectWithin(keel("VAR.ES", PNL, 0.99), -total(WORST.slice(0, 5)) / 5, 1e-6);
    expectWithin(keel("VAR.ES", PNL, 0.99, "tail=strict"), -total(WORST.slice(0, 4)) / 4, 1e-6);
  });

  it("is never below VaR, and is subadditive", () => {
    const series = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 60, maxLength: 60 });
    const property = fc.property(series, series, fc.constantFrom(0.9, 0.95, 0.975), (a, b, level) => {
      const es = (pnl) => keel("VAR.ES", column(pnl), level);
      expect(es(a)).toBeGreaterThanOrEqual(keel("VAR.HISTORICAL", column(a), level, "quantile=lower") - 1e-9);
      expect(es(a.map((x, i) => x + b[i]))).toBeLessThanOrEqual(es(a) + es(b) + 1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

describe("VAR.PRICES", () => {
  const returns = Array.from({ length: 200 }, (_, i) => (((i * 37) % 200) - 100) / 5000);
  const prices = returns.reduce((path, change) => [...path, path.at(-1) * (1 + change)], [100]);
  const rows = prices.map((price, i) => [day("2025-01-01") + 2 * i, 7, price]);
  const history = (body) => [["Date", "Other", "Close"], ...body];

  it("is the VaR of the holding's simple returns, long or short", () => {
    expectWithin(keel("VAR.PRICES", history(rows), "close", 1e6, 0.99), (1e6 * 99) / 5000, 1e-6);
    expectWithin(keel("VAR.PRICES", history(rows), 3, -1e6, 0.99), (1e6 * 98) / 5000, 1e-6);
  });

  it("takes dates in any order, and drops missing days", () => {
    const gaps = [".", "N/A", null, 0].map((mark, i) => [day("2025-01-02") + 2 * i, 7, mark]);
    const shuffled = [...rows.slice(50), ...gaps, ...rows.slice(0, 50)].reverse();
    expectWithin(keel("VAR.PRICES", history(shuffled), "Close", 1e6, 0.99), (1e6 * 99) / 5000, 1e-6);
  });

  it("uses the latest `window` returns up to `end`", () => {
    const expected = -1e6 * Math.min(...returns.slice(100, 120));
    expectWithin(
      keel("VAR.PRICES", history(rows), "Close", 1e6, 0.95, [
        ["window", 20],
        ["end", rows[120][0]],
      ]),
      expected,
      1e-6,
    );
    expect(failure("VAR.PRICES", history(rows), "Close", 1e6, 0.99, "window=250")).toMatch(/only 200 returns/);
    expect(failure("VAR.PRICES", history(rows), "Clse", 1e6, 0.99)).toMatch(/Did you mean Close/);
  });
});

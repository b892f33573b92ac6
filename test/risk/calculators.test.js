import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { NormalStream } from "../../src/math/random";
import { column, day, expectWithin, failure, keel, records, summary, total } from "../support/keel";

/** At 99%, by SciPy: the normal quantile, and the mean beyond it. */
const [Z, TAIL] = [2.3263478740408408, 2.665214220345805];
const FIRST = day("2024-01-01");
const noise = (count, seed = 1) => [...new NormalStream(seed).fill(new Float64Array(count))];
const dated = (values, heading = "pnl") => [["date", heading], ...values.map((value, i) => [FIRST + i, value])];
const variance = (values) => total(values.map((x) => (x - total(values) / values.length) ** 2)) / (values.length - 1);

describe("VAR.PARAMETRIC", () => {
  const exposures = [["name", "exposure", "vol"], ["A", 1e6, 0.02], ["B", -2e6, 0.005]]; // prettier-ignore
  const correlations = [[1, 0.3], [0.3, 1]]; // prettier-ignore
  const sigma = Math.sqrt(2e4 ** 2 + 1e4 ** 2 - 2 * 0.3 * 2e4 * 1e4);

  it("adds two VaRs by their correlation, whose sign a short position flips", () => {
    const result = summary(keel("VAR.PARAMETRIC", exposures, correlations, 0.99));
    expectWithin(result.var, Z * sigma, 1e-8);
    expectWithin(result.es, TAIL * sigma, 1e-6);
    expectWithin(result.aggregationBenefit, Z * (3e4 - sigma), 1e-8);
    const parts = records(keel("VAR.COMPONENTS", exposures, correlations, 0.99));
    expectWithin(parts[0].varContribution, (Z * 2e4 * (2e4 - 0.3 * 1e4)) / sigma, 1e-8);
    expectWithin(total(parts.map((part) => part.esContribution)), result.es, 1e-8);
  });

  it("takes covariances as a triangle, in order or by name, and a mean lowers VaR", () => {
    expectWithin(summary(keel("VAR.PARAMETRIC", [[1e6, -2e6]], [[4e-4, 0], [3e-5, 2.5e-5]], 0.99)).sigma, sigma, 1e-8); // prettier-ignore
    const named = [[null, "b", "a"], ["b", 2.5e-5, 3e-5], ["a", 3e-5, 4e-4]]; // prettier-ignore
    const withMean = [["name", "exposure", "mean"], ["A", 1e6, 0.001], ["B", -2e6, null]]; // prettier-ignore
    expectWithin(summary(keel("VAR.PARAMETRIC", withMean, named, 0.99, "horizon=4")).var, 2 * Z * sigma - 4000, 1e-8);
  });

  // SciPy's quantile of Student's law, and its tail by quadrature, scaled to a variance of 1.
  it.each([
    [5, 0.99, 2.6064635693843234, 3.448836760047854],
    [3.5, 0.975, 1.924739819062242, 2.8780885587697154],
  ])("has Student's tails with %d degrees", (degrees, level, quantile, tail) => {
    const result = summary(keel("VAR.PARAMETRIC", 100, 1e-4, level, `degrees=${degrees}`));
    expectWithin(result.var, quantile, 1e-7);
    expectWithin(result.es, tail, 1e-7);
  });

  // prettier-ignore
  it.each([
    [[[1], [1]], correlations, /looks like correlations/],
    [[[1], [1]], [[1e-4, 2e-4], [2e-4, 1e-4]], /negative variance/],
    [[[1], [1]], [[1e-4, 2e-5], [3e-5, 1e-4]], /row 1, column 2 is 0.00002, but matrix row 2, column 1/],
    [[[1], [1], [1]], [[1e-4, 0], [0, 1e-4]], /3 exposures, but matrix has 2 rows/],
    [exposures, [[1e-4, 0], [0, 1e-4]], /1 on its diagonal/],
  ])("refuses a matrix that does not fit: %#", (amounts, matrix, message) => {
    expect(failure("VAR.PARAMETRIC", amounts, matrix, 0.99)).toMatch(message);
  });
});

describe("estimates of variance", () => {
  it("follow the RiskMetrics recursion from the sample variance, with the latest day last", () => {
    // The sample variance of 1, 3, 8 is 13, and its mean 4.
    const plain = 0.9 * (0.9 * (0.9 * 13 + 0.1 * 1) + 0.1 * 9) + 0.1 * 64;
    const [header, ...rows] = dated([1, 3, 8]);
    expectWithin(
      summary(keel("VAR.EWMA", [header, ...rows.reverse()], 0.99, "decay=0.9")).var,
      Z * Math.sqrt(plain),
      1e-12,
    );
    const centred = 0.9 * (0.9 * (0.9 * 13 + 0.1 * 3 ** 2) + 0.1 * 0.7 ** 2) + 0.1 * (8 - 3.63) ** 2;
    const smoothed = summary(keel("VAR.EWMA", [[1, 3, 8]], 0.99, "decay=0.9; mean=true"));
    expectWithin(smoothed.var, Z * Math.sqrt(centred) - 4.067, 1e-12);
    expectWithin(summary(keel("VAR.VARIANCE", column([1, 3, 8]), 0.99, "mean=true")).var, Z * Math.sqrt(13) - 4, 1e-12);
  });

  it.each([
    ["VAR.VARIANCE", null],
    ["VAR.EWMA", "decay=0.94"],
  ])("give a matrix whose quadratic form is %s of the P&L", async (id, options) => {
    const [a, b] = [noise(31, 1), noise(31, 2)].map((shocks) => shocks.map((shock) => 100 + shock));
    const history = [["date", "A", "B"], ...a.map((price, i) => [FIRST + 2 * i, price, b[i]]), [FIRST + 1, 99, "N/A"]];
    const matrix = await keel("VAR.COVARIANCE", history, options);
    expect(matrix[0]).toEqual(["Changes: 30. Dates dropped: 1.", "A", "B"]);
    const pnl = a.slice(1).map((price, i) => 3e6 * (price / a[i] - 1) - 1e6 * (b[i + 1] / b[i] - 1));
    const result = summary(keel("VAR.PARAMETRIC", [["B", -1e6], ["A", 3e6]], matrix, 0.99)); // prettier-ignore
    expectWithin(result.var, summary(keel(id, column(pnl), 0.99, options)).var, 1e-6);
  });
});

describe("VAR.ROLLING", () => {
  it("forecasts each day from the window before it, ties and all", () => {
    const series = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 26, maxLength: 40 });
    const property = fc.property(series, (pnl) => {
      const expected = pnl.slice(25).map((gain, i) => {
        const window = column(pnl.slice(i, i + 25).map(String));
        const [risk, es] = ["VAR.HISTORICAL", "VAR.ES"].map((id) => keel(id, window, 0.9));
        expect(es).toBeGreaterThanOrEqual(risk);
        return { date: FIRST + 25 + i, pnl: gain, var: risk, exception: Number(-gain > risk), es };
      });
      expect(records(keel("VAR.ROLLING", dated(pnl), 0.9, "window=25"))).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("says why the conservative rule puts VaR above ES", () => {
    const rows = records(keel("VAR.ROLLING", column([-9, -8, 1, 2, 3, 4, 5]), 0.7, "window=5; quantile=conservative"));
    expect(rows[0]).toMatchObject({ var: 9, es: (9 + 8 / 2) / 1.5, note: expect.stringMatching(/^es is below var/) });
  });

  it("forecasts from a variance too, and numbers days that have no dates", () => {
    const pnl = noise(21);
    const [row] = records(keel("VAR.ROLLING", column(pnl), 0.99, "window=20; method=parametric"));
    expect(row.number).toBe(21);
    expectWithin(row.var, Z * Math.sqrt(variance(pnl.slice(0, 20))), 1e-12);
    const [smoothed] = records(keel("VAR.ROLLING", column(pnl), 0.99, "window=20; method=ewma"));
    expect(smoothed.var).toBe(summary(keel("VAR.EWMA", column(pnl.slice(0, 20)), 0.99)).var);
    expect(failure("VAR.ROLLING", column(pnl), 0.99)).toMatch(/21 days.*window of 250/);
  });
});

describe("backtests", () => {
  it("give the zones and add-ons of the Basel Committee's 1996 table", () => {
    const lights = [0, 4, 5, 6, 7, 8, 9, 10, 30].map((count) => summary(keel("VAR.TRAFFICLIGHT", count, 250, 0.99)));
    expect(lights.map(({ zone }) => zone[0]).join("")).toBe("ggyyyyyrr");
    expect(lights.map(({ addOn }) => addOn)).toEqual([0, 0, 0.4, 0.5, 0.65, 0.75, 0.85, 1, 1]);
    expectWithin(lights[2].probability, 0.95882, 5e-6);
    expectWithin(lights[2].kupiec, 1.95681, 5e-7);
    expectWithin(lights[0].kupiec, -500 * Math.log(0.99), 1e-12);
  });

  const table = (exceptions) => [
    ["Date", "P&L", "VaR"],
    ...Array.from({ length: 250 }, (_, i) => [FIRST + i, exceptions.includes(i) ? -101 : i % 2 ? -100 : 0, 100]),
  ];

  it("are SciPy's G-tests of the count and of the table of transitions", () => {
    const result = summary(keel("VAR.BACKTEST", table([10, 11, 100, 101, 200, 201]), 0.99));
    expect(result).toMatchObject({ days: 250, exceptions: 6, zone: "yellow", addOn: 0.5, start: FIRST });
    expectWithin(result.kupiec, 3.555354771061764, 1e-10);
    expectWithin(result.kupiecP, 0.05935361897228822, 1e-12);
    expectWithin(result.independence, 15.91529665111976, 1e-10);
    expectWithin(result.independenceP, 6.624118722214339e-5, 1e-14);
    expectWithin(result.christoffersenP, 5.9156403715580674e-5, 1e-14);
  });

  it("take no exceptions, the latest days, a table without dates, and days without a VaR", () => {
    expect(summary(keel("VAR.BACKTEST", table([10]), 0.99, "days=100"))).toMatchObject({
      exceptions: 0,
      independence: 0,
      addOn: "",
    });
    const undated = table([10, 20])
      .map((row) => row.slice(1))
      .with(21, [-101, 0]);
    expect(summary(keel("VAR.BACKTEST", undated, 0.99))).toMatchObject({ days: 249, exceptions: 1, skippedDays: 1 });
    expect(
      failure(
        "VAR.BACKTEST",
        table([]).map((row, i) => (i ? row.with(2, -100) : row)),
        0.99,
      ),
    ).toMatch(/change its sign/);
  });

  it.each(["VaR 99%", "Reported VaR", "VaR99", "1d_VaR", "Value-at-Risk (EUR)"])("test the column %s", (heading) => {
    const given = table([10, 20]).with(0, ["Date", "P&L", heading]);
    expect(summary(keel("VAR.BACKTEST", given, 0.99))).toMatchObject({ days: 250, exceptions: 2 });
  });

  it("do not choose between two VaRs, nor take a stressed VaR or a group for the forecast", () => {
    const under = (...headings) => table([10]).map((row, i) => (i ? [...row, 500, 1] : ["date", "pnl", ...headings]));
    expect(failure("VAR.BACKTEST", under("VaR 95%", "VaR 99%", "x"), 0.99)).toMatch(/"VaR 95%" and "VaR 99%"/);
    expect(summary(keel("VAR.BACKTEST", under("sVaR", "VaR", "x"), 0.99)).exceptions).toBe(0);
    expect(summary(keel("VAR.BACKTEST", under("from", "note", "Var swaps"), 0.99, "window=200")).days).toBe(50);
  });

  it("are the same from P&L, with or without a header, as from VAR.ROLLING's table", () => {
    const pnl = dated(noise(300));
    const expected = keel("VAR.BACKTEST", keel("VAR.ROLLING", pnl, 0.95, "window=100"), 0.95);
    expect(keel("VAR.BACKTEST", pnl, 0.95, "window=100")).toEqual(expected);
    expect(keel("VAR.BACKTEST", pnl.slice(1).reverse(), 0.95, "window=100")).toEqual(expected);
  });
});

it("VAR.LIQUIDITY adds half the spread of long and short positions alike", () => {
  const positions = [["value", "spread"], [1e6, 0.002], [-5e5, "100bp"]]; // prettier-ignore
  expect(summary(keel("VAR.LIQUIDITY", 10_000, positions))).toEqual({ liquidityVar: 13_500, var: 10_000, addOn: 3500 });
  expect(failure("VAR.LIQUIDITY", 10_000, positions.with(1, [1e6, 20]))).toMatch(/Did you mean 20bp/);
});

describe("VAR.CAPITAL", () => {
  const rising = Array.from({ length: 70 }, (_, i) => 100 + i);

  it("multiplies the average of 60 days, and not the latest figure", () => {
    expect(summary(keel("VAR.CAPITAL", column(rising)))).toMatchObject({ capital: 3 * 139.5, rule: "1996" });
    expect(summary(keel("VAR.CAPITAL", column([...Array(59).fill(100), 1000]))).capital).toBe(1000);
    expect(failure("VAR.CAPITAL", column(rising.slice(0, 30)))).toMatch(/30 figures.*needs 60/);
  });

  it("adds weekly stressed VaR, the backtest's add-on and the ratios", () => {
    const weekly = [["date", "svar"], ...Array.from({ length: 20 }, (_, i) => [FIRST + 7 * i, i < 8 ? 900 : 300])];
    const options = "exceptions=6; ownFunds=8000; creditRwa=50000; operationalCharge=400; totalExposure=200000";
    const capital = 3.5 * (139.5 + 300);
    expect(summary(keel("VAR.CAPITAL", dated(rising, "var"), weekly, options))).toMatchObject({
      capital,
      rule: "Basel 2.5",
      solvencyRatio: 8000 / (50_000 + 12.5 * (capital + 400)),
      leverageRatio: 0.04,
    });
  });

  it.each([
    ["var", "svar"],
    ["VaR 10d", "Stressed VaR 10d"],
  ])("takes %s and %s from one table, in either order", (plain, stressed) => {
    const both = [["date", plain, stressed], ...rising.map((_, i) => [FIRST + i, 100, 300])];
    for (const given of [both, both.map(([date, a, b]) => [date, b, a])])
      expect(summary(keel("VAR.CAPITAL", given, given))).toMatchObject({ varCharge: 300, stressedCharge: 900 });
  });

  it("scales one-day figures to ten, as it knows VAR.ROLLING's to be", () => {
    expectWithin(summary(keel("VAR.CAPITAL", 100, null, "givenHorizon=1")).capital, 300 * Math.sqrt(10), 1e-10);
    const rolling = keel("VAR.ROLLING", dated(Array(160).fill(-100)), 0.99, "window=100");
    expectWithin(summary(keel("VAR.CAPITAL", rolling)).capital, 300 * Math.sqrt(10), 1e-9);
  });
});

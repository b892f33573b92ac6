import { describe, expect, it } from "vitest";
import { unitRootPValue } from "../../src/math/timeSeries/mackinnon";
import { column, day, expectWithin, failure, iso, keel, records, summary } from "../support/keel";
import { expectRelative, reference } from "./support";

const statsmodels = reference("statsmodels-answers");
const FIRST_DAY = day("2025-01-01");
const dated = (values) => [["Date", "level"], ...values.map((value, i) => [iso(FIRST_DAY + i), value])];
const newestFirst = ([header, ...rows]) => [header, ...rows.reverse()];

function expectFigures(actual, expected, tolerance = 1e-9) {
  for (const [key, value] of Object.entries(expected)) expectRelative(actual[key], value, tolerance, key);
}

describe("STAT.REGRESSION", () => {
  it.each(statsmodels.regressions)("agrees with statsmodels (%#)", async ({ y, x, constant, terms, fit }) => {
    const report = await keel("STAT.REGRESSION", column(y), x, `constant=${constant}; confidence=0.9`);
    terms.forEach((figures, i) => expectFigures(report[i + 1].slice(1), figures, 1e-8));
    expectFigures(summary(report), fit);
  });

  it("gives a published regression's fit from its sums of squares", async () => {
    // INSEA (2014), the EUR/MAD basket. Its series are not printed: these are orthogonal waves with its sums of squares.
    const wave = (cycles, i) => Math.cos((2 * Math.PI * cycles * i) / 120) / Math.sqrt(60);
    const rows = Array.from({ length: 120 }, (_, i) => [
      11 + Math.sqrt(2.08804302) * wave(1, i) + Math.sqrt(0.124740772) * wave(4, i),
      ...[1, 2, 3].map((cycles) => 1 + wave(cycles, i)),
    ]);
    expectFigures(summary(await keel("STAT.REGRESSION", rows, null, "show=summary")), {
      rSquared: 0.94362722086,
      multipleR: 0.97140476675,
      fStatistic: 647.24357678,
      residualError: 0.032792552245,
    });
  });

  it("recovers an exact polynomial from nearly collinear powers, and leaves its t-ratios blank", async () => {
    const x = Array.from({ length: 21 }, (_, i) => [1, 2, 3, 4, 5].map((power) => i ** power));
    const y = x.map((powers) => [powers.reduce((total, power) => total + power, 1)]);
    for (const { coefficient, tRatio } of records(await keel("STAT.REGRESSION", y, x, "show=coefficients"))) {
      expectWithin(coefficient, 1, 1e-8);
      expect(tRatio).toBe("");
    }
  });

  it("pairs dated tables by date, and counts the days that it leaves out", async () => {
    const [{ y, x }] = statsmodels.regressions;
    const expected = summary(await keel("STAT.REGRESSION", column(y.toSpliced(4, 1)), x.toSpliced(4, 1)));
    const regressor = newestFirst(dated(x.flat()).toSpliced(5, 1));
    const found = summary(await keel("STAT.REGRESSION", dated(y), regressor));
    expect([found.level, found.skipped]).toEqual([expected.x1, 1]);
  });

  it("keeps the zeros of a dummy variable", async () => {
    const y = column([5.1, 4.9, 5.3, 3.2, 2.8, 3.1, 2.9, 3.3, 2.7]);
    const found = summary(await keel("STAT.REGRESSION", y, column([1, 1, 1, 0, 0, 0, 0, 0, 0])));
    expectFigures(found, { constant: 3, x1: 2.1, observations: 9 });
  });

  it("does not take rising amounts under their own heading for dates", async () => {
    const table = [["sales", "shops"], ...[1, 2, 3, 5].map((shops) => [20_000 + 1000 * shops, shops])];
    expectFigures(summary(await keel("STAT.REGRESSION", table)), { constant: 20_000, shops: 1000 });
  });

  it("hands its residuals to the other tests", async () => {
    const [{ y, x, fit }] = statsmodels.regressions;
    const residuals = await keel("STAT.REGRESSION", column(y), x, "show=residuals");
    expectRelative(await keel("STAT.DURBINWATSON", residuals), fit.durbinWatson, 1e-9);
  });

  it("names a collinear regressor, and refuses ranges of different lengths", async () => {
    const y = column([1, 3, 2, 5, 4]);
    const x = [["a", "twice"], ...[1, 2, 3, 4, 6].map((a) => [a, 2 * a])];
    expect(await failure("STAT.REGRESSION", y, x)).toMatch(/regressor twice is constant, or a combination/);
    expect(await failure("STAT.REGRESSION", y, x.slice(0, -1))).toMatch(/y has 5 rows of values and x has 4/);
  });
});

describe.each(statsmodels.series)("the tests of a series agree with statsmodels (%#)", (series) => {
  const values = column(series.values);

  it("in Dickey-Fuller, for each trend and rule for lags", async () => {
    for (const { options, answer } of series.unitRoot)
      expectFigures(summary(await keel("STAT.ADF", values, options)), answer);
  });

  it("in the correlogram", async () => {
    const rows = records(await keel("STAT.CORRELOGRAM", values, "lags=12"));
    rows.forEach(({ acf, pacf, ljungBox, pValue }, i) =>
      expectFigures([acf, pacf, ljungBox, pValue], series.correlogram[i]),
    );
    expectRelative(rows[11].band, 1.959963984540054 / Math.sqrt(values.length), 1e-12);
  });

  it("in Jarque-Bera and Durbin-Watson", async () => {
    expectFigures(summary(await keel("STAT.JARQUEBERA", values)), series.normality);
    expectRelative(await keel("STAT.DURBINWATSON", values), series.durbinWatson, 1e-12);
  });
});

describe("STAT.ADF", () => {
  const [reverting, walk, trending] = statsmodels.series.map(({ values }) => column(values));

  it("has MacKinnon's p-values over their whole range", () => {
    for (const [trend, statistic, p] of statsmodels.pValues) expectRelative(unitRootPValue(trend, statistic), p, 1e-11);
  });

  it("has MacKinnon's critical values for 364 observations", () => {
    const expected = [
      [-2.5719096821, -1.9417626617, -1.6161102874],
      [-3.4484434475, -2.8695131705, -2.5710175743],
      [-3.9838584929, -3.4226206776, -3.1341833843],
    ];
    expected.forEach((row, i) => expectFigures(keel("STAT.ADFCRITICAL", 364)[i + 1].slice(1), row));
  });

  it("drops the trend and then the constant while they are insignificant", async () => {
    const verdict = async (values) => summary(await keel("STAT.ADF", values));
    expect(await verdict(trending)).toMatchObject({ trend: "trend", stationary: true });
    expect(await verdict(reverting)).toMatchObject({ trend: "constant", stationary: true });
    expect(await verdict(walk)).toMatchObject({ trend: "none", stationary: false });
    const variants = records(await keel("STAT.ADF", walk, "show=variants"));
    expect(variants.map(({ termBound, chosen }) => [termBound, chosen])).toEqual([[2.79, false], [2.53, false], ["", true]]); // prettier-ignore
  });

  it("finds the changes of a random walk stationary", async () => {
    expect(summary(await keel("STAT.ADF", walk, "transform=change")).stationary).toBe(true);
  });

  it("refuses a series without noise, and more lags than the data can bear", async () => {
    expect(
      await failure(
        "STAT.ADF",
        reverting.map((_, i) => [i + 1]),
      ),
    ).toMatch(/no noise to test/);
    expect(await failure("STAT.ADF", reverting, "lags=80")).toMatch(/80 is too many for 120 observations/);
  });
});

describe("a series in cells", () => {
  const { values, durbinWatson } = statsmodels.series[1];
  const read = (range, options) => keel("STAT.DURBINWATSON", range, options);
  const expectSame = async (...args) => expectRelative(await read(...args), durbinWatson, 1e-12);

  it("may be a row, have a heading, or be dated in any order", async () => {
    await expectSame([values]);
    await expectSame([["Level"], ...column(values)]);
    await expectSame(newestFirst(dated(values)));
    await expectSame(values.map((value, i) => [FIRST_DAY + i, value]).reverse());
    await expectSame([["other", "level"], ...values.map((value) => [1, value])], "column=level");
  });

  it.each([0, null, ""])("is the same with blanks that arrive as %j", async (blank) => {
    await expectSame(column([...values, blank, blank]));
    await expectSame([...dated(values.toSpliced(50, 0, blank)), [blank, blank]]);
  });

  it("keeps zeros that the series could take, and asks about those that it could not", async () => {
    expect(await read(column([1, -1, 0, 2, 0]))).toBe(13 / 6);
    const holed = column(values.toSpliced(50, 0, 0));
    expect(await failure("STAT.DURBINWATSON", holed)).toMatch(/residuals row 51 is 0.*zeros=blanks/);
    await expectSame(holed, "zeros=blanks");
  });

  it("names a cell that is not a number, and asks which of several columns", async () => {
    expect(await failure("STAT.JARQUEBERA", column([1, 2, "x3", 4, 5]))).toMatch(/series row 3: "x3" is not a number/);
    expect(
      await failure(
        "STAT.JARQUEBERA",
        values.map((value) => [value, 1]),
      ),
    ).toMatch(/option column/);
  });
});

import { describe, expect, it } from "vitest";
import { NormalStream } from "../../src/math/random";
import { fitRiskPremium, premiumLoading, vasicekYield } from "../../src/models/rates/riskPremium";
import { column, day, expectWithin, failure, keel, quotesTable, records, summary } from "../support/keel";
import { expectRelative, reference } from "./support";

const TODAY = day("2026-03-17");
const { vasicek } = reference("statsmodels-answers");
const historyOf = (rates, days = 7) => [
  ["date", "rate"],
  ...rates.map((rate, i) => [TODAY + days * (i + 1 - rates.length), rate]),
];
const WEEKLY = historyOf(vasicek.rates);
const fit = async (...args) => summary(await keel("MODEL.HISTORY", "vasicek", ...args));

/** The textbook yield, apart from the code's own form. */
function textbookYield({ r0, meanReversion: a, longRun, sigma }, years) {
  const b = (1 - Math.exp(-a * years)) / a;
  const limit = longRun - (sigma * sigma) / (2 * a * a);
  return limit + ((r0 - limit) * b) / years + (sigma * b) ** 2 / (4 * a * years);
}

describe("MODEL.HISTORY", () => {
  it("finds SciPy's maximum-likelihood parameters and their errors", async () => {
    const found = await fit(WEEKLY);
    // Least squares divides by the degrees of freedom, and maximum likelihood by the count.
    const unbiased = Math.sqrt(299 / 297);
    const [a, b, sigma] = vasicek.parameters;
    expectRelative(found.meanReversion, a, 1e-6);
    expectRelative(found.longRun, b, 1e-6);
    expectRelative(found.sigma, sigma * unbiased, 1e-6);
    [found.meanReversionError, found.historicalLongRunError, found.sigmaError / unbiased].forEach((error, i) =>
      expectRelative(error, vasicek.errors[i] * unbiased, 1e-3),
    );
    expect(found.r0).toBe(vasicek.rates.at(-1));
    expect(found.warnings).not.toMatch(/identified/);
  });

  it("fits the risk premium that made a curve, and returns parameters that give that curve", async () => {
    const historical = await fit(WEEKLY);
    const priced = { ...historical, longRun: historical.longRun + 0.02 / historical.meanReversion };
    const quotes = [30, 365, 1825, 3650].map((days) => ["zero", TODAY + days, textbookYield(priced, days / 365)]);
    const curve = keel("CURVE.BOOTSTRAP", TODAY, "EUR-ESTR", quotesTable(quotes));
    const found = await fit(WEEKLY, curve);
    expectWithin(found.riskPremium, -0.02, 1e-12);
    expect(found.historicalLongRun).toBe(historical.longRun);
    const rows = records(await keel("MODEL.HISTORY", "vasicek", WEEKLY, curve, "show=curve"));
    expect(rows.map(({ residual }) => Math.abs(residual) < 1e-12)).toEqual([true, true, true, true]);

    const parameters = await keel("MODEL.HISTORY", "vasicek", WEEKLY, curve, "show=parameters");
    const [call, put] = await Promise.all(
      ["call", "put"].map((type) => keel("MODEL.BONDOPTION", "vasicek", parameters, type, 1, 5, 0.9)),
    );
    const discount = (days) => keel("CURVE.DISCOUNT", curve, TODAY + days);
    expectWithin(call - put, discount(1825) - 0.9 * discount(365), 1e-12);
  });

  it("takes a bare column with its frequency, and rates in percent", async () => {
    const { sigma } = await fit(WEEKLY);
    const percents = column(vasicek.rates.map((rate) => 100 * rate));
    expectRelative((await fit(percents, null, `units=percent; stepsPerYear=${365 / 7}`)).sigma, sigma, 1e-12);
    expect(await failure("MODEL.HISTORY", "vasicek", percents, null, "stepsPerYear=52")).toMatch(/units=percent/);
    expect(await failure("MODEL.HISTORY", "vasicek", column(vasicek.rates))).toMatch(/stepsPerYear/);
  });

  it("does not take a hole in the dates for one step", async () => {
    const found = await fit(WEEKLY.toSpliced(100, 30));
    expect([found.observations, found.stepsPerYear]).toEqual([268, 365 / 7]);
    expect(found.warnings).toMatch(/Left out 1 of the steps/);
  });

  it("warns that a random walk identifies neither speed nor level, and refuses a rate that runs away", async () => {
    let rate = 0.03;
    const walk = Array.from(new NormalStream(2).fill(new Float64Array(250)), (shock) => (rate += 0.0003 * shock));
    expect((await fit(historyOf(walk, 1))).warnings).toMatch(/meanReversion and historicalLongRun are not identified/);
    const rising = historyOf(walk.map((each, i) => each + 1e-6 * i * i), 1); // prettier-ignore
    expect(await failure("MODEL.HISTORY", "vasicek", rising)).toMatch(/#N\/A meanReversion is not identified/);
    const fixed = await fit(rising, null, "meanReversion=0.1");
    expectWithin(fixed.sigma, 0.0003 * Math.sqrt(365), 4 * fixed.sigmaError);
  });
});

describe("the dirham overnight rate of 2013 (INSEA, 2014)", () => {
  const DAYS = [1, 7, 15, 30, 90, 180, 270, 365, ...[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].map((years) => 365 * years)];
  const MODEL = { r0: 0.03069, meanReversion: 0.12808681271, longRun: 0.03053, sigma: 0.00023 };

  it("has the annual parameters of its daily regression", async () => {
    // The series is not printed. This one is bent until its own regression has the printed slope, mean and error.
    const [slope, mean, error] = [0.879777, 0.030538, 0.000206];
    let shocks = Array.from(new NormalStream(1).fill(new Float64Array(364)));
    let gaps;
    const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);
    for (let round = 0; round < 60; round++) {
      gaps = shocks.reduce((path, shock) => [...path, slope * path.at(-1) + shock], [0]);
      for (const term of [shocks.map(() => 1), gaps.slice(0, -1)]) {
        const share = dot(shocks, term) / dot(term, term);
        shocks = shocks.map((shock, i) => shock - share * term[i]);
      }
    }
    const scale = error / Math.sqrt(dot(shocks, shocks) / 362);
    const found = await fit(historyOf(gaps.map((gap) => mean + scale * gap), 1)); // prettier-ignore
    expectWithin(found.meanReversion, 46.751686641, 1e-7);
    expectWithin(found.longRun, 0.030538, 1e-12);
    expectWithin(found.sigma, 0.0041901919062, 1e-11);
    expectWithin(
      found.dickeyFuller,
      (slope - 1) / (error / Math.sqrt(364) / deviation(gaps.slice(0, -1)) / scale),
      1e-7,
    );

    function deviation(values) {
      return Math.sqrt(dot(values, values) / 364 - (dot(values, values.map(() => 1)) / 364) ** 2); // prettier-ignore
    }
  });

  it("has its yields and premium loadings", () => {
    const rows = [
      [1, 0.0013697027903, 0.030689971929, 0.03269882545],
      [365, 0.47931864612, 0.030680168878, 0.035778401385],
      [1825, 2.0418785132, 0.030648013843, 0.04584636203],
      [4380, 3.8199813545, 0.030611248058, 0.057302944287],
    ];
    for (const [days, loading, plain, withPremium] of rows) {
      expectWithin(premiumLoading(MODEL.meanReversion, days / 365), loading, 1e-10);
      expectWithin(vasicekYield(MODEL, days / 365), plain, 1e-11);
      expectWithin(vasicekYield({ ...MODEL, r0: 0.03269 }, days / 365, -0.00672), withPremium, 1e-11);
    }
  });

  it("has its risk premium, through the origin", () => {
    const market = [0.031196, 0.032861, 0.034614, 0.034814, 0.035644, 0.036654, 0.038573, 0.03974, 0.043964, 0.046127, 0.048028, 0.049438, 0.050654, 0.052339, 0.054171, 0.056061, 0.057745, 0.058691, 0.059441]; // prettier-ignore
    const printed = [69, 69, 68, 68, 68, 68, 68, 68, 67, 66, 65, 65, 64, 63, 63, 62, 62, 62, 61].map((end) => 0.03 + end / 1e5); // prettier-ignore
    // The figure rests on model yields as they were printed, so their rounding goes into the market's.
    const pillars = DAYS.map((days, i) => ({
      years: days / 365,
      zero: market[i] - printed[i] + vasicekYield(MODEL, days / 365),
    }));
    expectWithin(fitRiskPremium(MODEL, pillars).value, -0.0082952795357, 1e-10);
  });
});

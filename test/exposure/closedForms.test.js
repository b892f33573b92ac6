import erfc from "@stdlib/math-base-special-erfc";
import { describe, expect, it } from "vitest";
import {
  AS_OF,
  book,
  EUR_MARKET,
  EUR_RATES,
  expectWithinErrors,
  flatCurve,
  hullWhite,
  profile,
  report,
} from "../support/books";
import {
  day,
  expectWithin,
  fixture,
  keel,
  marketRowsOf,
  marketTable,
  records,
  total,
  tradesTable,
} from "../support/keel";

const cdf = (x) => erfc(-x / Math.SQRT2) / 2;

describe("discounted exposure on a swap's coupon dates", () => {
  // QuantLib's Jamshidian prices of the swaptions into what is left of the swap.
  const cases = fixture("coterminals").flatMap((each) => [
    { ...each, engine: "fast", paths: 32_768 },
    { ...each, engine: "direct", paths: 4096 },
  ]);
  it.each(cases)("is the co-terminal swaption: $args.0, a = $meanReversion, $engine engine", async (each) => {
    const [side, notional, strike, start, end] = each.args;
    const market = [
      ...marketRowsOf(each.curve),
      ...hullWhite("EUR", each.meanReversion, each.sigma),
      ["Acme", "pd", "1Y", 0.01],
    ];
    const points = records(
      await keel(
        "XVA.PROFILE",
        each.curve.asOf,
        tradesTable([{ side, notional, strike, start, end }]),
        marketTable(market),
        null,
        `engine=${each.engine}; paths=${each.paths}`,
      ),
    );
    for (const [date, price] of each.swaptions) {
      const point = points.find((found) => found.date === date);
      expectWithinErrors(point.discountedEe, price, point.discountedEeError);
    }
  });
});

describe("one floating period, which is a caplet until it fixes", () => {
  const [a, sigma, rate, strike, notional] = [0.1, 0.012, 0.03, 0.031, 1e7];
  const [start, end] = [day("2031-03-19"), day("2031-09-19")];
  const years = (date) => (date - day(AS_OF)) / 365;
  const discount = (date) => Math.exp(-rate * years(date));
  const loading = (tau) => (1 - Math.exp(-a * tau)) / a;
  const deviationOfX = (date) => sigma * Math.sqrt((1 - Math.exp(-2 * a * years(date))) / (2 * a));
  const repaid = 1 + (strike * (end - start)) / 360;

  /** The option, taken on `date`, to exchange `repaid` bonds to the end for one to the start (Margrabe). */
  function exchangeOption(date) {
    const deviation = deviationOfX(date) * (loading(years(end) - years(date)) - loading(years(start) - years(date)));
    const d = Math.log(discount(start) / (repaid * discount(end))) / deviation;
    return notional * (discount(start) * cdf(d + deviation / 2) - repaid * discount(end) * cdf(d - deviation / 2));
  }

  const market = [flatCurve("EUR-EURIBOR-6M", rate), ...hullWhite("EUR", a, sigma), ["Acme", "hazard", null, 0.02]];
  const swap = { strike, start, end, fixedFrequency: "6M", fixedDayCount: "ACT/360" };

  // On a yearly grid no simulated date falls on the fixing, so the fast engine has to infer it.
  it.each(["fast", "direct"].flatMap((engine) => ["", "grid=5M"].map((grid) => `engine=${engine}; ${grid}`)))(
    "has the option's exposure before the fixing, and the caplet's after it: %s",
    async (options) => {
      const points = await profile([swap], market, `${options}; paths=32768`);
      const live = points.filter(({ date }) => date > day("2027-01-01") && date < end);
      expect(live.some(({ date }) => date > start)).toBe(true);
      for (const point of live) {
        expectWithinErrors(
          point.discountedEe,
          exchangeOption(Math.min(point.date, start - 2)),
          point.discountedEeError,
        );
      }
    },
  );

  it("has the PFE that the quantile of the short rate gives", async () => {
    // The value rises with x, which is normal with mean zero; 2.3263 is its 99% point.
    const points = await profile([swap], market, "grid=1Y; confidence=0.99; paths=131072");
    for (const { date, pfe } of points.slice(1, 5)) {
      const x = 2.326347874 * deviationOfX(date);
      const bond = (to) => {
        const b = loading(years(to) - years(date));
        const convexity = (b * (sigma * loading(years(date))) ** 2 + (b * deviationOfX(date)) ** 2) / 2;
        return (discount(to) / discount(date)) * Math.exp(-b * x - convexity);
      };
      // The standard error of a 99% quantile of n normals is 3.73 / sqrt(n) deviations.
      const expected = notional * (bond(start) - repaid * bond(end));
      expectWithinErrors(pfe, expected, (expected * 3.73) / Math.sqrt(131_072) / 2.326);
    }
  });

  it("has the CVA of that exposure integrated day by day, within 0.5% on the default grid", async () => {
    const survival = (date) => Math.exp(-0.02 * years(date));
    const days = Array.from({ length: end - day(AS_OF) }, (_, i) => day(AS_OF) + i);
    const expected =
      0.6 *
      total(
        days.map((date) => exchangeOption(Math.min(date + 0.5, start - 2)) * (survival(date) - survival(date + 1))),
      );
    const [{ cva, cvaError }] = await report([swap], market, "paths=262144");
    expect(3 * cvaError).toBeLessThan(0.005 * expected);
    expectWithinErrors(cva, expected, cvaError);
  });
});

describe("without volatility", () => {
  const market = [
    ...EUR_RATES,
    ["EUR", "sigma", null, 0],
    ["Acme", "hazard", null, 0.03],
    ["Acme", "recovery", null, 0.25],
  ];
  const curves = () => {
    const estr = keel("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", marketTable(market));
    return keel("CURVE.BOOTSTRAP", AS_OF, "EUR-EURIBOR-6M", marketTable(market), estr);
  };

  it.each([
    ["receiver", 0.06, "10Y"],
    ["payer", 0, "1Y"],
    ["receiver", 0.027, "5Y"],
    ["receiver", 0.05, "1Y"],
  ])("CVA is the integral of what is left to pay: %s at %s for %s", async (side, strike, end) => {
    const flows = records(keel("SWAP.CASHFLOWS", curves(), side, 1e7, strike, "spot", end));
    const survival = (date) => Math.exp((-0.03 * (date - day(AS_OF))) / 365);
    let expected = 0;
    for (let date = day(AS_OF); date < flows.at(-1).payDate; date++) {
      const left = total(flows.filter((flow) => flow.payDate > date).map((flow) => flow.pv));
      expected += 0.75 * Math.max(left, 0) * (survival(date) - survival(date + 1));
    }
    const [{ cva, cvaError }] = await report([{ side, strike, end }], market, "paths=4");
    expectWithin(cva / expected, 1, 1e-9);
    expect(cvaError).toBe(0);
  });

  it("a grid tenor steps exactly from the valuation date, and `end` reads each step at its end", async () => {
    const trades = [{ side: "receiver", strike: 0.06, end: "2Y" }];
    const points = await profile(trades, market, "grid=6M; paths=4");
    expect(points.map(({ date }) => date)).toEqual(
      ["2026-03-17", "2026-09-17", "2027-03-17", "2027-09-17", "2028-03-17", "2028-03-20"].map(day),
    );
    const loss = (i) =>
      0.75 *
      (Math.exp((-0.03 * (points[i].date - points[0].date)) / 365) -
        Math.exp((-0.03 * (points[i + 1].date - points[0].date)) / 365));
    const steps = points.slice(1).map((point, i) => [points[i].discountedEe, point.discountedEe, loss(i)]);
    expectWithin(
      await book("CVA", trades, market, "grid=6M; paths=4; integration=end"),
      total(steps.map(([, to, mass]) => to * mass)),
      1e-8,
    );
    expectWithin(
      await book("CVA", trades, market, "grid=6M; paths=4"),
      total(steps.map(([from, to, mass]) => ((from + to) / 2) * mass)),
      1e-8,
    );
  });
});

describe("calibration", () => {
  it.each(fixture("calibrations"))(
    "recovers a = $meanReversion and sigma = $sigma from QuantLib's prices",
    async (each) => {
      const market = [...marketRowsOf(each.curve), ...each.vols.map((row) => ["EUR", "swaption", ...row])];
      const fits = records(await keel("XVA.CALIBRATION", each.curve.asOf, marketTable(market)));
      expect(fits).toHaveLength(each.vols.length);
      for (const { meanReversion, sigma, residual } of fits) {
        expectWithin(meanReversion, each.meanReversion, 1e-5);
        expectWithin(sigma, each.sigma, 1e-6);
        expectWithin(residual, 0, 1e-7);
      }
    },
  );

  it("makes the simulation reprice the quoted swaptions", async () => {
    const quotes = [["1Y", "9Y", 0.009], ["3Y", "7Y", 0.0075], ["6Y", "4Y", 0.008]]; // prettier-ignore
    const market = [
      ...EUR_RATES,
      ...quotes.map(([expiry, tenor, vol]) => ["EUR", "swaption", `${expiry}x${tenor}`, vol]),
      EUR_MARKET.at(-1),
    ];
    const curve = keel(
      "CURVE.BOOTSTRAP",
      AS_OF,
      "EUR-EURIBOR-6M",
      marketTable(market),
      keel("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", marketTable(market)),
    );
    for (const [tenorToExpiry, end, vol] of quotes) {
      const { price, strike, expiry } = Object.fromEntries(
        keel("SWAPTION.GREEKS", curve, "payer", 1e7, "atm", tenorToExpiry, end, vol),
      );
      const start = keel("DATE.SPOT", expiry, "EUR-EURIBOR-6M");
      const points = await profile([{ strike, start, end }], market, `grid=${expiry - day(AS_OF)}D; paths=65536`);
      expectWithinErrors(points[1].discountedEe, price, points[1].discountedEeError);
    }
  });
});

import { describe, expect, it } from "vitest";
import { normalCdf } from "../../src/math/normal";
import { day, expectWithin, failure, fixture, keel, quotesTable, summary, total } from "../support/keel";

const PLAIN = { face: 100, conversionRatio: 1, years: 2 };
const price = (terms, ...rest) => keel("CONVERTIBLE.PRICE", Object.entries(terms), ...rest);
const greeks = (terms, ...rest) => summary(keel("CONVERTIBLE.GREEKS", Object.entries(terms), ...rest));
const refusal = (terms, options) => failure("CONVERTIBLE.PRICE", Object.entries(terms), 100, 0.3, 0.03, 0.02, options);

/** Conversion at maturity alone: the shares are discounted at the riskless rate, and the cash at the issuer's. */
function european({ face, conversionRatio, years, coupon = 0 }, spot, vol, rate, spread, dividend = 0) {
  const [parity, payment, deviation] = [conversionRatio * spot, face * (1 + coupon), vol * Math.sqrt(years)];
  const d1 = (Math.log(parity / payment) + (rate - dividend) * years) / deviation + deviation / 2;
  const risky = (time) => Math.exp(-(rate + spread) * time);
  const coupons = Array.from({ length: Math.ceil(years) - 1 }, (_, i) => face * coupon * risky(years - 1 - i));
  return (
    parity * Math.exp(-dividend * years) * normalCdf(d1) +
    payment * risky(years) * normalCdf(deviation - d1) +
    total(coupons)
  );
}

const CALLABLE = {
  ...PLAIN,
  years: 5,
  coupon: 0.03,
  frequency: 2,
  callPrice: 100,
  callStart: 2,
  callTrigger: 1.3,
  putPrice: 100,
  putDates: 3,
};

describe("a convertible's price", () => {
  it.each([
    [0, "", 113.5858],
    [0.02, "discounting=single", 109.7128],
    [0.02, "", 111.6354],
  ])("is the even-odds tree's with 200 steps, at a spread of %s %s", (spread, options, expected) => {
    expectWithin(price(PLAIN, 100, 0.3, 0.03, spread, `steps=200; ${options}`), expected, 5e-5);
  });

  it("is a bond plus a call where conversion is never early", () => {
    for (const [years, spot, vol, rate] of [
      [2, 100, 0.3, 0.03],
      [0.02, 26, 0.2, 0.05],
      [7.4, 9, 0.6, -0.005],
      [30, 60, 0.25, 0.04],
      [5, 400, 1.2, 0.02],
      [3, 22, 0.01, 0.04],
    ]) {
      const terms = { face: 1000, conversionRatio: 40, years, coupon: 0.02 };
      expectWithin(price(terms, spot, vol, rate, 0) / european(terms, spot, vol, rate, 0), 1, 1e-4, `${years} years`);
    }
  });

  it("splits into shares at the riskless rate and cash at the issuer's", () => {
    const terms = { ...PLAIN, years: 4.5, coupon: 0.04, conversionStart: 4.5 };
    for (const spot of [40, 100, 220])
      expectWithin(
        price(terms, spot, 0.35, 0.03, 0.05, "dividendYield=3%") / european(terms, spot, 0.35, 0.03, 0.05, 0.03),
        1,
        1e-4,
      );
  });

  it.each(fixture("convertibles").map((each, i) => [i, each]))(
    "is within a thousandth of QuantLib's: case %i",
    (_, each) => {
      const options = `dividendYield=${each.dividendYield}; discounting=${each.args[3] > 0 ? "single" : "split"}`;
      expectWithin(price(each.terms, ...each.args, options) / each.price, 1, 1e-3);
    },
  );

  it("is an up-and-out option with a rebate under a soft call", () => {
    // With no coupon and no interest, the bond is 100 plus a call that is exercised when the share first reaches 130.
    const [spot, barrier, deviation] = [105, 130, 0.3 * Math.sqrt(2)];
    const putOn = (level) => {
      const d1 = Math.log(level / 100) / deviation + deviation / 2;
      return 100 * normalCdf(deviation - d1) - level * normalCdf(-d1);
    };
    const expected = spot + putOn(spot) - (spot / barrier) * putOn(barrier ** 2 / spot);
    expectWithin(price({ ...PLAIN, callPrice: 100, callTrigger: 1.3 }, spot, 0.3, 0, 0), expected, 2e-3);
  });

  it("is the limit of the tree's, whose error under a call falls with the root of its steps", () => {
    const args = [90, 0.3, 0.03, 0.03];
    const [few, many] = [300, 1200].map((steps) =>
      price({ ...CALLABLE, callTrigger: null }, ...args, `steps=${steps}`),
    );
    expectWithin(price({ ...CALLABLE, callTrigger: null }, ...args), 2 * many - few, 0.06);
  });

  it.each([
    [0.02, 0, ""],
    [0, 0.02, "discounting=single"],
  ])(
    "is that limit under a call before conversion starts, at a dividend of %s and a spread of %s",
    (dividendYield, spread, options) => {
      const terms = {
        ...PLAIN,
        years: 5,
        coupon: 0.02,
        callPrice: 100,
        callStart: 1,
        conversionStart: 2,
        dividendYield,
      };
      for (const spot of [95, 160]) {
        const at = (more) => price(terms, spot, 0.3, 0.03, spread, `${options}; ${more}`);
        expectWithin(at(""), 2 * at("steps=1200") - at("steps=300"), 0.06, `at ${spot}`);
      }
    },
  );

  it("is that of a risky bond to the call date when the call is certain", () => {
    const terms = { ...PLAIN, years: 10, coupon: 0.12, callPrice: 100, callDates: 1 };
    expectWithin(price(terms, 1, 0.2, 0.03, 0.02), 112 * Math.exp(-0.05), 1e-6);
    expectWithin(
      price(terms, 1, 0.2, 0.03, 0.02, "callCash=riskless"),
      100 * Math.exp(-0.03) + 12 * Math.exp(-0.05),
      1e-6,
    );
  });

  it("falls with a call, rises with a put, and is never under parity or the bond floor", () => {
    for (const spot of [20, 70, 100, 135, 300]) {
      for (const coupon of [0, 0.05, 0.09]) {
        const at = (more) => price({ ...PLAIN, years: 5, coupon, ...more }, spot, 0.3, 0.03, 0.03, "dividendYield=2%");
        const [free, soft, hard] = [{}, { callPrice: 100, callTrigger: 1.3 }, { callPrice: 100 }].map(at);
        expect([hard >= spot, hard <= soft + 1e-3, soft <= free + 1e-3]).toEqual([true, true, true]);
        expect(at({ putPrice: 100, putDates: 2 })).toBeGreaterThanOrEqual(free - 1e-3);
        expect(free).toBeGreaterThanOrEqual(
          total([1, 2, 3, 4, 5].map((t) => 100 * (coupon + (t === 5)) * Math.exp(-0.06 * t))) - 1e-3,
        );
      }
    }
  });

  it("is the same before conversion starts, if only a call would make the holder convert early", () => {
    const [early, late] = [0, 2].map((conversionStart) =>
      price({ ...PLAIN, callPrice: 100, callStart: 1, conversionStart }, 100, 0.3, 0.03, 0.02),
    );
    expectWithin(late, early, 1e-3);
  });

  it("is certain with no volatility", () => {
    expectWithin(price(PLAIN, 80, 0, 0.03, 0.02), 100 * Math.exp(-0.1), 1e-6);
    expectWithin(price(PLAIN, 120, 0, 0.03, 0.02), 120, 1e-6);
  });

  it("takes curves for the rate and the spread, and their date", () => {
    const curve = keel("CURVE.BOOTSTRAP", "2026-03-17", "EUR-ESTR", quotesTable([["zero", null, 0.03]]));
    const credit = keel("CREDIT.CURVE", "2026-03-17", "spread", 0.02, 0.4);
    const dated = { ...PLAIN, years: null, maturity: day("2026-03-17") + 730 };
    expectWithin(price(dated, 100, 0.3, curve, credit), price(PLAIN, 100, 0.3, 0.03, 0.02), 1e-8);
  });
});

describe("a convertible's Greeks", () => {
  it("are the closed form's", () => {
    const terms = { ...PLAIN, years: 2.5, coupon: 0.03, conversionStart: 2.5 };
    const found = greeks(terms, 95, 0.3, 0.03, 0.02, "dividendYield=1%");
    const base = [95, 0.3, 0.03, 0.02, 0.01];
    const moved = (i, by) => european(terms, ...base.with(i, base[i] + by));
    ["delta", "vega", "rho", "spreadRho", "dividendRho"].forEach((name, i) =>
      expectWithin(found[name] / ((moved(i, 1e-4) - moved(i, -1e-4)) / 2e-4), 1, 1e-3, name),
    );
    expectWithin(found.gamma / ((moved(0, 0.1) - 2 * moved(0, 0) + moved(0, -0.1)) / 0.01), 1, 2e-3);
    const older = (by) => european({ ...terms, years: 2.5 - by }, ...base);
    expectWithin(found.theta, (older(1e-4) - older(-1e-4)) / 2e-4, 5e-3);
    expectWithin(found.accrued, 1.5, 1e-12);
  });

  it("are smooth in the spot, and agree with bumps of the price", () => {
    const at = (spot) => price(CALLABLE, spot, 0.3, 0.03, 0.03, "dividendYield=1%");
    const prices = Array.from({ length: 121 }, (_, i) => at(70 + i / 2));
    const gammas = prices.slice(2).map((next, i) => 4 * (next - 2 * prices[i + 1] + prices[i]));
    gammas.slice(1).forEach((gamma, i) => expectWithin(gamma / gammas[i], 0.99, 0.01));
    const { delta, gamma } = greeks(CALLABLE, 100, 0.3, 0.03, 0.03, "dividendYield=1%");
    expectWithin(delta, prices[61] - prices[59], 1e-4);
    expectWithin(gamma / gammas[59], 1, 2e-3);
  });

  it("stay steady where a call for cash is on a knife's edge", () => {
    const terms = { ...PLAIN, years: 5, coupon: 0.05, frequency: 2, callPrice: 100, callStart: 1 };
    const rhos = [0.029, 0.0295, 0.03, 0.0305].map(
      (rate) => (price(terms, 60, 0.3, rate + 1e-6, 0.03) - price(terms, 60, 0.3, rate - 1e-6, 0.03)) / 2e-6,
    );
    for (const rho of rhos) expectWithin(rho / greeks(terms, 60, 0.3, 0.03, 0.03).rho, 1, 0.15);
  });

  it("are those of the shares once conversion is forced", () => {
    const forced = greeks({ ...CALLABLE, callStart: null, notional: 1e6 }, 140, 0.3, 0.03, 0.03);
    expect(forced).toMatchObject({ price: 140, gamma: 0, vega: 0, theta: 0, mtm: 1.4e6 });
    expectWithin(forced.delta, 1, 1e-9);
  });
});

describe("a convertible's terms", () => {
  it("may be written as a term sheet has them", () => {
    // The bond of an actuarial thesis on VaR for complex instruments (Université de Strasbourg, 2010).
    const printed = {
      valuation_date: "2010-04-08",
      maturity: "2011-07-31",
      share_price: 101.3,
      dividend_yield: 0,
      volatility: 0.2426,
      conversion_ratio: 1.036,
      position_nominal: 17310709,
      face_value: 124.1,
      redemption_ratio: 1.21,
      coupon_rate: 0.02,
      coupons_per_year: 1,
      issuer_call: true,
      holder_put: false,
      hard_call_protection: false,
      soft_call_end: "2011-06-06",
      soft_call_provision: 25,
      call_price: "112.27%",
    };
    const own = `asOf=2010-04-08; maturity=2011-07-31; face=124.1; conversionRatio=1.036; coupon=2%; redemption=${1.21 * 124.1}; callPrice=${1.1227 * 124.1}; callTrigger=125%; softCallEnd=2011-06-06`;
    const args = [101.3, 0.2426, 0.012, 0.02];
    expectWithin(price(printed, ...args), keel("CONVERTIBLE.PRICE", own, ...args), 1e-9);
    expectWithin(greeks(printed, ...args).accrued, (0.02 * 124.1 * 251) / 365, 1e-12);
    expect(price({ ...printed, issuer_call: false }, ...args)).toBe(
      price({ ...printed, hard_call_protection: true }, ...args),
    );
  });

  it("step a call's price down, and pay a short first coupon its share", () => {
    const terms = { ...PLAIN, years: 6, coupon: 0.12, callPrice: "150|100", callStart: "1|2" };
    expectWithin(price(terms, 1, 0.2, 0.03, 0), 12 * Math.exp(-0.03) + 112 * Math.exp(-0.06), 0.01);
    const short = {
      ...PLAIN,
      years: null,
      coupon: 0.0365,
      asOf: "2026-03-17",
      start: "2026-03-07",
      maturity: "2026-06-15",
    };
    expect(greeks(short, 1, 0.2, 0, 0)).toMatchObject({
      accrued: expect.closeTo(0.1, 10),
      bondFloor: expect.closeTo(101, 10),
    });
  });

  it.each([
    [{ face: 1000, callPrice: 105 }, /callPrice: 105 is an amount per bond.*enter 1050/],
    [{ callPrice: 100, callTrigger: 130 }, /callTrigger: 130 is not a multiple/],
    [{ callPrice: 100, softCallProvision: "130%" }, /softCallProvision: "130%" is not a premium.*enter 30%/],
    [{ years: 5, putPrice: 100, putDates: "2,4" }, /putDates: "2,4" could be one number or two/],
    [{ years: 5, putPrice: 100, putDates: "2, 4" }, /Put bars between/],
    [{ callTrigger: 1.3 }, /callPrice is blank/],
    [{ putPrice: 100 }, /putDates is blank/],
    [{ putPrice: 100, putDates: 3 }, /putDates goes beyond maturity/],
    [{ putPrice: "100|101|102", putDates: "1|1.5" }, /3 prices/],
    [{ putPrice: 100, putDates: "2027-01-01" }, /need asOf/],
    [{ conversionPrice: 50 }, /conversionRatio and conversionPrice are both given/],
    [{ maturity: 3 }, /years and maturity are the same thing/],
    [{ years: "2020-01-01", asOf: "2026-03-17" }, /has expired/],
    [{ coupon: 2 }, /Did you mean 2%/],
    [{ cupon: 0.02 }, /terms: "cupon".*Did you mean coupon/],
    [{ sharePrice: 99 }, /terms gives spot as 99/],
  ])("refuse %j", (terms, message) => expect(refusal({ ...PLAIN, ...terms })).toMatch(message));
});

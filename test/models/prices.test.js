import { describe, expect, it } from "vitest";
import { normalCdf } from "../../src/math/normal";
import { expectWithin, failure, fixture, keel, records, total } from "../support/keel";
import { CIR, HULL_WHITE, MODELS, rows, TWO_FACTOR, VASICEK } from "./support";

const option = (model, values, kind, expiry, maturity, strike, curve = 0.03) =>
  keel("MODEL.BONDOPTION", model, rows(values), kind, expiry, maturity, strike, curve);
const bond = (model, values, maturity, options) => keel("MODEL.BOND", model, rows(values), maturity, 0.03, options);
const law = async (model, values, time, curve = 0.03) =>
  records(await keel("MODEL.RATES", model, rows(values), time, curve))[0];

describe("the textbook formulas, evaluated apart from Keel", () => {
  it.each([
    ["vasicek", VASICEK, 0.0108473063],
    ["hullwhite", HULL_WHITE, 0.0190854001],
    ["hullwhite", VASICEK, 0.0190854001], // Its curve stands for r0 and longRun.
    ["cir", CIR, 0.0203195946],
    ["CIR++", CIR, 0.0170326662],
    ["Two-factor Hull-White", TWO_FACTOR, 0.0177101495],
  ])("price a call on a bond under %s", (model, values, price) => {
    expectWithin(option(model, values, "call", 2, 5, 0.9), price, 1e-10);
  });

  it("price bonds, today and later", () => {
    expectWithin(bond("vasicek", VASICEK, 5), 0.8437913319, 1e-10);
    expectWithin(bond("cir", CIR, 5), 0.8771242116, 1e-10);
    expectWithin(bond("hullwhite", HULL_WHITE, 5, "time=2; rate=0.04"), 0.8900551643, 1e-10);
    expectWithin(bond("cir++", CIR, 5, "time=2; rate=0.04"), 0.8903438575, 1e-10);
  });

  it("price a swaption and a cap", () => {
    expectWithin(keel("MODEL.SWAPTION", "hullwhite", rows(HULL_WHITE), "payer", 2, 5, 0.03, 0.03), 0.0189861108, 1e-10);
    expectWithin(keel("MODEL.CAP", "hullwhite", rows(HULL_WHITE), "cap", 2, 7, 0.03, 0.03), 0.028109722, 1e-10);
  });

  it("give the law of the rate", async () => {
    expectWithin((await law("hullwhite", HULL_WHITE, 2))["q99.5"], 0.0632353707, 1e-10);
    expectWithin((await law("hullwhite", HULL_WHITE, 10)).negativeProbability, 0.0619135069, 1e-10);
    const shifted = await law("cir++", CIR, 2);
    expectWithin(shifted.floor, 0.0046520104, 1e-10);
    expectWithin(shifted["q99.5"], 0.060877572, 1e-10);
    const { mean, deviation } = await law("dothan", MODELS.dothan, 4);
    expectWithin(mean, 0.03 * Math.exp(0.04), 1e-15);
    expectWithin(deviation, mean * Math.sqrt(Math.expm1(0.25)), 1e-15);
  });

  it("give Dothan's bond, by its Bessel integral in mpmath", () => {
    expectWithin(bond("dothan", { r0: 0.04, drift: 0.01, sigma: 0.4 }, 10), 0.690670659791186, 1e-6);
  });
});

describe("QuantLib", () => {
  it("has the same bonds and bond options", () => {
    for (const { model, parameters, curve, terms, ...prices } of fixture("model-bond-options")) {
      expectWithin(keel("MODEL.BOND", model, rows(parameters), terms[1], curve), prices.bond, 1e-12, model);
      for (const kind of ["call", "put"])
        expectWithin(option(model, parameters, kind, ...terms, curve), prices[kind], 1e-10, model);
    }
  });

  it("has the same swaptions, to the precision of its root search, quadrature and tree", () => {
    const tolerances = { "g2++": 1e-9, blackkarasinski: 1e-5 };
    for (const { model, parameters, curve, terms, price } of fixture("model-swaptions"))
      expectWithin(
        keel("MODEL.SWAPTION", model, rows(parameters), ...terms, curve),
        price,
        tolerances[model] ?? 1e-7,
        model,
      );
  });
});

describe.each(rows(MODELS))("%s", (model, values) => {
  const slack = /dothan|expvasicek|blackkarasinski/.test(model) ? 1e-7 : 1e-14;

  it("keeps put-call parity, and is never negative far out of the money", () => {
    for (const strike of [0.3, 0.7, 0.9, 0.99, 1.2]) {
      const [call, put] = ["call", "put"].map((kind) => option(model, values, kind, 2, 5, strike));
      expect(Math.min(call, put)).toBeGreaterThanOrEqual(0);
      expectWithin(call - put, bond(model, values, 5) - strike * bond(model, values, 2), slack);
    }
  });

  it("tends to intrinsic value in proportion to volatility", () => {
    const at = (sigma, strike) =>
      option(model, { ...values, sigma, ...(values.sigma2 && { sigma2: sigma }) }, "call", 2, 5, strike);
    const still = { ...values, sigma: 0, ...(values.sigma2 && { sigma2: 0 }) };
    expectWithin(at(0, 0.8), bond(model, still, 5) - 0.8 * bond(model, still, 2), slack);
    expect(at(0, 0.99)).toBe(0);
    if (slack < 1e-9)
      for (const sigma of [1e-6, 1e-8])
        expectWithin(at(sigma, "atm") / sigma / (at(1e-4, "atm") / 1e-4), 1, 1e-4, sigma);
  });

  if (!("meanReversion" in values)) return;
  it("is smooth as mean reversion vanishes", () => {
    const at = (a) =>
      option(model, { ...values, meanReversion: a, ...(values.sigma2 && { meanReversion2: a }) }, "call", 2, 5, 0.92);
    for (const a of [1e-6, 1e-9, 1e-13]) expectWithin(at(a), at(0), a + 1e-14);
  });
});

it("gives Vasicek without mean reversion its closed form", () => {
  expectWithin(bond("vasicek", { ...VASICEK, meanReversion: 1e-13 }, 10), Math.exp(-0.3 + (1e-4 * 1000) / 6), 1e-12);
});

describe("the market model", () => {
  const forward = Math.expm1(0.03);
  const atTheMoney = (vol, years) => forward * (2 * normalCdf((vol * Math.sqrt(years)) / 2) - 1);

  it("prices a caplet by Black's formula, at the root mean square of its volatilities", () => {
    const price = keel("MODEL.CAP", "lmm", "tenor=1; times=1 2; sigmas=0.3 0.2", "cap", 3, 4, "atm", 0.03);
    expectWithin(price, Math.exp(-0.12) * atTheMoney(Math.sqrt((0.09 + 0.08) / 3), 3), 1e-14);
  });

  it("prices a swaption with the weights of its rate frozen", () => {
    const periods = [2, 3, 4];
    const annuity = total(periods.map((j) => Math.exp(-0.03 * (j + 1))));
    const weight = (j) => Math.exp(-0.03 * (j + 1)) / annuity;
    const rho = (i, j) => 0.4 + 0.6 * Math.exp((-0.3 * Math.abs(i - j)) / (1 + 0.1 * Math.min(i, j)));
    const vol = 0.2 * Math.sqrt(total(periods.flatMap((i) => periods.map((j) => weight(i) * weight(j) * rho(i, j)))));
    const parameters = "sigma=0.2; tenor=1; horizon=5; factors=5; decorrelation=0.3; flattening=0.1";
    expectWithin(
      keel("MODEL.SWAPTION", "lmm", parameters, "payer", 2, 3, "atm", 0.03),
      annuity * atTheMoney(vol, 2),
      1e-14,
    );
  });

  it("reduces its correlations to the leading eigenvectors", () => {
    // With three evenly spaced rates, the second eigenvector is (1, 0, -1), and the first has equal ends.
    const [near, far] = [1, 2].map((gap) => 0.4 + 0.6 * Math.exp(-0.5 * gap));
    const first = 1 + far / 2 + Math.sqrt((far * far) / 4 + 2 * near * near);
    const level = first / (2 + ((2 * near) / (first - 1)) ** 2);
    const [, row] = keel("MODEL.CORRELATION", "tenor=1; horizon=3; factors=2; decorrelation=0.5");
    expectWithin(row[3], (level - (1 - far) / 2) / (level + (1 - far) / 2), 1e-12);
  });

  it("asks for a shift on a negative curve", () => {
    expect(failure("MODEL.CAP", "lmm", "sigma=0.2", "cap", 1, 3, 0, -0.005)).toMatch(/-0.499%.*shift/);
  });
});

it.each([
  [["vasicek", "r0=0.03; sigma=0.01", "call", 2, 5, 0.9], /Vasicek needs meanReversion and longRun/],
  [["hullwhite", "a=0.1; sigma=0.2", "call", 2, 5, 0.9, 0.03], /sigma: 0.2 means 20%/],
  [["hullwhite", "a=0.1; sigma=0.01", "call", 2, 5, 0.9], /curve is blank/],
  [["hullwhite", "a=0.1; sigma=0.01", "call", 5, 2, 0.9, 0.03], /not after its expiry/],
  [["hullwhite", "a=0.1; sigma=0.01", "call", 2, 5, 90, 0.03], /enter 0.9/],
  [["vasiceck", "", "call", 2, 5, 0.9], /Did you mean vasicek/],
])("refuses %j", (args, message) => expect(failure("MODEL.BONDOPTION", ...args)).toMatch(message));

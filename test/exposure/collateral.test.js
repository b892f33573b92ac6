import { describe, expect, it } from "vitest";
import { book, expectWithinErrors, profile, report } from "../support/books";
import { expectWithin, keel } from "../support/keel";
import { PRODUCTS, WORLD } from "../support/threeCurrencies";

const agreement = (terms) => [
  ["nettingSet", ...Object.keys(terms)],
  ["Acme", ...Object.values(terms)],
];
const TRADES = [PRODUCTS.swap, PRODUCTS["FX forward"]];
const OPTIONS = "paths=2048; grid=4M; self=Us; currency=EUR";
const under = async (terms, options = "") =>
  (await report(TRADES, WORLD, `${OPTIONS}; ${options}`, terms && agreement(terms)))[0];

const AGREEMENTS = {
  "two-way": { threshold: 2e5, ownThreshold: 1e5, mporDays: 10 },
  "one-way": { threshold: 1e5, oneWay: true, mporDays: 10 },
  "weekly calls over a minimum": { mta: 2e5, callDays: 20, mporDays: 10 },
  "initial margin": { initialMargin: 1e5, mporDays: 10 },
  static: { margin: "none", collateral: 3e5 },
  maintenance: { initialMargin: 2e5, maintenance: 1e5, callDays: 20, mporDays: 10 },
};

it.each(Object.entries(AGREEMENTS))("lowers CVA alike in both engines: %s", async (_, terms) => {
  const [fast, direct] = [await under(terms), await under(terms, "engine=direct")];
  expectWithin(fast.cva, direct.cva, 0.001 * direct.cva + direct.cvaError);
  expectWithin(fast.dva, direct.dva, 0.001 * direct.dva + direct.dvaError);
  expect(fast.cva).toBeGreaterThan(0);
  expect(fast.agreement).toMatch(/variation|static|maintenance/);
  expect(fast.cva).toBeLessThan((await under()).cva);
});

describe("limits", () => {
  it("leaves nothing under perfect collateral", async () => {
    const { cva, dva, note } = await under({ threshold: 0, mporDays: 0 });
    expectWithin(cva + dva, 0, 1e-6);
    expect(note).toMatch(/margin period of risk is 0/);
  });

  it.each([{ threshold: 1e12, ownThreshold: 1e12 }, { mta: 1e12, callDays: 60 }])(
    "changes nothing if no call is ever made: %o",
    async (terms) => {
      const [secured, plain] = [await under(terms), await under()];
      expectWithinErrors(secured.cva, plain.cva, Math.hypot(secured.cvaError, plain.cvaError));
    },
  ); // prettier-ignore

  it("caps exposure at the threshold when calls are met at once", async () => {
    const points = await profile(TRADES, WORLD, OPTIONS, agreement({ threshold: 1e5, mporDays: 0 }));
    expectWithin(Math.max(...points.map(({ pfe }) => pfe)), 1e5, 1e-3);
  });

  it("leaves DVA as it is under a one-way agreement without a lag", async () => {
    const [secured, plain] = [await under({ oneWay: true }), await under()];
    expectWithinErrors(secured.dva, plain.dva, plain.dvaError);
  });
});

it("leaves the mean rise over the margin period, which grows as its square root", async () => {
  const still = WORLD.filter(([name, kind]) => !/^(EUR|USD)$/.test(name) && kind !== "vol" && kind !== "correlation");
  const rates = ["EUR", "USD"].flatMap((name) => [[name, "sigma", null, 1e-8], [name, "meanReversion", null, 0.03]]); // prettier-ignore
  const market = [...still, ...rates, ["EURUSD", "vol", null, 0.1]];
  const gift = [{ ...PRODUCTS["FX forward"], strike: 1e-9 }];
  for (const weeks of [2, 8]) {
    const terms = agreement({ mporDays: 5 * weeks });
    const points = await profile(gift, market, "grid=52W; paths=65536; allowExtreme=true; currency=USD", terms);
    // An at-the-money call on a lognormal value, by the first terms of its series.
    const deviation = 0.1 * Math.sqrt((7 * weeks) / 365);
    const call = ((points[0].discountedValue * deviation) / Math.sqrt(2 * Math.PI)) * (1 - deviation ** 2 / 24);
    expectWithinErrors(points[1].discountedEe, call, points[1].discountedEeError);
  }
});

it("calls for the excess over the threshold, unless that is under the minimum", () => {
  expect(keel("COLLATERAL.CALL", 506.990838, 0, "threshold=500; mta=10")).toBe(0);
  expectWithin(keel("COLLATERAL.CALL", 747.127421, 0, "threshold=500; mta=10"), 247.127421, 1e-9);
  expect(keel("COLLATERAL.CALL", -300, 100, "oneWay=true")).toBe(-100);
});

it("refuses an agreement under a misspelt name", async () => {
  const terms = [["nettingSet", "threshold"], ["Acmee", 0]]; // prettier-ignore
  await expect(book("CVA", TRADES, WORLD, OPTIONS, terms)).rejects.toThrow(/Did you mean Acme/);
});

it("is within 0.5% of a daily grid on the default one", async () => {
  const terms = agreement(AGREEMENTS["two-way"]);
  const [[usual], [daily]] = await Promise.all(
    ["", "grid=1D"].map((grid) => report(TRADES, WORLD, `sampler=sobol; ${grid}`, terms)),
  );
  expectWithin(usual.cva, daily.cva, 0.005 * daily.cva);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { normalCdf } from "../../src/math/normal";
import { quickNormalCdf } from "../../src/math/tabulatedNormal";
import { expectWithin, failure, fixture, keel, quotesTable, records, summary, total } from "../support/keel";

const poolOf = (rows) => [["notional", "recovery", "hazard"], ...rows];
const UNIFORM = poolOf(Array(125).fill([1, 0.4, 0.01]));
const MIXED = poolOf(Array.from({ length: 30 }, (_, j) => [1 + (j % 2), j % 3 ? 0.4 : 0.2, 0.005 + 0.001 * j]));
const valueOf = async (id, ...args) => summary(await keel(id, ...args));
const YEARLY = "frequency=1";
const numbered = (name) => fixture(name).map((each, i) => [i, each]);

it("tabulates the normal distribution to 6e-12", () => {
  for (let x = -9; x < 9; x += 0.0137) expectWithin(quickNormalCdf(x), normalCdf(x), 6e-12);
});

describe("a tranche", () => {
  it.each([
    [0, 0.03, 1494.87],
    [0.03, 0.06, 474.19],
    [0.06, 0.09, 225.18],
    [0.09, 0.12, 119.1],
    [0.12, 0.22, 38.8],
  ])("from %s to %s of 125 like names has the binomial law's spread of %sbp", async (low, high, spread) => {
    expectWithin(1e4 * (await keel("TRANCHE.SPREAD", UNIFORM, low, high, 5, 0.3, 0.03)), spread, 0.005);
  });

  it.each(numbered("tranches"))("has the Fourier transform's spreads on unlike names: case %i", async (_, each) => {
    for (const [convention, spread] of Object.entries(each.spreads)) {
      const found = await keel("TRANCHE.SPREAD", poolOf(each.pool), ...each.args, `${YEARLY}; premium=${convention}`);
      expectWithin(found, spread, 1e-10 + spread * (each.exact ? 1e-6 : 1e-3), convention);
    }
  });

  it("loses, with the others, what the pool loses at any correlation", async () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const name = fc.tuple(
      fc.oneof(fc.constant(1), between(0.1, 10)),
      fc.oneof(fc.constant(0.4), between(0, 0.9)),
      between(0, 0.5),
    );
    const correlation = fc.oneof(fc.constantFrom(0, 0.99995, 1), between(0, 1));
    const property = fc.asyncProperty(
      fc.array(name, { minLength: 1, maxLength: 20 }),
      correlation,
      async (names, rho) => {
        const points = [0, 0.03, 0.1, 0.3, 1];
        const tables = await Promise.all(
          points.slice(1).map((high, i) => keel("TRANCHE.LOSSES", poolOf(names), points[i], high, 2, rho, 0, YEARLY)),
        );
        const ends = tables.map((table) => records(table).at(-1));
        const mean = (amount) =>
          total(names.map((each) => each[0] * amount(each))) / total(names.map(([notional]) => notional));
        expectWithin(
          total(ends.map(({ ofPool }) => ofPool)),
          mean(([, recovery, hazard]) => (recovery - 1) * Math.expm1(-2 * hazard)),
          1e-10,
        );
        const left = total(ends.map(({ outstanding }, i) => outstanding * (points[i + 1] - points[i])));
        expectWithin(
          left,
          mean(([, , hazard]) => Math.exp(-2 * hazard)),
          1e-5,
        );
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 40 });
  });

  it("is a CDS on one name when all default together, and the index when it is the whole pool", async () => {
    const together = await valueOf("TRANCHE.VALUE", UNIFORM, 0.03, 0.06, "buyer", 1, 0, 5, 1, 0.03);
    expectWithin(together.expectedLoss, -Math.expm1(-0.05), 1e-14);
    expectWithin(await keel("TRANCHE.SPREAD", UNIFORM, 0.03, 0.06, 5, 1 - 1e-9, 0.03), together.parSpread, 1e-6);
    const whole = await valueOf("TRANCHE.VALUE", MIXED, 0, 1, "buyer", 1e6, 0.01, 5, 0.4, 0);
    expectWithin(whole.mtm, (await valueOf("CDSINDEX.VALUE", MIXED, "buyer", 1e6, 0.01, 5, 0)).mtm, 1e-6);
  });

  it("is worth nothing at its par spread or its par upfront", async () => {
    const at = (coupon, options) =>
      valueOf("TRANCHE.VALUE", MIXED, 0, 0.05, "seller", 1e7, coupon, 3, 0.3, 0.03, options);
    const { parSpread, parUpfront, mtm } = await at(0.05);
    expectWithin(mtm, -1e7 * parUpfront, 1e-6);
    expectWithin((await at(parSpread)).mtm, 0, 1e-6);
    expectWithin((await at(0.05, `upfront=${parUpfront}`)).mtm, 0, 1e-6);
    expectWithin(await keel("TRANCHE.SPREAD", MIXED, 0, 0.05, 3, 0.3, 0.03, `upfront=${parUpfront}`), 0.05, 1e-12);
  });

  it("after defaults is the smaller tranche of the names that are left", async () => {
    const header = ["count", "notional", "recovery", "hazard", "defaulted"];
    const seasoned = [header, [45, 1, 0.4, 0.02, false], [5, 1, 0.2, null, true]];
    const old = await valueOf("TRANCHE.VALUE", seasoned, 0.06, 0.12, "buyer", 3, 0.05, 4, 0.3, 0.03);
    const fresh = await valueOf("TRANCHE.VALUE", seasoned.slice(0, 2), 0, 2 / 45, "buyer", 2, 0.05, 4, 0.3, 0.03);
    for (const key of Object.keys(fresh)) expectWithin(old[key], fresh[key], 1e-10, key);
    expect(await failure("TRANCHE.SPREAD", seasoned, 0, 0.06, 4, 0.3, 0.03)).toMatch(/left nothing/);
  });

  it("reads a spread as the hazard rate times the loss", async () => {
    const bySpread = [
      ["Notional", "Recovery", "Spread", "Count"],
      ["8m", "40%", "60bp", 125],
    ];
    expectWithin(1e4 * (await keel("TRANCHE.SPREAD", bySpread, "3%", "6%", "5Y", "30%", 0.03)), 474.19, 0.005);
  });

  it.each([
    [[UNIFORM, 3, 6, 5, 0.3, 0.03], /attachment: 3 is not a fraction.*enter 0.03/],
    [[UNIFORM, 0.06, 0.03, 5, 0.3, 0.03], /not above attachment/],
    [[UNIFORM, 0, 0.03, 5, 30, 0.03], /correlation: 30 .*enter 0.3/],
    [[UNIFORM, 0, 0.03, 5, -0.1, 0.03], /from 0 to 1/],
    [[UNIFORM, 0, 0.03, 0, 0.3, 0.03], /years: 0 must be above 0/],
    [[UNIFORM, 0, 0.03, "2031-06-20", 0.3, 0.03], /rate must be a curve/],
    [[poolOf([[1, 0.4, null]]), 0, 0.03, 5, 0.3, 0.03], /pool row 2: it has no hazard/],
    [[poolOf([[1, 40, 0.01]]), 0, 0.03, 5, 0.3, 0.03], /pool row 2: recovery/],
    [[poolOf(Array(1001).fill([1, 0.4, 0.01])), 0, 0.03, 5, 0.3, 0.03], /limit is 1,000/],
    [
      [
        UNIFORM,
        0.03,
        0.04,
        5,
        [
          ["detachment", "correlation"],
          [0.03, 0.1],
          [0.04, 0.9],
        ],
        0.03,
      ],
      /negative expected loss/,
    ],
  ])("refuses bad input %#", async (args, message) =>
    expect(await failure("TRANCHE.SPREAD", ...args)).toMatch(message),
  );
});

describe("implied correlation", () => {
  const implied = (low, high, spread, options = "") =>
    valueOf("TRANCHE.CORRELATION", UNIFORM, low, high, 5, spread, 0.03, `${YEARLY}; ${options}`);
  const spreadAt = (low, high, rho) => keel("TRANCHE.SPREAD", UNIFORM, low, high, 5, rho, 0.03, YEARLY);

  it("is one for the equity tranche", async () => {
    expect(await implied(0, 0.03, await spreadAt(0, 0.03, 0.27))).toMatchObject({
      correlation: expect.closeTo(0.27, 8),
      solutions: 1,
    });
  });

  it.each([0.02, 0.1, 0.13])("is two for a mezzanine, of which one is %s", async (rho) => {
    const spread = await spreadAt(0.03, 0.06, rho);
    const { correlation, highestCorrelation, solutions } = await implied(0.03, 0.06, spread);
    expect(solutions).toBe(2);
    expectWithin(Math.min(Math.abs(correlation - rho), Math.abs(highestCorrelation - rho)), 0, 1e-6);
    for (const root of [correlation, highestCorrelation]) expectWithin(await spreadAt(0.03, 0.06, root), spread, 1e-10);
  });

  it("says how near it gets to a quote out of reach", async () => {
    const message = await failure("TRANCHE.CORRELATION", UNIFORM, 0.03, 0.06, 5, 0.09, 0.03, YEARLY);
    const [spreadBp, rho] = /^#N\/A No correlation.*spread of ([\d.]+)bp, at (0\.\d+)/
      .exec(message)
      .slice(1)
      .map(Number);
    expectWithin(1e4 * (await spreadAt(0.03, 0.06, rho)), spreadBp, 0.01);
    for (const step of [-0.02, 0.02]) expect(1e4 * (await spreadAt(0.03, 0.06, rho + step))).toBeLessThan(spreadBp);
    expect(await failure("TRANCHE.CORRELATION", UNIFORM, 0, 1, 5, 0.006, 0.03, YEARLY)).toMatch(
      /does not depend on correlation/,
    );
  });

  it("recovers the base correlations behind quotes", async () => {
    const points = [0, 0.03, 0.07, 0.15, 1];
    const skew = [
      ["detachment", "correlation"],
      [0.03, 0.2],
      [0.07, 0.31],
      [0.15, 0.48],
    ];
    const quotes = await Promise.all(
      points.slice(1).map(async (high, i) => {
        const { parUpfront } = await valueOf(
          "TRANCHE.VALUE",
          UNIFORM,
          points[i],
          high,
          "buyer",
          1,
          0.01,
          5,
          skew,
          0.03,
          YEARLY,
        );
        return [high, 0.01, parUpfront];
      }),
    );
    const table = await keel(
      "TRANCHE.BASECORRELATION",
      UNIFORM,
      [["detachment", "spread", "upfront"], ...quotes.reverse()],
      5,
      0.03,
      YEARLY,
    );
    records(table).forEach(({ correlation, residual }, i) => {
      expectWithin(correlation, [0.2, 0.31, 0.48, 0.48][i], 1e-8);
      expectWithin(residual, 0, 1e-10);
    });
    expect(records(table)[3].note).toMatch(/Not fitted/);
    expectWithin(await spreadAt(0.03, 0.07, table), await spreadAt(0.03, 0.07, skew), 1e-9);
  });

  it("takes a tranche's loss as the difference of two equity tranches", async () => {
    const loss = async (low, high, rho) =>
      records(await keel("TRANCHE.LOSSES", MIXED, low, high, 3, rho, 0, YEARLY))[2].ofPool;
    const skew = [
      ["detachment", "correlation"],
      [0.04, 0.2],
      [0.12, 0.4],
    ];
    expectWithin(await loss(0.04, 0.08, skew), (await loss(0, 0.08, 0.3)) - (await loss(0, 0.04, 0.2)), 1e-12);
  });
});

describe("a credit index", () => {
  it.each([
    ["", 0.01660444, 4.443501],
    ["defaultTime=end", 0.01666669, 4.442802],
  ])("quoted at 100bp has the flat hazard rate and annuity of one CDS %s", async (options, hazard, annuity) => {
    const found = await valueOf("CDSINDEX.VALUE", 0.01, "buyer", 1e7, 0.006, 5, 0.03, options);
    expectWithin(found.hazard, hazard, 5e-9);
    expectWithin(found.riskyAnnuity, annuity, 5e-7);
    expectWithin(found.mtm, 1e7 * 0.004 * annuity, 0.05);
  });

  it("weights its names' spreads by their annuities", async () => {
    const spreads = [0.003, 0.01, 0.15];
    const names = await Promise.all(
      spreads.map((spread) => valueOf("CDSINDEX.VALUE", spread, "seller", 1, 0.01, 5, 0.03)),
    );
    const index = await valueOf(
      "CDSINDEX.VALUE",
      [["notional", "cds"], ...spreads.map((spread) => [1, spread])],
      "seller",
      3,
      0.01,
      5,
      0.03,
    );
    const annuities = names.map(({ riskyAnnuity }) => riskyAnnuity);
    expectWithin(index.parSpread, total(spreads.map((spread, i) => spread * annuities[i])) / total(annuities), 1e-13);
    expectWithin(index.mtm, total(names.map(({ mtm }) => mtm)), 1e-13);
  });

  it("to a date is the ISDA model's CDS, on the notional that is left", async () => {
    const curve = keel(
      "CURVE.BOOTSTRAP",
      "2026-03-17",
      "EUR-ESTR",
      quotesTable([
        ["ois", "1Y", 0.02],
        ["ois", "7Y", 0.03],
      ]),
    );
    const credit = keel(
      "CREDIT.BOOTSTRAP",
      curve,
      [
        ["tenor", "quote"],
        ["5Y", 0.007],
      ],
      0.4,
    );
    const { mtm } = await valueOf("CDSINDEX.VALUE", 0.007, "buyer", 125e6, 0.01, "2030-12-20", curve, "defaults=2");
    expectWithin(mtm, keel("CDS.MTM", credit, curve, "buyer", 123e6, 0.01, "5Y"), 1e-3);
  });

  it("pays less on default when the claim includes accrued interest", async () => {
    const [plain, claimed] = await Promise.all(
      ["", "referenceCoupon=8%"].map((options) =>
        valueOf("CDSINDEX.VALUE", poolOf([[1, 0.4, 1e-6]]), "buyer", 1, 0, 5, 0, options),
      ),
    );
    expectWithin(claimed.protection / plain.protection, (0.6 - 0.4 * 0.04) / 0.6, 1e-6);
  });
});

describe("protection against a first default", () => {
  /** The par spread when the names, and then the seller, default independently at constant rates. */
  function independent(loss, hazard, sellerHazard, rate, years) {
    const decay = hazard + sellerHazard + rate;
    const [survive, periods] = [Math.exp(-decay / 4), -Math.expm1(-decay * years) / -Math.expm1(-decay / 4)];
    const accrued = (hazard * (1 - survive * (1 + decay / 4))) / decay ** 2;
    return (loss * -Math.expm1(-decay * years)) / decay / (periods * (survive / 4 + accrued));
  }
  const basket = (rows) => [["recovery", "hazard"], ...rows];
  const ftd = (rows, rho, options) => valueOf("FTD.VALUE", basket(rows), "buyer", 1, 0.01, 5, rho, 0.03, options);
  const risky = (rho, seller = 0.03) =>
    valueOf("RISKYCDS.VALUE", 0.02, seller, "buyer", 1, 0.01, 5, rho, 0.03, "quotes=hazard");
  const NAMES = [
    [0.4, 0.01],
    [0.2, 0.05],
    [0.5, 0.3],
  ];

  it("has the closed form of independent names", async () => {
    expectWithin((await ftd(NAMES, 0, "sellerHazard=0.04")).parSpread, independent(0.196, 0.36, 0.04, 0.03, 5), 1e-9);
    const { parSpread, safeSellerSpread, sellerFirstProbability } = await risky(0);
    expectWithin(parSpread, independent(0.012, 0.02, 0.03, 0.03, 5), 1e-11);
    expectWithin(safeSellerSpread, independent(0.012, 0.02, 0, 0.03, 5), 1e-11);
    expectWithin(sellerFirstProbability, -0.6 * Math.expm1(-0.25), 1e-11);
  });

  it("is a CDS on the riskiest name at perfect correlation", async () => {
    expectWithin((await ftd(NAMES, 1)).parSpread, independent(0.15, 0.3, 0, 0.03, 5), 1e-9);
    expectWithin((await ftd(Array(5).fill([0.4, 0.02]), 1)).parSpread, independent(0.012, 0.02, 0, 0.03, 5), 1e-8);
    expectWithin((await risky(1)).protection, 0, 1e-14);
    expectWithin((await risky(1, 0.01)).parSpread, independent(0.012, 0.02, 0, 0.03, 5), 1e-11);
  });

  it.each(numbered("baskets"))(
    "has the spread that integrating over the factor first gives: case %i",
    async (_, { pool, args, sellerHazard, spread }) => {
      const found = await valueOf("FTD.VALUE", basket(pool), "buyer", 1, 0.01, ...args, [
        ["sellerHazard", sellerHazard],
      ]);
      expectWithin(found.parSpread / spread, 1, 1e-6);
    },
  );

  it("is worth less the more the seller is correlated with the name", async () => {
    const spreads = (await Promise.all([-0.9, -0.3, 0, 0.3, 0.9].map((rho) => risky(rho)))).map(
      ({ parSpread }) => parSpread,
    );
    expect(spreads).toEqual(spreads.toSorted((a, b) => b - a));
  });
});

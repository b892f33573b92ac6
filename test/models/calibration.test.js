import { expect, it } from "vitest";
import { AS_OF } from "../support/books";
import { expectWithin, failure, keel, quotesTable, records, summary } from "../support/keel";
import { CIR, HULL_WHITE, MODELS, rows, VASICEK } from "./support";

const fit = async (...args) => summary(await keel("MODEL.CALIBRATE", ...args));
const bonds = (model, values, maturities = [0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30]) => [
  ["instrument", "maturity", "price"],
  ...maturities.map((years) => ["bond", years, keel("MODEL.BOND", model, rows(values), years)]),
];
const MATRIX = [[1, 1], [1, 5], [2, 2], [3, 7], [5, 1], [5, 5], [8, 2]].flatMap((terms) => [[...terms, 0.03], [...terms, 0.04]]); // prettier-ignore
const swaptions = (model, values, terms = MATRIX) => [
  ["instrument", "expiry", "tenor", "strike", "price"],
  ...terms.map((row) => ["payer", ...row, keel("MODEL.SWAPTION", model, rows(values), "payer", ...row, 0.03)]),
];
const expectValues = (found, values, share) =>
  rows(values).forEach(([key, value]) => expectWithin(found[key] / value, 1, share, key));

it.each([["vasicek", VASICEK], ["cir", CIR]])("recovers %s from its own bonds", async (model, values) => {
  const found = await fit(model, bonds(model, values));
  expectValues(found, values, 1e-6);
  expect(found.warnings).toBe("");
}); // prettier-ignore

it.each(["hullwhite", "cir++", "hullwhite2", "g2++"])("recovers %s from its own swaptions", async (model) => {
  expectValues(await fit(model, swaptions(model, MODELS[model]), null, 0.03), MODELS[model], 1e-4);
});

it.each([
  ["dothan", "fit=drift"],
  ["expvasicek", null],
])("recovers %s from its own bonds, on its lattice", async (model, options) => {
  const quotes = bonds(model, MODELS[model], [1, 2, 4, 7, 12]);
  expectValues(await fit(model, quotes, null, null, options), MODELS[model], 1e-3);
});

it("recovers Black-Karasinski on its lattice", async () => {
  const quotes = swaptions("bk", MODELS.blackkarasinski, [[0.5, 1, 0.03], [1, 2, 0.03]]); // prettier-ignore
  expectValues(await fit("bk", quotes, null, 0.03), MODELS.blackkarasinski, 1e-3);
});

it.each([
  ["hullwhite", { meanReversion: 0.05 }, [0.012, 0.008, 0.01], "bootstrap"],
  ["lmm", { tenor: 1, horizon: 5 }, [0.25, 0.2, 0.15], "bootstrap"],
  ["lmm", { tenor: 1, horizon: 5 }, [0.25, 0.2, 0.15], "joint"],
])(
  "recovers the steps of %s's volatility from caplets, given %j and %j, by %s",
  async (model, fixed, sigmas, steps) => {
    const quotes = swaptions(
      model,
      { ...fixed, times: "1 2 3", sigmas: sigmas.join(" ") },
      [1, 2, 3].map((expiry) => [expiry, 1, 0.03]),
    );
    const found = records(
      await keel("MODEL.CALIBRATE", model, quotes, rows(fixed), 0.03, `steps=${steps}; show=residuals`),
    );
    found.forEach(({ sigma, residual }, i) => expectWithin(Math.abs(sigma - sigmas[i]) + Math.abs(residual), 0, 1e-9));
  },
);

it("recovers the market model's correlation together with its volatilities", async () => {
  const fixed = { tenor: 1, horizon: 10 };
  const quotes = swaptions("lmm", { ...fixed, decorrelation: 0.25, times: "2 8", sigmas: "0.25 0.18" });
  const found = await fit("lmm", quotes, rows(fixed), 0.03, "fit=decorrelation");
  expectValues(found, { decorrelation: 0.25 }, 1e-6);
  expectWithin(keel("MODEL.SWAPTION", "lmm", rows(found), "payer", 5, 5, 0.04, 0.03), quotes[12][4], 1e-10);
});

it("fails a bootstrap that needs a negative variance", async () => {
  const quotes = [["instrument", "expiry", "tenor", "vol"], ["caplet", 1, 1, 0.3], ["caplet", 2, 1, 0.15]]; // prettier-ignore
  expect(
    await failure("MODEL.CALIBRATE", "lmm", quotes, "tenor=1", 0.03, "steps=bootstrap; volType=lognormal"),
  ).toMatch(/row 3.*negative/);
});

it("says what the quotes cannot identify", async () => {
  expect((await fit("hullwhite", swaptions("hullwhite", HULL_WHITE, [[2, 5, 0.03]]), null, 0.03)).warnings).toMatch(
    /Not identified: meanReversion/,
  );
  const slow = { r0: 0.001, meanReversion: 0.0001032, longRun: 0.004253354, sigma: 0.000607013 };
  expect((await fit("vasicek", bonds("vasicek", slow, [0.5, 1, 2, 3, 3.5]), "r0=0.001")).warnings).toMatch(
    /Not identified:.*longRun/,
  );
  expect(await failure("MODEL.CALIBRATE", "hullwhite", bonds("vasicek", VASICEK), null, 0.03)).toMatch(
    /bonds cannot calibrate it/,
  );
});

it("warns when the Feller condition fails, and keeps to it if asked", async () => {
  const quotes = bonds("cir", { ...CIR, sigma: 0.15 });
  const free = await fit("cir", quotes, "r0=0.02");
  expectWithin(free.fellerMargin, 0.01 - 0.0225, 1e-8);
  expect(free.warnings).toMatch(/Feller condition fails/);
  const held = await fit("cir", quotes, "r0=0.02", null, "feller=true");
  expectWithin(held.fellerMargin, 0, 1e-15);
  expect(held.warnings).not.toMatch(/Feller/);
});

it("has the Feller margin of a published fit (ISFA thesis on rate models for CVA, 2015)", async () => {
  const values = { r0: 0.001, meanReversion: 0.082543736, longRun: 0.0043649257, sigma: 0.012484942931 };
  expectWithin(
    (await fit("cir", bonds("cir", values), rows(values))).fellerMargin,
    0.000720594549 - 0.0001558738,
    1e-11,
  );
});

it("fits the pillars of a curve table up to a horizon", async () => {
  const zeros = [1, 2, 3, 5, 10, 30].map((years) => [
    "discount",
    `${years}Y`,
    keel("MODEL.BOND", "vasicek", rows(VASICEK), years),
  ]);
  const curve = keel("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", quotesTable(zeros));
  const found = await fit("vasicek", curve, "r0=0.03", null, "horizon=10");
  expect(found.quotes).toBe(5);
  expect(found.maxResidual).toBeLessThan(1e-4);
});

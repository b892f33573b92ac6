// The FX forward and the bond are from a thesis on insurers' counterparty risk (CNAM), recomputed under the regulation.
import { describe, expect, it } from "vitest";
import { failure, total } from "../support/keel";
import { expectClose, expectFigures, figures, rowsOf, table } from "./tables";

const scr = (rows, options) =>
  figures("SOLVENCY.DEFAULT", table(rows.map((row) => ({ counterparty: "A", ...row }))), options);

describe("the counterparty default SCR", () => {
  it("of one counterparty is three deviations of a single default", async () => {
    const result = await scr([{ value: 57334, riskMitigation: 33100, rating: 2 }]);
    expectFigures(result, { totalLgd: 81390.6, sigma: 81390.6 * Math.sqrt(0.0005 * 0.9995) });
    expect(result.scr).toBeCloseTo(5458.48, 2);
    expectClose(result.proxyAt99 / result.scr, 0.903145201);
    expect((3 * Math.sqrt(result.vIntra) * result.proxyAt99) / result.scr).toBeCloseTo(3818.99, 2);
  });

  it("floors each contract at zero, unless they share a netting set", async () => {
    const rows = [
      { value: -37800, riskMitigation: 3508, pd: 0.0005 },
      { value: -48301, riskMitigation: 17200, pd: 0.0005 },
    ];
    expect((await scr(rows)).scr).toBe(0);
    const three = [...rows, { value: 100000, pd: 0.0005 }];
    expectClose((await scr(three)).totalLgd, 90000);
    expectClose(
      (await scr(three.map((row) => ({ ...row, nettingSet: "ISDA" })))).totalLgd,
      0.9 * (100000 - 34292 - 31101),
    );
  });

  it("sums over all pairs of names, and combines with type 2", async () => {
    const names = [
      [0.0001, 5e6],
      [0.0024, 2e6],
      [0.0024, 1e6],
      [0.012, 3e5],
    ];
    const inter = total(
      names.flatMap(([p, a]) => names.map(([q, b]) => (p * (1 - p) * q * (1 - q) * a * b) / (1.25 * (p + q) - p * q))),
    );
    const type1 = 3 * Math.sqrt(inter + total(names.map(([p, a]) => (1.5 * p * (1 - p) * a * a) / (2.5 - p))));
    const result = await scr(
      names.map(([pd, value], i) => ({ counterparty: `N${i}`, kind: "deposit", pd, value })),
      "type2=100000",
    );
    expectFigures(result, { vInter: inter, scr: Math.sqrt(type1 ** 2 + 1.5 * type1 * 1e5 + 1e10) });
  });

  it("steps up to five deviations, and then to the whole loss", async () => {
    expectClose((await scr([{ value: 100, rating: "BB" }])).scr, 5 * 90 * Math.sqrt(0.012 * 0.988));
    expectClose((await scr([{ value: 100, rating: "B" }])).scr, 90);
  });

  it("weighs reinsurance, collateral and unrated insurers", async () => {
    const rows = [
      { kind: "reinsurance", value: 100, riskMitigation: 40, collateral: 10, solvencyRatio: "162.5%" },
      { kind: "pledgedReinsurance", value: 100, riskMitigation: 40, rating: "unratedBank" },
      { value: 100, riskMitigation: 40, collateral: 10, rating: "exempt" },
    ].map((row) => ({ counterparty: "A", ...row }));
    const options = "collateralWeight=0.5; valueWeight=18%; mitigationWeight=0.5; show=";
    const working = await rowsOf("SOLVENCY.DEFAULT", table(rows), `${options}exposures`);
    [
      [55, 0.00075],
      [108, 0.005],
      [16.6, 0],
    ].forEach(([lgd, pd], i) => expectFigures(working[i], { lgd, pd }));
    const [name] = await rowsOf("SOLVENCY.DEFAULT", table(rows), `${options}counterparties`);
    expectClose(name.pd, (55 * 0.00075 + 108 * 0.005) / 179.6);
  });

  it("does not take a blank rating that arrives as 0 for the best step", async () => {
    expect(await failure("SOLVENCY.DEFAULT", table([{ counterparty: "A", value: 1, rating: 0 }]))).toMatch(
      /row 2.*write AAA/,
    );
  });
});

describe("the market SCR", () => {
  const BOND = 8294000;

  it("aggregates a bond's spread and rate charges", async () => {
    const charges = table([
      { risk: "spread", value: BOND, factor: 0.13 },
      { risk: "rateDown", value: BOND, factor: 0.0042 },
    ]);
    expect((await figures("SOLVENCY.MARKET", charges)).scr).toBeCloseTo(1096052.65, 2);
  });

  it.each([
    ["rateUp", 0],
    ["rateDown", 0.5],
  ])("follows the correlation matrix when %s binds", async (binding, a) => {
    // prettier-ignore
    const matrix = [
      [1, a, a, a, 0.25, 0], [a, 1, 0.75, 0.75, 0.25, 0], [a, 0.75, 1, 0.5, 0.25, 0],
      [a, 0.75, 0.5, 1, 0.25, 0], [0.25, 0.25, 0.25, 0.25, 1, 0], [0, 0, 0, 0, 0, 1],
    ];
    const losses = [70, 50, 20, 40, 10, 5];
    const rows = [binding, "equity", "property", "spread", "currency", "concentration"].map((risk, i) => [
      risk,
      losses[i],
    ]);
    const result = await figures("SOLVENCY.MARKET", [["risk", "loss"], ...rows, [a ? "rateUp" : "rateDown", 30]]);
    expectClose(
      result.scr,
      Math.sqrt(total(matrix.flatMap((row, i) => row.map((rho, j) => rho * losses[i] * losses[j])))),
    );
  });

  it("gives way to a default charge when a swap hedges the bond", async () => {
    const charges = [
      ["risk", "unhedged", "hedged"],
      ["spread", 0.13 * BOND, 0.13 * BOND],
      ["rateDown", 0.0042 * BOND, 0],
    ];
    const terms = `value=133000; rating=A; assets=${BOND}`;
    const given = await figures("SOLVENCY.HEDGE", charges, `${terms}; riskMitigation=34840`);
    expectFigures(
      given,
      { lgd: 151056, defaultScr: 10130.61, scrHedged: 1080797.16, saving: 1096052.65 - 1080797.16 },
      1e-6,
    );
    expectClose(given.savingShare, given.saving / BOND);
    expectClose((await figures("SOLVENCY.HEDGE", charges, terms)).riskMitigation, 1096052.65 - 0.13 * BOND, 1e-6);
  });
});

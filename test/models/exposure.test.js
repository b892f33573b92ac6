import { describe, expect, it } from "vitest";
import { AS_OF, book, EUR_MARKET, EUR_RATES, expectWithinErrors, profile, report } from "../support/books";
import { expectWithin, failure, keel, marketTable, records, tradesTable } from "../support/keel";

const QUOTED = [
  ...EUR_RATES,
  ...[["1Yx4Y", 0.007], ["2Yx3Y", 0.0072], ["4Yx1Y", 0.0071]].map((row) => ["EUR", "swaption", ...row]),
  ["Acme", "hazard", null, 0.02],
]; // prettier-ignore
const SWAP = { end: "5Y", strike: 0.027 };
const BOOKS = {
  swaps: [SWAP, { ...SWAP, underlying: "EUR-ESTR", side: "receiver", notional: 4e6 }, { type: "fra", start: "1Y", end: "6M" }],
  swaption: [{ type: "swaption", expiry: "2Y", start: null, end: "3Y" }],
  caps: [{ type: "cap", side: "buy", end: "3Y" }, { type: "floor", side: "buy", underlying: "EUR-ESTR", end: "3Y", strike: 0.02 }],
}; // prettier-ignore
const SMALL = "paths=4096; grid=3M";

describe("two factors, of which the second is still", () => {
  const still =
    "model=g2++; modelParameters=meanReversion:0.03, sigma:0.01, meanReversion2:0.1, sigma2:0, correlation:0";
  const agreement = [["nettingSet", "threshold", "mporDays"], ["Acme", 0, 10]]; // prettier-ignore
  it.each([...Object.keys(BOOKS), "collateral"])("have Hull-White's CVA on %s", async (name) => {
    const args = (options) => [BOOKS[name] ?? BOOKS.swaps, EUR_MARKET, options, BOOKS[name] ? null : agreement];
    const [[other], [own]] = [
      await report(...args(`${SMALL}; ${still}`)),
      await report(...args("paths=16384; grid=3M")),
    ];
    expectWithinErrors(other.cva, own.cva, Math.hypot(other.cvaError, own.cvaError));
  });
});

describe.each(["cir++", "hullwhite2", "lmm"])("%s", (model) => {
  it.each(Object.keys(BOOKS))("keeps the discounted value of %s a martingale", async (name) => {
    const [row] = await report(BOOKS[name], QUOTED, `${SMALL}; model=${model}`);
    expect(Math.abs(row.martingaleScore)).toBeLessThan(3);
    expect(row.note).not.toMatch(/martingale/);
  });

  it("is reported as the engine that ran", async () => {
    const args = [AS_OF, tradesTable([SWAP]), marketTable(QUOTED), null, `paths=64; engine=direct; model=${model}`];
    expect(Object.fromEntries(await keel("XVA.SUMMARY", ...args)).engine).toBe("otherModel");
  });

  it("gives a forward swap the exposure of the swaption that it was fitted to", async () => {
    const curve = await keel("MARKET.CURVE", AS_OF, marketTable(QUOTED), "EUR-EURIBOR-6M");
    const strike = keel("SWAP.PAR", curve, "2Y", "3Y");
    const mtm = keel("SWAPTION.PRICE", curve, "payer", 1e7, strike, "2Y", "3Y", 0.0072);
    const rows = await profile([{ start: "2Y", end: "3Y", strike }], QUOTED, `paths=8192; grid=1Y; model=${model}`);
    const fits = records(
      await keel("XVA.CALIBRATION", AS_OF, marketTable(QUOTED), `model=${model}`, tradesTable([SWAP])),
    );
    expectWithin(fits[1].modelVol / 0.0072, 1, 0.02);
    expectWithinErrors(rows[2].discountedEe, (mtm * fits[1].modelVol) / 0.0072, rows[2].discountedEeError);
  });
});

it("compares models on one run, with the figures that each gives alone", async () => {
  const table = async (id) =>
    records(await keel(id, AS_OF, tradesTable([SWAP]), marketTable(QUOTED), `${SMALL}; models=hullwhite, cir++`));
  const [rows, fans, profiles] = [
    await table("MODEL.COMPARE"),
    await table("MODEL.FANS"),
    await table("MODEL.PROFILES"),
  ];
  for (const { model, cva } of rows) expect(cva).toBe(await book("CVA", [SWAP], QUOTED, `${SMALL}; model=${model}`));
  const skew = (row) => (row["q99.5"] - row.q50) / (row.q50 - row["q0.5"]);
  expectWithin(skew(fans.findLast(({ model }) => model === "hullwhite")), 1, 1e-9);
  expect(skew(fans.at(-1))).toBeGreaterThan(1.5);
  expect(profiles).toHaveLength(2 * (await profile([SWAP], QUOTED, SMALL)).length);
});

it.each([
  ["XVA.SENSITIVITIES", "model=lmm", /for Hull-White only/],
  ["XVA.SENSITIVITIES", "model=lmm; derivatives=bump", /for Hull-White only/],
  ["XVA.ALLOCATION", "model=lmm", /for Hull-White only/],
  ["CVA", "model=vasicek", /cannot simulate a book/],
  ["CVA", "model=cir++; sampler=sobol", /Remove sampler=sobol/],
  ["CVA", "model=cir++; method=addon", /needs a simulation/],
])("%s refuses %s", async (id, options, message) => {
  expect(
    await failure(id, AS_OF, tradesTable([SWAP]), marketTable(QUOTED), null, `paths=8; grid=1Y; ${options}`),
  ).toMatch(message);
});

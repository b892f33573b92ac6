import { describe, it } from "vitest";
import { cholesky } from "../../src/math/cholesky";
import { day, expectWithin, fixture, iso, keel, marketTable, records, tradesTable } from "../support/keel";

// From the Open Source Risk Engine 1.8.16, Examples/MinimalSetup. Its shipped CVA has 1,000 paths and is not converged;
// the CVAs here are those of the same model and grid by quadrature.
describe("the Open Source Risk Engine's 20-year swap", () => {
  const asOf = "2016-02-05";
  const swap = { side: "receiver", strike: 0.021, start: "2016-03-01", end: "2036-03-01", fixedDayCount: "ACT/360" };
  const vols = [1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 19].map((y) => ["EUR", "blackSwaption", `${y}Yx${20 - y}Y`, 0.1]);
  const market = (rows) =>
    marketTable([
      ["EUR-ESTR", "zero", null, 0.02007217996153],
      ["EUR-EURIBOR-6M", "zero", null, 0.0210651476583],
      ["EUR", "meanReversion", null, 0.03],
      ["Acme", "hazard", null, 0.01],
      ...rows,
    ]);

  it("has its value, and the prices of its cash-settled swaptions", async () => {
    const prices = {
      2017: 133798.90073,
      2018: 174279.127114,
      2022: 222340.157185,
      2020: 212525.692384,
      2026: 196128.80068,
      2031: 113946.41843,
    };
    const swaptions = Object.keys(prices)
      .map((year) => `${year}-03-01`)
      .map((date) => ({ ...swap, type: "swaption", expiry: date, start: date, settlement: "cash" }));
    const rows = records(await keel("BOOK.VALUE", asOf, tradesTable([swap, ...swaptions]), market(vols)));
    [1335.214177, ...Object.values(prices)].forEach((value, i) => expectWithin(rows[i].mtm, value, 1e-4));
  });

  it.each([
    [20448, vols],
    [20363, [["EUR", "sigma", null, 0.00274]]],
  ])("has a CVA of %d", async (expected, rows) => {
    const options = "grid=6M; integration=end; sampler=sobol";
    expectWithin(await keel("CVA", asOf, tradesTable([swap]), market(rows), null, options), expected, 0.01 * expected);
  });
});

// From a 2014 INSEA thesis on CVA under IFRS 13, recomputed with a constant hazard and ACT/365F.
describe("a Moroccan bank's CVA", () => {
  it("on a bought EURUSD call", async () => {
    const option = { type: "fxoption", underlying: "EURUSD", side: "buy", optionType: "call", notional: 2e6 };
    const trades = tradesTable([{ ...option, strike: 1.35, end: "2014-05-20" }]);
    const market = marketTable([
      ["EUR-ESTR", "zero", null, 0.00252],
      ["USD-SOFR", "zero", null, 0.00309],
      ["EURUSD", "spot", null, 1.3777],
      ["EURUSD", "vol", null, 0.01285],
      ["Acme", "pd", "1Y", 0.01],
      ["Acme", "recovery", null, 0.25],
    ]);
    const [row] = records(await keel("XVA.REPORT", "2013-12-31", trades, market, null, "method=options"));
    expectWithin(row.mtm, 55970.007031, 0.01);
    expectWithin(row.cva, 161.50856331, 0.001);
  });

  it.each([
    ["receiver", 301.95935628],
    ["payer", 162.59824228],
  ])("on a %s swap, by its strip of swaptions", async (side, expected) => {
    const asOf = day("2013-12-31");
    const { pdTable } = fixture("worked-examples");
    const zeros = [2826, 2826, 3331, 4564, 5362, 6484, 7626, 8878, 10151, 11398].map((zero, i) => {
      const date = day(`${2014 + (i >> 1)}-${i % 2 ? "07" : "01"}-14`);
      return ["EUR-EURIBOR-6M", "discount", date, (1 + zero / 1e6) ** ((asOf - date) / 365)];
    });
    // Each swaption's own volatility. Read off the thesis's matrix, where Keel counts a swap's length in whole months
    // and rolls expiries to business days, the CVA is 0.014 higher.
    const vols = [0.433063014, 0.440501859, 0.462158909, 0.451342927, 0.43218199, 0.413758904, 0.389788887, 0.372926575, 0.331313699]
      .map((vol, i) => ["EUR", "blackSwaption", `${iso(zeros[i][2])}x1Y`, vol]); // prettier-ignore
    const credit = pdTable.pillars.map((days, i) => ["Acme", "pd", asOf + days, pdTable.pds[i]]);
    const market = marketTable([...zeros, ...vols, ...credit, ["Acme", "recovery", null, 0.3]]);
    const dates = { start: "2013-07-14", end: "2018-07-14", roll: "unadjusted", fixedFrequency: "6M" };
    const trades = tradesTable([{ side, notional: 1e6, strike: 0.0156, fixing: 0.003, ...dates }]);
    const cva = await keel("CVA", asOf, trades, market, null, "method=options; grid=payments; integration=end");
    expectWithin(cva, expected, 0.01);
  });

  it("from its exposure profile of a swap", () => {
    const dates = [2014, 2015, 2016, 2017, 2018].flatMap((year) => [`${year}-01-14`, `${year}-07-14`]).slice(0, 9);
    const pds = [0.01033, 0.01588, 0.02153, 0.02708, 0.03252, 0.03541, 0.03649, 0.03748, 0.03805];
    const exposures = [0, 20767.48, 18743.14, 16152.62, 13384.65, 11027.22, 8810.54, 6714.54, 4996.91];
    const quotes = [["tenor", "quote"], ...dates.map((date, i) => [date, pds[i]])];
    const credit = keel("CREDIT.CURVE", "2013-12-31", "pd", quotes, 0.3);
    const profile = [["date", "discountedEe"], ...dates.map((date, i) => [date, exposures[i]])];
    expectWithin(keel("CVA.FROMPROFILE", profile, credit, null, "integration=end"), 304.14823201, 1e-6);
  });
});

it("factors a correlation matrix", () => {
  const lower = cholesky([[1, 0.5, 0.25], [0.5, 1, 0.25], [0.25, 0.25, 1]]); // prettier-ignore
  [0.25, 0.125 / Math.sqrt(0.75), Math.sqrt(11 / 12)].forEach((value, j) => expectWithin(lower[2][j], value, 1e-15));
});

import { describe, expect, it } from "vitest";
import { book, EUR_MARKET, expectWithinErrors, hullWhite, report } from "../support/books";
import { expectWithin, records } from "../support/keel";
import { correlation, CURVES, PRODUCTS, WORLD } from "../support/threeCurrencies";

const CSA = [["nettingSet", "threshold", "mporDays"], ["Acme", 2e5, 10]]; // prettier-ignore
const pick = (...names) => names.map((name) => PRODUCTS[name]);
const CDS = [["Acme", "cds", "1Y", 0.008], ["Acme", "cds", "5Y", 0.014], ["Acme", "recovery", null, 0.35]]; // prettier-ignore
const MARKET = [...WORLD.filter(([name]) => name !== "Acme"), ...CDS];

describe("adjoint sensitivities", () => {
  const CASES = {
    swaps: [pick("swap", "dollar swap", "basis swap"), null],
    "FX trades": [pick("FX forward", "cross forward", "cross-currency swap"), null],
    options: [pick("cap", "floor", "cash swaption", "FX option"), null],
    collateral: [pick("swap", "FX forward"), CSA],
  };

  it.each(Object.entries(CASES))(
    "%s: they agree with bumps to one part in a hundred",
    async (_, [trades, agreements]) => {
      const [adjoint, bumped] = await Promise.all(
        ["adjoint", "bump"].map(async (derivatives) => {
          const options = `derivatives=${derivatives}; paths=4096; grid=5M; currency=EUR`;
          return records(await book("XVA.SENSITIVITIES", trades, MARKET, options, agreements));
        }),
      );
      expect(adjoint).toHaveLength(MARKET.length);
      expect(adjoint[0].method).toBe("adjoint");
      const largest = Math.max(...bumped.map(({ change }) => Math.abs(change)));
      // A row that all but cancels is judged against a thousandth of the largest.
      adjoint.forEach(({ name, instrument, tenor, change }, i) => {
        const size = Math.max(Math.abs(bumped[i].change), 1e-3 * largest);
        expectWithin(change, bumped[i].change, 0.01 * size, `${name} ${instrument} ${tenor}`);
      });
    },
  );

  it("follow a fitted mean reversion, as whole runs on moved quotes do", async () => {
    const market = [
      ...MARKET.filter((row) => row.join() !== "EUR,meanReversion,,0.03"),
      ["EUR", "swaption", "1Yx9Y", 0.0066],
    ];
    const [trades, options] = [pick("swap"), "paths=4096; grid=5M; calibration=swaptions"];
    for (const derivatives of ["adjoint", "bump"]) {
      const rows = records(await book("XVA.SENSITIVITIES", trades, market, `${options}; derivatives=${derivatives}`));
      for (const [i, { name, instrument, sensitivity, move }] of rows.entries()) {
        if (instrument !== "swaption" && name !== "EUR-EURIBOR-6M") continue;
        const moved = (step) => book("CVA", trades, market.with(i, market[i].with(3, market[i][3] + step)), options);
        const slope = ((await moved(move / 10)) - (await moved(-move / 10))) / (move / 5);
        expectWithin(sensitivity, slope, 0.01 * Math.abs(slope), `${derivatives} ${market[i]}`);
      }
    }
  });

  it.each(["adjoint", "bump"])(
    "%s: hold when rates stand still, and a quote that cannot move fails alone",
    async (way) => {
      const still = [["EUR", "sigma", null, 0], ...hullWhite("USD", 0.03, 0), ["EURUSD", "vol", null, 0.1]]; // prettier-ignore
      const market = [...CURVES, ...still, ["Acme", "hazard", null, 0.02]];
      const [simulated, exact] = await Promise.all(
        [`derivatives=${way}; sampler=sobol`, "method=options"].map(async (options) =>
          records(await book("XVA.SENSITIVITIES", pick("FX forward"), market, `${options}; grid=6M`)),
        ),
      );
      expect(simulated[CURVES.length].sensitivity.message).toMatch(/no meanReversion/);
      for (const [i, { name, instrument, sensitivity }] of exact.entries()) {
        if (/^(EURUSD|Acme)$/.test(name))
          expectWithin(simulated[i].sensitivity, sensitivity, 0.01 * Math.abs(sensitivity), instrument);
      }
    },
  );

  it("give way to bumps, and say so, where the loss is not smooth", async () => {
    const market = [...EUR_MARKET, correlation("EUR~Acme", 0.5)];
    const rows = records(await book("XVA.SENSITIVITIES", pick("swap"), market, "paths=512; grid=1Y"));
    expect(rows.at(-1).method).toBe("bump (wrong-way risk)");
    expect(rows.at(-1).sensitivity).toBeGreaterThan(0);
  });
});

it("gives the same figures in all three builds of the kernel", async () => {
  const [simd, ...others] = await Promise.all(
    ["simd", "scalar", "javascript"].map(async (kernel) => {
      const options = `kernel=${kernel}; paths=1024; grid=6M; self=Us; sampler=sobol`;
      return (await report(Object.values(PRODUCTS), WORLD, options, CSA))[0];
    }),
  );
  for (const other of others)
    for (const key of ["cva", "dva", "peakPfe"]) expectWithin(other[key], simd[key], 1e-10 * simd[key], key);
});

it.each(["pseudo", "sobol"])("%s: about 19 confidence intervals in 20 cover a known CVA", async (sampler) => {
  const trades = pick("FX option");
  const [{ cva: known }] = await report(trades, WORLD, "method=options; grid=1Y");
  const runs = [];
  for (let seed = 1; seed <= 200; seed++)
    runs.push((await report(trades, WORLD, `sampler=${sampler}; seed=${seed}; paths=4096; grid=1Y`))[0]);
  const covered = runs.filter(({ cva, cvaError }) => Math.abs(cva - known) <= 1.96 * cvaError).length;
  expectWithinErrors(covered, 190, Math.sqrt(200 * 0.95 * 0.05));
});

import { describe, expect, it } from "vitest";
import { AS_OF, book, expectWithinErrors, hullWhite, profile, report } from "../support/books";
import { day, expectWithin, failure, keel, marketTable, records, summary, tradesTable } from "../support/keel";
import { correlation, CURVES, PRODUCTS, WORLD } from "../support/threeCurrencies";

const bookValue = async (trade, options) =>
  records(await keel("BOOK.VALUE", AS_OF, tradesTable([trade]), marketTable(WORLD), options))[0];
/** An option is interpolated in a table, so the side that can never lose on it may show a fraction of this. */
const CENT = 0.01;
const ALL = Object.values(PRODUCTS);

describe.each(Object.entries(PRODUCTS))("%s", (_, trade) => {
  it("starts at its book value, and its discounted value is a martingale", async () => {
    const points = await profile([trade], WORLD, "currency=EUR; paths=16384; grid=5M");
    const [{ mtm }] = await report([trade], WORLD, "currency=EUR; paths=16384; grid=5M");
    const own = await bookValue(trade);
    expectWithin(mtm, own.mtm / (own.currency === "EUR" ? 1 : own.currency === "USD" ? 1.15 : 1.15 / 1.33), 1e-4);
    expectWithin(points[0].discountedValue, mtm, 1);
    for (const { discountedValue, remainingValue, discountedValueError } of points.slice(1)) {
      expectWithin(discountedValue, remainingValue, 3.5 * discountedValueError + 1);
    }
  });

  it("has the same CVA and DVA in both engines", async () => {
    const [[fast], [direct]] = await Promise.all(
      ["fast", "direct"].map((engine) => report([trade], WORLD, `engine=${engine}; paths=2048; grid=5M; self=Us`)),
    );
    expect(direct.cva + direct.dva).toBeGreaterThan(0);
    expectWithin(fast.cva, direct.cva, 0.001 * direct.cva + direct.cvaError + CENT);
    expectWithin(fast.dva, direct.dva, 0.001 * direct.dva + direct.dvaError + CENT);
  });
});

it.each(["EUR", "USD", "GBP"])("reprices every currency's bonds and forwards in %s", async (currency) => {
  const checks = records(await book("XVA.MARTINGALES", ALL, WORLD, `currency=${currency}; grid=6M`));
  expect(new Set(checks.map((check) => check.currency)).size).toBe(3);
  expect(new Set(checks.map((check) => check.instrument))).toEqual(new Set(["bond", "discount", "fxforward"]));
  for (const { simulated, expected, error } of checks) expectWithinErrors(simulated, expected, error, 3.5);
  const [row] = await report(ALL, WORLD, `currency=${currency}; grid=6M`);
  expect(row.marketScore).toBeLessThan(3.5);
});

it("gives the same CVA in any reporting currency", async () => {
  const perEuro = { EUR: 1, USD: 1.15, GBP: 1.15 / 1.33 };
  const [euro, ...others] = await Promise.all(
    Object.entries(perEuro).map(async ([currency, rate]) => {
      const [{ cva, cvaError }] = await report(ALL, WORLD, `currency=${currency}; grid=6M; sampler=sobol`);
      return { cva: cva / rate, error: cvaError / rate };
    }),
  );
  for (const { cva, error } of others) expectWithinErrors(cva, euro.cva, Math.hypot(error, euro.error));
});

it.each(["FX option", "cash swaption"])("gives a bought %s the CVA of LGD x value x PD", async (name) => {
  const [row] = await report([PRODUCTS[name]], WORLD, "paths=32768");
  const end = (await profile([PRODUCTS[name]], WORLD, "paths=32768")).at(-1).date;
  const expected = 0.6 * row.mtm * -Math.expm1((-0.02 * (end - day(AS_OF))) / 365);
  expectWithinErrors(row.cva, expected, row.cvaError);
  const [replicated] = await report([PRODUCTS[name]], WORLD, "method=options");
  expectWithin(replicated.cva, expected, 1e-9 * expected);
});

describe("option strips", () => {
  it("match the simulation of an FX forward when rates stand still", async () => {
    const still = ["EUR", "USD"].flatMap((currency) => hullWhite(currency, 0.03, 1e-8));
    const market = [...CURVES, ...still, ["EURUSD", "vol", null, 0.1], ["Acme", "hazard", null, 0.02]];
    const [row] = records(await keel("XVA.COMPARE", AS_OF, tradesTable([PRODUCTS["FX forward"]]), marketTable(market)));
    expectWithinErrors(row.montecarlo, row.options, row.montecarloError);
  });

  it("match the simulation of a swap whose model is calibrated to them", async () => {
    const market = [...CURVES, ["EUR", "swaption", "1Yx4Y", 0.008], ["Acme", "hazard", null, 0.02]];
    const curve = await keel("MARKET.CURVE", AS_OF, marketTable(market), "EUR-EURIBOR-6M");
    const trades = [{ start: "1Y", end: "4Y", strike: keel("SWAP.PAR", curve, "1Y", "4Y") }];
    const [simulated, strip] = await Promise.all(
      ["montecarlo", "options"].map((method) => profile(trades, market, `method=${method}; grid=1Y; paths=65536`)),
    );
    expectWithinErrors(simulated[1].discountedEe, strip[1].discountedEe, simulated[1].discountedEeError);
  });

  it("bound a cross-currency swap from above", async () => {
    const trades = tradesTable([PRODUCTS["cross-currency swap"]]);
    const market = [...WORLD, ["USD", "swaption", "1Yx2Y", 0.011]];
    const [row] = records(await keel("XVA.COMPARE", AS_OF, trades, marketTable(market)));
    expect(row.options).toBeGreaterThan(row.montecarlo);
    expect(row.options).toBeLessThan(1.5 * row.montecarlo);
    expect(row.note).toMatch(/upper bound/);
  });
});

it("compares every method on every product, and the normal approximation is near on linear ones", async () => {
  const market = [...WORLD, ["USD", "swaption", "1Yx2Y", 0.011]];
  const rows = records(await keel("XVA.COMPARE", AS_OF, tradesTable(ALL), marketTable(market), "paths=4096; grid=3M"));
  Object.keys(PRODUCTS).forEach((name, i) => {
    for (const method of ["addon", "sensitivity", "montecarlo"])
      expect(rows[i][method], `${name} ${method} ${rows[i].note}`).toBeGreaterThanOrEqual(0);
    if (/^(swap|dollar swap|amortising swap|FX forward|cross forward|bond)$/.test(name))
      expectWithin(rows[i].sensitivity, rows[i].montecarlo, 0.1 * rows[i].montecarlo, name);
  });
});

it("gives the same exposure by direct jumps as along paths", async () => {
  const [along, jumped] = await Promise.all(
    ["pathwise", "directJump"].map(async (mode) => (await report(ALL, WORLD, `mode=${mode}; grid=6M`))[0]),
  );
  expectWithinErrors(jumped.cva, along.cva, Math.hypot(jumped.cvaError, along.cvaError));
});

it.each(["pseudo", "sobol"])("stops at a target error: %s", async (sampler) => {
  const target = sampler === "sobol" ? 0.001 : 0.005;
  const options = `targetError=${target}; grid=6M; sampler=${sampler}`;
  const run = summary(await book("XVA.SUMMARY", [PRODUCTS.swap], WORLD, options));
  expect(run.cvaError).toBeLessThanOrEqual(target * run.cva);
  expect(run.paths).toBeLessThan(100_000);
});

it("refuses impossible correlations, and offers some that work", async () => {
  const base = WORLD.filter((row) => row[1] !== "correlation");
  const given = [correlation("EUR~USD", 0.9), correlation("EUR~EURUSD", 0.9), correlation("USD~EURUSD", -0.9)];
  const trades = [PRODUCTS["FX forward"]];
  const message = await failure("CVA", AS_OF, tradesTable(trades), marketTable([...base, ...given]));
  const offered = [...message.matchAll(/(\w+~\w+) (-?\d\.\d+)/g)].map(([, names, value]) => correlation(names, +value));
  // By symmetry the nearest has all three of one size, and the largest size that is valid is one half.
  expect(offered.map((row) => Number(row[3].toFixed(3)))).toEqual([0.5, 0.5, -0.5]);
  expect(await book("CVA", trades, [...base, ...offered], "paths=256")).toBeGreaterThan(0);
});

it.each(["swaptions", "coterminal", "caps"])("calibrates a piecewise volatility to %s", async (basket) => {
  const market = [...WORLD, ["EUR", "cap", "2Y", 0.006]];
  const trades = tradesTable([PRODUCTS.swap, PRODUCTS["FX forward"]]);
  const fits = records(await keel("XVA.CALIBRATION", AS_OF, marketTable(market), `calibration=${basket}`, trades));
  expect(new Set(fits.filter(({ name }) => name === "EUR").map(({ sigma }) => sigma)).size).toBeGreaterThan(1);
  expect(fits.some(({ name }) => name === "EURUSD")).toBe(true);
  for (const { modelVol, marketVol } of fits) expectWithin(modelVol, marketVol, 1e-8);
});

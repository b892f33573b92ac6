import { describe, expect, it } from "vitest";
import { buildModel } from "../../src/models/rates/catalogue";
import { flatCurve } from "../../src/models/rates/model";
import { simulatedRates } from "../../src/models/rates/sampling";
import { expectWithinErrors } from "../support/books";
import { expectWithin, failure, keel, records, total } from "../support/keel";
import { CIR, MODELS, rows } from "./support";

const HEADER = ["instrument", "expiry", "maturity", "strike"];
const INSTRUMENTS = [HEADER, ["bond", null, 5], ["call", 2, 5, 0.9], ["cap", 1, 4, 0.035], ["receiver", 2, 5, 0.03]];

describe.each([...rows(MODELS), ["cir", { ...CIR, sigma: 0.2 }]])("%s", (model, values) => {
  it("reprices its own bonds and options on its paths", async () => {
    for (const row of records(await keel("MODEL.REPRICE", model, rows(values), INSTRUMENTS, 0.03, "paths=8000")))
      expectWithinErrors(row.simulated, row.price, row.error, 3, row.instrument);
  });

  // The market model has no exact law to compare with.
  if (model === "lmm") return;
  it("simulates the rate's exact law", async () => {
    const at = async (options) => records(await keel("MODEL.RATES", model, rows(values), 2, 0.03, options))[0];
    const [exact, simulated] = [await at("quantiles=0.88 0.92"), await at("quantiles=0.9; paths=4000")];
    expectWithinErrors(simulated.mean, exact.mean, exact.deviation / Math.sqrt(2000));
    expect(simulated.q90).toBeGreaterThan(exact.q88);
    expect(simulated.q90).toBeLessThan(exact.q92);
  });
});

describe.each(["hullwhite", "cir++"])("a panel under %s", (model) => {
  it("has the statistics of the prices on each path", async () => {
    const values = MODELS[model];
    const options = [["call", 2, 5, 0.9], ["put", 2, 5, 0.92], ["put", 4, 4.1, 1.2]]; // prettier-ignore
    const panel = records(
      await keel("MODEL.PANEL", model, rows(values), [HEADER, ...options], 0.03, "paths=4000; steps=1; horizon=1"),
    );
    const built = buildModel({ name: model, values, curve: flatCurve(0.03) });
    const [rates] = simulatedRates(built, [1], { paths: 4000, seed: 1 });
    const later = built.at(1);
    const pricers = [
      (rate) => rate,
      ...options.map(([kind, ...terms]) => later.bondOption(kind === "call" ? 1 : -1, ...terms)),
    ];
    panel
      .filter(({ time }) => time === 1)
      .forEach((row, i) => {
        const prices = rates.map(pricers[i]).sort();
        const quantile = (level, place = level * 3999) =>
          prices[Math.floor(place)] + (place % 1) * (prices[Math.ceil(place)] - prices[Math.floor(place)]);
        expectWithin(row.mean / (total(prices) / 4000), 1, 2e-4, row.instrument);
        for (const level of [0.5, 25, 50, 75, 99.5])
          expectWithin(row[`q${level}`], quantile(level / 100), 1e-6, row.instrument);
      });
  });
});

it("starts paths at the short rate, and gives other ones for another seed", async () => {
  const paths = (seed) => keel("MODEL.PATHS", "cir", rows(CIR), [[0, 1, 2]], null, `paths=3; seed=${seed}`);
  expect((await paths(4))[1]).toEqual([0, 0.02, 0.02, 0.02].map((rate) => expect.closeTo(rate, 15)));
  expect((await paths(5))[2]).not.toEqual((await paths(4))[2]);
});

it("refuses a simulation that is too large", async () => {
  expect(await failure("MODEL.RATES", "lmm", "sigma=0.2", 25, 0.03, "paths=1000000")).toMatch(/Use fewer paths/);
});

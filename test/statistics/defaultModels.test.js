import { describe, expect, it } from "vitest";
import { normalCdf } from "../../src/math/normal";
import { Sampler } from "../../src/math/samplers";
import { AS_OF, book, expectWithinErrors, flatCurve, hullWhite, profile } from "../support/books";
import { day, expectWithin, failure, keel, quotesTable, records, summary, total } from "../support/keel";
import { expectRelative } from "./support";

const MERTON = "assets=100; assetVol=0.25; debt=80; years=5; rate=0.03";
const BARRIER = "assets=100; assetVol=0.25; debt=100; barrier=0.5; barrierVol=0.3";
const DISCOUNT = keel("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", quotesTable([["zero", "10Y", 0.03]]));
const IN_FIVE_YEARS = day(AS_OF) + 5 * 365;
const TENORS = ["6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y"];

const merton = async (...args) => summary(await keel("CREDIT.MERTON", AS_OF, ...args));
const barrier = async (...args) => summary(await keel("CREDIT.BARRIER", AS_OF, ...args));
const cdsTable = (rows) => [["tenor", "quote"], ...rows];
const cir = async (quotes, options) => summary(await keel("CREDIT.CIR", DISCOUNT, quotes, 0.4, options));
const text = (values) => Object.entries(values).map((pair) => pair.join("=")).join(";"); // prettier-ignore

/** The textbook bond price of Cox, Ingersoll and Ross. */
function cirSurvival({ intensity, meanReversion: k, longRun, sigma }, years) {
  const h = Math.sqrt(k * k + 2 * sigma * sigma);
  const g = 2 * h + (k + h) * Math.expm1(h * years);
  const a = ((2 * h * Math.exp(((k + h) * years) / 2)) / g) ** ((2 * k * longRun) / sigma ** 2);
  return a * Math.exp((-2 * Math.expm1(h * years) * intensity) / g);
}

/** Par spreads on a table of the textbook probabilities, at each maturity and weekly, which is not the fit's own grid. */
function spreadsOf(parameters) {
  const weeks = Array.from({ length: 1070 }, (_, i) => day(AS_OF) + 7 * (i + 1));
  const dates = [...new Set([...weeks, ...TENORS.map((tenor) => keel("CDS.MATURITY", AS_OF, tenor))])];
  const table = cdsTable(dates.map((date) => [date, 1 - cirSurvival(parameters, (date - day(AS_OF)) / 365)]));
  const curve = keel("CREDIT.CURVE", AS_OF, "pd", table, 0.4);
  return cdsTable(TENORS.map((tenor) => [tenor, keel("CDS.SPREAD", curve, DISCOUNT, tenor)]));
}

const KNOWN = { intensity: 0.02, meanReversion: 0.1, longRun: 0.05, sigma: 0.05 };
const KNOWN_SPREADS = spreadsOf(KNOWN);

describe("CREDIT.MERTON", () => {
  it("gives the closed form, and splits the assets between debt and equity", async () => {
    const found = await merton(MERTON);
    expectWithin(found.debtValue, 62.006625364, 1e-9);
    expectWithin(found.defaultProbability, 0.3490113545, 1e-9);
    expectWithin(found.equity + found.debtValue, 100, 1e-12);
    expectRelative(80 * Math.exp(-5 * (0.03 + found.spread)), found.debtValue, 1e-13);
    expectRelative(
      80 * Math.exp(-0.15) * (1 - found.defaultProbability * (1 - found.impliedRecovery)),
      found.debtValue,
      1e-13,
    );
  });

  it("solves for the assets from the equity, at any leverage", async () => {
    for (const debt of [0.5, 60, 99, 160]) {
      for (const assetVol of debt > 100 ? [0.15, 1.2] : [0.002, 0.2, 1.2]) {
        const terms = { debt, years: 2, rate: 0.03 };
        const { equity, equityVol } = await merton(text({ assets: 100, assetVol, ...terms }));
        const found = await merton(text({ equity, equityVol, ...terms }), "allowExtreme");
        expectRelative(found.assets, 100, 1e-9);
        expectRelative(found.assetVol, assetVol, 1e-8);
      }
    }
  });

  it("gives the example of Hull's Options, Futures, and Other Derivatives", async () => {
    const found = await merton("equity=3; equityVol=0.8; debt=10; years=1; rate=0.05");
    expectWithin(found.assets, 12.4, 0.005);
    expectWithin(found.assetVol, 0.2123, 0.00005);
    expectWithin(found.defaultProbability, 0.127, 0.0005);
  });

  it("keeps a tiny spread positive", async () => {
    const found = await merton("assets=100; assetVol=0.05; debt=40; years=1; rate=0");
    expect(found.spread).toBeGreaterThan(0);
    expectRelative(found.spread, found.defaultProbability * (1 - found.impliedRecovery), 1e-9);
  });

  it.each([MERTON, "assets=100; assetVol=0.05; debt=98; years=5; rate=0.05"])(
    "keeps its probability on its curve: %s",
    async (firm) => {
      const { defaultProbability } = await merton(firm);
      for (const shape of ["term", "flat"]) {
        const curve = await keel("CREDIT.MERTON", AS_OF, firm, `show=curve; shape=${shape}`);
        expectWithin(keel("CREDIT.SURVIVAL", curve, IN_FIVE_YEARS), 1 - defaultProbability, 1e-14);
      }
    },
  );

  it("refuses mixed inputs and mixed units", async () => {
    expect(await failure("CREDIT.MERTON", AS_OF, `${MERTON}; equity=40`)).toMatch(
      /assets and assetVol, or else equity/,
    );
    expect(await failure("CREDIT.MERTON", AS_OF, MERTON.replace("80", "8e9"))).toMatch(
      /both in total or both per share/,
    );
    expect(await failure("CREDIT.MERTON", AS_OF, MERTON.replace("0.25", "25"))).toMatch(/assetVol.*25%/);
  });
});

describe("CREDIT.BARRIER", () => {
  it("gives the closed form, also on its curve", async () => {
    expectWithin((await barrier(BARRIER)).survival, 0.6883575697, 1e-9);
    const curve = await keel("CREDIT.BARRIER", AS_OF, BARRIER, "show=curve");
    expectWithin(keel("CREDIT.SURVIVAL", curve, IN_FIVE_YEARS), 0.6883575697, 1e-9);
  });

  it("is the first passage of simulated assets when the barrier is known", async () => {
    const [sampler, paths, variance] = [new Sampler(4), 100_000, 0.25 ** 2 * 5];
    let defaults = 0;
    for (let path = 0; path < paths; path++) {
      const end = Math.LN2 - variance / 2 + Math.sqrt(variance) * sampler.normal();
      // The chance that a Brownian bridge between the two ends touches the barrier.
      defaults += sampler.unit() < Math.exp((-2 * Math.LN2 * end) / variance);
    }
    const { defaultProbability: p, immediateDefault } = await barrier(BARRIER.replace("0.3", "0"));
    expectWithinErrors(defaults / paths, p, Math.sqrt((p * (1 - p)) / paths));
    expect(immediateDefault).toBe(0);
  });

  it("starts from the equity, and may be conditional on no default today", async () => {
    const found = await barrier("equity=50; equityVol=0.5; debt=100", "conditional=true");
    const logDistance = Math.LN2 + 0.09;
    const today = normalCdf(logDistance / 0.3 - 0.15) - Math.exp(logDistance) * normalCdf(-logDistance / 0.3 - 0.15);
    expectWithin(found.survival, 0.6883575697 / today, 1e-9);
  });
});

describe("CREDIT.CIR", () => {
  it.each([
    [KNOWN, true],
    [{ intensity: 0.15, meanReversion: 0.6, longRun: 0.04, sigma: 0.3 }, false],
  ])("recovers the parameters that made its quotes (%#)", async (known, feller) => {
    const found = await cir(spreadsOf(known));
    for (const [key, value] of Object.entries(known)) expectRelative(found[key], value, 1e-3, key);
    expect(found.rmsError).toBeLessThan(1e-5);
    expect([found.feller, found.warnings.includes("Feller")]).toEqual([feller, !feller]);
  });

  it("gives the closed form on its curve, and residuals that CDS.SPREAD confirms", async () => {
    const quotes = cdsTable([["1Y", 0.005], ["3Y", 0.011], ["5Y", 0.0112], ["7Y", 0.015], ["10Y", 0.016]]); // prettier-ignore
    const curve = await keel("CREDIT.CIR", DISCOUNT, quotes, 0.4, "show=curve");
    const found = await cir(quotes, "sigma=0.1");
    const fixed = await keel("CREDIT.CIR", DISCOUNT, quotes, 0.4, "sigma=0.1; show=curve");
    expectWithin(keel("CREDIT.SURVIVAL", fixed, "5Y"), cirSurvival(found, 1826 / 365), 1e-13);
    expect(found.warnings).toMatch(/misses a quote by/);
    for (const { tenor, quote, residual } of records(await keel("CREDIT.CIR", DISCOUNT, quotes, 0.4, "show=residuals")))
      expectWithin(keel("CDS.SPREAD", curve, DISCOUNT, tenor), quote + residual, 1e-15);
  });

  it("says what a flat or short curve cannot identify", async () => {
    const flat = await cir(cdsTable(TENORS.map((tenor) => [tenor, 0.01])));
    expect(flat.warnings).toMatch(/Not identified: .*meanReversion/);
    const single = await cir(cdsTable([["5Y", 0.01]]));
    expect(single.warnings).toMatch(/assumed: longRun, meanReversion and sigma/);
    expect(single.rmsError).toBeLessThan(1e-8);
  });

  it("passes its dynamics to wrong-way risk only when they are given or identified", async () => {
    const dynamics = async (options) =>
      records(await keel("CREDIT.CIR", DISCOUNT, KNOWN_SPREADS, 0.4, `show=market; name=Acme; ${options}`))
        .map(({ instrument }) => instrument)
        .filter((instrument) => instrument !== "pd");
    expect(await dynamics("")).toEqual(["recovery"]);
    expect(await dynamics("sigma=0.05")).toEqual(["recovery", "meanReversion", "sigma"]);
  });

  it("reports the Feller margin, and keeps the condition when asked", async () => {
    // ISFA (2015): k, theta and sigma squared of a CIR fit.
    const published = {
      intensity: 0.004,
      meanReversion: 0.082543736,
      longRun: 0.0043649257,
      sigma: Math.sqrt(0.0001558738),
    };
    expectWithin((await cir(KNOWN_SPREADS, text(published))).fellerMargin, 0.000720594549 - 0.0001558738, 1e-12);
    const wild = spreadsOf({ ...KNOWN, sigma: 0.25 });
    expect((await cir(wild)).feller).toBe(false);
    expect((await cir(wild, "feller=true")).feller).toBe(true);
  });
});

describe.each([
  ["CREDIT.MERTON", [AS_OF, MERTON], "recovery=0.3", 0.3],
  ["CREDIT.BARRIER", [AS_OF, BARRIER], "recovery=0", 0],
  ["CREDIT.CIR", [DISCOUNT, KNOWN_SPREADS, 0.4], "sigma=0.05", 0.4],
])("the curve of %s", (id, args, options, recovery) => {
  const rates = [flatCurve("EUR-ESTR", 0.03), flatCurve("EUR-EURIBOR-6M", 0.03), ...hullWhite("EUR", 0.03, 0.01)];
  const marketRows = () => keel(id, ...args, `${options}; show=market; name=Acme`);

  it("gives CVA through market rows: a bought option loses its value times the expected loss", async () => {
    const curve = await keel(id, ...args, `${options}; show=curve`);
    const market = [...rates, flatCurve("USD-SOFR", 0.03), ["EURUSD", "spot", null, 1.1], ["EURUSD", "vol", null, 0.1]];
    market.push(...(await marketRows()));
    const option = { type: "fxoption", underlying: "EURUSD", side: "buy", optionType: "call", strike: 1.1, start: null, end: "2030-03-18" }; // prettier-ignore
    const [{ mtm }] = records(await book("BOOK.VALUE", [option], market, null, "currency=USD"));
    const expected = (1 - recovery) * mtm * (1 - keel("CREDIT.SURVIVAL", curve, option.end));
    expectRelative(await book("CVA", [option], market, "currency=USD; method=options"), expected, 1e-9);
  });

  it("weights a swap's simulated exposure by its probabilities, and prices a CDS as its table does", async () => {
    const market = [...rates, ...(await marketRows())];
    const curve = await keel(id, ...args, `${options}; show=curve`);
    const settings = "paths=1024; grid=1Y; integration=end";
    const rows = await profile([{}], market, settings);
    const survival = [1, ...rows.map(({ date }) => keel("CREDIT.SURVIVAL", curve, date))];
    const loss = total(rows.map(({ discountedEe }, i) => discountedEe * (survival[i] - survival[i + 1])));
    expect(loss).toBeGreaterThan(10_000);
    expectRelative(await book("CVA", [{}], market, settings), (1 - recovery) * loss, 1e-9);

    const cds = {
      type: "cds",
      underlying: "Acme",
      side: "buyer",
      strike: 0.01,
      start: null,
      end: "5Y",
      currency: "EUR",
    };
    const [{ mtm }] = records(await book("BOOK.VALUE", [cds], market));
    expectRelative(mtm, keel("CDS.MTM", curve, DISCOUNT, "buyer", 1e7, 0.01, "5Y"), 1e-10);
  });
});

// Each netting set has a model of its own. The expected values are closed forms and identities.
import { describe, expect, it } from "vitest";
import { normalCdf, normalPdf } from "../../src/math/normal";
import { AS_OF, book, expectWithinErrors, flatCurve, hullWhite, profile, report } from "../support/books";
import { day, expectWithin, keel, marketTable, records, total, tradesTable } from "../support/keel";

const RATE = 0.025;
const HAZARD = 0.02;
const TODAY = day(AS_OF);
const yearsTo = (date) => (date - TODAY) / 365;
const defaultBy = (date) => -Math.expm1(-HAZARD * yearsTo(date));
const CREDIT = ["Acme", "Birch"].map((name) => [name, "hazard", null, HAZARD]);

/** Volatility rises steeply with the tenor, so that a fit to the wrong one shows. */
const VOLS = { 1: 0.004, 2: 0.0043, 3: 0.0047, 4: 0.005, 5: 0.0055, 10: 0.0068, 30: 0.0072 };
const MATRIX = [1, 2, 3, 10].flatMap((expiry) =>
  Object.entries(VOLS).map(([tenor, vol]) => ["EUR", "swaption", `${expiry}Yx${tenor}Y`, vol]),
);
const EUROS = [flatCurve("EUR-ESTR", RATE), ...MATRIX, ...CREDIT];
const swap = (end, more) => ({
  ...{ underlying: "EUR-ESTR", notional: 1e7, strike: RATE, start: AS_OF, end },
  ...{ calendar: "WEEKENDS", roll: "unadjusted", paymentLag: 0, ...more },
});
const FIVE_YEARS = swap("2031-03-17");
const TINY = swap("2056-03-17", { notional: 1 });

const still = (currency, index, rate) => [flatCurve(index, rate), ...hullWhite(currency, 0.03, 0)];
const CURRENCIES = [
  ...[still("EUR", "EUR-ESTR", 0), still("USD", "USD-SOFR", 0), still("CHF", "CHF-SARON", 0)].flat(),
  ...[["EURUSD", "spot", null, 1.1], ["USDCHF", "spot", null, 0.8]],
  ...[["EURUSD", "vol", null, 0.08], ["USDCHF", "vol", null, 0.085], ...CREDIT],
]; // prettier-ignore
const onPair = (underlying, strike, more) => ({
  ...{ type: "fxforward", underlying, side: "buy", notional: 1e7, strike, start: null, end: "2028-03-16", ...more },
});

describe("a netting set's figures", () => {
  it.each(["pseudo", "sobol"])("are the same to the last bit whatever other sets there are: %s", async (sampler) => {
    const options = `paths=1024; sampler=${sampler}`;
    const [alone] = await report([FIVE_YEARS], EUROS, options);
    const [, among] = await report([{ ...TINY, counterparty: "Birch" }, FIVE_YEARS], EUROS, options);
    expect(among).toEqual(alone);
  });

  it("hardly move for a tiny long trade in the same set", async () => {
    const [alone] = await report([FIVE_YEARS], EUROS, "paths=4096");
    const [together] = await report([FIVE_YEARS, TINY], EUROS, "paths=4096");
    expectWithin(together.cva / alone.cva, 1, 0.005);
  });

  it("for a lone swap are its strip of market swaptions", async () => {
    const options = "paths=16384; sampler=sobol; grid=1Y";
    const dates = [1, 2, 3, 4, 5].map((years) => day(`${2026 + years}-03-17`));
    const points = await profile([FIVE_YEARS], EUROS, options);
    const discount = (date) => Math.exp(-RATE * yearsTo(date));
    dates.slice(0, -1).forEach((expiry, i) => {
      const annuity = total(dates.slice(i + 1).map((date, k) => ((date - dates[i + k]) / 360) * discount(date)));
      const moneyness = (discount(expiry) - discount(dates[4])) / annuity - RATE;
      const deviation = VOLS[4 - i] * Math.sqrt(yearsTo(expiry));
      const d = moneyness / deviation;
      const price = 1e7 * annuity * (moneyness * normalCdf(d) + deviation * normalPdf(d));
      // The quoted swaptions start two days after their expiries.
      expectWithin(points[i + 1].discountedEe / price, 1, 0.003, `year ${i + 1}`);
    });
    expect((await report([FIVE_YEARS], EUROS, options))[0].modelMiss).toBeLessThan(1e-6);
  });

  it("show the miss where one factor cannot fit two tenors, and where a terminal date is given", async () => {
    const [mixed] = await report([swap("3Y", { notional: 2e8 }), swap("30Y")], EUROS, "paths=64");
    expect(mixed.modelMiss).toBeGreaterThan(0.05);
    const [imposed] = await report([FIVE_YEARS], EUROS, "paths=64; terminal=30Y");
    expect(imposed.modelMiss).toBeGreaterThan(0.3);
    expect(imposed.note).toMatch(/see modelMiss/);
    const trades = tradesTable([FIVE_YEARS, { ...TINY, counterparty: "Birch" }]);
    const fits = records(await keel("XVA.CALIBRATION", AS_OF, marketTable(EUROS), null, trades));
    expect(fits.filter(({ nettingSet }) => nettingSet === "Acme").map(({ tenor }) => tenor)).toContain("2Yx3Y");
  });
});

describe("a quoted cross volatility", () => {
  const CROSS = [["EURCHF", "vol", "6M", 0.04], ["EURCHF", "vol", "2Y", 0.05]]; // prettier-ignore
  const atTheMoney = (vol, date) => 1e7 * (2 * normalCdf((vol * Math.sqrt(yearsTo(date))) / 2) - 1);
  const OPTIONS = "paths=16384; sampler=sobol; currency=EUR; grid=6M";

  it("is honoured by a cross that is made of its two legs", async () => {
    // The dollars cancel.
    const legs = [onPair("EURUSD", 1.1), onPair("USDCHF", 0.8, { notional: 1.1e7 })];
    const market = [...CURRENCIES, ...CROSS];
    const early = (await profile(legs, market, OPTIONS))[1];
    expectWithinErrors(early.discountedEe, atTheMoney(0.04, early.date), early.discountedEeError);
    const [row] = await report(legs, market, OPTIONS);
    expect(row.model).toMatch(/EURUSD~USDCHF -0\.\d+ to -0\.\d+ \(implied by EURCHF\)/);
    expect(row.note).not.toMatch(/assumed/);
  });

  it("is missed aloud if a correlation overrules it, or the triangle cannot close", async () => {
    const noteOn = async (rows) =>
      (await report([onPair("EURUSD", 1.1), onPair("USDCHF", 0.8)], [...CURRENCIES, ...rows], "paths=64"))[0].note;
    expect(await noteOn([...CROSS, ["EURUSD~USDCHF", "correlation", null, 0]])).toMatch(/legs overrules it/);
    expect(await noteOn([["EURCHF", "vol", null, 0.3]])).toMatch(/misses a EURCHF volatility by 45%/);
    expect(await noteOn([])).toMatch(/A correlation of 0 is assumed for EURUSD~USDCHF\./);
  });
});

it("says when a mean reversion or an intensity's parameters are assumed", async () => {
  const market = [flatCurve("EUR-ESTR", RATE), MATRIX[0], ...CREDIT, ["EUR~Acme", "correlation", null, 0.3]];
  const [{ note }] = await report([FIVE_YEARS], market, "paths=64");
  expect(note).toMatch(/A meanReversion of 0.03 is assumed for EUR/);
  expect(note).toMatch(/The meanReversion and sigma of its default intensity are assumed/);
});

describe("an incremental CVA", () => {
  const incremental = async (trades, market, proposed, options) =>
    records(
      await keel(
        "XVA.INCREMENTAL",
        AS_OF,
        tradesTable(trades),
        marketTable(market),
        tradesTable(proposed),
        null,
        options,
      ),
    );

  it.each([
    ["a long swap that moves the model", [FIVE_YEARS], EUROS, swap("12Y", { side: "receiver", notional: 4e6 })],
    [
      "a forward that outlives the book",
      [onPair("EURUSD", 1.3, { notional: 5e7, end: "2027-01-05" })],
      CURRENCIES,
      onPair("EURUSD", 1.05, { notional: 5e6, end: "2027-03-16" }),
    ],
  ])("is the difference of two full runs: %s", async (_, trades, market, added) => {
    const options = "paths=16384; sampler=sobol";
    const [row] = await incremental(trades, market, [added], options);
    const [[before], [after], [alone]] = await Promise.all(
      [trades, [...trades, added], [added]].map((own) => report(own, market, options)),
    );
    // Each grid may be a quarter of a percent from continuous time.
    const error = Math.hypot(row.incrementalCvaError, before.cvaError, after.cvaError, 0.001 * after.cva);
    expectWithinErrors(row.incrementalCva, after.cva - before.cva, error);
    expectWithinErrors(row.standaloneCva, alone.cva, Math.hypot(alone.cvaError, 0.002 * alone.cva));
  });

  it("does not depend on what else is proposed", async () => {
    const [one] = await incremental([FIVE_YEARS], EUROS, [swap("3Y")], "paths=512");
    const [first] = await incremental([FIVE_YEARS], EUROS, [swap("3Y"), TINY], "paths=512");
    expect(first).toEqual(one);
  });
});

describe("options", () => {
  const option = (type, more) => swap("6Y", { type, side: "buy", start: "1Y", vol: 0.007, ...more });
  const GIVEN = [flatCurve("EUR-ESTR", RATE), ...hullWhite("EUR", 0.03, 0.01), ...CREDIT];

  it.each([
    ["a given sigma", GIVEN],
    ["a fitted one", EUROS],
  ])("a cap less a floor less their swap has no exposure, under %s", async (_, market) => {
    const trades = [option("cap"), option("floor", { side: "sell" }), swap("6Y", { side: "receiver", start: "1Y" })];
    const [alone] = await report([trades[0]], market, "paths=512");
    for (const engine of ["fast", "direct"])
      expect((await report(trades, market, `paths=512; engine=${engine}`))[0].cva).toBeLessThan(1e-3 * alone.cva);
  });

  it("a call less a put is a forward, whatever their volatility", async () => {
    const call = onPair("EURUSD", 1.12, { type: "fxoption", optionType: "call", vol: 0.05 });
    const options = "paths=512; grid=3M";
    const parity = await book("CVA", [call, { ...call, optionType: "put", side: "sell" }], CURRENCIES, options);
    expectWithin(parity / (await book("CVA", [onPair("EURUSD", 1.12)], CURRENCIES, options)), 1, 1e-3);
  });

  const swaption = (more) => swap("5Y", { type: "swaption", start: null, expiry: "2028-03-17", strike: 0.03, ...more });

  it.each([0.005, 0.015])("a physical swaption at a volatility of %s does not jump at expiry", async (vol) => {
    const points = await profile(
      [swaption({ vol, expiry: "2026-06-17", end: "1Y", strike: RATE })],
      GIVEN,
      "paths=4096; grid=1D",
    );
    const at = (date) => points.find((point) => point.date === day(date));
    const drift = Math.abs(at("2026-06-16").remainingValue - points[0].remainingValue);
    expect(Math.abs(at("2026-06-17").discountedValue - at("2026-06-16").discountedValue)).toBeLessThan(drift / 10);
  });

  it.each([
    [
      "an FX option off the smile",
      onPair("EURUSD", 1.2, { type: "fxoption", optionType: "call", vol: 0.12 }),
      CURRENCIES,
    ],
    ["one below it", onPair("EURUSD", 1.05, { type: "fxoption", optionType: "put", vol: 0.05 }), CURRENCIES],
    ["a cash swaption", swaption({ vol: 0.009, settlement: "cash" }), EUROS],
    ["a caplet", option("cap", { end: "1Y", vol: 0.009 }), EUROS],
  ])("%s, alone, keeps loss given default x price x default probability", async (_, trade, market) => {
    const options = "paths=8192; sampler=sobol";
    const [row] = await report([trade], market, options);
    const expected = 0.6 * row.mtm * defaultBy((await profile([trade], market, options)).at(-1).date);
    expectWithinErrors(row.cva, expected, Math.hypot(row.cvaError, 5e-4 * expected));
    expect(Math.abs(row.optionGap / row.mtm)).toBeLessThan(0.003);
  });

  it("report the gap where a given sigma forbids that", async () => {
    const trade = swaption({ settlement: "collateralizedCashPrice" });
    const [modelled] = await report([trade], GIVEN, "paths=64");
    const [quoted] = await report([{ ...trade, vol: 0.006 }], GIVEN, "paths=64");
    expectWithin(quoted.optionGap, quoted.mtm - modelled.mtm, 1e-6 * modelled.mtm);
    expect(quoted.note).toMatch(/see optionGap/);
    expect(modelled.note).not.toMatch(/optionGap/);
  });
});

it.each(["cir++", "g2++"])("a lone option is fitted under %s too", async (model) => {
  const terms = { type: "swaption", start: null, expiry: "2028-03-17", settlement: "collateralizedCashPrice" };
  const [row] = await report([swap("5Y", { ...terms, vol: 0.007 })], EUROS, `paths=4096; model=${model}`);
  expect(Math.abs(row.optionGap / row.mtm)).toBeLessThan(0.003);
  expectWithinErrors(row.cva, 0.6 * row.mtm * defaultBy(day(terms.expiry)), row.cvaError);
});

// The inputs and rounded results of the five examples are the Basel Committee's (CRE99.22-97), in USD thousands.
// Figures to twelve digits come from a separate calculation of the same rules.
import { describe, expect, it } from "vitest";
import { failure } from "../support/keel";
import { expectClose, expectFigures, figures, rowsOf, table } from "./tables";

const rate = (hedgingSet, notional, value, direction, start, end, more) => ({
  class: "IR",
  hedgingSet,
  notional,
  value,
  direction,
  start,
  end,
  maturity: end,
  ...more,
});
const credit = (entity, subclass, notional, value, direction, end, more) => ({
  class: "CREDIT",
  entity,
  subclass,
  notional,
  value,
  direction,
  end,
  ...more,
});
const other = (assetClass, names, notional, value, direction, maturity, more) => ({
  class: assetClass,
  ...names,
  notional,
  value,
  direction,
  maturity,
  ...more,
});
const option = (optionType, underlyingPrice, strike, expiry, shift) => ({
  optionType,
  underlyingPrice,
  strike,
  expiry,
  shift,
});
const OIL = { hedgingSet: "ENERGY", entity: "Crude oil", subclass: "OIL_GAS" };
const INDEX = { entity: "Index", subclass: "INDEX" };

const RATES = [
  rate("USD", 10000, 30, 1, 0, 10),
  rate("USD", 10000, -20, -1, 0, 4),
  rate("EUR", 5000, 50, 1, 1, 11, option("put", 0.06, 0.05, 1)),
];
const CREDIT = [
  credit("Firm A", "AA", 10000, 20, 1, 3),
  credit("Firm B", "BBB", 10000, -40, -1, 6),
  credit("CDX.IG", "IG", 10000, 0, 1, 5),
];
const COMMODITIES = [
  other("COMMODITY", OIL, 10000, -50, 1, 0.75),
  other("COMMODITY", OIL, 20000, -30, -1, 2),
  other("COMMODITY", { hedgingSet: "METALS", entity: "Silver", subclass: "METALS" }, 10000, 100, 1, 5),
];
const WEEKLY = "margined=TRUE; collateral=200; mta=5; nica=150; remarginDays=5";

const saccr = (rows, terms) => figures("CAPITAL.SACCR", table(rows), terms);

describe("SA-CCR", () => {
  it.each([
    [1, RATES, null, 569, { ead: 569.470140937, rc: 60, addOn: 346.764386384 }],
    [2, CREDIT, null, 381, { ead: 381.238318747, rc: 0, multiplier: 0.965208280998, pfe: 272.313084819 }],
    [3, COMMODITIES, null, 5406, { ead: 5405.61598246, rc: 20, addOn: 3841.15427319 }],
    [4, [...RATES, ...CREDIT], null, 936, { ead: 936.450505541, addOnIr: 346.764386384, addOnCredit: 282.12883186 }],
    [
      5,
      [...RATES, ...COMMODITIES],
      WEEKLY,
      1879,
      { ead: 1879.2126315, mporDays: 14, multiplier: 0.958123327393, eadUnmargined: 5779.7163522 },
    ],
  ])("gives Basel's example %i", async (_, rows, terms, published, expected) => {
    const result = await saccr(rows, terms);
    expect(Math.round(result.ead)).toBe(published);
    expectFigures(result, expected);
  });

  it("shows the working of example 1 by trade, bucket and hedging set", async () => {
    const show = (view) => rowsOf("CAPITAL.SACCR", table(RATES), `show=${view}`);
    const trades = await show("trades");
    expect(trades.map((trade) => Math.round(trade.adjustedNotional))).toEqual([78694, 36254, 37428]);
    expectFigures(trades[2], {
      supervisoryDuration: 7.4855922824,
      delta: -0.269395217711,
      effectiveNotional: -10082.9138131,
    });
    expect((await show("buckets")).map(({ bucket }) => bucket)).toEqual(["over 5Y", "1Y to 5Y", "over 5Y"]);
    (await show("hedgingSets")).forEach(({ addOn }, i) => expectClose(addOn, [296.349817319, 50.4145690653][i]));
  });

  it.each([
    [80, 90, 1, 10, 0],
    [80, 79.5, 1, 0, 1],
    [-50, -50, 0, 0, 0],
    [-50, -60, 0, -10, 10],
    [50, 80, 0, 20, 0],
  ])(
    "has CRE99.98-115's replacement cost for a value of %d and collateral of %d",
    async (value, collateral, mta, nica, rc) => {
      expect(
        (await saccr([rate("EUR", 100, value, 1, 0, 5)], Object.entries({ margined: true, collateral, mta, nica }))).rc,
      ).toBe(rc);
    },
  );

  it("covers FX and equity, with options, the floor on maturity and a volatility set", async () => {
    const rows = [
      other("FX", { hedgingSet: "EURUSD" }, 10000, 30, 1, 2),
      other("FX", { hedgingSet: "EURUSD" }, 20000, -20, -1, 0.02),
      other("FX", { hedgingSet: "GBPUSD" }, 5000, -60, -1, 0.5, option("call", 1.27, 1.3, 0.5)),
      other("EQUITY", { entity: "A", subclass: "SINGLE" }, 2000, 15, 1, 1.5),
      other("EQUITY", INDEX, 3000, 90, 1, 0.75, option("put", 100, 95, 0.75)),
      other("EQUITY", INDEX, 200, 5, 1, 1, { kind: "volatility" }),
    ];
    const expected = { ead: 1614.22301856, addOnFx: 301.327425469, addOnEquity: 791.689016362 };
    expectFigures(await saccr(rows), expected);
    expectFigures(await saccr(rows.with(1, { ...rows[1], hedgingSet: "usd/eur", direction: "long" })), expected);
  });

  it("caps a margined set at its unmargined exposure, with a shift, a basis swap and a tranche", async () => {
    const rows = [
      rate("EUR", 10000, 25, 1, 2, 7, option("call", -0.002, 0.001, 2, 0.01)),
      rate("EUR", 30000, -10, -1, 0, 0.5),
      rate("EUR", 8000, 12, -1, 0, 5),
      rate("EUR 3M/6M", 15000, 3, 1, 0, 3, { kind: "basis" }),
      credit("Index 3-7", "IG", 2000, 20, 1, 5, { attachment: 0.03, detachment: 0.07 }),
    ];
    const expected = {
      ead: 708.980465062,
      eadMargined: 1669.67094178,
      rc: 1050,
      addOnIr: 88.8092315955,
      addOnCredit: 53.8128696753,
    };
    expectFigures(await saccr(rows, "margined=TRUE; threshold=1000; mta=50"), expected);
  });

  it("lengthens the margin period for disputes, illiquid sets and over 5,000 trades", async () => {
    const days = async (terms, rows = RATES) => (await saccr(rows, `margined=TRUE; ${terms}`)).mporDays;
    const terms = [
      "",
      "disputes=TRUE",
      "disputes=2",
      "disputes=3",
      "illiquid=TRUE",
      "illiquid=TRUE; disputes=yes",
      "mporDays=15",
      "remarginDays=15; illiquid=TRUE",
    ];
    expect(await Promise.all(terms.map((each) => days(each)))).toEqual([10, 20, 10, 20, 20, 40, 15, 24]);
    expect(await days("", Array(5001).fill(RATES[0]))).toBe(20);
  });

  it("says that a threshold is not used where a blank margined arrives as 0", async () => {
    const result = await saccr(RATES, [["margined", 0], ["threshold", 50]]); // prettier-ignore
    expect(result.note).toMatch(/margin calls are not used/);
    expect(await saccr(RATES, "threshold=50")).toMatchObject({ margined: true, note: "" });
  });

  it("gives three trades of a thesis on insurers' counterparty risk (CNAM), recomputed", async () => {
    const ead = async (row) => (await saccr([row])).ead;
    expectClose(await ead(other("FX", { hedgingSet: "EURUSD" }, 5e6, 57334, 1, 569 / 365)), 360267.6);
    expectClose(await ead(rate("EUR", 1e7, 133506, 1, 0, 5569 / 365)), 934056.17, 1e-8);
    expectClose(await ead(rate("EUR", 1e7, -48301, 1, 0, 1465 / 365)), 223008.19, 3e-8);
  });

  it.each([
    [{ class: "RATE SWAP" }, /row 3.*class.*IR, FX, CREDIT, EQUITY or COMMODITY/],
    [{ subclass: "BBBB" }, /row 3.*subclass.*AAA, AA, A, BBB, BB, B, CCC, IG or SG/],
    [{ entity: "firm a" }, /row 3.*BBB here, but the subclass AA on positions row 2/],
    [{ direction: 0.5 }, /row 3.*direction/],
    [{ notional: -5 }, /row 3.*give the sign as direction/],
    [{ end: 46000 }, /row 3.*Enter years/],
    [{ start: 7 }, /row 3.*before start/],
    [{ attachment: 3, detachment: 7 }, /row 3.*enter 0.03/],
    [{ class: "IR", hedgingSet: "EUR", ...option("call", -0.002, 0.001, 2) }, /row 3.*shift above 0.002/],
    [{ class: "IR", hedgingSet: "EUR-ESTR" }, /row 3.*not a currency/],
    [{ nettingSet: "Other" }, /sets do not net/],
  ])("refuses %j", async (change, message) => {
    expect(await failure("CAPITAL.SACCR", table([CREDIT[0], { ...CREDIT[1], ...change }]))).toMatch(message);
  });
});

describe("the schedules", () => {
  const rows = table([
    other("IR", {}, 1000, 30, 1, 1),
    other("IR", {}, 2000, -10, 1, 5),
    other("IR", {}, 3000, 0, 1, 5.5),
    other("FX", {}, 400, 20, 1, 2),
    other("EQUITY", {}, 100, -15, 1, 0.5),
    other("COMMODITY", { entity: "Gold" }, 200, 0, 1, 6),
    other("COMMODITY", { entity: "Silver" }, 200, 0, 1, 6),
    other("COMMODITY", OIL, 200, 0, 1, 6),
    other("CREDIT", { subclass: "A" }, 500, 0, 1, 3),
    other("CREDIT", { subclass: "BB" }, 500, 0, 1, 2),
  ]);
  const factors = async (id) => (await rowsOf(id, rows, "show=trades")).map(({ factor }) => factor);

  it("give the current exposure, netted by the net-to-gross ratio", async () => {
    expect(await factors("CAPITAL.CEM")).toEqual([0, 0.005, 0.015, 0.05, 0.06, 0.075, 0.08, 0.15, 0.05, 0.1]);
    expectFigures(await figures("CAPITAL.CEM", rows, "collateral=5"), {
      grossAddOn: 217,
      ngr: 0.5,
      ead: 20 + 0.7 * 217,
    });
  });

  it("give the initial margin to collect and to post", async () => {
    expect(await factors("CAPITAL.IM")).toEqual([0.01, 0.02, 0.04, 0.06, 0.15, 0.15, 0.15, 0.15, 0.05, 0.02]);
    expectFigures(await figures("CAPITAL.IM", rows), { initialMargin: 0.7 * 334, ownInitialMargin: 0.4 * 334 });
  });
});

it("labels every parameter with its rule and version, and says which are unconfirmed", async () => {
  const rows = await rowsOf("CAPITAL.PARAMETERS", "all");
  expect(rows.filter(({ rule, version }) => !rule || !version)).toEqual([]);
  const named = (name) => rows.find(({ parameter }) => parameter === name);
  expect(named("supervisory.CREDIT.BBB.factor")).toMatchObject({ value: 0.0054, unconfirmed: "" });
  expect(named("EQ.vegaWeights.12").unconfirmed).toMatch(/large-cap/);
  expect(named("EQ.vegaWeights.1").unconfirmed).toBe("");
});

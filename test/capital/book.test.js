import { describe, expect, it } from "vitest";
import { AS_OF, EUR_MARKET, EUR_RATES, flatCurve, hullWhite } from "../support/books";
import { day, failure, keel, marketTable, records, total, tradesTable } from "../support/keel";
import { duration, expectClose, expectFigures, figures, rowsOf, table } from "./tables";

const yearsTo = (date) => (day(date) - day(AS_OF)) / 365;
const DOLLARS = [
  flatCurve("USD-SOFR", 0.04),
  ...hullWhite("USD", 0.03, 0.008),
  ["EURUSD", "spot", null, 1.25],
  ["EURUSD", "vol", "1Y", 0.08],
];
const ROWS = [
  ...EUR_MARKET,
  ...DOLLARS,
  ["Beta", "cds", "5Y", 0.02],
  ["Beta", "rating", null, "BB+"],
  ["Main", "cds", "5Y", 0.006],
  ["Acme Sub", "cds", "5Y", 0.01],
];
const MARKET = marketTable(ROWS);
const PARTIES = table([
  { name: "Acme", sector: 3, rating: "A", group: "Acme group" },
  { name: "Acme Sub", sector: 3, rating: "BB", group: "Acme group", proxyFor: "Acme" },
  { name: "Beta", sector: 2, rating: "BB" },
  { name: "Main", sector: "index", quality: "IG", riskWeight: 0.03 },
]);
const cds = (underlying, more) => ({
  type: "cds",
  underlying,
  side: "buyer",
  notional: 1e5,
  strike: 0.01,
  start: null,
  end: "2031-06-20",
  currency: "EUR",
  ...more,
});
const fx = (type, more) => ({
  type,
  underlying: "EURUSD",
  side: "buy",
  notional: 1e6,
  strike: 1.3,
  start: null,
  end: "2027-03-17",
  ...more,
});
const SWAP = { start: "2026-03-19", end: "2031-03-19" };

describe("a book's SA-CCR", () => {
  const positionsOf = (trades, options = "") =>
    rowsOf("CAPITAL.SACCR.BOOK", AS_OF, tradesTable(trades), MARKET, null, `currency=EUR; show=positions; ${options}`);

  it("of a swap is the rule's formula on its value", async () => {
    const trades = tradesTable([{ ...SWAP, strike: 0.02 }]);
    const [{ mtm }] = await rowsOf("BOOK.VALUE", AS_OF, trades, MARKET);
    const [{ ead }] = await rowsOf("CAPITAL.SACCR.BOOK", AS_OF, trades, MARKET);
    expectClose(ead, 1.4 * (mtm + 0.005 * 1e7 * duration(yearsTo(SWAP.start), yearsTo(SWAP.end))));
  });

  it.each([
    [{ ...SWAP, side: "receiver" }, { class: "IR", hedgingSet: "EUR", direction: -1 }, { notional: 1e7 }],
    [
      { ...SWAP, end: "2028-03-19", amortisation: "linear" },
      { direction: 1 },
      { notional: (1e7 * 365 + 5e6 * 367) / 732 },
    ],
    [
      { type: "fra", start: "2026-09-17", end: "2027-03-17" },
      { direction: 1 },
      { start: yearsTo("2026-09-17"), end: 1, maturity: 1 },
    ],
    [
      { ...SWAP, type: "basis", strike: null, otherIndex: "EUR-EURIBOR-3M" },
      { kind: "basis", hedgingSet: "EUR-EURIBOR-3M/EUR-EURIBOR-6M", direction: 1 },
      {},
    ],
    [
      {
        type: "swaption",
        side: "receiver",
        position: "sell",
        settlement: "cash",
        expiry: "2027-03-17",
        start: null,
        end: "2032-03-19",
      },
      { optionType: "put", direction: -1 },
      { strike: 0.03, expiry: 1, maturity: 1, start: yearsTo("2027-03-19"), end: yearsTo("2032-03-19") },
    ],
    [
      fx("fxforward", { side: "sell" }),
      { class: "FX", hedgingSet: "EURUSD", direction: -1 },
      { notional: 1.3e6 / 1.25, maturity: 1 },
    ],
    [
      fx("fxforward", { underlying: "USDEUR", strike: 0.8 }),
      { hedgingSet: "EURUSD", direction: -1 },
      { notional: 8e5 },
    ],
    [fx("fxoption", { optionType: "put" }), { optionType: "put", direction: 1 }, { strike: 1.3, expiry: 1 }],
    [
      fx("xccy", { ...SWAP, side: "sell", baseRate: 0.02, quoteRate: "USD-SOFR" }),
      { class: "FX", direction: -1 },
      { notional: 1.3e6 / 1.25 },
    ],
    [
      cds("Beta", { side: "seller" }),
      { class: "CREDIT", entity: "Beta", subclass: "BB", direction: -1 },
      { end: yearsTo("2031-06-20") },
    ],
  ])("maps %j", async (trade, words, numbers) => {
    const [position] = await positionsOf([trade]);
    expect(position).toMatchObject(words);
    expectFigures(position, numbers);
    const [{ mtm, currency }] = await rowsOf("BOOK.VALUE", AS_OF, tradesTable([trade]), MARKET);
    expectClose(position.value, currency === "USD" ? mtm / 1.25 : mtm);
  });

  it("puts options on the market's forwards, and shifts all of a currency's alike", async () => {
    const [option] = await positionsOf([fx("fxoption", { optionType: "call" })]);
    const [{ mtm }] = await rowsOf(
      "BOOK.VALUE",
      AS_OF,
      tradesTable([fx("fxforward", { strike: option.underlyingPrice })]),
      MARKET,
    );
    expectClose(mtm, 0);
    const period = { start: "2027-03-17", end: "2028-03-17" };
    const caplets = await positionsOf([
      { type: "floor", side: "buy", strike: -0.002, ...period },
      { type: "cap", side: "sell", ...period },
    ]);
    expect(caplets.map(({ optionType, direction, strike, shift }) => [optionType, direction, strike, shift])).toEqual([
      ...Array(2).fill(["put", 1, -0.002, 0.003]),
      ...Array(2).fill(["call", -1, 0.03, 0.003]),
    ]);
    const flows = await rowsOf("BOOK.CASHFLOWS", AS_OF, tradesTable([period]), MARKET);
    flows
      .filter(({ leg }) => leg === "floating")
      .forEach(({ rate }, i) => expectClose(caplets[i].underlyingPrice, rate));
  });

  it("is what the calculators make of the derived tables, margined or not", async () => {
    const trades = tradesTable([
      {},
      { type: "cap", side: "buy", end: "3Y", fixing: 0.035 },
      fx("fxoption", { optionType: "put" }),
      cds("Beta"),
      { counterparty: "Beta" },
    ]);
    const agreements = table([{ nettingSet: "Acme", threshold: 5e4, mta: 1e4, initialMargin: 2e4, callDays: 5 }]);
    for (const [id, key] of [
      ["CAPITAL.SACCR", "ead"],
      ["CAPITAL.CEM", "ead"],
      ["CAPITAL.IM", "initialMargin"],
    ]) {
      const derived = await keel(`${id}.BOOK`, AS_OF, trades, MARKET, agreements, "show=positions");
      for (const set of await rowsOf(`${id}.BOOK`, AS_OF, trades, MARKET, agreements)) {
        const terms = ["nettingSet", "collateral", "margined", "threshold", "mta", "nica", "remarginDays"].filter(
          (term) => term in set,
        );
        expectClose(
          (
            await figures(
              id,
              derived,
              terms.map((term) => [term, set[term]]),
            )
          )[key],
          set[key],
        );
      }
    }
    const [acme] = await rowsOf("CAPITAL.SACCR.BOOK", AS_OF, trades, MARKET, agreements);
    expectFigures(acme, {
      mporDays: 14,
      rc: 4e4,
      collateral: 2e4 + Math.max(acme.value - 5e4, 0) + Math.min(acme.value, 0),
    });
  });

  it("has the current exposure behind method=addon", async () => {
    const trades = tradesTable([
      {},
      { side: "receiver", end: "2031-03-17" },
      fx("fxoption", { side: "sell", optionType: "call" }),
    ]);
    const [{ ee }] = await rowsOf("XVA.PROFILE", AS_OF, trades, MARKET, null, "method=addon");
    expectClose((await rowsOf("CAPITAL.CEM.BOOK", AS_OF, trades, MARKET))[0].ead, ee);
  });

  it.each(["CAPITAL.SACCR.BOOK", "CAPITAL.CEM.BOOK", "CAPITAL.IM.BOOK"])(
    "%s refuses by name a type that it cannot map",
    async (id) => {
      const trades = tradesTable([{}, { id: "B1", type: "bond", side: "buy", underlying: "EUR" }]);
      expect(await failure(id, AS_OF, trades, MARKET)).toMatch(/row 3 \(B1\): the type bond cannot be mapped/);
    },
  );
});

describe("a book's basic charges", () => {
  const trades = tradesTable([
    SWAP,
    { notional: 3e7, end: "2027-03-19", start: SWAP.start },
    { counterparty: "Beta", end: "6M" },
  ]);

  it("rest on its exposures, on maturities weighted by notional, and on its hedges' relations", async () => {
    const hedges = tradesTable([cds("Acme"), cds("Acme Sub"), cds("Main")]);
    const exposures = await keel("CAPITAL.BACVA.BOOK", AS_OF, trades, MARKET, PARTIES, null, null, "show=exposures");
    const sets = await rowsOf("CAPITAL.SACCR.BOOK", AS_OF, trades, MARKET);
    const maturities = [(yearsTo(SWAP.end) + 3 * yearsTo("2027-03-19")) / 4, 1];
    records(exposures).forEach((row, i) => expectFigures(row, { ead: sets[i].ead, maturity: maturities[i] }));
    const bought = [
      ["Acme", "direct", "IG"],
      ["Acme", "related", "HY"],
      [null, "index", "IG"],
    ].map(([counterparty, relation, quality]) => ({
      ...{ counterparty, relation, quality, sector: 3, notional: 1e5, maturity: yearsTo("2031-06-20") },
    }));
    const expected = await figures("CAPITAL.BACVA", exposures, table(bought));
    expectClose(
      (await figures("CAPITAL.BACVA.BOOK", AS_OF, trades, MARKET, PARTIES, null, hedges)).capital,
      expected.capital,
    );
  });

  it.each([
    ["CAPITAL.BACVA.BOOK", cds("Acme", { side: "seller" }), /hedges row 2.*sells protection/],
    ["CAPITAL.BACVA.BOOK", {}, /hedges row 2.*the type swap cannot be mapped/],
    ["CAPITAL.CRRSTANDARD.BOOK", cds("Acme Sub"), /hedges row 2.*not eligible/],
  ])("%s refuses the hedge %j", async (id, hedge, message) => {
    expect(await failure(id, AS_OF, trades, MARKET, PARTIES, null, tradesTable([hedge]))).toMatch(message);
  });
});

describe("a book's SA-CVA", () => {
  const OPTIONS = "paths=512; grid=6M";
  const sensitivities = (trades, rows, agreements, hedges, options = "") =>
    rowsOf(
      "CAPITAL.SACVA.BOOK",
      AS_OF,
      trades,
      marketTable(rows),
      PARTIES,
      agreements,
      hedges,
      `${OPTIONS}; show=sensitivities; ${options}`,
    );
  const sumOf = (rows, start, column = "cva") =>
    total(
      rows
        .filter(({ id }) => id.startsWith(start) && (start.endsWith("vega") || !id.endsWith("vega")))
        .map((row) => row[column]),
    );
  const trades = tradesTable([{ end: "7Y", underlying: "EUR-ESTR" }, fx("fxforward", { end: "3Y" })]);
  const marketOf = (moves = {}) => {
    const { euro = 0, dollar = 0, credit = 0, spot = 0, rateVol = 0, fxVol = 0 } = moves;
    return [
      flatCurve("EUR-ESTR", 0.025 + euro),
      flatCurve("USD-SOFR", 0.04 + dollar),
      ...hullWhite("EUR", 0.03, 0.01 * (1 + rateVol)),
      ...hullWhite("USD", 0.03, 0.008),
      ["EURUSD", "spot", null, 1.25 / (1 + spot)],
      ["EURUSD", "vol", "1Y", 0.08 * (1 + fxVol)],
      ["Acme", "hazard", null, 0.02 + credit / 0.6],
    ];
  };

  it("has sensitivities that add up to the moves of CVA itself, in the rule's units", async () => {
    const rows = await sensitivities(trades, marketOf());
    const cva = (moves) => keel("CVA", AS_OF, trades, marketTable(marketOf(moves)), null, OPTIONS);
    const factors = {
      euro: "IR EUR",
      dollar: "IR USD",
      credit: "CCS Acme",
      spot: "FX USD",
      rateVol: "IR EUR vega",
      fxVol: "FX USD vega",
    };
    for (const [move, start] of Object.entries(factors))
      expectClose(
        sumOf(rows, start),
        ((await cva({ [move]: 1e-7 })) - (await cva({ [move]: -1e-7 }))) / 2e-7,
        1e-4,
        start,
      );
    expect(rows.filter(({ id }) => id.startsWith("CCS")).map(({ factor }) => factor)).toEqual([
      "0.5Y",
      "1Y",
      "3Y",
      "5Y",
      "10Y",
    ]);
    const { capital } = await figures(
      "CAPITAL.SACVA.BOOK",
      AS_OF,
      trades,
      marketTable(marketOf()),
      PARTIES,
      null,
      null,
      OPTIONS,
    );
    expectClose((await figures("CAPITAL.SACVA", table(rows), "EUR")).capital, capital);
  });

  it("has the spread sensitivities of the CVA and of a CDS where the quotes are at the rule's tenors", async () => {
    const market = [
      ...EUR_RATES,
      ...hullWhite("EUR", 0.03, 0.01),
      ...["6M", "1Y", "3Y", "5Y", "10Y"].map((tenor, i) => ["Acme", "cds", tenor, 0.01 + i / 500]),
    ];
    const [swap, hedge] = [tradesTable([{}]), tradesTable([cds("Acme")])];
    const rows = (await sensitivities(swap, market, null, hedge)).filter((row) => row.class === "CCS");
    const quoted = async (...args) => (await rowsOf(...args)).slice(-5).map(({ sensitivity }) => sensitivity);
    const ofCva = await quoted("XVA.SENSITIVITIES", AS_OF, swap, marketTable(market), null, OPTIONS);
    const ofHedge = await quoted("BOOK.SENSITIVITIES", AS_OF, hedge, marketTable(market));
    rows.forEach((row, k) => expectFigures(row, { cva: ofCva[k], hedge: ofHedge[k] }, 1e-4));
  });

  it("moves each currency's curves together, the one that FX points imply too", async () => {
    // A forward's leg is a zero-coupon bond, and two years is a tenor of the rule.
    const forward = tradesTable([fx("fxforward", { end: "2028-03-17" })]);
    const market = [...marketOf(), ["EURUSD", "points", "1Y", 200]];
    const rows = await sensitivities(trades, market, null, forward);
    const hedgeOf = (id) => rows.find((row) => row.id === id).hedge;
    const [years, dollars] = [yearsTo("2028-03-17"), (-1.3e6 / 1.25) * Math.exp(-0.04 * yearsTo("2028-03-17"))];
    const [{ mtm }] = await rowsOf("BOOK.VALUE", AS_OF, forward, marketTable(market));
    expectClose(hedgeOf("FX USD"), dollars, 1e-7);
    expectClose(hedgeOf("IR USD 2Y"), -years * dollars, 1e-7);
    expectClose(hedgeOf("IR EUR 2Y"), -years * (mtm / 1.25 - dollars), 1e-7);
    expect(hedgeOf("IR EUR 1Y")).toBe(0);
  });

  it("keeps apart two counterparties that share a rating's curve, by adjoint and by bumping", async () => {
    const market = [
      ...marketOf().slice(0, -1),
      ["BB", "pd", "1Y", 0.02],
      ["Acme", "rating", null, "BB"],
      ["Beta", "rating", null, "BB"],
    ];
    const pair = tradesTable([
      { end: "2Y", underlying: "EUR-ESTR" },
      { end: "2Y", underlying: "EUR-ESTR", counterparty: "Beta", notional: 2e7 },
    ]);
    const [adjoint, bumped] = [
      await sensitivities(pair, market),
      await sensitivities(pair, market, null, null, "derivatives=bump"),
    ];
    expectClose(sumOf(adjoint, "CCS Beta"), 2 * sumOf(adjoint, "CCS Acme"), 1e-6);
    for (const start of ["CCS Acme", "CCS Beta", "IR EUR"])
      expectClose(sumOf(bumped, start), sumOf(adjoint, start), 1e-4);
  });

  it("gives an agreement the rule's least margin period", async () => {
    const under = async (mporDays) =>
      sumOf(await sensitivities(trades, marketOf(), table([{ nettingSet: "Acme", mporDays }])), "CCS");
    expect(await under(2)).toBe(await under(10));
    expect(await under(20)).toBeGreaterThan(await under(10));
  });

  it("names a counterparty that has no sector", async () => {
    expect(await failure("CAPITAL.SACVA.BOOK", AS_OF, trades, MARKET, PARTIES.toSpliced(1, 1))).toMatch(
      /parties has no row for Acme/,
    );
  });
});

describe("the comparison", () => {
  const OPTIONS = "paths=512; grid=6M";
  const HISTORY = [
    ["date", "Acme", "Beta"],
    ...Array.from({ length: 251 }, (_, i) => [45000 + i, 0.01 + 3e-4 * Math.sin(i * i), 0.02 + 5e-4 * Math.cos(i * i)]),
  ];
  const trades = tradesTable([{ end: "4Y" }]);

  it("has each figure as its own function gives it", async () => {
    const book = [AS_OF, trades, MARKET];
    const [row] = await rowsOf("CAPITAL.COMPARE", ...book, PARTIES, null, HISTORY, OPTIONS);
    const charge = (id, extra = PARTIES) => figures(id, ...book, extra, null, null, OPTIONS);
    const [byOptions] = await rowsOf("XVA.REPORT", ...book, null, `${OPTIONS}; method=options`);
    const q99 = async (hazard) =>
      (
        await rowsOf(
          "XVA.LOSSES",
          AS_OF,
          trades,
          marketTable([...EUR_MARKET.slice(0, -1), ["Acme", "hazard", null, hazard]]),
          null,
          OPTIONS,
        )
      )[0].q99;
    const advanced = await charge("CAPITAL.CRRADVANCED.BOOK", HISTORY);
    expectFigures(
      row,
      {
        addonCva: await keel("CVA", ...book, null, `${OPTIONS}; method=addon`),
        optionsCva: byOptions.cva,
        optionsProxy: 3 * (byOptions.cva + byOptions.stressedCva),
        montecarloCva: advanced.cva,
        montecarloProxy: 3 * ((await q99(0.02)) + (await q99(0.026))),
        saccrEad: (await rowsOf("CAPITAL.SACCR.BOOK", ...book))[0].ead,
        crrStandard: (await charge("CAPITAL.CRRSTANDARD.BOOK")).capital,
        crrAdvanced: advanced.capital,
        baCva: (await charge("CAPITAL.BACVA.BOOK")).capital,
        saCva: (await charge("CAPITAL.SACVA.BOOK")).capital,
        solvencyProxy: (await figures("SOLVENCY.DEFAULT.BOOK", ...book, PARTIES, null, OPTIONS)).scr,
      },
      1e-6,
    );
    expect(row.note).toMatch(/proxy is an indication/);
  });

  it("fails only the cells of a counterparty that parties lacks", async () => {
    const [row] = await rowsOf("CAPITAL.COMPARE", AS_OF, trades, MARKET, PARTIES.toSpliced(1, 1), null, null, OPTIONS);
    expect(Object.keys(row).filter((key) => row[key].error)).toEqual([
      "crrStandard",
      "baCva",
      "saCva",
      "solvencyProxy",
    ]);
  });

  it("takes an FX forward's risk-mitigating effect as its 99.5% rise in a year", async () => {
    const still = [
      flatCurve("EUR-ESTR", 0),
      flatCurve("USD-SOFR", 0),
      ...hullWhite("EUR", 0.03, 0),
      ...hullWhite("USD", 0.03, 0),
      ...DOLLARS.slice(3),
      EUR_MARKET.at(-1),
    ];
    const forward = tradesTable([fx("fxforward", { strike: 1.2, end: "2Y" })]);
    const [row] = await rowsOf(
      "SOLVENCY.DEFAULT.BOOK",
      AS_OF,
      forward,
      marketTable(still),
      PARTIES,
      null,
      "show=exposures; grid=6M; paths=65536",
    );
    // The quantile's standard error on these paths is about 0.8% of the rise.
    expectClose(row.riskMitigation, 1.25e6 * Math.expm1(2.5758 * 0.08 - 0.0032), 0.025);
  });
});

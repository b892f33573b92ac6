import { describe, expect, it } from "vitest";
import { AS_OF, EUR_MARKET, EUR_RATES, flatCurve, hullWhite } from "../support/books";
import { failure, keel, marketTable, total, tradesTable } from "../support/keel";
import { yearsTo, DOLLARS, ROWS, MARKET, PARTIES, cds, fx } from "./books";
import { duration, expectClose, expectFigures, figures, rowsOf, table } from "./tables";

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

describe("an index CDS", () => {
  const POOL = [
    ["Pair", "member", "Acme", 1],
    ["Pair", "member", "Beta", 3],
  ];
  const market = marketTable([...ROWS, ...POOL]);
  const parties = [...PARTIES, ["Pair", null, "BB", null, null, null, 0.1]];
  const index = (more) => tradesTable([cds("Pair", { type: "cdsindex", ...more })]);
  const swap = tradesTable([{ end: "2Y" }]);

  it("is an index in SA-CCR, on the notional that has not defaulted", async () => {
    const after = [...market, ["Pair", "defaulted", "Acme", 0.3]];
    const [position] = await rowsOf(
      "CAPITAL.SACCR.BOOK",
      AS_OF,
      index({ side: "seller" }),
      after,
      null,
      "show=positions",
      parties,
    );
    expect(position).toMatchObject({ entity: "Pair", subclass: "SG", notional: 75000, direction: -1 });
  });

  it("is an index hedge in BA-CVA, and is looked through in SA-CVA", async () => {
    const { indexHedges } = await figures("CAPITAL.BACVA.BOOK", AS_OF, swap, market, parties, null, index());
    expectClose(indexHedges, 0.7 * 0.1 * 1e5 * duration(0, yearsTo("2031-06-20")));
    const capital = async (hedges) =>
      (await figures("CAPITAL.SACVA.BOOK", AS_OF, swap, market, parties, null, hedges, "paths=256; grid=6M")).capital;
    expectClose(
      await capital(index()),
      await capital(tradesTable([cds("Acme", { notional: 25000 }), cds("Beta", { notional: 75000 })])),
      1e-6,
    );
  });

  it("is not taken for a tranche, nor a bond for a derivative", async () => {
    const tranche = index({ type: "tranche", attachment: 0.03, detachment: 0.07 });
    expect(await failure("CAPITAL.SACCR.BOOK", AS_OF, tranche, market)).toMatch(/the type tranche cannot be mapped/);
    expect(await failure("CAPITAL.SACVA.BOOK", AS_OF, swap, market, parties, null, tranche)).toMatch(
      /hedges row 2.*the type tranche/,
    );
    const bond = tradesTable([{ type: "bond", side: "buy", underlying: "EUR" }]);
    for (const id of ["CAPITAL.SACVA.BOOK", "SOLVENCY.DEFAULT.BOOK"])
      expect(await failure(id, AS_OF, bond, market, parties)).toMatch(/the type bond/);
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
    expect(row.note).toMatch(/proxy is an indication.*crrAdvanced is a proxy.*x 1.3 /);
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

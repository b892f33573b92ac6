import { describe, expect, it } from "vitest";
import { AS_OF } from "../support/books";
import { failure, keel, records, tradesTable } from "../support/keel";
import { yearsTo, MARKET, PARTIES, cds, fx, SWAP } from "./books";
import { duration, expectClose, expectFigures, figures, rowsOf, table } from "./tables";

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

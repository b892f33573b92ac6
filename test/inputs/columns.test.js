// A column is read, or refuses the rows on which it has an effect, or is listed.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FUNCTIONS } from "../../src/functions/catalogue";
import { AS_OF } from "../support/books";
import { expectWithin, failure, keel, marketTable, records, summary, tradesTable } from "../support/keel";
import {
  CAP,
  CDS,
  expectSameValue,
  FORWARD,
  MARKET,
  noticed,
  OIS,
  OPTION,
  SWAP,
  SWAPTION,
  unusedIn,
  valueOf,
} from "../support/reading";
import { exampleArguments } from "./calls";

// prettier-ignore
describe("a term is read by the words of its heading", () => {
  it.each([
    ...["Marge", "Floating Spread", "FLOAT_LEG_MARGIN", "floatingspread", "Marge jambe variable", "Spread over index"].map((heading) => [SWAP, { [heading]: 0.004 }, { spread: 0.004 }]),
    ...["Marge (pb)", "Float Spread bps", "Spread in basis points"].map((heading) => [SWAP, { [heading]: 40 }, { spread: 0.004 }]),
    [SWAP, { "Spread (%)": 0.4 }, { spread: 0.004 }],
    [SWAP, { strike: undefined, "Strike (%)": 2, "Spread (%)": 0.05 }, { strike: 0.02, spread: 0.0005 }],
    ...["Fixed DCC", "Fixed Leg Day Count", "DayCountFixed", "Base fixe", "Base de calcul jambe fixe", "Fixed Basis", "Day Count", "FIXED_DAY_COUNT_CONVENTION"].map((heading) => [SWAP, { [heading]: "ACT/360" }, { fixedDayCount: "ACT/360" }]),
    ...["Float DCF", "Base variable"].map((heading) => [SWAP, { [heading]: "ACT/365" }, { floatDayCount: "ACT/365F" }]),
    ...["Fixed Freq", "Fixed Leg Payment Frequency", "Périodicité fixe", "Frequency", "Pay Freq"].map((heading) => [SWAP, { [heading]: "3M" }, { fixedFrequency: "3M" }]),
    [OIS, { frequency: "quarterly" }, { fixedFrequency: "3M", floatFrequency: "3M" }],
    [CAP, { Frequency: "12M" }, { floatFrequency: "12M" }],
    ...["paymentDelay", "Pay Lag (days)", "Délai de paiement"].map((heading) => [OIS, { [heading]: 5 }, { paymentLag: 5 }]),
    [{ ...SWAP, end: "2031-06-15" }, { "Business Day Convention": "PRECEDING" }, { roll: "preceding" }],
    [SWAP, { Amortissement: "linéaire" }, { amortisation: "linear" }],
    [SWAP, { notional: undefined, "Notional (m)": 25 }, { notional: 25e6 }],
    [SWAP, { notional: undefined, "Nominal (k€)": 2500 }, { notional: 2.5e6 }],
    [SWAP, { notional: undefined, "Montant en MEUR": "2,5" }, { notional: 2.5e6 }],
    [SWAP, { notional: 10, unit: "millions" }, { notional: 1e7 }],
    [SWAP, { end: undefined, "Tenor (years)": 7 }, { end: "7Y" }],
    [SWAP, { start: undefined, "Date de valeur": "17/09/2026" }, { start: "2026-09-17" }],
    [FORWARD, { end: undefined, "Value Date": "2026-09-18" }, { end: "2026-09-18" }],
    [FORWARD, { strike: undefined, "Cours à terme": "1,2000" }, { strike: 1.2 }],
    [SWAP, { underlying: undefined, Index: "EURIBOR", "Index Tenor": "3M" }, { underlying: "EUR-EURIBOR-3M" }],
    [SWAP, { side: undefined, "Float Pay/Rec": "Pay" }, { side: "receiver" }],
    [SWAPTION, { "Buy/Sell": "Sell" }, { position: "sell" }],
    [SWAPTION, { side: undefined, "Achat/Vente": "Vente", "Pay/Rec": "R" }, { side: "receiver", position: "sell" }],
    [SWAPTION, { "Long/Short": "Short", "Settlement Type": "Cash" }, { position: "sell", settlement: "cash" }],
    [CAP, { side: undefined, "B/S": "S" }, { side: "sell" }],
    [CAP, { strike: undefined, "Fixed Rate": null, "Cap Rate": 0.025 }, { strike: 0.025 }],
    [CAP, { type: "CapFloor", "Cap/Floor": "Floor" }, { type: "floor" }],
    // At the strike of 1.25, 10 million dollars are 8 million euros.
    [FORWARD, { "Notional Ccy": "USD" }, { notional: 8e6 }],
    [OPTION, { notional: undefined, "Notional (USD)": 1e7 }, { notional: 8e6 }],
  ])("%#: %j %j", async (trade, written, twin) => {
    await expectSameValue({ ...trade, ...written }, { ...trade, ...twin });
    if (JSON.stringify(twin) !== '{"notional":10000000}') expect(await valueOf({ ...trade, ...twin })).not.toBe(await valueOf(trade));
  });

  it("in a table that is French throughout", async () => {
    const header = ["N° d'opération", "Produit", "Contrepartie", "Indice", "Sens", "Nominal", "Devise", "Taux fixe", "Date de début", "Date d'échéance", "Statut"];
    const row = ["A", "Swap de taux", "Acme", "Euribor 6 mois", "Receveur", "10 000 000", "EUR", "3,00 %", "17/06/2026", "17/06/2031", "En cours"];
    const [{ mtm, counterparty }] = records(await keel("BOOK.VALUE", AS_OF, [header, row], MARKET));
    expect([mtm, counterparty]).toEqual([await valueOf({ ...SWAP, side: "receiver" }), "Acme"]);
  });

  it("and a sold swaption is worth the bought one's negative", async () => {
    expect(await valueOf({ ...SWAPTION, "Buy/Sell": "Sell" })).toBe(-(await valueOf(SWAPTION)));
  });
});

// prettier-ignore
const UNSUPPORTED = [
  [OPTION, "barrier", 1.3, 0], [OPTION, "Knock-Out Level", 1.3, null], [OPTION, "Barrière", "1,30", "aucune"], [OPTION, "Payoff", "Digital", "Vanilla"],
  [SWAPTION, "exercise", "bermudan", "European"], [OPTION, "Option Style", "American", "E"], [SWAP, "Callable", "Y", "N"],
  [SWAP, "floor", 0.02, "none"], [SWAP, "Floor Rate", "0%", null], [SWAP, "Plancher", 0, null], [SWAP, "Cap Strike", 0.05, 0], [CAP, "Floor", 0.01, 0],
  [SWAP, "inArrears", true, false], [SWAP, "Reset Type", "Arrears", "Advance"], [OIS, "Lookback Days", 5, 0], [OIS, "Observation Shift", 2, 0],
  [OIS, "Rate Cut-Off", 2, 0], [OIS, "Compounding", "Arithmetic", "Compounded"], [SWAP, "Gearing", 2, 1], [SWAP, "Multiplicateur", 0.5, "100%"],
  [SWAP, "fee", 250000, 0], [SWAP, "Upfront Amount", -5000, "0.00"], [SWAP, "Soulte", "12 000", "-"], [OPTION, "Premium", 80000, 0],
  [SWAP, "Break Date", "2028-06-19", "2031-06-17"], [SWAP, "Step-up", 0.005, 0], [SWAP, "Roll Day", "IMM", 17], [SWAP, "Roll Convention", 5, "17"],
  [SWAP, "First Coupon Date", "2026-09-01", "2026-12-17"], [SWAP, "Fixing Days", 5, 2], [FORWARD, "Settlement Ccy", "GBP", "USD"], [FORWARD, "NDF", "Yes", "No"],
  [CDS, "Recovery", 0.2, null], [CDS, "Fixed Freq", "annual", "quarterly"], [SWAP, "Discount Curve", "EURIBOR 6M", "EUR-ESTR"], [SWAP, "Action type", "CANC", "NEWT"],
  [SWAP, "Rec Leg Spread", 0.001, 0], [SWAP, "Additional Spread", 0.001, 0], [SWAP, "Sub-type", "Amortising", "Vanilla"], [SWAP, "unsupported", "an inflation leg", null],
  [SWAP, "Reset Frequency", "3M", "6M"], [SWAP, "Status", "Novated", "Live"], [SWAP, "Amortising", "Y", "N"],
  [OIS, "Lookback agreed with the client under the revised confirmation (in business days)", 5, 0],
  [OIS, "Lookback that was agreed with the client under the revised and restated confirmation of last spring (days)", 5, 0],
  [OPTION, "Barrier observed at the close", 1.3, null], [OPTION, "Barrière selon confirmation", 1.3, null],
  [SWAP, "Floor per broker confirmation", 0.02, null], [SWAP, "Floor in the confirmation", 0.02, null],
  [SWAP, "Spread as per source system", 0.001, 0], [SWAP, "Total Fees", 5000, 0],
  [SWAP, "Next Call Date", "2028-06-19", null], [SWAP, "Next Break Date", "2028-06-19", "2031-06-17"],
];

describe("a term that Keel cannot honour", () => {
  it.each(UNSUPPORTED)(
    "%#: %j %s refuses its row by name where it has an effect",
    async (trade, heading, effect, none) => {
      const table = tradesTable([
        { ...trade, [heading]: effect },
        { ...trade, [heading]: none },
      ]);
      // A blank elsewhere in the table shows that a 0 is no blank.
      const rows = records(await keel("BOOK.VALUE", AS_OF, [...table, table[0].map(() => null)], MARKET));
      expect(rows[0].mtm.location).toMatchObject({ argument: "trades", row: 2, heading });
      expect(rows[1].mtm).toBe(await valueOf(trade));
      const ignoring = records(await keel("BOOK.VALUE", AS_OF, table, MARKET, `ignore=${heading}`));
      expect(ignoring[0].mtm).toBe(rows[1].mtm);
    },
  );

  it("has none once it is paid", async () => {
    await expectSameValue({ ...SWAP, fee: 250000, "Fee Date": "2026-03-16" }, SWAP);
    expect((await valueOf({ ...SWAP, fee: 250000, "Fee Date": "2026-03-18" })).message).toMatch(
      /fee is 250000.*still to be paid/,
    );
  });

  it("fails every total", async () => {
    expect(await failure("CVA", AS_OF, tradesTable([{}, { barrier: 1 }]), MARKET)).toMatch(/row 3 \(T2\): barrier/);
  });
});

// prettier-ignore
it.each([
  [CAP, { optionType: "floor" }, /type is "cap", but optionType is "floor"/],
  [SWAP, { "Pay/Rec": "Rec" }, /side is "payer", but Pay\/Rec is "Rec"/],
  [SWAP, { "Buy/Sell": "Sell" }, /side is "payer", but Buy\/Sell is "Sell"/],
  [{ ...CAP, side: "sell" }, { position: "long" }, /side is "sell", but position is "long"/],
  [SWAP, { "Fixed Rate": 0.031 }, /strike is 0\.03, but Fixed Rate is 0\.031/],
  [SWAP, { "Maturity Date": "2032-06-17" }, /end is "2031-06-17", but Maturity Date/],
  [SWAP, { "Current Notional": 8e6 }, /notional is 10000000, but Current Notional/],
  [SWAP, { fixedFrequency: "1Y", Frequency: "6M" }, /fixedFrequency is "1Y", but Frequency is "6M"/],
  [SWAP, { "Index Tenor": "3M" }, /but Index Tenor is "3M"/],
  [SWAP, { Ccy: "USD" }, /currency is USD, but the underlying is in EUR/],
  [FORWARD, { notionalCurrency: "GBP" }, /GBP, is not one of EURUSD/],
  [FORWARD, { Ccy: "USD" }, /could be in EUR or USD/],
  [FORWARD, { optionType: "call" }, /optionType does not apply/],
  [SWAP, { status: "Matured" }, /runs until 2031-06-17/],
])("terms that contradict each other are refused: %#", async (trade, terms, message) => {
  expect((await valueOf({ ...trade, ...terms })).message).toMatch(message);
});

describe("a trade that is not live", () => {
  const dead = { id: "T1", counterparty: "Gone", underlying: "SEK-STIBOR-3M", barrier: 3, currency: "SEK" };

  it.each([
    { status: "CANCELLED" },
    { Statut: "Annulé" },
    { "Trade State": "terminated" },
    { Cancelled: "Y" },
    { Active: false },
  ])("is worth nothing whatever else its row holds, and says so: %j", async (mark) => {
    const trades = tradesTable([{ ...dead, ...mark }, { id: "T1" }]);
    const [first, second] = records(await keel("BOOK.VALUE", AS_OF, trades, MARKET));
    expect(first).toMatchObject({
      mtm: 0,
      reportingMtm: 0,
      reportingCurrency: "EUR",
      note: expect.stringMatching(/^Worth nothing/),
    });
    expect(second.mtm).toBe(await valueOf({}));
    const { cva, notices } = summary(await keel("XVA.SUMMARY", AS_OF, trades, MARKET, null, "paths=64"));
    expect(cva).toBe(await keel("CVA", AS_OF, tradesTable([{}]), MARKET, null, "paths=64"));
    expect(notices).toMatch(/1 row cancelled or otherwise not live.*T1/);
  });

  it.each(["CVA", "XVA.REPORT", "XVA.ALLOCATION", "XVA.SENSITIVITIES", "BOOK.SENSITIVITIES", "BOOK.CASHFLOWS"])(
    "leaves %s nothing, if it is the only one",
    async (id) => {
      const result = await keel(id, AS_OF, tradesTable([{ status: "void" }]), MARKET);
      const column = result[0]?.findIndex((name) => ["cva", "sensitivity", "pv"].includes(name));
      expect(
        id === "CVA"
          ? [result]
          : result
              .slice(1)
              .map((row) => row[column])
              .filter(Boolean),
      ).toEqual(id === "CVA" ? [0] : []);
    },
  );
});

describe("any other column", () => {
  // prettier-ignore
  const OWN = {
    "Action type": "NEWT", "Position ID": "P-7", Book: "TSY", Trader: "desk 4", "Trade Date": "2026-03-13", MTM: 12345, "Par Rate": 0.027, "Credit Spread": 0.01,
    "Next Payment Date": "2026-12-17", "Accrued Interest": 5, "Settlement Status": "Failed", "Market Cap": 5e9, "Trading Floor": 3, "Initial Margin": 1e5,
    "Broker Fee": 300, Site: "Lyon", Role: "Hedge", Commentaire: "barrière levée", "Notional (USD equivalent)": 1.15e7, DV01: 4500, "Business Unit": "Rates",
    "Barrier comment": "lifted", "Commentaire de barrière": "levée", "Premium Confirmation": "sent", "Spread at close": 0.002,
    "Notional in reporting currency": 1.15e7, "Comment by trader on floor": "none", "Next Receive Amount": 5e4,
  };
  const trades = tradesTable([{ ...SWAP, ...OWN }]);

  it("changes nothing, and is listed", async () => {
    const { outcome, notices } = await noticed("BOOK.VALUE", AS_OF, trades, MARKET);
    expect(records(outcome)[0].mtm).toBe(await valueOf(SWAP));
    expect(unusedIn(notices)).toEqual(Object.keys(OWN));
    const checked = records(await keel("INPUT.CHECK", AS_OF, trades, MARKET));
    expect(checked.map(({ severity, table, column }) => [severity, table, column])).toEqual(
      Object.keys(OWN).map((key) => ["notice", "trades", key]),
    );
    expect(summary(await keel("XVA.SUMMARY", AS_OF, trades, MARKET, null, "paths=64")).notices).toMatch(
      /^Unused columns of trades: "Action type", "Position ID"/,
    );
  });

  it("is silenced by ignore, and refused by strict", async () => {
    const { notices } = await noticed(
      "BOOK.VALUE",
      AS_OF,
      trades,
      MARKET,
      `ignore=${Object.keys(OWN).slice(1).join(", ")}`,
    );
    expect(unusedIn(notices)).toEqual(["Action type"]);
    expect(await failure("BOOK.VALUE", AS_OF, trades, MARKET, "strict")).toMatch(
      /"Action type" that is not used, which strict refuses.*28 columns/,
    );
    expect(await valueOf({ ...SWAP, Book: "TSY" }, "strict=TRUE; ignore=book")).toBe(await valueOf(SWAP));
  });

  it("gets a suggestion only if it is close to a name", async () => {
    expect((await valueOf({ spraed: 0.001 })).message).toMatch(/Did you mean spread\?/);
    expect((await valueOf({}, "colour=red")).message).not.toMatch(/Did you mean/);
    expect((await valueOf({}, "pahts=8")).message).toMatch(/Did you mean paths\?/);
    expect((await valueOf({ type: "repo" })).message).not.toMatch(/Did you mean/);
  });

  // A history's columns are listed by VAR.FACTORS, and the other matrices have no named columns.
  const NOT_TABLES =
    /history|matrix|surface|covariance|temperatures|curve|^(x|y|series|residuals|pnl|vars|stressed\w*|options|terms|parameters|cells|range)$/i;
  const isHeaded = (arg) =>
    Array.isArray(arg) &&
    arg.length > 1 &&
    arg[0].length > 1 &&
    arg[0].every((cell) => typeof cell === "string" && cell !== "");

  it.each(FUNCTIONS.filter(({ id }) => id !== "INPUT.CHECK").map((each) => [each.id, each]))(
    "is listed for each table of %s",
    async (id, worksheetFunction) => {
      const args = await exampleArguments(worksheetFunction);
      const tables = worksheetFunction.parameters.flatMap(({ name }, k) =>
        isHeaded(args[k]) && !NOT_TABLES.test(name) && name !== "mapping" ? [k] : [],
      );
      const widened = args.map((arg, k) =>
        tables.includes(k) ? arg.map((row, i) => [...row, i === 0 ? `Remark ${"abcdefghij"[k]}` : "x"]) : arg,
      );
      const expected = tables.map((k) => `Remark ${"abcdefghij"[k]}`);
      const { outcome, notices } = tables.length > 0 ? await noticed(id, ...widened) : { outcome: {}, notices: [] };
      expect(outcome.message).toBeUndefined();
      expect(unusedIn(notices)).toEqual(expect.arrayContaining(expected));
      const isSummary = tables.length > 0 && outcome[0]?.length === 2 && typeof outcome[0][1] === "number";
      if (isSummary) expect(summary(outcome).notices).toContain(expected[0]);
    },
  );
});

describe("agreements", () => {
  const cva = async (terms, options = "") => {
    const table = terms && [
      ["nettingSet", ...Object.keys(terms)],
      ["Acme", ...Object.values(terms)],
    ];
    const { outcome } = await noticed(
      "CVA",
      AS_OF,
      tradesTable([SWAP]),
      MARKET,
      table,
      `paths=128; grid=6M; ${options}`,
    );
    return outcome;
  };

  // prettier-ignore
  it.each([
    [{ "Counterparty Threshold": 3e5 }, { threshold: 3e5 }],
    [{ Seuil: "300 000" }, { threshold: 3e5 }],
    [{ "Franchise (k€)": 300 }, { threshold: 3e5 }],
    [{ "Our Threshold": 2e5, "Their Threshold": 1e5, MPOR: 10 }, { ownThreshold: 2e5, threshold: 1e5, mporDays: 10 }],
    [{ "Montant minimum de transfert": 1e5, "Période de marge en risque": 10 }, { mta: 1e5, mporDays: 10 }],
    [{ "Margin Call Frequency": "Weekly", "Cure Period (days)": 10 }, { callDays: 5, mporDays: 10 }],
    [{ "CSA Type": "One-way", mporDays: 20 }, { oneWay: true, mporDays: 20 }],
    [{ "IM Held": 5e4, mporDays: 20 }, { initialMargin: 5e4, mporDays: 20 }],
    [{ CSA: "No", mporDays: 10 }, null],
    [{ Collatéralisé: "Non" }, null],
    [{ status: "Terminated" }, null],
    [{ CSA: "Yes", mporDays: 10, Currency: "EUR", Haircut: 0, Rounding: 0 }, { mporDays: 10 }],
  ])("are read under %j", async (written, twin) => {
    const expected = await cva(twin);
    expect(expected).toBeGreaterThan(0);
    expect(await cva(written)).toBe(expected);
  });

  it.each([
    { Haircut: 0.02 },
    { Ccy: "USD" },
    { "Collateral Currency": "USD" },
    { "Independent Amount": 1e6 },
    { "Threshold (USD)": 1e6 },
    { "Party B Threshold": 1e6 },
    { Netting: "No" },
  ])("are refused by name under %j", async (written) =>
    expect((await cva(written)).location).toMatchObject({ argument: "agreements", row: 2, column: 2 }),
  );
});

describe("other tables", () => {
  const quotes = (heading, cell, instrument = "ois") => [
    ["instrument", "tenor", "quote", heading],
    [instrument, "1Y", 0.02, null],
    [instrument, "5Y", 0.025, cell],
  ];

  it.each([
    ["Compounding", "annual", "continuous", "zero"],
    ["Day Count", "30/360", "ACT/360"],
    ["Frequency", "6M", "1Y"],
    ["Start Date", "2027-03-17", "2026-03-19"],
    ["Status", "Inactive", "Live"],
  ])("refuse a quote whose %s is %s", (heading, effect, none, instrument) => {
    const curve = (cell) => keel("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", quotes(heading, cell, instrument));
    expect(() => curve(effect)).toThrow(new RegExp(`row 3 .*${heading} is`));
    expect(curve(none)).toEqual(curve(null));
  });

  it("read a market's columns of units and recoveries", async () => {
    const clean = marketTable([
      ["EUR-ESTR", "ois", "5Y", 0.024],
      ["Elm", "cds", "5Y", 0.012],
      ["Elm", "recovery", null, 0.25],
    ]);
    const written = [
      ["Curve", "Type", "Term", "Mid", "Unit", "Recovery Rate"],
      ["ESTR", "OIS", "5Y", 2.4, "%", null],
      ["Elm", "CDS", "5Y", 120, "bp", 25],
    ];
    expect(await valueOf(CDS, null, written)).toBe(await valueOf(CDS, null, clean));
  });

  it("read a position's direction under Buy/Sell", async () => {
    const positions = (heading, word) => [
      ["class", "hedgingSet", "notional", "value", "start", "end", "maturity", heading],
      ["IR", "USD", 1e4, 30, 0, 10, 10, "long"],
      ["IR", "USD", 1e4, -20, 0, 4, 4, word],
    ];
    const ead = async (table) => summary(await keel("CAPITAL.SACCR", table)).ead;
    expectWithin(await ead(positions("Buy/Sell", "short")), await ead(positions("direction", "short")), 0);
  });
});

it("a column of terms that is added to a valid table moves the figure, refuses the row, or is listed", async () => {
  const legs = [
    "",
    "Fixed",
    "Float",
    "Floating Leg",
    "Pay",
    "Rec",
    "Leg 2",
    "jambe fixe",
    "variable",
    "Option",
    "Our",
    "Counterparty",
  ];
  // Each value differs from every default of the trades below.
  // prettier-ignore
  const terms = [
    ["Spread", 0.004], ["Marge", "35bp"], ["Day Count", "ACT/ACT"], ["DCC", "ACT/ACT"], ["Frequency", "1M"], ["Périodicité", "mensuelle"], ["Payment Lag", 9],
    ["Rate", 0.051], ["Notional", 3e6], ["Barrier", 1.4], ["Floor", 0.021], ["Cap", 0.052], ["Fee", 1e5], ["Premium", 1e5], ["Lookback", 5], ["Gearing", 2],
    ["Status", "Cancelled"], ["Currency", "CHF"], ["Amortisation", "linear"], ["Maturity", "2029-01-15"], ["Threshold", 4e5], ["MTA", 2e5], ["Haircut", 0.1],
    ["Unit", "thousands"], ["Compounding", "annual"], ["Colour", "red"],
  ];
  const spell = [
    (words) => words.join(" "),
    (words) => words.toReversed().join(" "),
    (words) => words.join("_").toUpperCase(),
    (words) => words.join("").replaceAll(" ", ""),
  ];
  const agreements = [
    ["nettingSet", "mporDays"],
    ["Acme", 10],
  ];
  const column = fc.tuple(fc.constantFrom(...legs), fc.constantFrom(...terms), fc.constantFrom(...spell));
  const place = fc.tuple(
    fc.constantFrom(SWAP, OIS, SWAPTION, CAP, FORWARD, OPTION, CDS),
    fc.constantFrom(1, 1, 1, 1, 2, 3),
  );
  await fc.assert(
    fc.asyncProperty(column, place, async ([leg, [term, cell], written], [trade, argument]) => {
      const heading = written([leg, term].filter(Boolean));
      const isCva = argument === 3;
      const args = [
        AS_OF,
        tradesTable([isCva ? SWAP : trade]),
        MARKET,
        ...(isCva ? [agreements, "paths=64; grid=1Y"] : []),
      ];
      const figure = (outcome) => (isCva || outcome.error ? outcome : outcome[1][1]);
      const before = figure((await noticed(isCva ? "CVA" : "BOOK.VALUE", ...args)).outcome);
      const widened = args[argument].map((row, i) => [...row, i === 0 ? heading : cell]);
      const { outcome, notices } = await noticed(isCva ? "CVA" : "BOOK.VALUE", ...args.with(argument, widened));
      expect(before).toBeTypeOf("number");
      expect(figure(outcome).reason).not.toBe("internal");
      const isListed = notices.some(({ location }) => location?.heading === heading);
      expect(figure(outcome) !== before || isListed, heading).toBe(true);
    }),
    { seed: 14, numRuns: 1500 * Number(process.env.KEEL_FUZZ ?? 1) },
  );
});

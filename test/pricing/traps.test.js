// Small inputs that other tools get wrong.
import { describe, expect, it, vi } from "vitest";
import { AS_OF, EUR_MARKET } from "../support/books";
import {
  column,
  day,
  expectWithin,
  failure,
  iso,
  keel,
  marketTable,
  quotesTable,
  records,
  summary,
  tradesTable,
} from "../support/keel";

const QUOTES = [
  ["deposit", "6M", 0.0215],
  ["fra", "6x12", 0.0224],
  ...[["2Y", 0.0233], ["3Y", 0.0243], ["5Y", 0.026], ["7Y", 0.0274], ["10Y", 0.0291]].map((row) => ["swap", ...row]),
]; // prettier-ignore
const euribor = (asOf = AS_OF, rows = QUOTES) => keel("CURVE.BOOTSTRAP", asOf, "EUR-EURIBOR-6M", quotesTable(rows));
const periodDates = (...args) => {
  const periods = records(keel("DATE.SCHEDULE", ...args));
  return [periods[0].start, ...periods.map(({ end }) => end)].map(iso);
};

describe("results depend on cells alone", () => {
  it("values a swap on a saved curve after a restart, when only the notional changes", async () => {
    const before = keel("SWAP.MTM", euribor(), "payer", 1e7, 0.02, "spot", "5Y");
    // A workbook keeps 15 significant digits.
    const saved = euribor().map((row) =>
      row.map((cell) => (typeof cell === "number" ? Number(cell.toPrecision(15)) : cell)),
    );
    vi.resetModules();
    const restarted = await import("../support/keel");
    expectWithin(restarted.keel("SWAP.MTM", saved, "payer", 3e7, 0.02, "spot", "5Y"), 3 * before, 1e-6);
  });

  it("keeps two valuation dates apart, today and tomorrow", () => {
    const value = (asOf) => keel("SWAP.MTM", euribor(asOf), "payer", 1e7, 0.02, "2027-01-15", "5Y");
    const today = [value("2026-03-17"), value("2026-09-17")];
    expect(Math.abs(today[0] - today[1])).toBeGreaterThan(1000);
    vi.useFakeTimers({ now: Date.now() + 86_400_000 });
    expect([value("2026-09-17"), value("2026-03-17")].reverse()).toEqual(today);
    vi.useRealTimers();
  });

  it("says that an expired trade has expired", async () => {
    const curve = euribor();
    expect(failure("SWAP.MTM", curve, "payer", 1e7, 0.02, "2020-01-15", "5Y")).toMatch(/has expired.*2025-01-15/);
    expect(failure("SWAPTION.PRICE", curve, "payer", 1e7, 0.02, "2026-03-16", "5Y", 0.01)).toMatch(/has expired/);
    const credit = keel(
      "CREDIT.BOOTSTRAP",
      curve,
      [
        ["tenor", "quote"],
        ["5Y", 0.01],
      ],
      0.4,
    );
    expect(failure("CDS.MTM", credit, curve, "buyer", 1e7, 0.01, "2025-12-20")).toMatch(/has expired/);
    const [row] = records(
      await keel("BOOK.VALUE", AS_OF, tradesTable([{ start: "2020-01-15", end: "5Y" }]), marketTable(EUR_MARKET)),
    );
    expect(row).toMatchObject({ mtm: 0, note: expect.stringMatching(/^Expired.*2025-01-15/) });
  });
});

describe("quotes", () => {
  it("give one curve whether blanks arrive as 0, null or empty text, and keep a real 0%", () => {
    const rows = [["deposit", "6M", -0.001], ["swap", "2Y", 0], ...QUOTES.slice(3), ["swap", "12Y", 0.03]];
    const [first, ...others] = [0, null, ""].map((blank) =>
      euribor(AS_OF, [...rows, Array(3).fill(blank), Array(3).fill(blank)]),
    );
    for (const other of others) expect(other).toEqual(first);
    expect(records(keel("CURVE.CHECK", first))).toHaveLength(rows.length);
    expectWithin(keel("SWAP.PAR", first, "spot", "2Y"), 0, 1e-10);
  });

  it("name the row of a deposit typed as 5.25, and ask whether 5.25% was meant", () => {
    const quotes = quotesTable([
      ["deposit", "3M", 0.052],
      ["deposit", "6M", 5.25],
    ]);
    expect(failure("CURVE.BOOTSTRAP", AS_OF, "USD-SOFR", quotes)).toMatch(
      /^#VALUE! quotes row 3 \(deposit 6M\).*Did you mean 5\.25%\? Then enter 0\.0525/,
    );
  });

  it("discount by 1.005025 over a 360-day deposit at -0.50%", () => {
    const curve = keel(
      "CURVE.BOOTSTRAP",
      AS_OF,
      "EUR-ESTR",
      quotesTable([["deposit", "360D", -0.005]]),
      null,
      "roll=unadjusted",
    );
    const [[start], [end]] = keel("CURVE.DISCOUNT", curve, column([day("2026-03-19"), day("2026-03-19") + 360]));
    expectWithin(end / start, 1 / 0.995, 1e-12);
  });

  it("reprice when a SOFR swap ends on Good Friday", () => {
    const quotes = [["1Y", 0.037755], ["2Y", 0.034115], ["3Y", 0.033417]]; // prettier-ignore
    const curve = keel("CURVE.BOOTSTRAP", "2025-04-10", "USD-SOFR", quotesTable(quotes.map((row) => ["ois", ...row])));
    for (const [tenor, quote] of quotes) expectWithin(keel("SWAP.PAR", curve, "spot", tenor), quote, 1e-10);
    expect(iso(records(keel("SWAP.CASHFLOWS", curve, "payer", 1, 0, "spot", "3Y")).at(-1).end)).toBe("2028-04-17");
  });
});

it("names a negative strike under a lognormal volatility, and suggests a normal or shifted one", () => {
  const message = failure(
    "SWAPTION.PRICE",
    euribor(),
    "payer",
    1e7,
    -0.0075,
    "1Y",
    "5Y",
    0.2,
    null,
    "volType=lognormal",
  );
  expect(message).toMatch(/strike is -0\.0075 \(-0\.75%\).*normal volatility.*shifted/);
});

describe("schedules", () => {
  it("roll a month's end that is a holiday into the next month under `following`", () => {
    const dates = periodDates(
      "2020-01-31",
      "2020-06-30",
      "1M",
      column(["TARGET", day("2020-03-31")]),
      "roll=following",
    );
    expect(dates).toEqual(["2020-01-31", "2020-03-02", "2020-04-01", "2020-04-30", "2020-06-01", "2020-06-30"]);
  });

  it("have no stub from 2019-02-28 to 2024-02-28", () => {
    const dates = periodDates("2019-02-28", "2024-02-28", "annual", "TARGET", "roll=unadjusted");
    expect(dates).toEqual([2019, 2020, 2021, 2022, 2023, 2024].map((year) => `${year}-02-28`));
    expect(periodDates("2019-02-28", "2024-02-28", "annual", "TARGET")).toHaveLength(6);
  });

  it("merge a stub that holidays shrink to nothing", () => {
    expect(periodDates("2034-04-10", "2036-04-11", "1Y", "SOFR+GBLO")).toEqual([
      "2034-04-11",
      "2035-04-11",
      "2036-04-15",
    ]);
    expect(periodDates("2032-04-10", "2034-04-11", "1Y", "SOFR+GBLO", "stub=shortBack")).toEqual([
      "2032-04-12",
      "2033-04-11",
      "2034-04-11",
    ]);
  });
});

describe.each([
  ["2023-04-07", ["2023-04-05", "2023-04-06", "2023-04-10"], [1, 4, 1], "2023-04-11"],
  ["2024-06-19", ["2024-06-17", "2024-06-18", "2024-06-20"], [1, 2, 1], "2024-06-21"],
])("a SOFR period over %s", (_, dates, days, asOf) => {
  const curve = (fixed) =>
    keel(
      "CURVE.BOOTSTRAP",
      asOf,
      "USD-SOFR",
      quotesTable([["zero", "1Y", 0], ...fixed.map((date) => ["fixing", date, 0.05])]),
    );
  const swap = ["payer", 1e7, 0, dates[0], "1Y"];

  it("needs no fixing for that day", () => {
    const growth = days.reduce((product, count) => product * (1 + (0.05 * count) / 360), 1);
    expectWithin(keel("SWAP.MTM", curve(dates), ...swap), 1e7 * (growth - 1), 1e-7);
  });

  it("names the index and date of a fixing that is really missing", () => {
    expect(failure("SWAP.MTM", curve([dates[0], dates[2]]), ...swap)).toContain(
      `#N/A The USD-SOFR fixing of ${dates[1]} is missing`,
    );
  });
});

it("rolls a 5Y CDS on 20 March, and shows clean upfront, accrued and cash apart", () => {
  expect(["2016-03-19", "2016-03-20"].map((date) => iso(keel("CDS.MATURITY", date, "5Y")))).toEqual([
    "2020-12-20",
    "2021-06-20",
  ]);
  const curve = keel("CURVE.BOOTSTRAP", "2016-03-18", "USD-SOFR", quotesTable([["zero", "5Y", 0.01]]));
  const credit = keel(
    "CREDIT.BOOTSTRAP",
    curve,
    [
      ["tenor", "quote"],
      ["5Y", 0.01],
    ],
    0.4,
  );
  const { cleanUpfront, accrued, cashAmount } = summary(keel("CDS.UPFRONT", credit, curve, "buyer", 1e7, 0.01, "5Y"));
  // At its par spread it is worth nothing, and 89 days have accrued from 21 December to the day after the trade.
  expectWithin(cleanUpfront, 0, 1e-4);
  expectWithin(accrued, (-1e7 * 0.01 * 89) / 360, 1e-8);
  expectWithin(cashAmount, accrued, 1e-4);
});

it("gives an at-the-money option a theta of -3.970 a year", () => {
  expectWithin(summary(keel("FX.GREEKS", "call", 100, 100, 1, 0, 0, 0.2)).theta, -3.97, 5e-4);
});

it.each([
  [null, 496],
  ["quantile=conservative", 496],
  ["quantile=lower", 495],
  ["quantile=inc", 495.01],
  ["quantile=exc", 495.99],
])("reads losses of 1 to 500 at 99%% with %s as %d", (options, expected) => {
  const pnl = column(Array.from({ length: 500 }, (_, i) => -(1 + ((i * 77) % 500))));
  expectWithin(keel("VAR.HISTORICAL", pnl, 0.99, options), expected, 1e-9);
});

it("keeps CVA positive at any rate-credit correlation, and does not ignore it", async () => {
  const cva = (correlation) => {
    const market = marketTable([...EUR_MARKET, ["EUR~Acme", "correlation", null, correlation]]);
    return keel("CVA", AS_OF, tradesTable([{}]), market, null, "paths=2048; grid=6M");
  };
  const [rightWay, wrongWay] = [await cva(-0.9), await cva(0.9)];
  expect(rightWay).toBeGreaterThan(0);
  expect(wrongWay).toBeGreaterThan(1.5 * rightWay);
});

it("picks a curve out of a market whose other names begin with its currency", () => {
  const others = [["European Bank", "cds", "5Y", 0.01], ["EURUSD~EURGBP", "correlation", null, 0.3]]; // prettier-ignore
  const curve = (rows) => keel("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", marketTable(rows));
  expect(curve([...EUR_MARKET, ...others])).toEqual(curve(EUR_MARKET));
});

import { describe, expect, it } from "vitest";
import { failure, iso, records, summary, tradesTable } from "../support/keel";
import { HISTORY, historyOf, largestGap, loopPnl, onBook, pnlOf, QUOTES } from "./support";

const [HEADER, ...ROWS] = HISTORY.slice(0, 12);
const SHORT = [HEADER, ...ROWS];
const LEVEL = "confidence=0.8";

const edited = (...edits) => edits.reduce((table, [i, j, cell]) => table.with(i, table[i].with(j, cell)), SHORT);
const scaled = (factors, header = HEADER) => [header, ...ROWS.map((row) => row.map((cell, j) => cell * factors[j]))];
const refusal = (history, options, more) => onBook("VAR.PNL", options, { history, call: failure, ...more });
const factorsOf = async (book, options) => records(await onBook("VAR.FACTORS", options, book));

async function expectPnlOf(expected, history, options) {
  expect(largestGap(await pnlOf(options, { history }), await pnlOf(null, { history: expected }))).toBeLessThan(1e-5);
}

describe("dates", () => {
  it("may come newest first, as text and under a title", async () => {
    await expectPnlOf(SHORT, [["Closing levels"], HEADER, ...ROWS.toReversed().map((row) => row.with(0, iso(row[0])))]);
  });

  it.each([null, "", 0, "N/A", "."])("are dropped for all series where one has %j, and reported", async (mark) => {
    const history = edited([3, 1, mark], [7, 3, mark]);
    await expectPnlOf(
      SHORT.filter((_, i) => i !== 3 && i !== 7),
      history,
    );
    expect(records(await onBook("VAR.DROPPED", null, { history }))).toEqual([
      { date: SHORT[3][0], reason: "No value for EUR-ESTR 1Y." },
      { date: SHORT[7][0], reason: "No value for Acme Corp 5Y." },
    ]);
    expect(summary(await onBook("VAR.BOOK", LEVEL, { history }))).toMatchObject({ scenarios: 8, droppedDates: 2 });
  });

  it("are not dropped for a series that the book does not depend on", async () => {
    const history = SHORT.map((row, i) => [...row, i === 0 ? "Other 5Y" : i % 2 ? 0.01 : null]);
    const book = { history, market: [...QUOTES, ["Other", "cds", "5Y", 0.01]] };
    expect(summary(await onBook("VAR.BOOK", LEVEL, book))).toMatchObject({ scenarios: 10, warning: "" });
    expect((await factorsOf(book)).at(-1)).toMatchObject({ name: "Other", status: "unused" });
  });

  it("are chosen by start, end and window", async () => {
    await expectPnlOf([HEADER, ...ROWS.slice(4, 8)], SHORT, `end=${iso(ROWS[7][0])}; window=3`);
    await expectPnlOf([HEADER, ...ROWS.slice(3)], SHORT, "window=1W");
    expect(await refusal(SHORT, "window=250")).toMatch(/only 10 changes/);
    expect(await refusal(SHORT, "start=2030-01-01")).toMatch(/no changes between start and end/);
  });

  it("bring a warning when they lie far apart, or after the valuation date", async () => {
    const history = edited([1, 0, ROWS[0][0] - 400], [11, 0, "2026-03-18"]);
    const { warning } = summary(await onBook("VAR.BOOK", LEVEL, { history }));
    expect(warning).toMatch(/more than 10 days that count as one day's: 2.*after the valuation date: 1/);
    await expectPnlOf([HEADER, ...ROWS.slice(1, 10)], history, "maxGap=5");
  });
});

describe("a zero", () => {
  const nearZero = SHORT.map((row, i) => (i === 0 ? row : row.with(1, 1e-4 * (i - 5))));

  it("is a value where the rate passes through it, unless the user says not", async () => {
    expect(largestGap(await pnlOf(null, { history: nearZero }), await loopPnl({ history: nearZero }))).toBeLessThan(
      1e-5,
    );
    expect((await factorsOf({ history: nearZero }))[0].note).toBe("Zeros read as values: 1.");
    expect(await pnlOf("zeros=blank", { history: nearZero })).toHaveLength(9);
  });

  it("is a blank on a day when every series has one", async () => {
    expect(await pnlOf(null, { history: nearZero.with(5, [nearZero[5][0], 0, 0, 0]) })).toHaveLength(9);
  });
});

describe("headings", () => {
  it("match however they are spelt", async () => {
    await expectPnlOf(SHORT, [["Date", "eur-estr  12M", "EUR-ESTR_zero_5y", "ACME CORP"], ...ROWS]);
  });

  const market = [
    ["EUR-ESTR", "zero", null, 0.02],
    ["USD-SOFR", "zero", null, 0.035],
    ["EURUSD", "spot", null, 1.15],
    ["EURUSD", "points", "1Y", 180],
    ["EURUSD", "vol", "1Y", 0.08],
  ];
  const trades = tradesTable([{ type: "fxforward", underlying: "EURUSD", side: "buy", strike: 1.2, end: "1Y" }]);
  const history = historyOf(market, 3);

  it("are refused if they fit two rows, until another column settles it", async () => {
    expect(
      await refusal(
        history.map((row) => row.slice(0, 5)),
        null,
        { market, trades },
      ),
    ).toMatch(/"EURUSD 1Y" fits 2 rows.*"EURUSD points 1Y" or "EURUSD vol 1Y"/);
    const factors = await factorsOf({ market, trades, history: history.with(0, history[0].with(5, "EURUSD vol 1Y")) });
    expect(
      factors.filter(({ name }) => name === "EURUSD").map(({ instrument, status }) => `${instrument} ${status}`),
    ).toEqual(["spot shocked", "points shocked", "vol unused"]);
  });

  it("are refused if two mean one row, or none means any", async () => {
    expect(await refusal(edited([0, 2, "EUR-ESTR 12M"]))).toMatch(/are both EUR-ESTR zero 1Y/);
    expect(await refusal([["date", "a", "b", "c"], ...ROWS])).toMatch(/^#N\/A.*any of the book's 3 risk factors/);
  });
});

describe("no risk factor is held still in silence:", () => {
  it("not one whose heading is misspelt", async () => {
    const history = edited([0, 3, "Acme Crop 5Y"]);
    const result = summary(await onBook("VAR.BOOK", LEVEL, { history }));
    expect(result).toMatchObject({ factors: 2, noHistory: 1 });
    expect(result.warning).toMatch(/Held still.*Acme Corp cds 5Y.*fit no quote: Acme Crop 5Y/);
    expect(records(await onBook("VAR.PNL", null, { history }))[0].note).toBe(result.warning);
    expect(records(await onBook("VAR.BREAKDOWN", LEVEL, { history })).at(-1).note).toBe(result.warning);
    expect((await factorsOf({ history })).at(-1).note).toMatch(/Did you mean Acme Corp cds 5Y/);
    expect(await refusal(history, "missing=refuse")).toMatch(/^#N\/A.*no changes for Acme Corp cds 5Y/);
  });

  it.each([null, 0, 0.02])("not one whose column is all %j", async (cell) => {
    const history = SHORT.map((row, i) => (i === 0 ? row : row.with(1, cell)));
    const result = summary(await onBook("VAR.BOOK", LEVEL, { history }));
    expect(result).toMatchObject({ scenarios: 10, noHistory: 1, warning: expect.stringContaining("EUR-ESTR zero 1Y") });
  });

  it("not a volatility that is written on the trade", async () => {
    const trades = tradesTable([
      { id: "SW", type: "swaption", underlying: "EUR-ESTR", start: null, expiry: "1Y", end: "2Y", Volatility: 0.007 },
    ]);
    expect(summary(await onBook("VAR.BOOK", LEVEL, { trades })).warning).toMatch(/the vol of trade SW/);
  });
});

describe("units", () => {
  it("are refused in percent, until an option or the heading says so", async () => {
    const percent = [1, 100, 100, 1e4];
    expect(await refusal(scaled(percent))).toMatch(/EUR-ESTR 1Y.*units=percent/);
    await expectPnlOf(SHORT, scaled(percent), "units=percent");
    await expectPnlOf(SHORT, scaled([1, 100, 1e4, 1], ["date", "EUR-ESTR 1Y (%)", "EUR-ESTR 5Y [bp]", HEADER[3]]));
  });

  it("are questioned where the figures alone look plausible", async () => {
    const column = (level) => SHORT.map((row, i) => (i === 0 ? row : row.with(1, level(i))));
    expect(await refusal(column((i) => 0.22 + 0.01 * (i % 3)))).toMatch(/against today's quote of 0.02.*in percent/);
    expect(await refusal(column((i) => (i % 2 ? 3e-4 : -2e-4)))).toMatch(/looks like daily changes/);
    expect(await refusal(SHORT, "units=percent")).toMatch(/looks like a decimal already/);
    expect(await refusal(edited([5, 3, 120]))).toMatch(/"Acme Corp 5Y": it goes from .* to 120 on .*change of units/);
    expect(await refusal(edited([5, 3, -0.01]))).toMatch(/cannot pass through zero/);
  });
});

describe("a scenario that makes no market", () => {
  const market = [...QUOTES, ["Acme Corp", "cds", "3Y", 0.011]];
  const history = SHORT.map((row, i) => [...row, i === 0 ? "Acme Corp 3Y" : i < 6 ? 0.01 : 0.04]);

  it("fails the whole with its date, unless the user has it dropped", async () => {
    expect(await refusal(history, null, { market })).toMatch(`The scenario of ${iso(SHORT[6][0])} makes no market`);
    const result = summary(await onBook("VAR.BOOK", `${LEVEL}; failed=drop`, { market, history }));
    expect(result).toMatchObject({ scenarios: 9, warning: expect.stringContaining("may be understated") });
    expect(records(await onBook("VAR.DROPPED", null, { market, history }))).toEqual([
      { date: SHORT[6][0], reason: expect.stringContaining("negative or unbounded hazard") },
    ]);
  });
});

it("keeps a shocked quote within its bounds, and says so", async () => {
  const history = edited([5, 3, 0.05]);
  expect((await factorsOf({ history }, "absolute=credit"))[2].note).toBe("Changes cut short at the quote's bounds: 1.");
});

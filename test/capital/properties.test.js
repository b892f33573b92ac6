import fc from "fast-check";
import { describe, it } from "vitest";
import { expectWithin } from "../support/keel";
import { figures, table } from "./tables";

const pick = (...values) => fc.constantFrom(...values);
const size = fc.integer({ min: 1, max: 1e6 });
const signed = fc.integer({ min: -1e6, max: 1e6 });
const years = pick(0.02, 0.5, 1, 3, 5, 12);
const merged = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));

const PARTY = pick(
  { counterparty: "A", sector: "2", rating: "A" },
  { counterparty: "B", sector: "1b", rating: "BB" },
  { counterparty: "C", sector: "5", rating: "NR" },
);

const POSITION = merged(
  pick(
    { class: "IR", hedgingSet: "EUR" },
    { class: "IR", hedgingSet: "EUR", optionType: "put", underlyingPrice: 0.03, strike: 0.02, expiry: 1 },
    { class: "IR", hedgingSet: "3M/6M", kind: "basis" },
    { class: "FX", hedgingSet: "EURUSD" },
    { class: "FX", hedgingSet: "USDEUR" },
    { class: "CREDIT", entity: "A", subclass: "BB" },
    { class: "CREDIT", entity: "Main", subclass: "IG", attachment: 0.03, detachment: 0.07 },
    { class: "EQUITY", entity: "A", subclass: "SINGLE" },
    { class: "EQUITY", entity: "A", subclass: "SINGLE", kind: "volatility" },
    { class: "COMMODITY", entity: "Power", subclass: "ELECTRICITY" },
    { class: "COMMODITY", entity: "Gas", subclass: "OIL_GAS" },
  ),
  fc.record({ notional: size, value: signed.map((value) => value / 100), direction: pick(1, -1), end: years }),
);

const SENSITIVITY = merged(
  fc.oneof(
    fc.record({ class: pick("IR"), bucket: pick("EUR", "USD"), factor: pick("1Y", "10Y", "INFLATION") }),
    fc.record({ class: pick("FX"), measure: pick("delta", "vega"), bucket: pick("USD", "JPY") }),
    fc.record({ class: pick("RCS", "EQ", "COM"), measure: pick("delta", "vega"), bucket: pick(1, 9, 11) }),
    merged(
      fc.record({ class: pick("CCS"), factor: pick("6M", "5Y") }),
      pick(
        { name: "A", bucket: 2, quality: "IG", group: "G" },
        { name: "B", bucket: 2, quality: "HY", group: "G" },
        { name: "C", bucket: 8, quality: "IG" },
      ),
    ),
  ),
  fc.record({ cva: signed, hedge: signed }),
);

const EXPOSURE = merged(PARTY, fc.record({ ead: size, maturity: years }));
const hedgeOf = (...relations) =>
  merged(PARTY, fc.record({ relation: pick(...relations), notional: size, maturity: years }));
const ALL_PARTIES = table(
  ["A", "B", "C"].map((counterparty) => ({ counterparty, sector: "3", rating: "BBB", ead: 1e6, maturity: 4 })),
);
const HISTORY = [
  ["date", "A", "B", "C"],
  ...Array.from({ length: 101 }, (_, i) => [45000 + i, ...[1, 2, 3].map((k) => 0.01 + 0.001 * Math.sin(k * i * i))]),
];

const margined = (scale) => `margined=TRUE; collateral=${300 * scale}; threshold=${100 * scale}; nica=${50 * scale}`;
const alone = (rows) => [rows];
const hedging = (rows, scale) => [
  ALL_PARTIES.map((row) => row.map((cell) => (cell === 1e6 ? cell * scale : cell))),
  rows,
];

/** The function, its figure, a row, the columns that are amounts, and its arguments. */
const CASES = [
  ["CAPITAL.SACCR", "ead", POSITION, ["notional", "value"], alone],
  ["CAPITAL.SACCR", "eadMargined", POSITION, ["notional", "value"], (rows, scale) => [rows, margined(scale)]],
  ["CAPITAL.CEM", "ead", POSITION, ["notional", "value"], alone],
  ["CAPITAL.IM", "initialMargin", POSITION, ["notional", "value"], alone],
  ["CAPITAL.SACVA", "capital", SENSITIVITY, ["cva", "hedge"], (rows) => [rows, "EUR"]],
  ["CAPITAL.BACVA", "capital", EXPOSURE, ["ead"], alone],
  ["CAPITAL.BACVA", "capitalFull", hedgeOf("direct", "related", "sectorRegion", "index"), ["notional"], hedging],
  ["CAPITAL.CRRSTANDARD", "capital", EXPOSURE, ["ead"], alone],
  ["CAPITAL.CRRSTANDARD", "rwa", hedgeOf("direct", "index"), ["notional"], hedging],
  [
    "CAPITAL.CRRADVANCED",
    "capital",
    merged(PARTY, fc.record({ time: years, discountedEe: size })),
    ["discountedEe"],
    (rows) => [rows, HISTORY, null, "window=100"],
  ],
  [
    "SOLVENCY.DEFAULT",
    "scr",
    merged(PARTY, fc.record({ value: signed, riskMitigation: size, collateral: size })),
    ["value", "riskMitigation", "collateral"],
    alone,
  ],
  [
    "SOLVENCY.MARKET",
    "scr",
    fc.record({ risk: pick("rateUp", "rateDown", "equity", "spread", "currency"), loss: signed }),
    ["loss"],
    alone,
  ],
];

describe.each(CASES)("%s's %s", (id, key, row, amounts, argumentsOf) => {
  const figure = async (rows, scale = 1) => (await figures(id, ...argumentsOf(table(rows), scale)))[key];
  const times = (factor) => (each) => ({
    ...each,
    ...Object.fromEntries(amounts.map((name) => [name, factor * each[name]])),
  });
  /** `change` gives the figure of the changed rows, scaled back. */
  const holds = (change) =>
    fc.assert(
      fc.asyncProperty(
        fc.array(row, { minLength: 1, maxLength: 12 }),
        fc.integer({ min: 1, max: 99 }),
        async (rows, number) => {
          const before = await figure(rows);
          expectWithin(await change(rows, number), before, 1e-10 * before + 1e-7);
        },
      ),
      { seed: 6, numRuns: 15 },
    );

  it("does not depend on the order of the rows", () =>
    holds((rows, number) =>
      figure(
        rows
          .map((each, i) => [Math.sin(number * (i + 1)), each])
          .sort(([a], [b]) => a - b)
          .map(([, each]) => each),
      ),
    ));

  it("scales with all the amounts", () =>
    holds(async (rows, number) => (await figure(rows.map(times(number / 7)), number / 7)) / (number / 7)));

  it("is the same when a row is split in two", () =>
    holds((rows, number) =>
      figure([times(number / 100)(rows[0]), ...rows.slice(1), times(1 - number / 100)(rows[0])]),
    ));
});

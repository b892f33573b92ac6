import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { findFunction } from "../../src/functions/catalogue";

const settle = (outcome, next) => (outcome instanceof Promise ? outcome.then(next) : next(outcome));

/** Calls a worksheet function as a host does. An error throws, and a result of one cell is unwrapped. */
export function keel(id, ...args) {
  return settle(findFunction(id).call(args), (outcome) => {
    if (outcome.error) throw new Error(`${id} gave ${outcome.error} ${outcome.message}`);
    return outcome.length === 1 && outcome[0].length === 1 ? outcome[0][0] : outcome;
  });
}

/** The error of a call that must fail, as "#VALUE! message". */
export function failure(id, ...args) {
  return settle(findFunction(id).call(args), (outcome) => {
    if (!outcome.error) throw new Error(`${id} should have failed, but gave ${JSON.stringify(outcome).slice(0, 200)}`);
    return `${outcome.error} ${outcome.message}`;
  });
}

export function records([header, ...rows]) {
  return rows.map((row) => Object.fromEntries(header.map((name, j) => [name, row[j]])));
}

export const summary = Object.fromEntries;
export const column = (values) => values.map((value) => [value]);
export const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** Excel's serial number of an ISO date, and back, by the platform's own calendar. */
export const day = (text) => Date.parse(text) / 86_400_000 + 25_569;
export const iso = (serial) => new Date((serial - 25_569) * 86_400_000).toISOString().slice(0, 10);

export function expectWithin(actual, expected, tolerance, label = "") {
  expect(Math.abs(actual - expected), `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function fixture(name) {
  const folder = process.env.KEEL_FIXTURES ?? join(import.meta.dirname, "../fixtures");
  return JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));
}

export const quotesTable = (rows) => [["instrument", "tenor", "quote"], ...rows];
export const marketTable = (rows) => [["name", "instrument", "tenor", "quote"], ...rows];

/** The curve table, and the market rows, of a fixture's curve. */
export function curveOf({ asOf, index, quotes, discount }) {
  return keel("CURVE.BOOTSTRAP", asOf, index, quotesTable(quotes), discount && curveOf(discount));
}

export function marketRowsOf({ index, quotes, discount }) {
  return [...quotes.map((row) => [index, ...row]), ...(discount ? marketRowsOf(discount) : [])];
}

const TRADE_DEFAULTS = {
  type: "swap",
  counterparty: "Acme",
  underlying: "EUR-EURIBOR-6M",
  side: "payer",
  notional: 1e7,
  strike: 0.03,
  start: "spot",
  end: "10Y",
};

/** A trades table from objects, each of which gives only what differs from a 10-year payer swap. */
export function tradesTable(trades) {
  const rows = trades.map((trade, i) => ({ id: `T${i + 1}`, ...TRADE_DEFAULTS, ...trade }));
  const header = [...new Set(rows.flatMap(Object.keys))];
  return [header, ...rows.map((row) => header.map((name) => row[name] ?? null))];
}

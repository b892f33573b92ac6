// Illustrative books, and helpers to simulate them through the worksheet functions.
import { expect } from "vitest";
import { keel, marketTable, records, tradesTable } from "./keel";

export const AS_OF = "2026-03-17";

export const flatCurve = (index, rate) => [index, "zero", null, rate];
export const hullWhite = (currency, meanReversion, sigma) => [
  [currency, "meanReversion", null, meanReversion],
  [currency, "sigma", null, sigma],
];

export const EUR_RATES = [
  ...[["1Y", 0.02], ["5Y", 0.024], ["30Y", 0.029]].map((row) => ["EUR-ESTR", "ois", ...row]),
  ...[["1Y", 0.022], ["5Y", 0.027], ["30Y", 0.031]].map((row) => ["EUR-EURIBOR-6M", "swap", ...row]),
  ...[["1Y", 0.021], ["10Y", 0.028]].map((row) => ["EUR-EURIBOR-3M", "swap", ...row]),
]; // prettier-ignore

export const EUR_MARKET = [...EUR_RATES, ...hullWhite("EUR", 0.03, 0.01), ["Acme", "hazard", null, 0.02]];

/** Calls a book function on trades given as objects and market rows without their header. */
export function book(id, trades, market = EUR_MARKET, options = null, agreements = null) {
  return keel(id, AS_OF, tradesTable(trades), marketTable(market), agreements, options);
}

export const report = async (...args) => records(await book("XVA.REPORT", ...args));
export const profile = async (...args) => records(await book("XVA.PROFILE", ...args));

export function expectWithinErrors(actual, expected, error, count = 3, label = "") {
  expect(error, `${label} standard error`).toBeGreaterThan(0);
  expect(Math.abs(actual - expected) / error, `${label} ${actual} ± ${error} against ${expected}`).toBeLessThan(count);
}

// An illustrative market and its parties.
import { AS_OF, EUR_MARKET, flatCurve, hullWhite } from "../support/books";
import { day, marketTable } from "../support/keel";
import { table } from "./tables";

export const yearsTo = (date) => (day(date) - day(AS_OF)) / 365;
export const DOLLARS = [
  flatCurve("USD-SOFR", 0.04),
  ...hullWhite("USD", 0.03, 0.008),
  ["EURUSD", "spot", null, 1.25],
  ["EURUSD", "vol", "1Y", 0.08],
];
export const ROWS = [
  ...EUR_MARKET,
  ...DOLLARS,
  ["Beta", "cds", "5Y", 0.02],
  ["Beta", "rating", null, "BB+"],
  ["Main", "cds", "5Y", 0.006],
  ["Acme Sub", "cds", "5Y", 0.01],
];
export const MARKET = marketTable(ROWS);
export const PARTIES = table([
  { name: "Acme", sector: 3, rating: "A", group: "Acme group" },
  { name: "Acme Sub", sector: 3, rating: "BB", group: "Acme group", proxyFor: "Acme" },
  { name: "Beta", sector: 2, rating: "BB" },
  { name: "Main", sector: "index", quality: "IG", riskWeight: 0.03 },
]);
export const cds = (underlying, more) => ({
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
export const fx = (type, more) => ({
  type,
  underlying: "EURUSD",
  side: "buy",
  notional: 1e6,
  strike: 1.3,
  start: null,
  end: "2027-03-17",
  ...more,
});
export const SWAP = { start: "2026-03-19", end: "2031-03-19" };

// An illustrative market in three currencies, and one trade of every kind that can be simulated.
import { flatCurve, hullWhite } from "./books";

export const correlation = (names, value) => [names, "correlation", null, value];

// prettier-ignore
export const CURVES = [
  ["EUR-ESTR", "ois", "1Y", 0.02], ["EUR-ESTR", "ois", "10Y", 0.026],
  ["EUR-EURIBOR-6M", "swap", "1Y", 0.022], ["EUR-EURIBOR-6M", "swap", "10Y", 0.029],
  flatCurve("EUR-EURIBOR-3M", 0.024),
  ["USD-SOFR", "ois", "1Y", 0.04], ["USD-SOFR", "ois", "10Y", 0.036],
  flatCurve("GBP-SONIA", 0.038),
  ["EURUSD", "spot", null, 1.15], ["GBPUSD", "spot", null, 1.33],
];

// prettier-ignore
export const WORLD = [
  ...CURVES,
  ["EUR", "swaption", "1Yx4Y", 0.007], ["EUR", "swaption", "3Yx2Y", 0.008], ["EUR", "cap", "5Y", 0.0075],
  ["EUR", "meanReversion", null, 0.03],
  ...hullWhite("USD", 0.05, 0.012),
  ...hullWhite("GBP", 0.02, 0.009),
  ["EURUSD", "vol", "1Y", 0.09], ["EURUSD", "vol", "5Y", 0.11], ["GBPUSD", "vol", null, 0.1],
  correlation("EUR~USD", 0.5), correlation("EUR~EURUSD", 0.3), correlation("USD~EURUSD", -0.25),
  correlation("GBP~GBPUSD", 0.2), correlation("EURUSD~GBPUSD", 0.5),
  ["Acme", "hazard", null, 0.02], ["Us", "hazard", null, 0.01],
];

const fx = { underlying: "EURUSD", side: "buy", strike: 1.2, end: "3Y" };
const swaption = { type: "swaption", expiry: "2Y", end: "3Y", strike: 0.027 };

export const PRODUCTS = {
  swap: { end: "5Y", strike: 0.025 },
  "dollar swap": { underlying: "USD-SOFR", side: "receiver", strike: 0.038, end: "4Y" },
  "amortising swap": { end: "4Y", strike: 0.024, amortisation: "linear" },
  "basis swap": { type: "basis", otherIndex: "EUR-EURIBOR-3M", strike: null, end: "3Y" },
  bond: { type: "bond", side: "buy", end: "3Y" },
  "floating note": { type: "frn", side: "buy", strike: null, end: "2Y" },
  cap: { type: "cap", side: "buy", strike: 0.025, start: "6M", end: "3Y" },
  floor: { type: "floor", side: "sell", strike: 0.022, start: "6M", end: "2Y" },
  "cash swaption": { ...swaption, settlement: "cash" },
  "physical swaption": { ...swaption, side: "receiver", settlement: "physical" },
  "FX forward": { ...fx, type: "fxforward" },
  "cross forward": { ...fx, type: "fxforward", underlying: "EURGBP", side: "sell", strike: 0.89, end: "2Y" },
  "FX option": { ...fx, type: "fxoption", optionType: "call" },
  "cross-currency swap": { ...fx, type: "xccy", strike: 1.15, baseRate: "EUR-EURIBOR-6M", quoteRate: 0.038 },
};

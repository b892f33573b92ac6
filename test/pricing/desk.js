// An illustrative market with every kind of quote, and a book with every type of trade.
import { day } from "../support/keel";

export const AS_OF = day("2026-03-17");

const strip = (name, instrument, quotes) =>
  Object.entries(quotes).map(([tenor, quote]) => [name, instrument, tenor, quote]);

export const MARKET = [
  // Curves come before those they rest on, since the order of rows must not matter.
  ...strip("EURUSD", "points", { "3M": 52, "1Y": 190 }),
  ...strip("EURUSD", "basis", { "2Y": -0.0008, "5Y": -0.0012, "10Y": -0.0015 }),
  ...strip("USDJPY", "points", { "6M": -220, "1Y": -430 }),
  ...strip("USDJPY", "basis", { "5Y": -0.004 }),
  ...strip("EURMAD", "points", { "6M": 400, "2Y": 1900 }),
  ...strip("EUR-EURIBOR-3M", "future", { M26: 97.85, U26: 97.8, Z26: 97.72 }),
  ["EUR-EURIBOR-3M", "convexity", null, 0.008],
  ...strip("EUR-EURIBOR-3M", "basis", { "2Y": 0.0006, "5Y": 0.0007, "10Y": 0.0005 }),
  ...strip("EUR-EURIBOR-6M", "deposit", { "6M": 0.0222 }),
  ...strip("EUR-EURIBOR-6M", "fra", { "6x12": 0.023 }),
  ...strip("EUR-EURIBOR-6M", "swap", { "2Y": 0.0236, "5Y": 0.026, "10Y": 0.0285, "20Y": 0.03 }),
  ...strip("EUR-ESTR", "ois", { "6M": 0.02, "2Y": 0.021, "5Y": 0.0235, "10Y": 0.0262, "20Y": 0.028 }),
  ...strip("USD-SOFR", "ois", { "6M": 0.037, "2Y": 0.035, "5Y": 0.036, "10Y": 0.038 }),
  ...strip("JPY-TONA", "ois", { "1Y": 0.009, "5Y": 0.013 }),
  ...strip("MAD-MONIA", "ois", { "1Y": 0.023, "5Y": 0.028 }),
  ...strip("USD-GOVT", "par", { "3M": 0.037, "2Y": 0.036, "10Y": 0.042 }),
  ...strip("MAD-GOVT", "yield", { "13W": 0.022, "2Y": 0.025, "5Y": 0.028 }),
  ["EURUSD", "spot", null, 1.15],
  ["USDJPY", "spot", null, 152],
  ["EURMAD", "spot", null, 10.8],
  ...strip("EURUSD", "vol", { "6M": 0.07, "1Y": 0.075, "1Yx25RR": -0.006, "1Yx25BF": 0.002 }),
  ["EURMAD", "basket", "EURUSD", 0.4],
  ...strip("EUR", "swaption", { "1Yx5Y": 0.007, "1Yx10Y": 0.0072, "5Yx5Y": 0.0078, "5Yx10Y": 0.0075 }),
  ...strip("EUR", "cap", { "2Y": 0.005, "5Y": 0.0065 }),
  ...strip("Acme", "cds", { "1Y": 0.006, "5Y": 0.012 }),
  ["Acme", "recovery", null, 0.35],
  ...strip("Birch", "spread", { "2Y": 0.01, "5Y": 0.015 }),
  ["Cedar", "rating", null, "BB"],
  ["BB", "pd", null, 0.012],
];

const FX = { underlying: "EURUSD", side: "buy", strike: 1.17 };

export const TRADES = {
  swap: {},
  amortising: { amortisation: "linear", side: "receiver", underlying: "USD-SOFR" },
  fra: { type: "fra", side: "buy", start: "6M", end: "6M" },
  basis: { type: "basis", underlying: "EUR-EURIBOR-3M", otherIndex: "EUR-EURIBOR-6M", strike: 0.001, end: "18M" },
  swaption: { type: "swaption", expiry: "5Y", end: "5Y" },
  cap: { type: "cap", side: "buy", end: "5Y" },
  floor: { type: "floor", side: "sell", strike: 0.02, end: "5Y" },
  bond: { type: "bond", underlying: "USD-GOVT", side: "buy", strike: 0.04, start: "2024-02-15", end: "2034-02-15" },
  frn: { type: "frn", side: "buy", strike: null, spread: 0.005, zSpread: 0.007, end: "5Y" },
  forward: { ...FX, type: "fxforward", end: "1Y" },
  yen: { ...FX, type: "fxforward", underlying: "EURJPY", strike: 170, end: "1Y" },
  option: { ...FX, type: "fxoption", optionType: "put", end: "9M" },
  pegged: { ...FX, type: "fxoption", optionType: "call", underlying: "EURMAD", strike: 11, end: "1Y" },
  xccy: { ...FX, type: "xccy", baseRate: "EUR-ESTR", quoteRate: 0.036, end: "5Y" },
  cds: { type: "cds", underlying: "Acme", side: "buyer", strike: 0.01, end: "5Y", currency: "EUR" },
};

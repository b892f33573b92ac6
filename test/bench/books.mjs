// Illustrative books, the same on every run.
export const AS_OF = 46098;
export const MODEL = { meanReversion: 0.03, sigma: 0.01, hazard: 0.02, recovery: 0.4 };

export const SWAP_QUOTES = [1, 2, 3, 4, 5, 7, 10, 12, 15, 20, 25, 30].map((years) => [
  "swap",
  `${years}Y`,
  0.031 - 0.01 * Math.exp(-years / 6),
]);

export const MARKET = [
  ["name", "instrument", "tenor", "quote"],
  ...SWAP_QUOTES.map((row) => ["EUR-EURIBOR-6M", ...row]),
  ["EUR", "meanReversion", null, MODEL.meanReversion],
  ["EUR", "sigma", null, MODEL.sigma],
  ["Acme", "hazard", null, MODEL.hazard],
];

/** Whole numbers below a limit, from Park and Miller's generator. */
export function dice(state = 1) {
  return (limit) => (state = (state * 48271) % 2147483647) % limit;
}

/** Swaps that start on any day of the coming year. The first runs to the 120th quarter, and none beyond it. */
export function swaps(count) {
  const roll = dice();
  return [
    ["id", "type", "counterparty", "underlying", "side", "notional", "strike", "start", "end"],
    ...Array.from({ length: count }, (_, i) => [
      `S${i}`,
      "swap",
      "Acme",
      "EUR-EURIBOR-6M",
      roll(2) ? "payer" : "receiver",
      1e6 * (1 + roll(50)),
      (200 + roll(200)) / 1e4,
      AS_OF + (i === 0 ? 330 : 3 + roll(320)),
      `${i === 0 ? 29 : 1 + roll(29)}Y`,
    ]),
  ];
}

/** Swaps in euros, dollars and pounds, and FX forwards, options and cross-currency swaps, on the sample market. */
export function mixedTrades(count, names) {
  const roll = dice();
  const swap = (index, rate) => ["swap", index, roll(2) ? "payer" : "receiver", rate, `${1 + roll(20)}Y`];
  const fx = (type, pair, spot, years) => [type, pair, roll(2) ? "buy" : "sell", spot, `${1 + roll(years)}Y`];
  const kinds = [
    ...Array(3).fill(() => swap("EUR-EURIBOR-6M", 0.028)),
    ...Array(2).fill(() => swap("USD-SOFR", 0.036)),
    () => swap("GBP-SONIA", 0.04),
    () => fx("fxforward", "EURUSD", 1.18, 3),
    () => fx("fxforward", "EURGBP", 0.88, 3),
    () => [...fx("fxoption", "EURUSD", 1.2, 2), "call"],
    () => [...fx("xccy", "EURUSD", 1.15, 10), null, 0.025, "USD-SOFR"],
  ];
  const header = ["id", "counterparty", "notional", "start", "type", "underlying", "side", "strike", "end"];
  const columns = [...header, "optionType", "baseRate", "quoteRate"];
  const rows = Array.from({ length: count }, (_, i) => {
    const row = [`T${i}`, names[i % names.length], 1e6 * (1 + roll(50)), AS_OF + 7 + roll(180), ...kinds[roll(10)]()];
    return columns.map((_, j) => row[j] ?? null);
  });
  return [columns, ...rows];
}

// Illustrative books, the same on every run.
import { dice } from "../support/bankBook.mjs";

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

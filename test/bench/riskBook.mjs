// An illustrative book of swaps and CDS, its market and a history of that, the same on every run.
import { dice } from "../support/bankBook.mjs";
import { AS_OF, SWAP_QUOTES, swaps } from "./books.mjs";

const NAMES = Array.from({ length: 25 }, (_, i) => `Name ${String.fromCharCode(65 + i)}`);

export const QUOTES = [
  ...SWAP_QUOTES.map(([, tenor, rate]) => ["EUR-ESTR", "ois", tenor, rate - 0.002]),
  ...SWAP_QUOTES.map((row) => ["EUR-EURIBOR-6M", ...row]),
  ...NAMES.flatMap((name, i) =>
    [1, 3, 5, 7, 10].map((years) => [name, "cds", `${years}Y`, (0.004 + 0.001 * i) * (1 + years / 10)]),
  ),
];

/** Half are swaps of 1 to 29 years, without the end-of-month rule as the peer's are. Half are CDS of up to 10 years. */
export function swapsAndCds(count) {
  const roll = dice(7);
  const [header, ...rows] = swaps(count / 2);
  const maturity = (quarter) => Date.UTC(2026, 5 + 3 * quarter, 20) / 86_400_000 + 25_569;
  const credit = Array.from({ length: count / 2 }, (_, i) => [
    ...[`C${i}`, "cds", "Acme", NAMES[roll(NAMES.length)], roll(2) ? "buyer" : "seller"],
    ...[1e6 * (1 + roll(20)), roll(2) ? 0.01 : 0.05, null, maturity(roll(39)), null],
  ]);
  return [[...header, "endOfMonth"], ...rows.map((row) => [...row, false]), ...credit];
}

/** Each quote wanders about today's: rates by basis points and spreads by percents, with their curve and on their own. */
export function history(changes, seed = 1) {
  const roll = dice(seed);
  const wobble = () => roll(2001) / 1000 - 1;
  const rows = Array.from({ length: changes + 1 }, (_, day) => {
    const [rates, credit] = [wobble(), wobble()];
    const level = ([, instrument, , quote]) =>
      instrument === "cds" ? quote * (1 + 0.03 * credit + 0.01 * wobble()) : quote + 5e-4 * rates + 1e-4 * wobble();
    return [AS_OF - changes + day, ...QUOTES.map(level)];
  });
  return [["date", ...QUOTES.map(([name, , tenor]) => `${name} ${tenor}`)], ...rows];
}

/** Today's quotes after each of the first changes of a history. */
export function shockedQuotes([, ...rows], count) {
  return rows
    .slice(1, count + 1)
    .map((after, day) =>
      QUOTES.map(([, instrument, , quote], j) =>
        instrument === "cds" ? (quote * after[j + 1]) / rows[day][j + 1] : quote + after[j + 1] - rows[day][j + 1],
      ),
    );
}

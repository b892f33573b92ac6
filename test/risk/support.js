// A small illustrative book, histories of its market, and the loop of BOOK.VALUE that VAR.BOOK must equal.
import { NormalStream } from "../../src/math/random";
import { day, keel, marketTable, records, total, tradesTable } from "../support/keel";

export const AS_OF = "2026-03-17";

export const QUOTES = [
  ["EUR-ESTR", "zero", "1Y", 0.02],
  ["EUR-ESTR", "zero", "5Y", 0.025],
  ["Acme Corp", "cds", "5Y", 0.012],
];

export const TRADES = tradesTable([
  { underlying: "EUR-ESTR", end: "4Y", strike: 0.024, desk: "Rates" },
  { underlying: "EUR-ESTR", end: "2Y", strike: 0.021, side: "receiver", desk: "rates" },
  { type: "cds", underlying: "Acme Corp", side: "seller", strike: 0.01, start: null, end: "5Y", desk: "Credit" },
  { type: "cds", underlying: "Acme Corp", side: "buyer", strike: 0.01, start: null, end: "2Y", desk: null },
]);

const RELATIVE = ["cds", "spot", "share", "shareVol", "swaption", "vol", "hddDeviation", "discount"];
export const isRelative = ([, instrument, tenor]) => RELATIVE.includes(instrument) && !/RR|BF/.test(tenor);

/** A random walk from each quote, headed `name tenor`, on consecutive days up to the valuation date. */
export function historyOf(quotes, changes, heading = ([name, , tenor]) => `${name} ${tenor ?? ""}`.trim()) {
  const stream = new NormalStream(5);
  let levels = quotes.map((row) => row[3]);
  const rows = Array.from({ length: changes + 1 }, (_, i) => {
    const shocks = stream.fill(new Float64Array(quotes.length));
    const size = (j) => Math.min(0.015 * Math.abs(quotes[j][3]), quotes[j][1] === "future" ? 0.02 : Infinity);
    levels = levels.map((level, j) => level + (quotes[j][1] === "discount" ? 0.02 : 1) * size(j) * shocks[j]);
    return [day(AS_OF) - changes + i, ...levels];
  });
  return [["date", ...quotes.map(heading)], ...rows];
}

export const HISTORY = historyOf(QUOTES, 40);

/** Calls a function of a book's VaR on the small book, unless told otherwise. */
export function onBook(id, options, { trades = TRADES, market = QUOTES, history = HISTORY, call = keel } = {}) {
  return call(id, AS_OF, trades, marketTable(market), history, options);
}

export const pnlOf = async (...args) => records(await onBook("VAR.PNL", ...args)).map(({ pnl }) => pnl);

/** The P&L by editing the market's cells. `moved` are the rows that the history's columns stand for, in their order. */
export async function loopPnl({
  trades = TRADES,
  market = QUOTES,
  moved = market,
  history = HISTORY,
  options,
  relative = isRelative,
}) {
  const value = async (rows) =>
    total(records(await keel("BOOK.VALUE", AS_OF, trades, marketTable(rows), options)).map((row) => row.reportingMtm));
  const base = await value(market);
  const pnl = [];
  for (let t = 2; t < history.length; t++) {
    const shocked = market.map((row) => {
      const j = moved.indexOf(row) + 1;
      const [before, after] = [history[t - 1][j], history[t][j]];
      return j === 0 ? row : row.with(3, relative(row) ? (row[3] * after) / before : row[3] + after - before);
    });
    pnl.push((await value(shocked)) - base);
  }
  return pnl;
}

export const largestGap = (a, b) => (a.length === b.length ? Math.max(...a.map((x, i) => Math.abs(x - b[i]))) : NaN);

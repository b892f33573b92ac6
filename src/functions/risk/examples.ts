import { illustrativeHistory } from "../../sample/sampleHistory";
import { makeDay } from "../../time/day";
import { BOOK, MARKET, TRADES } from "../book/examples";
import { call, input, type Call } from "../example";
import { AS_OF } from "../pricing/exampleInputs";

const TODAY = makeDay(2026, 3, 17);
const DAYS = 120;

const curvesAndSpot = MARKET.rows.filter(([, instrument]) => !["swaption", "vol", "cds"].includes(String(instrument)));
export const MARKET_HISTORY = input("Market history (illustrative)", illustrativeHistory(curvesAndSpot, TODAY, 20));

const SHARES = [[], ["Alder", "share", "", 48.2], ["Birch", "share", "", 131.5], ["Cedar", "share", "", 22.75]]; // prettier-ignore
const prices = illustrativeHistory(SHARES, TODAY, DAYS);
export const SHARE_PRICES = input("Share prices (illustrative)", prices);

/** The gains of 20,000 shares of the first. */
const gains = prices
  .slice(2)
  .map(([date, price], i) => [date, Math.round(2e4 * (Number(price) - Number(prices[i + 1][1])))]);
export const DATED_PNL = input("Dated P&L (illustrative)", [["date", "pnl"], ...gains]);
export const PNL = input("Daily P&L (illustrative)", [["pnl"], ...gains.map(([, gain]) => [gain])]);

export const EXPOSURES = input("Share exposures", [
  ["name", "exposure"],
  ["Alder", 1e6],
  ["Birch", 2.5e6],
  ["Cedar", -8e5],
]);

export const BID_ASK = input("Positions and bid-ask spreads", [
  ["name", "value", "spread"],
  ["Alder", 1e6, 0.001],
  ["Birch", 2.5e6, 0.004],
  ["Cedar", -8e5, 0.012],
]);

const STANDALONE = input("Standalone VaRs", [["var"], [420_000], [265_000], [90_000]]);

/** The first four arguments of every function of a book's VaR. */
export const VAR_BOOK = [...BOOK, MARKET_HISTORY] as const;
/** Twenty scenarios reach no further. At 99% it takes a hundred. */
const LEVEL = "confidence=0.95";
const ONE_SWAP = input("One swap", [TRADES.rows[0], TRADES.rows[2]]);
const COVARIANCE = call("VAR.COVARIANCE", SHARE_PRICES, "decay=0.94");

export const EXAMPLES: readonly Call[] = [
  call("VAR.HISTORICAL", PNL, 0.99),
  call("VAR.ES", PNL, 0.975),
  call("VAR.PRICES", SHARE_PRICES, "Birch", 2.5e6, 0.99),
  call("VAR.BOOK", ...VAR_BOOK, LEVEL),
  call("VAR.PNL", ...VAR_BOOK),
  call("VAR.BREAKDOWN", ...VAR_BOOK, `${LEVEL}; by=counterparty`),
  call("VAR.WORST", ...VAR_BOOK, "count=5"),
  call("VAR.FACTORS", ...VAR_BOOK),
  call("VAR.DROPPED", ...VAR_BOOK, "maxGap=1"),
  call("VAR.MONTECARLO", AS_OF, ONE_SWAP, MARKET, MARKET_HISTORY, `${LEVEL}; distribution=student; paths=100`),
  call("VAR.STRESSED", ...VAR_BOOK, "confidence=0.9; window=10"),
  COVARIANCE,
  call("VAR.PARAMETRIC", EXPOSURES, COVARIANCE, 0.99),
  call("VAR.COMPONENTS", EXPOSURES, COVARIANCE, 0.99),
  call("VAR.VARIANCE", DATED_PNL, 0.99, "distribution=student; degrees=5"),
  call("VAR.EWMA", DATED_PNL, 0.99),
  call("VAR.ROLLING", DATED_PNL, 0.95, "window=60"),
  call("VAR.BACKTEST", DATED_PNL, 0.95, "window=60"),
  call("VAR.TRAFFICLIGHT", 5, 250, 0.99),
  call("VAR.BENEFIT", STANDALONE, 540_000),
  call("VAR.LIQUIDITY", 110_000, BID_ASK),
  call("VAR.CAPITAL", 1.7e6, 3.2e6, "exceptions=5"),
];

import { AS_OF } from "./books.mjs";
import { history, QUOTES, shockedQuotes, swapsAndCds } from "./riskBook.mjs";
import { keelProcess, python, records, report, secondsInTurn } from "./tools.mjs";

const [TRADES, SCENARIOS, SAMPLED] = [1000, 500, 15];
const MARKET = [["name", "instrument", "tenor", "quote"], ...QUOTES];

export async function risk(keel) {
  const trades = swapsAndCds(TRADES);
  console.log(
    `VaR of 500 swaps and 500 CDS in 500 scenarios, with 27 curves of ${QUOTES.length} quotes rebuilt in each`,
  );
  const scenarios = shockedQuotes(history(SCENARIOS), SAMPLED);
  const peer = python("risk.py", { asOf: AS_OF, market: QUOTES, trades: records(trades), scenarios });
  const peerSeconds = peer.setupSeconds + SCENARIOS * peer.scenarioSeconds;

  // Each round has a history of its own, so that nothing comes from a cache.
  const rounds = 3;
  const timed = (count, options) => {
    const histories = Array.from({ length: rounds + 2 }, (_, round) => history(count, round + 2));
    return (round) => keel("VAR.BOOK", AS_OF, trades, MARKET, histories[round], options);
  };
  const [alone, shared, longer] = await secondsInTurn(
    [timed(SCENARIOS, "workers=1"), timed(SCENARIOS), timed(4 * SCENARIOS, "workers=1")],
    rounds,
  );
  const args = [AS_OF, trades, MARKET, history(SCENARIOS)];
  const cold = keelProcess({ fn: "VAR.PNL", args });
  const pnl = records(cold.values[0]).map((row) => row.pnl);
  const largest = Math.max(...peer.pnl.map(Math.abs));
  const gap = Math.max(...peer.pnl.map((theirs, i) => Math.abs(pnl[i] - theirs)));

  report(`QuantLib from Python, scaled from ${SAMPLED} scenarios`, peerSeconds, "s");
  report("Keel, VAR.BOOK on one worker, warm, from cells to cells", alone, "s");
  report("QuantLib over Keel on one worker", peerSeconds / alone, "x", { atLeast: 20 });
  report("QuantLib over Keel on all workers", peerSeconds / shared, "x", { atLeast: 20 });
  report("QuantLib over a whole `keel call` process, cold", peerSeconds / cold.seconds, "x");
  report("Peak memory of that process", cold.megabytes, "MB");
  report("Time of 2,000 scenarios over that of 500", longer / alone, "x", { atMost: 4.4 });
  report("Largest difference in a scenario's P&L, of the largest P&L", (1e6 * gap) / largest, "ppm", { atMost: 1 });
}

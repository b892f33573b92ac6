import { AS_OF, SWAP_QUOTES, swaps } from "./books.mjs";
import { keelProcess, median, python, records, report, secondsInTurn } from "./tools.mjs";

const OVERNIGHT_QUOTES = SWAP_QUOTES.map(([, tenor, rate]) => ["ois", tenor, rate - 0.002]);
const HEADER = ["instrument", "tenor", "quote"];

/** Each round moves the quotes by a hair, so that nothing comes from a cache. */
const moved = (quotes, round) => quotes.map(([instrument, tenor, rate]) => [instrument, tenor, rate + round * 1e-9]);

function market(round) {
  return [
    ["name", ...HEADER],
    ...moved(OVERNIGHT_QUOTES, round).map((row) => ["EUR-ESTR", ...row]),
    ...moved(SWAP_QUOTES, round).map((row) => ["EUR-EURIBOR-6M", ...row]),
  ];
}

async function bootstrapBoth(keel, round) {
  const estr = await keel("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", [HEADER, ...moved(OVERNIGHT_QUOTES, round)]);
  await keel("CURVE.BOOTSTRAP", AS_OF, "EUR-EURIBOR-6M", [HEADER, ...moved(SWAP_QUOTES, round)], estr);
}

/** The peer's schedules have no end-of-month rule, so neither have these. */
const book = (count) => swaps(count).map((row, i) => [...row, i === 0 ? "endOfMonth" : false]);

/** The median times of the two books. Ten runs of the small one take turns with one of the large, so both last as long. */
async function bookSeconds(keel, small, large) {
  let round = 0;
  const seconds = async (trades, runs) => {
    const start = performance.now();
    for (let run = 0; run < runs; run++) await keel("BOOK.VALUE", AS_OF, trades, market(++round));
    return (performance.now() - start) / 1000 / runs;
  };
  const times = [];
  for (let turn = 0; turn < 3; turn++) times.push([await seconds(small, 10), await seconds(large, 1)]);
  return [0, 1].map((i) => median(times.map((pair) => pair[i])));
}

export async function valuation(keel) {
  const [small, large] = [book(10_000), book(100_000)];
  console.log(`Two curves of ${SWAP_QUOTES.length} quotes each, and swaps of 1 to 29 years on them`);
  const terms = records(small).map(({ side, notional, strike, start, end }) => [side, notional, strike, start, end]);
  const peer = python("valuation.py", { asOf: AS_OF, overnight: OVERNIGHT_QUOTES, term: SWAP_QUOTES, swaps: terms });

  const [curveSeconds] = await secondsInTurn([(round) => bootstrapBoth(keel, round)], 21);
  const values = records(await keel("BOOK.VALUE", AS_OF, small, market(0)));
  const gaps = values.map(({ mtm }, i) => (1e4 * Math.abs(mtm - peer.values[i])) / terms[i][1]);
  const [smallSeconds, largeSeconds] = await bookSeconds(keel, small, large);

  report("QuantLib from Python, both curves", 1000 * peer.curveSeconds, "ms");
  report("Keel, both curves, from cells to cells", 1000 * curveSeconds, "ms");
  report("QuantLib over Keel, curves", peer.curveSeconds / curveSeconds, "x", { atLeast: 1 });
  report("QuantLib from Python, 10,000 swaps built and valued", peer.bookSeconds, "s");
  report("Keel, BOOK.VALUE of 10,000 swaps, warm, from cells to cells", smallSeconds, "s");
  report("QuantLib over Keel, swaps", peer.bookSeconds / smallSeconds, "x", { atLeast: 1 });
  report("Largest difference in a swap's value, of notional", Math.max(...gaps), "bp", { atMost: 0.01 });
  report("Keel, BOOK.VALUE of 100,000 swaps", largeSeconds, "s");
  report("Time of 100,000 swaps over that of 10,000, warm", largeSeconds / smallSeconds, "x", { atMost: 10 });
  const [few, many] = [small, large].map((trades) =>
    keelProcess({ fn: "BOOK.VALUE", args: [AS_OF, trades, market(0)] }),
  );
  report("The same for the whole `keel call` process", many.seconds / few.seconds, "x", { atMost: 10 });
}

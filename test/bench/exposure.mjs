import { AS_OF, MARKET, MODEL, swaps } from "./books.mjs";
import { figure, keelProcess, median, python, quantLibProgram, records, report, secondsInTurn } from "./tools.mjs";

const PATHS = 65_536;
const PEER_PATHS = 2048;
const QUANTLIB_PATHS = 8;

/**
 * Present values by date. On one curve, a floating coupon is the notional at its start less the notional at its end.
 * `rolled` lists the former by start and end, since they are owed until the end.
 */
async function mergedFlows(keel, trades) {
  const curve = await keel("CURVE.BOOTSTRAP", AS_OF, "EUR-EURIBOR-6M", MARKET);
  const [merged, rolled] = [new Map(), []];
  const add = (date, value) => merged.set(date, (merged.get(date) ?? 0) + value);
  for (const { side, notional, strike, start, end } of records(trades)) {
    for (const flow of records(await keel("SWAP.CASHFLOWS", curve, side, notional, strike, start, end))) {
      if (flow.leg === "fixed") {
        add(flow.payDate, flow.pv);
        continue;
      }
      const principal = (side === "payer" ? notional : -notional) * flow.discount;
      add(flow.payDate, -principal);
      add(flow.start, principal + flow.pv);
      rolled.push([flow.start, flow.payDate, principal + flow.pv]);
    }
  }
  return { flows: [...merged].sort(([a], [b]) => a - b), rolled };
}

export async function exposure(keel) {
  const trades = swaps(1000);
  const args = (seed, more = "") => [AS_OF, trades, MARKET, null, `grid=3M; paths=${PATHS}; seed=${seed}; ${more}`];
  const years = (date) => (date - AS_OF) / 365;
  const dates = records(await keel("XVA.PROFILE", ...args(99))).slice(1);
  const { flows, rolled } = await mergedFlows(keel, trades);
  console.log(`CVA of 1,000 swaps (${flows.length} merged flows) x ${dates.length} dates x ${PATHS} paths`);

  const peer = python("revalue.py", {
    ...MODEL,
    paths: PEER_PATHS,
    dates: dates.map(({ date }) => years(date)),
    times: flows.map(([date]) => years(date)),
    rolled: rolled.map(([start, end, value]) => [years(start), years(end), value]),
    values: flows.map(([, value]) => value),
  });
  const peerSeconds = (peer.seconds * PATHS) / PEER_PATHS;
  const sampled = [MODEL.meanReversion, MODEL.sigma, QUANTLIB_PATHS, dates.length, flows.length];
  const quantLib = quantLibProgram("revalue.cpp", [
    ...sampled,
    ...dates.map(({ date }) => years(date)),
    ...flows.flatMap(([date, value]) => [years(date), value]),
  ]);
  const quantLibSeconds = (quantLib.seconds * PATHS) / QUANTLIB_PATHS;
  const runs = [1, 2, 3, 4, 5].map((seed) => keelProcess({ fn: "CVA", args: args(seed) }));
  const fewPaths = (book, seed) => [AS_OF, book, MARKET, null, `grid=3M; paths=8; seed=${seed}`];
  const [idle, started, setUp] = [[], [swaps(1)], [trades]].map((books) =>
    median(
      [1, 2, 3].map((seed) => keelProcess(...books.map((book) => ({ fn: "CVA", args: fewPaths(book, seed) }))).seconds),
    ),
  );
  const whole = median(runs.map(({ seconds }) => seconds));
  const [warm, plain, warmSetUp] = await secondsInTurn(
    [
      (round) => keel("CVA", ...args(round)),
      (round) => keel("CVA", ...args(round, "kernel=javascript; workers=1")),
      (round) => keel("CVA", ...fewPaths(trades, round)),
    ],
    7,
  );

  console.log(`  Keel's CVA is ${figure(runs[0].values[0])}, and NumPy's ${figure(peer.cva)} ± ${figure(peer.error)}`);
  report(`NumPy, one thread, timed on ${PEER_PATHS} paths and scaled`, peerSeconds, "s");
  report(`QuantLib in C++, one thread, timed on ${QUANTLIB_PATHS} paths and scaled`, quantLibSeconds, "s");
  report("Keel, the whole `keel call` process", whole, "s");
  report("  of which starting Node and loading Keel", idle, "s");
  report("  starting a worker, and a first run of one swap", started - idle, "s");
  report("  setting up 1,000 swaps in code that is not yet compiled", setUp - started, "s");
  report("Keel, warm, set-up included", warm, "s");
  report("  of which set-up, on one thread", warmSetUp, "s");
  report("NumPy over the whole process", peerSeconds / whole, "x", { atLeast: 30 });
  report("NumPy over warm", peerSeconds / warm, "x", { atLeast: 150 });
  report("QuantLib over warm", quantLibSeconds / warm, "x");
  report("The algorithm's share: NumPy over Keel in JavaScript on one worker", peerSeconds / plain, "x");
  report("The kernel's and the workers' share: that over warm", plain / warm, "x");
  report("Peak memory of the process", Math.max(...runs.map(({ megabytes }) => megabytes)), "MB", { atMost: 500 });
  return peerSeconds;
}

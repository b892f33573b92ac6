import { bankBook } from "../support/bankBook.mjs";
import { keelProcess, median, processAt, python, records, report, secondsInTurn } from "./tools.mjs";

export const BANK_OPTIONS = "currency=EUR; paths=4096";
/** NumPy is timed on every so-many-th netting set, on this many paths. */
const PEER = { every: 10, paths: 256 };

const argsOf = ({ asOf, trades, market, agreements }, more = "") => [
  ...[asOf, trades, market, agreements],
  `${BANK_OPTIONS}; ${more}`,
];
const processOf = (fn, book) => keelProcess({ fn, args: argsOf(book) });

async function numPySeconds(keel, book) {
  const years = (date) => (date - book.asOf) / 365;
  const isSampled = (name) => Number(name.slice(6)) % PEER.every === 1;
  const trades = book.trades.filter((row, i) => i === 0 || isSampled(row[1]));
  const partyOf = new Map(trades.map(([id, party]) => [id, party]));
  const sets = new Map([...partyOf.values()].slice(1).map((party) => [party, [[], new Set()]]));
  for (const { nettingSet, date } of records(await keel("XVA.PROFILE", ...argsOf({ ...book, trades }))))
    sets.get(nettingSet)[0].push(years(date));
  for (const { id, payDate } of records(await keel("BOOK.CASHFLOWS", book.asOf, trades, book.market)))
    sets.get(partyOf.get(id))[1].add(years(payDate));
  const job = { paths: PEER.paths, sets: [...sets.values()].map(([dates, payments]) => [dates, [...payments]]) };
  return (python("bank.py", job).seconds * PEER.every * 4096) / PEER.paths;
}

async function warm(keel, book) {
  const { asOf, trades, market, agreements } = book;
  const row = trades.findIndex(([, party]) => party === "Party 500");
  const edited = (round) => trades.with(row, trades[row].with(2, 1e6 + round));
  const own = (round) => edited(round).filter(([, party], i) => i === 0 || party === "Party 500");
  const proposed = (round) => [trades[0], edited(round)[row].with(0, "New")];
  const started = performance.now();
  await keel("XVA.REPORT", ...argsOf(book));
  const whole = (performance.now() - started) / 1000;
  const [again] = await secondsInTurn(
    [(round) => keel("XVA.REPORT", ...argsOf({ ...book, trades: edited(round) }))],
    3,
  );
  const [deal, alone] = await secondsInTurn([
    (round) => keel("XVA.INCREMENTAL", asOf, trades, market, proposed(round), agreements, BANK_OPTIONS),
    (round) => keel("XVA.REPORT", ...argsOf({ ...book, trades: own(round) }, `seed=${round + 2}`)),
  ]);
  report("Warm, the whole report over the same after an edit to one trade", whole / again, "x", { atLeast: 8 });
  report("A pre-deal figure, warm", deal, "s");
  report("That over the report on its netting set alone", deal / alone, "x", { atMost: 5 });
}

/** KEEL_EARLIER names the `keel.js` of another build, to time beside this one. */
export async function bank(keel) {
  console.log("A bank's book of 10,000 trades and 1,000 counterparties, 4,096 paths, as whole processes");
  const book = bankBook(10_000);
  const valuation = { fn: "BOOK.VALUE", args: [book.asOf, book.trades, book.market] };
  const values = () => [1, 2, 3].map(() => keelProcess(valuation).seconds);
  const before = values();
  const run = processOf("XVA.REPORT", book);
  const value = median([...before, ...values()]);
  report("BOOK.VALUE", value, "s");
  report("XVA.REPORT", run.seconds, "s");
  report("That over BOOK.VALUE", run.seconds / value, "x", { atMost: 10 });
  report("Its peak memory", run.megabytes, "MB", { atMost: 700 });
  report(
    "NumPy on its flows alone, scaled from a sample, over that",
    (await numPySeconds(keel, book)) / run.seconds,
    "x",
  );
  if (process.env.KEEL_EARLIER) {
    const earlier = (call) => processAt(process.env.KEEL_EARLIER, [call]).seconds;
    report("BOOK.VALUE over the earlier build's", value / median([1, 2, 3].map(() => earlier(valuation))), "x");
    report(
      "The earlier build's XVA.REPORT over this one's",
      earlier({ fn: "XVA.REPORT", args: argsOf(book) }) / run.seconds,
      "x",
    );
  }
  report("All sensitivities over one CVA", processOf("XVA.SENSITIVITIES", book).seconds / run.seconds, "x", {
    atMost: 5,
  });
  const [cva, all] = ["CVA", "XVA.SENSITIVITIES"].map((fn) => processOf(fn, bankBook(100)).seconds);
  report("The same for 100 trades and 10 counterparties", all / cva, "x", { atMost: 5 });
  await warm(keel, book);
}

export function tenfold() {
  console.log("Ten times the bank's book, as whole processes");
  const [usual, large] = [10_000, 100_000].map((count) => processOf("XVA.REPORT", bankBook(count)));
  report("XVA.REPORT of 100,000 trades over that of 10,000, in time", large.seconds / usual.seconds, "x", {
    atMost: 11,
  });
  report("Its peak memory", large.megabytes, "MB", { atMost: 1500 });
}

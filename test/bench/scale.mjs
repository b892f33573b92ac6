import { AS_OF, MARKET, mixedTrades, swaps } from "./books.mjs";
import { keelProcess, median, report } from "./tools.mjs";

export function scale({ parts }) {
  console.log("Whole processes as the job grows");
  const run = (trades, paths) =>
    keelProcess({ fn: "CVA", args: [AS_OF, trades, MARKET, null, `grid=3M; paths=${paths}`] });
  const rounds = [1, 2, 3, 4, 5].map(() => [run(swaps(100), 65_536), run(swaps(10_000), 65_536)]);
  const [few, many] = [0, 1].map((i) => median(rounds.map((round) => round[i].seconds)));
  report("10,000 swaps over 100, in time", many / few, "x", { atMost: 3 });
  const [usual, tenfold] = [65_536, 655_360].map((paths) => run(swaps(1000), paths).megabytes);
  report("Ten times the paths, in peak memory", tenfold / usual, "x", { atMost: 1.2 });

  const names = Array.from({ length: 50 }, (_, i) => `Party ${i + 1}`);
  const market = [...parts.SAMPLE_MARKET, ...names.map((name, i) => [name, "cds", "5Y", 0.005 + i / 5000])];
  const large = keelProcess({ fn: "XVA.REPORT", args: [AS_OF, mixedTrades(1000, names), market, null, "paths=20000"] });
  report("1,000 trades, 3 currencies, 50 netting sets, 20,000 paths: time", large.seconds, "s");
  report("Its peak memory", large.megabytes, "MB", { atMost: 1000 });
}

import { AS_OF, MARKET, swaps } from "./books.mjs";
import { keelProcess, median, report } from "./tools.mjs";

export function scale() {
  console.log("Whole processes as the job grows");
  const run = (trades, paths) =>
    keelProcess({ fn: "CVA", args: [AS_OF, trades, MARKET, null, `grid=3M; paths=${paths}`] });
  const rounds = [1, 2, 3, 4, 5].map(() => [run(swaps(100), 65_536), run(swaps(10_000), 65_536)]);
  const [few, many] = [0, 1].map((i) => median(rounds.map((round) => round[i].seconds)));
  report("10,000 swaps over 100, in time", many / few, "x", { atMost: 3 });
  const [usual, tenfold] = [65_536, 655_360].map((paths) => run(swaps(1000), paths).megabytes);
  report("Ten times the paths, in peak memory", tenfold / usual, "x", { atMost: 1.2 });
}

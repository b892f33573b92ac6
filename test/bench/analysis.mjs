import { AS_OF, MARKET, swaps } from "./books.mjs";
import { median, records, report, secondsInTurn } from "./tools.mjs";

const TARGET = 0.001;

export async function analysis(keel) {
  const { SAMPLE_DATE, SAMPLE_TRADES, SAMPLE_MARKET, SAMPLE_AGREEMENTS } = keel.parts;
  const sample = (id, options) => keel(id, SAMPLE_DATE, SAMPLE_TRADES, SAMPLE_MARKET, SAMPLE_AGREEMENTS, options);
  console.log("The sample book");
  const summary = async (options) => Object.fromEntries(await sample("XVA.SUMMARY", options));
  const errors = [];
  const [short, long, sobol] = await secondsInTurn(
    [
      (seed) => summary(`paths=8; seed=${seed}`),
      async (seed) => errors.push(await summary(`paths=32768; seed=${seed}`)),
      (seed) => summary(`sampler=sobol; targetError=${TARGET}; seed=${seed}`),
    ],
    3,
  );
  // A pseudo-random error falls as the root of the paths, so the time to the target is scaled from a shorter run.
  const pseudo = short + (long - short) * (median(errors.map(({ cva, cvaError }) => cvaError / cva)) / TARGET) ** 2;
  report("Time to a standard error of 0.1%, with Sobol points", sobol, "s");
  report("Pseudo-random, scaled from 32,768 paths, over that", pseudo / sobol, "x", { atLeast: 10 });

  const [cva, all] = await secondsInTurn(
    ["CVA", "XVA.SENSITIVITIES"].map((id) => (seed) => sample(id, `seed=${seed}`)),
  );
  report("One CVA", cva, "s");
  report(`Its ${SAMPLE_MARKET.length - 1} sensitivities over that`, all / cva, "x", { atMost: 4 });
  const [adjoint, bumped] = [
    records(await sample("XVA.SENSITIVITIES", "grid=1Y")),
    records(await sample("XVA.SENSITIVITIES", "grid=1Y; derivatives=bump")),
  ];
  const floor = 1e-4 * Math.max(...bumped.map(({ change }) => Math.abs(change)));
  const gaps = bumped.map(({ change }, i) => Math.abs(adjoint[i].change - change) / Math.max(Math.abs(change), floor));
  report("Their largest gap to bumps", 100 * Math.max(...gaps), "%", { atMost: 1 });

  console.log("A netting set of 1,000 swaps");
  const trades = swaps(1000);
  const deal = (round, end) => ["new", "swap", "Acme", "EUR-EURIBOR-6M", "payer", 1e7 + round, 0.028, "spot", end];
  for (const end of ["10Y", "30Y"]) {
    const [full] = await secondsInTurn([(round) => keel("CVA", AS_OF, [...trades, deal(round, end)], MARKET)]);
    const [more] = await secondsInTurn([
      (round) => keel("XVA.INCREMENTAL", AS_OF, trades, MARKET, [trades[0], deal(round, end)]),
    ]);
    report(`A full run over the incremental CVA of a ${end} swap`, full / more, "x", { atLeast: 5 });
  }
}

// The panel of "Éléments d'implémentation d'un modèle de CVA : Étude du modèle de taux" (ISFA, 2015), with its fitted
// parameters. It prints neither its curve nor CIR's start, so those are illustrative, and it lists calls as puts.
import { keelProcess, python, records, report } from "./tools.mjs";

const years = (days) => days / 260;
const option = (kind) => ([expiry, maturity, strike]) => [kind, years(expiry), years(maturity), strike]; // prettier-ignore
// prettier-ignore
const INSTRUMENTS = [
  ...[200, 400, 600, 800].map((days) => ["bond", null, years(days), null]),
  ...[[600, 650, 0.997], [600, 725, 0.997], [600, 775, 0.997], [600, 800, 0.997], [700, 800, 0.999]].map(option("call")),
  ...[[750, 800, 0.99999], [700, 800, 0.99999], [650, 800, 0.99999], [700, 800, 0.9999], [700, 800, 0.9995], [700, 800, 0.999]].map(option("put")),
];
const TERMS = { paths: 100_000, steps: 800, horizon: years(800), rate: 0.003, levels: [0.005, 0.25, 0.5, 0.75, 0.995] };
const PARAMETERS = {
  hullwhite: { meanReversion: 0.0001032, sigma: 0.000607013 },
  "cir++": { r0: 0.003, meanReversion: 0.082543736, longRun: 0.0043649257, sigma: 0.012484942931 },
};
const COLUMNS = ["mean", "q0.5", "q25", "q50", "q75", "q99.5"];

/** The worst gap between the two, each on its own paths, as a share of the range between the outer quantiles. */
function worstGap(rows, sampled) {
  const gaps = Object.entries(sampled).flatMap(([step, theirs]) => {
    const ours = rows.filter(({ time }) => Math.round(260 * time) === Number(step));
    return theirs.flatMap((values, i) =>
      COLUMNS.map((column, k) => Math.abs(ours[i][column] - values[k]) / Math.max(values[5] - values[1], 1e-6)),
    );
  });
  return Math.max(...gaps);
}

export function models() {
  console.log("Quantiles of the short rate and 15 bonds and options, on 100,000 paths x 800 dates");
  const { paths, steps, rate } = TERMS;
  const table = [["instrument", "expiry", "maturity", "strike"], ...INSTRUMENTS];
  for (const [model, parameters] of Object.entries(PARAMETERS)) {
    const args = [model, Object.entries(parameters), table, rate, `paths=${paths}; steps=${steps}`];
    const { seconds, megabytes, values } = keelProcess({ fn: "MODEL.PANEL", args });
    const peer = python("models.py", { ...TERMS, model, parameters, instruments: INSTRUMENTS, stride: 160 });
    const { rates, atQuantiles, onPaths } = peer.seconds;
    report(`${model}: the whole process`, seconds, "s");
    report(`${model}: its peak memory`, megabytes, "MB", { atMost: 1000 });
    report(
      `${model}: NumPy and SciPy, pricing each path (scaled from 5 dates), over that`,
      (rates + onPaths) / seconds,
      "x",
      { atLeast: 1 },
    );
    report(
      `${model}: the same, pricing only at the rate's quantiles, with no means`,
      (rates + atQuantiles) / seconds,
      "x",
    );
    report(
      `${model}: worst gap between them, as a share of the 99% band`,
      100 * worstGap(records(values[0]), peer.sampled),
      "%",
      { atMost: 5 },
    );
  }
}

import { formatAmount, formatEstimate } from "../jobs/progressText";
import { greatest } from "../math/arrays";
import type { XvaRun } from "../tables/xva/xvaRun";
import { isoDate } from "../time/day";
import { element, make, setText, setVisible } from "./dom";
import { ExposureChart } from "./exposureChart";

/** Returns the function that fills the pane's results section from a run. */
export function resultsView(): (run: XvaRun) => void {
  const chart = new ExposureChart(element("chart", HTMLElement));
  const chooser = element("charted", HTMLSelectElement);
  return (run) => {
    const { asOf, currency, settings, sets, method } = run;
    const how =
      method === "montecarlo"
        ? `${settings.paths.toLocaleString("en-US")} paths, seed ${settings.seed}`
        : `method ${method}`;
    // One size of figure for the whole table: cents only where the total is small.
    const format =
      run.cva.value < 1000
        ? formatAmount
        : (amount: number): string => (Math.round(amount) + 0).toLocaleString("en-US");
    setText("total", formatEstimate(run.cva, currency));
    setText("totalNote", `${run.cva.error > 0 ? "± one standard error\n" : ""}As of ${isoDate(asOf)}, ${how}`);
    element("sets", HTMLElement).replaceChildren(
      ...sets.map(({ name, mtm, cva }) =>
        make("tr", ...[name, ...[mtm, cva.value, cva.error].map(format)].map((text) => make("td", text))),
      ),
    );
    element("warnings", HTMLElement).replaceChildren(
      ...sets.flatMap((set) => set.warnings.map((warning) => make("li", `${set.name}: ${warning}`))),
    );
    chooser.replaceChildren(...sets.map(({ name }) => make("option", name)));
    const largest = greatest(sets, ({ cva }) => cva.value);
    chooser.selectedIndex = sets.findIndex(({ cva }) => cva.value === largest);
    const draw = (): void => chart.show(sets[chooser.selectedIndex], settings.confidence);
    chooser.onchange = draw;
    setVisible("results", true);
    draw();
  };
}

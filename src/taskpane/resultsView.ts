import { formatAmount, formatEstimate } from "../jobs/progressText";
import { greatest } from "../math/arrays";
import { setOutcomes, warningsOf, type XvaRun } from "../tables/xvaTables";
import { isoDate } from "../time/day";
import { element, make, setText, setVisible } from "./dom";
import { ExposureChart } from "./exposureChart";

/** Returns the function that fills the pane's results section from a run. */
export function resultsView(): (run: XvaRun) => void {
  const chart = new ExposureChart(element("chart", HTMLElement));
  const chooser = element("charted", HTMLSelectElement);
  return (run) => {
    const { asOf, currency, settings } = run.description;
    const sets = setOutcomes(run);
    setText("total", formatEstimate(run.result.cva, currency));
    setText(
      "totalNote",
      `± one standard error\nAs of ${isoDate(asOf)}, ${settings.paths.toLocaleString("en-US")} paths, seed ${settings.seed}`,
    );
    element("sets", HTMLElement).replaceChildren(
      ...sets.map(({ name, mtm, cva }) =>
        make("tr", ...[name, ...[mtm, cva.value, cva.error].map(formatAmount)].map((text) => make("td", text))),
      ),
    );
    element("warnings", HTMLElement).replaceChildren(
      ...sets.flatMap((set) => warningsOf(set).map((warning) => make("li", `${set.name}: ${warning}`))),
    );
    chooser.replaceChildren(...sets.map(({ name }) => make("option", name)));
    const largest = greatest(sets, ({ cva }) => cva.value);
    chooser.selectedIndex = sets.findIndex(({ cva }) => cva.value === largest);
    const draw = (): void =>
      chart.show(sets[chooser.selectedIndex].name, sets[chooser.selectedIndex].profile, settings.confidence);
    chooser.onchange = draw;
    setVisible("results", true);
    draw();
  };
}

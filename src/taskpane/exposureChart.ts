import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { formatAmount } from "../jobs/progressText";
import type { SetReport } from "../tables/xva/xvaRun";
import { toUnixTime } from "../time/day";

const HEIGHT = 190;
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

/** Expected and potential future exposure against time, as wide as its container. */
export class ExposureChart {
  private plot?: uPlot;

  constructor(private readonly container: HTMLElement) {
    new ResizeObserver(() => this.plot?.setSize(this.size())).observe(container);
  }

  show({ name, profile }: SetReport, confidence: number): void {
    const pfe = `PFE ${Number((100 * confidence).toFixed(2))}%`;
    const value = (_: uPlot, amount: number | null): string => (amount === null ? "" : formatAmount(amount));
    const axis = {
      stroke: "#616161",
      grid: { stroke: "#ececec", width: 1 },
      font: "11px Segoe UI, system-ui, sans-serif",
    };
    this.container.setAttribute(
      "aria-label",
      `Expected exposure and ${pfe} of ${name} over time. The figures are on the results sheet.`,
    );
    this.plot?.destroy();
    this.plot = new uPlot(
      {
        ...this.size(),
        tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
        scales: { y: { range: (_plot, _least, most) => [0, 1.05 * most || 1] } },
        axes: [
          { ...axis, size: 32 },
          { ...axis, size: 44, values: (_, ticks) => ticks.map((tick) => compact.format(tick)) },
        ],
        series: [
          { label: "Date", value: "{YYYY}-{MM}-{DD}" },
          { label: "EE", stroke: "#0f6cbd", fill: "#0f6cbd22", width: 1.5, value },
          ...(profile.pfe ? [{ label: pfe, stroke: "#c4500f", width: 1.5, value }] : []),
        ],
      },
      [profile.grid.dates.map((date) => toUnixTime(date) / 1000), profile.ee, ...(profile.pfe ? [profile.pfe] : [])],
      this.container,
    );
  }

  private size(): { width: number; height: number } {
    return { width: Math.max(this.container.clientWidth, 200), height: HEIGHT };
  }
}

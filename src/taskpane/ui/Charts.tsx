import { Select } from "@fluentui/react-components";
import { useContext, useEffect, useRef, useState, type ReactNode } from "react";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { toUnixTime } from "../../time/day";
import type { Chart } from "../chart";
import { display, formatFor, FORMATS } from "../sheets/formats";
import { SchemeContext, type Scheme } from "./theme";

const HEIGHT = 180;
/** More than this many are shown one at a time. */
const MOST_STACKED = 3;
const PALETTES = {
  light: ["#0f6cbd", "#c4500f", "#107c41", "#8764b8", "#b10e1c", "#616161"],
  dark: ["#62abf5", "#faa06b", "#54b054", "#cfa9f0", "#f1707b", "#adadad"],
} as const;
/** With one colour to draw in, lines differ by their dashes, and so do the borders of their marks in the legend. */
const DASHES = [
  { line: [], border: "solid" },
  { line: [7, 4], border: "dashed" },
  { line: [2, 3], border: "dotted" },
  { line: [10, 3, 2, 3], border: "double" },
] as const;
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

function optionsOf(
  { kind, xLabel, x, series, inPercent }: Chart,
  scheme: Scheme,
  ink: string,
): Omit<uPlot.Options, "width"> {
  const isDated = xLabel === "date";
  const axis = {
    stroke: ink,
    grid: { stroke: "#8883", width: 1 },
    ticks: { show: false },
    font: "11px Segoe UI, system-ui, sans-serif",
  };
  const ticks = (scale: number, unit: string) => (_: uPlot, values: number[]) =>
    values.map((value) => compact.format(scale * value) + unit);
  const shown =
    (values: readonly unknown[], format = formatFor("", values)) =>
    (_: uPlot, value: number | null) =>
      display(value, format);
  const dashOf = (i: number): (typeof DASHES)[number] =>
    DASHES[scheme.isForced ? (series[i].group ?? i) % DASHES.length : 0];
  return {
    legend: { markers: { dash: (_, i) => dashOf(i - 1).border } },
    height: HEIGHT,
    padding: [8, 12, 0, 0],
    tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
    cursor: { drag: { x: false, y: false } },
    scales: {
      x: {
        time: isDated,
        ...(kind === "bars" && {
          range: [1.5 * x[0] - 0.5 * (x[1] ?? x[0] + 1), 1.5 * x[x.length - 1] - 0.5 * (x.at(-2) ?? x[0] - 1)],
        }),
      },
    },
    axes: [
      isDated
        ? { ...axis, size: 36 }
        : { ...axis, size: 24, values: ticks(1, ""), label: xLabel, labelSize: 16, labelFont: axis.font },
      { ...axis, size: 48, values: inPercent ? ticks(100, "%") : ticks(1, "") },
    ],
    series: [
      { label: xLabel, value: isDated ? "{YYYY}-{MM}-{DD}" : shown(x) },
      ...series.map(({ label, values, points, group }, i): uPlot.Series => {
        const stroke = scheme.isForced ? ink : PALETTES[scheme.shade][(group ?? i) % PALETTES.light.length];
        const isFollower = group !== undefined && series.findIndex((each) => each.group === group) < i;
        const common = {
          label,
          stroke,
          class: isFollower ? "follower" : undefined,
          value: shown(values, inPercent ? FORMATS.rate : undefined),
        };
        if (kind === "bars")
          return { ...common, fill: stroke, points: { show: false }, paths: uPlot.paths.bars?.({ size: [0.85] }) };
        if (points) return { ...common, paths: () => null, points: { show: true, size: 6, fill: stroke } };
        return { ...common, width: 1.5, dash: [...dashOf(i).line], spanGaps: true, points: { show: false } };
      }),
    ],
  };
}

function Plot({ chart }: { chart: Chart }): ReactNode {
  const scheme = useContext(SchemeContext);
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current;
    if (!element) return undefined;
    const size = (): { width: number; height: number } => ({
      width: Math.max(element.clientWidth, 200),
      height: HEIGHT,
    });
    const x = chart.x.map((at) => (chart.xLabel === "date" ? toUnixTime(at) / 1000 : at));
    const options = { ...optionsOf(chart, scheme, getComputedStyle(element).color), ...size() };
    const plot = new uPlot(options, [x, ...chart.series.map(({ values }) => [...values])], element);
    const observer = new ResizeObserver(() => plot.setSize(size()));
    observer.observe(element);
    return () => {
      observer.disconnect();
      plot.destroy();
    };
  }, [chart, scheme]);
  const label = `${chart.title}: ${chart.series.map((each) => each.label).join(", ")}, by ${chart.xLabel}`;
  return <div ref={holder} className="plot" role="img" aria-label={label} />;
}

export function Charts({ charts: all }: { charts: readonly Chart[] }): ReactNode {
  const [chosen, choose] = useState(0);
  const charts = all.filter(({ series }) => series.length > 0);
  if (charts.length <= MOST_STACKED) {
    return charts.map((chart, i) => (
      <figure key={i}>
        <figcaption>{chart.title}</figcaption>
        <Plot chart={chart} />
      </figure>
    ));
  }
  return (
    <div>
      <Select size="small" aria-label="Chart" value={chosen} onChange={(_, { value }) => choose(Number(value))}>
        {charts.map(({ title }, i) => (
          <option key={i} value={i}>
            {title}
          </option>
        ))}
      </Select>
      <Plot chart={charts[chosen] ?? charts[0]} />
    </div>
  );
}

/** A new sheet's formats, drop-downs and charts. Each has a request of its own, so that its failure costs nothing else. */
import type { Area, Look, NewSheet, SheetChart } from "../taskpane/workbook";
import { inExcel, rangeOf } from "./requests";

const POINTS_PER_PIXEL = 0.75;
/** Sizes are in points. The height fits the strip of rows that a report leaves for charts. */
const CHART = { width: 380, height: 220, gap: 8, row: 15 } as const;

type Step = (worksheet: Excel.Worksheet, context: Excel.RequestContext) => void | Promise<void>;

function setNumberFormat(worksheet: Excel.Worksheet, look: Area & Look): void {
  // One format stands for the whole range.
  if (look.numberFormat) rangeOf(worksheet, look).numberFormat = [[look.numberFormat]];
}

function setStyle(worksheet: Excel.Worksheet, look: Area & Look): void {
  const format = (): Excel.RangeFormat => rangeOf(worksheet, look).format;
  if (look.bold) format().font.bold = true;
  if (look.size) format().font.size = look.size;
  if (look.color) format().font.color = look.color;
  if (look.fill) format().fill.color = look.fill;
  if (look.alignRight) format().horizontalAlignment = "Right";
}

function setWidth(worksheet: Excel.Worksheet, column: number, pixels: number): void {
  worksheet.getRangeByIndexes(0, column, 1, 1).format.columnWidth = pixels * POINTS_PER_PIXEL;
}

function setDropDown(worksheet: Excel.Worksheet, look: Area & Look): void {
  if (!look.choices) return;
  const { dataValidation } = rangeOf(worksheet, look);
  dataValidation.rule = { list: { inCellDropDown: true, source: look.choices.join(",") } };
  dataValidation.errorAlert = { showAlert: false, style: "Information", title: "", message: "" };
}

const chartName = (position: number): string => `Keel chart ${position + 1}`;

/** Excel guesses a chart's series from its range, and builds may guess differently. So Keel's own replace whatever it made. */
function drawing({ title, kind, data, names, points, span, row }: SheetChart, position: number): Step {
  return async (worksheet, context) => {
    const column = (j: number): Excel.Range =>
      rangeOf(worksheet, { row: data.row + 1, column: data.column + j, rows: data.rows - 1, columns: 1 });
    const chart = worksheet.charts.add(
      kind === "bars" ? "ColumnClustered" : "XYScatterLinesNoMarkers",
      column(1),
      "Columns",
    );
    chart.name = chartName(position);
    const guessed = chart.series.getCount();
    await context.sync();

    names.forEach((name, j) => {
      const series = chart.series.add(name);
      series.setValues(column(j + 1));
      series.setXAxisValues(column(0));
      if (points.includes(j)) series.chartType = "XYScatter";
    });
    for (let j = guessed.value - 1; j >= 0; j--) chart.series.getItemAt(j).delete();
    chart.title.text = title;
    chart.legend.position = "Bottom";
    chart.top = CHART.row * (row + 1);
    chart.left = CHART.gap + position * (CHART.width + CHART.gap);
    chart.width = CHART.width;
    chart.height = CHART.height;
    const axis = chart.axes.categoryAxis;
    axis.tickLabelPosition = "Low";
    if (kind === "bars") return;
    chart.displayBlanksAs = "Interplotted";
    if (span[0] >= span[1]) return;
    axis.minimum = span[0];
    axis.maximum = span[1];
  };
}

/** Excel's reason if the step fails, and otherwise nothing. */
async function failureOf(sheet: string, doing: string, step: Step): Promise<string | undefined> {
  try {
    await inExcel(doing, async (context) => {
      await step(context.workbook.worksheets.getItem(sheet), context);
      await context.sync();
    });
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** Decorating never fails. It returns a sentence for each part that is missing. */
export async function decorate({ name, looks, widths, charts }: NewSheet): Promise<string[]> {
  const missing: string[] = [];
  const attempt = async (doing: string, step: Step): Promise<boolean> => {
    const failure = await failureOf(name, doing, step);
    if (failure !== undefined) missing.push(failure);
    return failure === undefined;
  };
  if (looks.some((look) => look.numberFormat))
    await attempt(`format the numbers and dates of ${name}`, (sheet) =>
      looks.forEach((look) => setNumberFormat(sheet, look)),
    );
  await attempt(`set the column widths and colours of ${name}`, (sheet) => {
    widths.forEach((width, column) => setWidth(sheet, column, width));
    looks.forEach((look) => setStyle(sheet, look));
  });
  if (looks.some((look) => look.choices))
    await attempt(`add the drop-downs of ${name}`, (sheet) => looks.forEach((look) => setDropDown(sheet, look)));
  for (const [position, chart] of charts.entries()) {
    if (await attempt(`draw the chart "${chart.title}" on ${name}`, drawing(chart, position))) continue;
    // A chart with only some of its series would mislead.
    await attempt(
      `remove what there is of the chart "${chart.title}", so do not rely on it`,
      async (sheet, context) => {
        const begun = sheet.charts.getItemOrNullObject(chartName(position)).load("name");
        await context.sync();
        if (!begun.isNullObject) begun.delete();
      },
    );
  }
  return missing;
}

import { InputError } from "../errors";
import type { ReportInputs } from "../jobs/reports";
import { DEFAULTS } from "../tables/book/bookOptions";
import type { Range } from "../tables/cells";
import { parseAddress } from "./addresses";
import { element, setVisible } from "./dom";
import { PANE_REPORTS, type PaneReport } from "./resultSheet";
import type { Workbook } from "./workbook";

const LABELS = {
  asOf: "Valuation date",
  trades: "Trades",
  market: "Market",
  agreements: "Agreements",
  proposed: "New trades",
  ownProfile: "Exposure profile",
} as const;
/** The text boxes that are options of the cell functions under the same name. */
const SETTINGS = ["paths", "seed", "confidence", "grid", "self", "targetError"] as const;
/** The same for the drop-downs. A blank choice is the usual one. */
const CHOICES = ["method", "engine", "sampler", "wrongWay"] as const;

type RangeField = keyof typeof LABELS;
type Field = RangeField | (typeof SETTINGS)[number] | "more";

export function fieldText(field: Field): string {
  return element(field, HTMLInputElement).value.trim();
}

export function fillForm(values: Partial<Record<Field, string | number>>): void {
  for (const [field, value] of Object.entries(values)) element(field, HTMLInputElement).value = String(value);
}

export function fillDefaults(): void {
  const { paths, seed, confidence } = DEFAULTS;
  fillForm({ seed, confidence: `${100 * confidence}%` });
  element("paths", HTMLInputElement).placeholder = String(paths);
  const chooser = element("report", HTMLSelectElement);
  chooser.append(...Object.entries(PANE_REPORTS).map(([name, [, title]]) => new Option(title, name)));
  chooser.onchange = (): void => {
    setVisible("proposedField", chosenReport() === "incremental");
    setVisible("ownProfileField", chosenReport() === "ownProfile");
  };
}

export function chosenReport(): PaneReport {
  return element("report", HTMLSelectElement).value as PaneReport;
}

/** The ranges that the chosen report reads. */
export function sourceFields(): RangeField[] {
  if (chosenReport() === "ownProfile") return ["ownProfile", "market"];
  return [
    "trades",
    "market",
    ...(fieldText("agreements") === "" ? [] : (["agreements"] as const)),
    ...(chosenReport() === "incremental" ? (["proposed"] as const) : []),
  ];
}

async function readRange(workbook: Workbook, field: RangeField): Promise<Range> {
  const text = fieldText(field);
  const address = parseAddress(text);
  if (!address) {
    const found = text === "" ? "is empty" : `is "${text}", which is not an address with its sheet`;
    throw new InputError(`${LABELS[field]} ${found}. Select it on the sheet, then press Use selection.`);
  }
  const sheet = (await workbook.sheetNames()).find((name) => name.toLowerCase() === address.sheet.toLowerCase());
  if (sheet === undefined)
    throw new InputError(`${LABELS[field]}: there is no sheet named ${address.sheet}. Select it again.`);
  return workbook.read(sheet, address.cells);
}

async function readValuationDate(workbook: Workbook): Promise<unknown> {
  const text = fieldText("asOf");
  if (text !== "" && !text.includes("!")) return text;
  const cells = (await readRange(workbook, "asOf")).flat();
  if (cells.length > 1)
    throw new InputError(`${LABELS.asOf} is ${cells.length} cells. Select the one that holds the date.`);
  return cells[0];
}

/** The arguments that the CVA function would get from the same cells. */
export async function readForm(workbook: Workbook): Promise<ReportInputs> {
  const optional = async (field: RangeField): Promise<Range | undefined> =>
    sourceFields().includes(field) ? readRange(workbook, field) : undefined;
  return {
    asOf: await readValuationDate(workbook),
    trades: (await optional("trades")) ?? [],
    market: await readRange(workbook, "market"),
    agreements: await optional("agreements"),
    proposed: await optional("proposed"),
    profile: await optional("ownProfile"),
    options: [
      ...SETTINGS.map((key) => [key, fieldText(key)]),
      ...CHOICES.map((key) => [key, element(key, HTMLSelectElement).value]),
      [fieldText("more")],
    ],
  };
}

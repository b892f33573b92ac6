import { InputError } from "../errors";
import { DEFAULT_SETTINGS, type BookInputs } from "../tables/bookOptions";
import type { Range } from "../tables/cells";
import { parseAddress } from "./addresses";
import { element } from "./dom";
import type { Workbook } from "./workbook";

const LABELS = { asOf: "Valuation date", trades: "Trades", market: "Market" } as const;
/** The text boxes that are options of the cell functions under the same name. */
const SETTINGS = ["paths", "seed", "confidence", "grid", "self"] as const;

type RangeField = keyof typeof LABELS;
type Field = RangeField | (typeof SETTINGS)[number] | "more";

export function fieldText(field: Field): string {
  return element(field, HTMLInputElement).value.trim();
}

export function fillForm(values: Partial<Record<Field, string | number>>): void {
  for (const [field, value] of Object.entries(values)) element(field, HTMLInputElement).value = String(value);
}

export function fillDefaults(): void {
  const { paths, seed, confidence } = DEFAULT_SETTINGS;
  fillForm({ paths, seed, confidence: `${100 * confidence}%` });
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
export async function readForm(workbook: Workbook): Promise<BookInputs> {
  return {
    asOf: await readValuationDate(workbook),
    trades: await readRange(workbook, "trades"),
    market: await readRange(workbook, "market"),
    options: [
      ...SETTINGS.map((key) => [key, fieldText(key)]),
      ["engine", element("engine", HTMLSelectElement).value],
      [fieldText("more")],
    ],
  };
}

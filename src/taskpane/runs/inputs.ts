/** From the form, or a record, to the arguments that a cell function would get. */
import { InputError, KeelError } from "../../errors";
import { isBlank, type Range } from "../../tables/cells";
import { hashCells } from "../../tables/inputHash";
import { LIMITS } from "../../tables/limits";
import type { Named } from "../calls";
import { areaName, readReference, type Reference } from "../sheets/addresses";
import type { Workbook } from "../workbook";
import { INPUTS, type InputName, type Report } from "./report";
import type { Form, InputRecord, RunRecord } from "./settings";

export interface Input extends InputRecord {
  readonly cells: Range;
  /** Where `source` is. A date that was typed is nowhere. */
  readonly reference?: Reference;
}

/** A run's inputs as they stood at one moment. */
export interface Request {
  readonly report: Report;
  readonly inputs: readonly Input[];
  readonly options: RunRecord["options"];
}

export async function readInput(workbook: Workbook, name: InputName, source: string): Promise<Input> {
  const { label } = INPUTS[name];
  const advice = "Select it on the sheet, then press Use selection.";
  if (source === "") throw new InputError(`${label} is empty. ${advice}`);
  const isTyped = name === "asOf" && !source.includes("!") && /^\d|[\s,/-]/.test(source);
  const reference = isTyped
    ? undefined
    : await readReference(workbook, source).catch((error: unknown) => {
        throw error instanceof KeelError ? new KeelError(error.code, `${label}: ${error.message} ${advice}`) : error;
      });
  const cells = reference?.cells ?? [[source]];
  if (name === "asOf" && cells.flat().length > 1)
    throw new InputError(`${label} is several cells. Select the one that holds the date.`);
  return { name, source, cells, reference, hash: hashCells(cells) };
}

/** The inputs that the form gives for a report, with their sources. */
export function sourcesOf(report: Report, form: Form): [InputName, string][] {
  const source = (name: InputName): string => form.inputs[name]?.trim() ?? "";
  const given = (report.optional ?? []).filter((name) => source(name) !== "");
  return [...report.inputs, ...given].map((name) => [name, source(name)]);
}

export function optionsOf({ family }: Report, form: Form): Request["options"] {
  const typed = form.options[family.id] ?? {};
  const more = typed.more?.trim() ?? "";
  const entries = family.settings.map(({ key, usual = "" }) => {
    const isAmongMore = new RegExp(`(^|;)\\s*${key}\\s*=`, "i").test(more);
    return [key, typed[key]?.trim() || (isAmongMore ? "" : usual)];
  });
  return Object.fromEntries([...entries, ["more", more]].filter(([, value]) => value !== "")) as Request["options"];
}

export async function readRequest(workbook: Workbook, report: Report, form: Form): Promise<Request> {
  const inputs: Input[] = [];
  for (const [name, source] of sourcesOf(report, form)) inputs.push(await readInput(workbook, name, source));
  return { report, inputs, options: optionsOf(report, form) };
}

/** The inputs of a record, from their copies if it kept any. They must be as they were. */
export async function recordedRequest(workbook: Workbook, report: Report, record: RunRecord): Promise<Request> {
  const inputs: Input[] = [];
  for (const { name, source, copy, hash } of record.inputs) {
    const input = await readInput(workbook, name, copy ?? source);
    if (input.hash !== hash) {
      throw new InputError(
        `${INPUTS[name].label} (${copy ?? source}) has changed since that run, so it cannot be repeated exactly. ` +
          "Undo the change, or press Run for new figures.",
      );
    }
    inputs.push(input);
  }
  return { report, inputs, options: record.options };
}

/** As the rows of an `options` range. */
function optionRows(options: Request["options"]): string[][] {
  return Object.entries(options).flatMap(([key, value]) => (value ? [key === "more" ? [value] : [key, value]] : []));
}

/** As the text of an `options` argument, which repeats the run in a cell. */
export function optionsText(options: Request["options"]): string {
  return optionRows(options)
    .map((row) => row.join("="))
    .join("; ");
}

export function argumentsOf({ inputs, options }: Request): Named {
  const given = inputs.map(({ name, cells }) => [name, name === "asOf" ? cells[0][0] : cells] as const);
  const rows = optionRows(options);
  return { ...Object.fromEntries(given), options: rows.length > 0 ? rows : undefined };
}

/** The labels of a record's inputs that are no longer as they were. One that cannot be read counts. */
export async function changedInputs(
  { inputs }: RunRecord,
  read: (name: InputName, source: string) => Promise<Input>,
): Promise<string[]> {
  const changed: string[] = [];
  for (const { name, source, hash } of inputs) {
    const now = await read(name, source).catch(() => undefined);
    if (now?.hash !== hash) changed.push(INPUTS[name].label);
  }
  return changed;
}

/** A table that goes on under its range has rows that a total would leave out. */
export async function cutShortWarnings(workbook: Workbook, { inputs }: Request): Promise<string[]> {
  const warnings: string[] = [];
  for (const { name, source, cells, reference } of inputs) {
    if (name === "asOf" || !reference || cells[cells.length - 1].every(isBlank)) continue;
    const under = { ...reference, row: reference.row + cells.length, rows: 1, columns: cells[0].length };
    if (under.row >= LIMITS.rows) continue;
    const next = await workbook.read(reference.sheet, areaName(under));
    if (next.cells[0].every(isBlank)) continue;
    warnings.push(
      `${INPUTS[name].label} is ${source}, but row ${under.row + 1} under it is filled too, and is left out.`,
    );
  }
  return warnings;
}

/** From the form, or a record, to the arguments that a cell function would get. */
import { isBlank, type CellRange } from "../../cells/cells";
import { hashCells } from "../../cells/inputHash";
import { LIMITS } from "../../cells/limits";
import { readingOf } from "../../cells/options";
import { InputError, KeelError } from "../../errors";
import { applyMapping } from "../../functions/book/import/applyMapping";
import { stacked } from "../../functions/market/read/layout/parts";
import type { Caller } from "../../jobs/sharedJobs";
import { groupBy } from "../../math/arrays";
import { collectNotices } from "../../notices";
import type { Named } from "../calls";
import { addressesIn, areaName } from "../sheets/addresses";
import { readReference, type Reference } from "../sheets/references";
import type { Workbook } from "../workbook";
import { INPUTS, optionalInputs, type InputName, type Report } from "./report";
import type { Form, InputRecord, RunRecord } from "./settings";
import { RANGE } from "./sheetSettings";

export interface RunInput extends InputRecord {
  readonly cells: CellRange;
  /** Where `source` is. A date that was typed is nowhere. */
  readonly reference?: Reference;
}

/** A run's inputs as they stood at one moment. */
export interface RunRequest {
  readonly report: Report;
  readonly inputs: readonly RunInput[];
  readonly options: RunRecord["options"];
}

export async function readInput(workbook: Workbook, name: InputName, source: string): Promise<RunInput> {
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

/** The inputs that the form gives for a report, with their sources. A market may be several ranges. */
export function sourcesOf(report: Report, form: Form): [InputName, string][] {
  const source = (name: InputName): string => form.inputs[name]?.trim() ?? "";
  const given = optionalInputs(report).filter((name) => source(name) !== "");
  const tables = [...report.inputs, ...given].flatMap((name): [InputName, string][] => {
    const parts = name === "market" ? addressesIn(source(name)) : [];
    return parts.length > 1 ? parts.map((part) => [name, part]) : [[name, source(name)]];
  });
  // The form has these settings too. Their range is read so that a report can tell when they have changed.
  const settings = form.options[report.family.id]?.[RANGE]?.trim() ?? "";
  return settings === "" ? tables : [...tables, ["options", settings]];
}

export function optionsOf({ family }: Report, form: Form): RunRequest["options"] {
  const typed = form.options[family.id] ?? {};
  const more = typed.more?.trim() ?? "";
  const entries = family.settings.map(({ key, usual = "" }) => {
    const isAmongMore = new RegExp(`(^|;)\\s*${key}\\s*=`, "i").test(more);
    // The sheet's formulas know nothing of the pane's usual values.
    return [key, typed[key]?.trim() || (isAmongMore || typed[RANGE]?.trim() ? "" : usual)];
  });
  return Object.fromEntries([...entries, ["more", more]].filter(([, value]) => value !== "")) as RunRequest["options"];
}

export async function readRequest(workbook: Workbook, report: Report, form: Form): Promise<RunRequest> {
  const inputs: RunInput[] = [];
  for (const [name, source] of sourcesOf(report, form)) inputs.push(await readInput(workbook, name, source));
  return { report, inputs, options: optionsOf(report, form) };
}

/** The inputs of a record, from their copies if it kept any. They must be as they were. */
export async function recordedRequest(workbook: Workbook, report: Report, record: RunRecord): Promise<RunRequest> {
  const inputs: RunInput[] = [];
  // The record has the options themselves, whatever their range holds now.
  for (const { name, source, copy, hash } of record.inputs.filter((input) => input.name !== "options")) {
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

/** The options, as the rows of an `options` range. */
function optionRows(options: RunRequest["options"]): string[][] {
  return Object.entries(options).flatMap(([key, value]) => (value ? [key === "more" ? [value] : [key, value]] : []));
}

/** The options, as the text of an `options` argument, which repeats the run in a cell. */
export function optionsText(options: RunRequest["options"]): string {
  return optionRows(options)
    .map((row) => row.join("="))
    .join("; ");
}

export function argumentsOf({ inputs, options }: RunRequest, onNotices?: Caller<never>["onNotices"]): Named {
  const given: Record<string, unknown> = {};
  for (const [name, own] of groupBy(inputs, (input) => input.name))
    given[name] =
      name === "asOf" ? own[0].cells[0][0] : stacked(own.map(({ source, cells }) => ({ name: source, cells })));
  const rows = optionRows(options);
  if (given.mapping) {
    const mapped = collectNotices(() =>
      applyMapping(given.trades as CellRange, given.mapping as CellRange, readingOf(rows)),
    );
    onNotices?.(mapped.notices);
    given.trades = mapped.result;
  }
  return { ...given, options: rows.length > 0 ? rows : undefined };
}

/** The labels of a record's inputs that are no longer as they were. One that cannot be read counts. */
export async function changedInputs(
  { inputs }: RunRecord,
  read: (name: InputName, source: string) => Promise<RunInput>,
): Promise<string[]> {
  const changed: string[] = [];
  for (const { name, source, hash } of inputs) {
    const now = await read(name, source).catch(() => undefined);
    if (now?.hash !== hash) changed.push(INPUTS[name].label);
  }
  return [...new Set(changed)];
}

/** A table that goes on under its range has rows that a total would leave out. */
export async function cutShortWarnings(workbook: Workbook, { inputs }: RunRequest): Promise<string[]> {
  const warnings: string[] = [];
  for (const { name, source, cells, reference } of inputs) {
    if (name === "asOf" || name === "options" || !reference || cells[cells.length - 1].every(isBlank)) continue;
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

/** `keel call`: a JSON array of calls in, a JSON array of results out. */
import type { CellRange } from "../cells/cells";
import type { FileSettings } from "../cells/files/readFile";
import { LIMITS } from "../cells/limits";
import { InputError, isFailure, toError, toFailure, type Failure } from "../errors";
import { findFunction } from "../functions/catalogue";
import { remember } from "../math/arrays";
import type { Notice } from "../notices";
import { readTableFile } from "./files";
import { printNotices } from "./messages";

interface Call {
  readonly fn: string;
  readonly args?: readonly unknown[];
}

export type CallResult = { readonly value: unknown } | Failure;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isCall(value: unknown): value is Call {
  return isObject(value) && typeof value.fn === "string" && Array.isArray(value.args ?? []);
}

function fileSettings({ sheet, encoding, decimalMark }: Record<string, unknown>): FileSettings {
  const text = (key: string, value: unknown): string | undefined => {
    if (value === undefined || typeof value === "string") return value;
    throw new InputError(`The ${key} of a file must be text.`);
  };
  if (decimalMark !== undefined && decimalMark !== "." && decimalMark !== ",")
    throw new InputError('The decimalMark of a file must be "." or ",".');
  return { sheet: text("sheet", sheet), encoding: text("encoding", encoding), decimalMark };
}

/** Throws if the text is not an array of calls. */
export function parseCalls(text: string): Call[] {
  let calls: unknown;
  try {
    // Windows PowerShell puts a byte-order mark in front of what it pipes.
    calls = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    throw new InputError(`The input is not JSON: ${(error as Error).message}`);
  }
  const example = '{"fn": "CDS.MATURITY", "args": ["2026-03-17", "5Y"]}';
  if (!Array.isArray(calls)) throw new InputError(`The input must be an array of calls, such as [${example}].`);
  const bad = calls.findIndex((call) => !isCall(call));
  if (bad >= 0) throw new InputError(`Item ${bad + 1} of the input is not a call, such as ${example}.`);
  return calls as Call[];
}

/** A call that fails, or whose argument does, has its error for a result, and the rest go on. */
export async function runCalls(calls: readonly Call[]): Promise<CallResult[]> {
  const files = new Map<string, Promise<CellRange>>();
  const notices = new Map<string, Notice>();
  const onNotices = (more: readonly Notice[]): void => more.forEach((notice) => notices.set(notice.message, notice));

  const resolve = async (arg: unknown, depth: number): Promise<unknown> => {
    if (isCall(arg)) return evaluate(arg, depth + 1);
    if (!isObject(arg)) return arg;
    const { file } = arg;
    if (typeof file !== "string")
      throw new InputError('An object among the arguments must be a call, or {"file": "name.csv"}.');
    return remember(files, JSON.stringify(arg), () => readTableFile(file, fileSettings(arg), onNotices));
  };

  const evaluate = async ({ fn, args }: Call, depth: number): Promise<unknown> => {
    if (depth > LIMITS.nesting) throw new InputError(`Calls are nested more than ${LIMITS.nesting} deep.`);
    const worksheetFunction = findFunction(fn);
    const values: unknown[] = [];
    for (const arg of args ?? []) values.push(await resolve(arg, depth));
    const outcome = await worksheetFunction.call(values, { onNotices });
    if (isFailure(outcome)) throw toError(outcome);
    // A result shaped like its argument is a bare value when the argument was.
    return isOneCell(outcome) && !values.some(isOneCell) ? (outcome as unknown[][])[0][0] : outcome;
  };

  const results: CallResult[] = [];
  for (const call of calls) results.push(await evaluate(call, 0).then((value) => ({ value }), toFailure));
  printNotices([...notices.values()]);
  return results;
}

function isOneCell(value: unknown): boolean {
  return Array.isArray(value) && value.length === 1 && [value[0]].flat().length === 1;
}

/** Every worksheet function, behind the one wrapper that Excel, the playground and the command line all call. */
import { InputError, isFailure, toFailure, UnavailableError, type Failure } from "../errors";
import { greatest } from "../math/arrays";
import { keyword, type ResultCell, type ResultTable } from "../tables/cells";
import { nearest } from "../tables/choices";
import type { Invocation } from "./invocation";
import metadata from "./functions.json";
import * as book from "./book";
import * as capital from "./capital";
import * as models from "./models";
import * as pricing from "./pricing";
import * as risk from "./risk";
import * as statistics from "./statistics";
import * as structured from "./structured";
import * as xva from "./xva";

const AREAS: readonly object[] = [pricing, structured, book, xva, risk, capital, models, statistics];

export const NAMESPACE = "KEEL";

export interface Parameter {
  readonly name: string;
  readonly description: string;
  readonly dimensionality?: string;
  readonly optional?: boolean;
}

/** A finite number, a rectangular table of plain cells, or why there is neither. */
export type Outcome = number | ResultTable | Failure;

export interface WorksheetFunction {
  readonly id: string;
  readonly description: string;
  readonly parameters: readonly Parameter[];
  readonly isAsync: boolean;
  /** Never throws or rejects. */
  readonly call: (args: readonly unknown[], invocation?: Invocation) => Outcome | Promise<Outcome>;
}

type Implementation = (...args: unknown[]) => unknown;

/** A function is exported under its id in camel case: SWAP.MTM is swapMtm. */
const implementations = new Map(
  AREAS.flatMap((area): [string, unknown][] => Object.entries(area)).map(([name, implementation]) => [
    keyword(name),
    implementation as Implementation,
  ]),
);

export const FUNCTIONS: readonly WorksheetFunction[] = metadata.functions.map(
  ({ id, description, parameters, options }) => {
    const implementation = implementations.get(keyword(id));
    if (!implementation) throw new Error(`functions.json lists ${id}, which no module exports`);
    const call: WorksheetFunction["call"] = (args, invocation) => {
      try {
        const result = implementation(...shapeArguments(id, parameters, args), invocation);
        return result instanceof Promise ? result.then(safeResult).catch(toFailure) : safeResult(result);
      } catch (error) {
        return toFailure(error);
      }
    };
    return { id, description, parameters, isAsync: options?.cancelable ?? false, call };
  },
);

/** By id, with or without the namespace. */
export function findFunction(name: string): WorksheetFunction {
  const id = name.toUpperCase().replace(`${NAMESPACE}.`, "");
  const found = FUNCTIONS.find((each) => each.id === id);
  if (found) return found;
  throw new InputError(
    `There is no function ${name}. Did you mean ${nearest(
      id,
      FUNCTIONS.map((each) => each.id),
    )}?`,
  );
}

/** One argument for each parameter: a rectangle with at least one cell for a range, and a bare value otherwise. */
function shapeArguments(id: string, parameters: readonly Parameter[], args: readonly unknown[]): unknown[] {
  if (args.slice(parameters.length).some((arg) => arg !== null && arg !== undefined)) {
    throw new InputError(
      `${id} takes at most ${parameters.length} arguments: ${parameters.map(({ name }) => name).join(", ")}.`,
    );
  }
  return parameters.map(({ name, dimensionality, optional }, i) => {
    const arg = args[i] ?? null;
    if (arg === null && optional) return undefined;
    const rows = (Array.isArray(arg) && arg.length > 0 ? arg : [arg]).map((row): unknown[] =>
      Array.isArray(row) ? row : [row],
    );
    const range = rectangle(rows, null);
    if (dimensionality === "matrix") return range;
    if (range.length > 1 || range[0].length > 1)
      throw new InputError(`${name} takes one value, not a range. Check the order of the arguments.`);
    return range[0][0];
  });
}

function rectangle<T>(rows: readonly (readonly T[])[], padding: T): T[][] {
  const width = Math.max(
    greatest(rows, (row) => row.length),
    1,
  );
  const isWhole = (row: readonly T[]): boolean =>
    row.length === width && !row.includes(undefined as T) && (padding === null || !row.includes(null as T));
  return rows.map((row) => (isWhole(row) ? (row as T[]) : Array.from({ length: width }, (_, j) => row[j] ?? padding)));
}

/** Excel shows NaN, infinity and a missing cell in an array as 0, so none of them may reach it. */
export function safeResult(result: unknown): number | ResultTable {
  const safeCell = (cell: unknown): ResultCell => {
    if (typeof cell === "string" || typeof cell === "boolean" || isFailure(cell)) return cell;
    // Adding zero turns a negative zero into a plain one.
    if (typeof cell === "number" && Number.isFinite(cell)) return cell + 0;
    throw new UnavailableError(
      "These inputs give no finite result. Check them for a value that is far too large or too small.",
    );
  };
  return Array.isArray(result)
    ? rectangle(result as unknown[][], "").map((row) => row.map(safeCell))
    : (safeCell(result) as number);
}

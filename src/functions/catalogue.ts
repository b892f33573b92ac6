/** Every worksheet function, behind the one wrapper that Excel, the playground and the command line all call. */
import { keyword, type ResultTable } from "../cells/cells";
import { didYouMean } from "../cells/choices";
import { InputError, toFailure, type Failure } from "../errors";
import { useInlineTasks } from "../jobs/inlinePlatform";
import { collectNotices } from "../notices";
import * as book from "./book";
import * as capital from "./capital";
import metadata from "./functions.json";
import type { Invocation } from "./invocation";
import * as models from "./models";
import * as pricing from "./pricing";
import * as risk from "./risk";
import { safeResult, shapeArguments, type Parameter } from "./shapes";
import * as statistics from "./statistics";
import * as structured from "./structured";
import * as xva from "./xva";

const AREAS: readonly object[] = [pricing, structured, book, xva, risk, capital, models, statistics];

useInlineTasks(async () => {
  const { keelTasks } = await import(/* webpackChunkName: "tasks" */ "./registry");
  return keelTasks();
});

export const NAMESPACE = "KEEL";

export type { Parameter };

/** A finite number, a rectangular table of plain cells, or why there is neither. */
export type Outcome = number | ResultTable | Failure;

export interface WorksheetFunction {
  readonly id: string;
  readonly description: string;
  readonly parameters: readonly Parameter[];
  readonly isAsync: boolean;
  /** A call never throws or rejects. */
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
        const { result, notices } = collectNotices(() =>
          implementation(...shapeArguments(id, parameters, args), invocation),
        );
        invocation?.onNotices?.(notices);
        return result instanceof Promise ? result.then(safeResult).catch(toFailure) : safeResult(result);
      } catch (error) {
        return toFailure(error);
      }
    };
    return { id, description, parameters, isAsync: options?.cancelable ?? false, call };
  },
);

/** Finds a function by id, with or without the namespace. */
export function findFunction(name: string): WorksheetFunction {
  const id = name.trim().slice(0, 128).toUpperCase().replace(`${NAMESPACE}.`, "");
  const found = FUNCTIONS.find((each) => each.id === id);
  if (found) return found;
  throw new InputError(
    `There is no function ${name.slice(0, 128)}.${didYouMean(
      id,
      FUNCTIONS.map((each) => each.id),
    )}`,
  );
}

/** Finds the Keel calls in a formula, and works out their arguments from the workbook. */
import { parse, tokenize, type AstExpression, type CallExpression } from "@borgar/fx";
import type { CellRange } from "../../cells/cells";
import { InputError } from "../../errors";
import { NAMESPACE } from "../../functions/catalogue";
import { makeDay } from "../../time/day";
import { callNamed, named } from "../calls";
import { readReference } from "../sheets/references";
import type { Place, Workbook } from "../workbook";

export interface EvaluatedArgument {
  readonly cells: CellRange;
  readonly reference?: Place;
}

export interface KeelCall {
  readonly fn: string;
  /** Whether the formula is this call and nothing more. */
  readonly isWhole: boolean;
  /** A null was left out. */
  readonly args: readonly (AstExpression | null)[];
}

const PREFIX = `${NAMESPACE}.`;
const idOf = ({ callee }: CallExpression): string | undefined =>
  callee.name.toUpperCase().startsWith(PREFIX) ? callee.name.toUpperCase().slice(PREFIX.length) : undefined;

function callsIn(node: AstExpression | null, isWhole: boolean): KeelCall[] {
  if (!node) return [];
  const fn = node.type === "CallExpression" ? idOf(node) : undefined;
  if (node.type === "CallExpression" && fn) return [{ fn, isWhole, args: node.arguments }];
  const inner = node.type === "LetExpression" ? [...node.declarations.map(({ init }) => init), node.body] : [];
  return ("arguments" in node ? node.arguments : inner).flatMap((each) => callsIn(each, false));
}

/** The outermost ones, from left to right. */
export function keelCalls(formula: string): KeelCall[] {
  if (!formula.startsWith("=") || !formula.toUpperCase().includes(PREFIX)) return [];
  try {
    return callsIn(parse(tokenize(formula)), true);
  } catch {
    throw new InputError("Keel cannot follow this formula. Put the Keel function in a cell of its own.");
  }
}

const ARITHMETIC: Partial<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

const BUILT_IN: Partial<Record<string, (...args: number[]) => number | boolean>> = {
  DATE: (year, month, day) => makeDay(year, month, day),
  TODAY: () => {
    const now = new Date();
    return makeDay(now.getFullYear(), now.getMonth() + 1, now.getDate());
  },
  TRUE: () => true,
  FALSE: () => false,
};

/** The evaluation follows references, literals, arithmetic on single values, and Keel's own functions. The rest is Excel's. */
export async function evaluate(
  node: AstExpression,
  home: { readonly workbook: Workbook; readonly cell: Place; readonly signal: AbortSignal },
): Promise<EvaluatedArgument> {
  const beyond = (what: string): InputError =>
    new InputError(
      `Keel cannot explain a formula whose arguments use ${what}. Put that in cells of its own, and refer to them.`,
    );
  const single = async (each: AstExpression): Promise<unknown> => {
    const { cells } = await evaluate(each, home);
    if (cells.flat().length > 1) throw beyond("arithmetic on a range");
    return cells[0][0];
  };
  const read = async (text: string): Promise<EvaluatedArgument> => {
    const reference = await readReference(home.workbook, text, home.cell);
    return { cells: reference.cells, reference };
  };
  const value = (cell: unknown): EvaluatedArgument => ({ cells: [[cell]] });

  switch (node.type) {
    case "Literal":
    case "ErrorLiteral":
      return value(node.value);
    case "ReferenceIdentifier":
      return read(node.value);
    case "ArrayExpression":
      return { cells: await Promise.all(node.elements.map((row) => Promise.all(row.map(single)))) };
    case "UnaryExpression": {
      const [inner] = node.arguments;
      if (node.operator === "#" && inner.type === "ReferenceIdentifier") return read(`${inner.value}#`);
      const cell = await single(inner);
      if (node.operator === "%") return value(Number(cell) / 100);
      return value(node.operator === "-" ? -Number(cell) : cell);
    }
    case "BinaryExpression": {
      const operation = ARITHMETIC[node.operator];
      if (!operation && node.operator !== "&") throw beyond(`the operator ${node.operator}`);
      const [left, right] = await Promise.all(node.arguments.map(single));
      return value(operation ? operation(Number(left), Number(right)) : [left, right].join(""));
    }
    case "CallExpression": {
      const fn = idOf(node);
      const builtIn = BUILT_IN[node.callee.name.toUpperCase()];
      if (builtIn) return value(builtIn(...(await Promise.all(node.arguments.map(single))).map(Number)));
      if (!fn) throw beyond(node.callee.name);
      const given: readonly (AstExpression | null)[] = node.arguments;
      const args = await Promise.all(given.map(async (each) => each && (await evaluate(each, home)).cells));
      return { cells: await callNamed(fn, named(fn, args), home) };
    }
    default:
      throw beyond("LET or LAMBDA");
  }
}

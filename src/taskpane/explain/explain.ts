import type { CellRange, ResultTable } from "../../cells/cells";
import { formatCount } from "../../cells/limits";
import { CancelledError, isFailure, toFailure } from "../../errors";
import { findFunction } from "../../functions/catalogue";
import { noticeFinding } from "../../functions/xva/check/findings";
import type { Notice } from "../../notices";
import { callNamed } from "../calls";
import { problemOf, problemsOf, type Problem, type SheetArgument } from "../problems";
import { display, formatFor } from "../sheets/formats";
import type { Place, Workbook } from "../workbook";
import { factsOf, isCreditCurve, isRateCurve, notesOf, type Fact } from "./conventions";
import { evaluate, keelCalls, type KeelCall } from "./formula";
import { workingsOf, type Workings } from "./workings";

export interface Explanation extends Partial<Workings> {
  readonly fn: string;
  readonly description: string;
  /** The arguments, as Keel read them. */
  readonly args: readonly Fact[];
  readonly result?: ResultTable;
  /** Why the call fails, or some cells of its result do. */
  readonly problems: readonly Problem[];
  readonly facts?: readonly Fact[];
  readonly notes?: readonly string[];
}

export interface ExplainedCell {
  readonly place: Place;
  /** There is one call for each Keel function of its formula. */
  readonly calls: readonly Explanation[];
}

type Cell = Awaited<ReturnType<Workbook["activeCell"]>>;

function describe(name: string, cells: CellRange): string {
  if (cells.length === 1 && cells[0].length === 1)
    return display(cells[0][0], formatFor(name, cells[0], true)) || "blank";
  if (isRateCurve(cells) || isCreditCurve(cells)) return "a curve";
  return `a table of ${formatCount(cells.length)} × ${cells[0].length}`;
}

/** An argument that is itself an error explains the cell's error better than anything the function says. */
function inheritedError({ name, cells, reference }: SheetArgument): Problem[] {
  const [first] = cells[0];
  if (!reference || typeof first !== "string" || !/^#[A-Z/0]+[!?]?$/.test(first)) return [];
  return [
    {
      message: `${name} refers to a cell with the error ${first} in it. Explain that cell, and mend it first.`,
      place: reference,
    },
  ];
}

function disagreement({ isWhole }: KeelCall, { value }: Cell, [[fresh]]: ResultTable): Problem[] {
  const agrees = typeof fresh !== "number" || Math.abs(Number(value) - fresh) <= 1e-9 * (1 + Math.abs(fresh));
  if (!isWhole || agrees || value === "#BUSY!") return [];
  const advice = "Recalculate it. If that does not help, look for a blank in its ranges, which Excel may pass as 0.";
  return [
    { message: `The cell shows ${display(value) || "nothing"}, but its inputs give ${display(fresh)}. ${advice}` },
  ];
}

async function explainCall(call: KeelCall, cell: Cell, workbook: Workbook, signal: AbortSignal): Promise<Explanation> {
  const { id: fn, description, parameters } = findFunction(call.fn);
  const sources: SheetArgument[] = [];
  const base = (): Omit<Explanation, "problems"> => ({
    fn,
    description,
    args: sources.map(({ name, cells }) => [name, describe(name, cells)]),
  });
  try {
    if (call.args.length > parameters.length)
      return { ...base(), problems: [{ message: `${fn} takes at most ${parameters.length} arguments.` }] };
    for (const [i, node] of call.args.entries())
      if (node) sources.push({ name: parameters[i].name, ...(await evaluate(node, { workbook, signal, cell })) });
    const inherited = sources.flatMap(inheritedError);
    if (inherited.length > 0) return { ...base(), problems: inherited };

    const args = Object.fromEntries(sources.map(({ name, cells }) => [name, cells]));
    const notices: Notice[] = [];
    const result = await callNamed(fn, args, { signal, onNotices: (more) => void notices.push(...more) });
    const problems = [
      ...disagreement(call, cell, result),
      ...problemsOf(
        result.flatMap((row) => row.filter(isFailure)),
        sources,
      ),
      ...notices.map((notice) => problemOf(noticeFinding(notice), sources)),
    ];
    const workings = await workingsOf(fn, args, result, signal);
    return { ...base(), result, problems, facts: factsOf(fn, args, result), notes: notesOf(fn), ...workings };
  } catch (error) {
    if (error instanceof CancelledError) throw error;
    return { ...base(), problems: problemsOf([toFailure(error)], sources) };
  }
}

export async function explainCell(workbook: Workbook, signal: AbortSignal): Promise<ExplainedCell> {
  const cell = await workbook.activeCell();
  const calls = await Promise.all(keelCalls(cell.formula).map((call) => explainCall(call, cell, workbook, signal)));
  return { place: cell, calls };
}

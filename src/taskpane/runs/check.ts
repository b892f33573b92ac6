/**
 * Lists every problem of a run's inputs. A function stops at its first, so the row that it names is set aside and the
 * function is asked again. The checks are thus the very ones that a run makes.
 */
import { CancelledError, isFailure, toFailure } from "../../errors";
import { groupBy } from "../../math/arrays";
import { callNamed, type Named } from "../calls";
import { rowsOf } from "../chart";
import { locate, placeOf, type Problem, type Source } from "../problems";
import type { Workbook } from "../workbook";
import { argumentsOf, cutShortWarnings, optionsOf, readInput, sourcesOf, type Input, type Request } from "./inputs";
import type { Report } from "./report";
import type { Form } from "./settings";

/** Each takes a calculation of its own to find. */
const MOST_ROUNDS = 60;

const COUNT = / (\d+) trades fail in all\.$/;

/** What stops the report's first calculation, if anything does. */
async function failuresOf(report: Report, args: Named, signal: AbortSignal): Promise<string[]> {
  try {
    await report.sections[0].calculate(args, { signal }, []);
    return [];
  } catch (error) {
    const { message } = toFailure(error);
    const [first, count] = [message.replace(COUNT, ""), COUNT.exec(message)?.[1]];
    if (count === undefined) return [first];
    // A valuation gives all the failed trades at once. It lacks the run's options, so it counts only if the two agree.
    const values = await callNamed("BOOK.VALUE", { ...args, options: undefined }, { signal }).catch(() => [[]]);
    const all = rowsOf(values).flatMap(({ mtm }) => (isFailure(mtm) ? [mtm.message] : []));
    return all.length > 0 && all.length <= Number(count) && all.includes(first) ? all : [first];
  }
}

/** By sheet and row, and last those that have no cell. */
function inOrder(problems: readonly Problem[]): Problem[] {
  const bySheet = groupBy(problems, ({ place }) => place?.sheet);
  const placed = [...bySheet].flatMap(([sheet, own]) =>
    sheet === undefined ? [] : own.sort((a, b) => Number(a.place?.row) - Number(b.place?.row)),
  );
  return [...placed, ...(bySheet.get(undefined) ?? [])];
}

export async function findProblems({ report, inputs, options }: Request, signal: AbortSignal): Promise<Problem[]> {
  const trial = Object.entries(report.family.trial ?? {}).filter(([key]) => !options.more?.includes(key));
  const quick = { ...options, ...Object.fromEntries(trial) };
  const setAside = new Map<Source, Set<number>>(inputs.map((input) => [input, new Set<number>()]));
  const problems: Problem[] = [];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const left = inputs.map((input) => ({
      ...input,
      cells: input.cells.map((row, i) => (setAside.get(input)?.has(i) ? row.map(() => "") : row)),
    }));
    const messages = await failuresOf(report, argumentsOf({ report, inputs: left, options: quick }), signal);
    if (signal.aborted) throw new CancelledError();
    let isNew = false;
    for (const message of messages) {
      const found = locate(message, inputs);
      // With every row set aside, a table is empty through no fault of its own.
      if (!found && round > 0 && /has a header but no rows|is empty/.test(message)) continue;
      const rows = found ? setAside.get(found.input) : undefined;
      if (found?.rows.every((row) => rows?.has(row))) continue;
      problems.push({ message: found?.cause ?? message, place: placeOf(message, inputs) });
      found?.rows.forEach((row) => rows?.add(row));
      isNew ||= found !== undefined;
    }
    if (!isNew) return inOrder(problems);
  }
  return [...inOrder(problems), { message: "There may be more. Mend these, and check again." }];
}

/** The same for a form, whose ranges may themselves be wrong. */
export async function checkForm(
  workbook: Workbook,
  report: Report,
  form: Form,
  signal: AbortSignal,
): Promise<Problem[]> {
  const inputs: Input[] = [];
  const problems: Problem[] = [];
  for (const [name, source] of sourcesOf(report, form)) {
    await readInput(workbook, name, source).then(
      (input) => inputs.push(input),
      (error: unknown) => problems.push({ message: toFailure(error).message }),
    );
  }
  if (problems.length > 0) return problems;
  const request = { report, inputs, options: optionsOf(report, form) };
  const doubts = (await cutShortWarnings(workbook, request)).map((message) => ({ message }));
  return [...(await findProblems(request, signal)), ...doubts];
}

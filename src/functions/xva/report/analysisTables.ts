/** The tables of the analyses that each need a simulation of their own. */
import { tableOf, type ResultTable } from "../../../cells/cells";
import { isFailure } from "../../../errors";
import type { Job } from "../../../exposure/job";
import type {} from "../../../exposure/planner";
import { sum } from "../../../math/arrays";
import {
  allocateCva,
  compareMethods,
  compareWrongWay,
  lossesByPath,
  type MethodComparison,
} from "../../../xva/analyses";
import { readXvaBook, simulatedBook, type KeyedInputs } from "../read/xvaBook";

export function* allocationTable(inputs: KeyedInputs): Job<ResultTable> {
  const book = simulatedBook(inputs, true);
  return tableOf(yield* allocateCva(book), {
    id: (row) => row.id,
    nettingSet: (row) => row.nettingSet,
    cva: (row) => row.cva,
    share: ({ cva, nettingSetCva }) => (nettingSetCva > 0 ? cva / nettingSetCva : ""),
    nettingSetCva: (row) => row.nettingSetCva,
    currency: () => book.reporting,
  });
}

function comparisonNote({ addon, options, sensitivity, montecarlo, isUpperBound }: MethodComparison): string {
  const notes = [addon, options, sensitivity, montecarlo].filter(isFailure).map(({ message }) => message);
  if (isUpperBound && !isFailure(options)) notes.push("The options figure is an upper bound.");
  return notes.join(" ");
}

export function* comparisonTable(inputs: KeyedInputs): Job<ResultTable> {
  const book = readXvaBook(inputs, true);
  return tableOf(yield* compareMethods(book), {
    id: (row) => row.id,
    counterparty: (row) => row.counterparty,
    mtm: (row) => row.mtm,
    addon: (row) => row.addon,
    options: (row) => row.options,
    sensitivity: (row) => row.sensitivity,
    montecarlo: ({ montecarlo }) => (isFailure(montecarlo) ? montecarlo : montecarlo.value),
    montecarloError: ({ montecarlo }) => (isFailure(montecarlo) ? montecarlo : montecarlo.error),
    optionsRates: (row) => row.optionsRates,
    optionsFx: (row) => row.optionsFx,
    currency: () => book.reporting,
    note: comparisonNote,
  });
}

export function* wrongWayTable(inputs: KeyedInputs): Job<ResultTable> {
  const book = simulatedBook(inputs);
  return tableOf(yield* compareWrongWay(book), {
    nettingSet: (row) => row.nettingSet,
    model: (row) => row.model,
    cva: (row) => row.cva.value,
    cvaError: (row) => row.cva.error,
    independentCva: (row) => row.independent.value,
    conventionGap: (row) => row.conventionGap.value,
    wrongWayEffect: (row) => row.wrongWay.value,
    effectError: (row) => row.wrongWay.error,
    currency: () => book.reporting,
  });
}

export function* lossTable(inputs: KeyedInputs): Job<ResultTable> {
  const book = simulatedBook(inputs);
  const samples = yield* lossesByPath(book);
  const rows = samples.map((losses, i) => ({ name: book.sets.at(i)?.name ?? "total", losses }));
  const quantile =
    (level: number) =>
    ({ losses }: (typeof rows)[number]): number =>
      losses[Math.round(level * (losses.length - 1))];
  return tableOf(rows, {
    nettingSet: (row) => row.name,
    mean: ({ losses }) => sum(losses, (loss) => loss) / losses.length,
    minimum: quantile(0),
    median: quantile(0.5),
    q75: quantile(0.75),
    q95: quantile(0.95),
    q99: quantile(0.99),
    maximum: quantile(1),
    currency: () => book.reporting,
  });
}

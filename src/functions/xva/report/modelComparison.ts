/** The tables of a comparison of models. */
import { tableOf, type ResultCell, type ResultTable } from "../../../cells/cells";
import { InputError, isFailure, type Failure } from "../../../errors";
import type { Job } from "../../../exposure/job";
import type {} from "../../../exposure/planner";
import { MODELS, type ModelName } from "../../../models/rates/catalogue";
import { yearsBetween, type Day } from "../../../time/day";
import { compareModels, type ModelOutcome } from "../../../xva/modelComparison";
import { describeFit } from "../../../xva/modelNotes";
import { LAW_COLUMNS, LEVELS, quantileColumns } from "../../models/report/modelRuns";
import type { ComparisonSection } from "../read/comparisonOptions";
import { simulatedBook, type KeyedInputs } from "../read/xvaBook";

type Compared = ModelOutcome & { readonly name: ModelName };

// prettier-ignore
const SUMMARY_HEADER = [
  "model", "title", "cva", "cvaError", "epe", "peakPfe", "currency", "calibrationError", "seconds", "parameters", "warnings",
];

function summaryRow(name: ModelName, outcome: ModelOutcome | Failure): ResultCell[] {
  const { title } = MODELS[name];
  if (isFailure(outcome)) return [name, title, outcome, outcome, "", "", "", "", "", "", outcome.message];
  const { run, fit, epe, peakPfe, seconds } = outcome;
  const { cva, currency, sets } = run;
  const warnings = [...new Set(sets.flatMap((set) => set.warnings))].join(" ");
  return [name, title, cva.value, cva.error, epe, peakPfe, currency, fit.error, seconds, describeFit(fit), warnings];
}

function fanTable(models: readonly Compared[], asOf: Day): ResultTable {
  const rows = models.flatMap(({ name, fan }) => fan.map((law) => ({ ...law, name })));
  return tableOf(rows, {
    model: ({ name }) => name,
    date: ({ date }) => date,
    time: ({ date }) => yearsBetween(asOf, date),
    ...LAW_COLUMNS,
    ...quantileColumns(LEVELS),
  });
}

function profileTable(models: readonly Compared[], asOf: Day): ResultTable {
  const rows = models.flatMap(({ name: model, run }) =>
    run.sets.flatMap(({ name, profile }) => profile.grid.dates.map((date, i) => ({ model, name, profile, date, i }))),
  );
  return tableOf(rows, {
    model: ({ model }) => model,
    nettingSet: ({ name }) => name,
    date: ({ date }) => date,
    time: ({ date }) => yearsBetween(asOf, date),
    ee: ({ profile, i }) => profile.ee[i],
    discountedEe: ({ profile, i }) => profile.discountedEe[i],
    discountedEeError: ({ profile, i }) => profile.discountedEeError?.[i] ?? "",
    ene: ({ profile, i }) => profile.ene[i],
    pfe: ({ profile, i }) => profile.pfe?.[i] ?? "",
  });
}

/** The three tables one after the other, each row led by its section's name, so that one run serves them all. */
export function* modelComparison(inputs: KeyedInputs & { readonly models: readonly ModelName[] }): Job<ResultTable> {
  const { models } = inputs;
  const book = simulatedBook(inputs, true);
  if (book.settings.calibration.otherModel)
    throw new InputError("options: a comparison takes models, not model. Write models=hullwhite, cir++.");
  const outcomes = yield* compareModels(book, models, LEVELS);
  const fitted = outcomes.flatMap((outcome, i) => (isFailure(outcome) ? [] : [{ ...outcome, name: models[i] }]));
  const section = (name: ComparisonSection, table: ResultTable): ResultTable => table.map((row) => [name, ...row]);
  return [
    ...section("summary", [SUMMARY_HEADER, ...outcomes.map((outcome, i) => summaryRow(models[i], outcome))]),
    ...section("fans", fanTable(fitted, book.market.asOf)),
    ...section("profiles", profileTable(fitted, book.market.asOf)),
  ];
}

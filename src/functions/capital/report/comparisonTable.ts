/** The CAPITAL.COMPARE table. */
import { compareCapital, type PartyData, type SetComparison } from "../../../capital/comparison";
import { isEmptyRange, type CellRange, type ResultCell, type ResultTable } from "../../../cells/cells";
import { readShift } from "../../../cells/quantities";
import { isFailure } from "../../../errors";
import type { Job } from "../../../exposure/job";
import type {} from "../../../exposure/planner";
import type { KeyedInputs } from "../../xva/read/xvaBook";
import { readBothBooks } from "../read/capitalBook";
import { ownOptions, type CapitalInputs } from "../read/optionKeys";
import { advancedCapital } from "./advancedCvaTables";
import { BASIC_METHODS } from "./basicCvaTables";
import { readEadSettings } from "./bookCva";
import { readMultiplier } from "./sacvaTables";
import { lgdWeights, readPd } from "./solvencyTables";

function figuresOf(row: SetComparison): Record<string, ResultCell> {
  const { addon, options, montecarlo, crrAdvanced } = row;
  return {
    mtm: row.mtm,
    addonCva: addon.cva,
    optionsCva: options.cva,
    montecarloCva: montecarlo.cva.value,
    montecarloError: montecarlo.cva.error,
    addonProxy: addon.proxy,
    optionsProxy: options.proxy,
    montecarloProxy: montecarlo.proxy,
    cemEad: row.ead.cem,
    saccrEad: row.ead.saccr,
    initialMargin: row.initialMargin,
    crrStandard: row.crrStandard,
    crrAdvanced: isFailure(crrAdvanced) ? crrAdvanced : (crrAdvanced?.capital ?? ""),
    baCva: row.baCva,
    saCva: row.saCva,
    solvencyProxy: row.solvencyProxy,
  };
}

function noteOn(row: SetComparison): string {
  const { set, crrAdvanced } = row;
  const failures = Object.values(figuresOf(row)).filter(isFailure);
  const notes = [...new Set(failures.map(({ message }) => message))];
  notes.push("A proxy is an indication, and no regulatory figure.");
  if (set.agreement) notes.push("The addon and options figures leave the collateral out.");
  if (!crrAdvanced) notes.push("crrAdvanced needs a history.");
  else if (!isFailure(crrAdvanced) && crrAdvanced.stress !== undefined)
    notes.push(
      `crrAdvanced is a proxy: the history is too short for a period of stress, so today's spreads x ${1 + crrAdvanced.stress} stand in.`,
    );
  return notes.join(" ");
}

/** A figure that lacks data fails in its own cell. */
export function* capitalComparisonTable(
  inputs: KeyedInputs & CapitalInputs & { readonly history?: CellRange },
): Job<ResultTable> {
  const { history = [] } = inputs;
  const options = ownOptions("comparison", inputs);
  const ead = readEadSettings(options);
  const mCva = readMultiplier(options);
  const weights = lgdWeights(options)("derivative");
  const { book, capital } = readBothBooks(inputs, { shift: options.optional("shift", readShift) });
  const advanced = isEmptyRange(history) ? undefined : advancedCapital(history, options, book.market.asOf);
  const { parties } = capital;
  const partyData: PartyData = {
    creditName: (name) => parties.creditName(name),
    riskWeight: (name, rule) => parties.read(name, BASIC_METHODS[rule].weightOf),
    pd: (name) => parties.read(name, readPd),
  };
  const sets = yield* compareCapital(book, capital, partyData, { ead, mCva, lgdWeights: weights, advanced });
  const rows = sets.map((row) => ({
    nettingSet: row.set.name,
    counterparty: row.set.counterparty,
    ...figuresOf(row),
    currency: book.reporting,
    note: noteOn(row),
  }));
  return [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];
}

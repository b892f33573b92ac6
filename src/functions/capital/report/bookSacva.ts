/** The tables of a book's SA-CVA. */
import { refuseUnmapped } from "../../../capital/book";
import { factorSensitivities, type FactorSensitivities } from "../../../capital/bookSacva";
import { factorLabel } from "../../../capital/riskFactors";
import { valueIn } from "../../../capital/tradePositions";
import { tableOf, type ResultTable } from "../../../cells/cells";
import { refuseAbove } from "../../../cells/limits";
import { InputError } from "../../../errors";
import type { Job } from "../../../exposure/job";
import type {} from "../../../exposure/planner";
import type { ResolvedTrade } from "../../../products/trade";
import type { XvaBook } from "../../../xva/book";
import type { KeyedInputs } from "../../xva/read/xvaBook";
import { readXvaBook } from "../../xva/read/xvaBook";
import { readHedgeTrades } from "../read/bookHedges";
import { readView } from "../read/codes";
import { ownOptions, type CapitalInputs } from "../read/optionKeys";
import { Parties } from "../read/partiesTable";
import { FACTOR_COLUMNS } from "../read/sensitivitiesTable";
import { hedgeHeading, MOST_HEDGES } from "./hedgeTables";
import { readMultiplier, SACVA_VIEWS, sacvaResult } from "./sacvaTables";

interface BookSensitivities extends FactorSensitivities {
  readonly book: XvaBook;
  readonly hedges: readonly { readonly id: string | number; readonly trade: ResolvedTrade }[];
}

function* bookSensitivities(inputs: KeyedInputs & CapitalInputs, oneByOne: boolean): Job<BookSensitivities> {
  const plain = readXvaBook(inputs, false, refuseUnmapped);
  const { reporting, table } = plain;
  const parties = new Parties(inputs.parties, table.reading);
  const setting = { market: plain.market, reporting, reading: table.reading };
  const hedges = readHedgeTrades(inputs.hedges, setting, "SA-CVA", undefined, (trade, id) => {
    valueIn(trade, setting);
    return { id, trade };
  });
  if (oneByOne && hedges.length === 0)
    throw new InputError("hedges has no live trade. Give one for each hedge to choose from.");
  if (oneByOne) refuseAbove(MOST_HEDGES, hedges.length, "hedges", "trades", "Choose among fewer at a time.");

  const trades = hedges.map(({ trade }) => trade);
  const sensitivities = yield* factorSensitivities(plain, trades, (name) => parties.creditName(name), oneByOne);
  return { ...sensitivities, book: plain, hedges };
}

const NAMING_COLUMNS = { id: factorLabel, ...FACTOR_COLUMNS };

export function* bookSacvaTable(inputs: KeyedInputs & CapitalInputs): Job<ResultTable> {
  const options = ownOptions("sacva", inputs);
  const view = readView(options, [...SACVA_VIEWS, "sensitivities"]);
  const mCva = readMultiplier(options);
  const { book, rows, method } = yield* bookSensitivities(inputs, false);
  if (view === "sensitivities")
    return tableOf(rows, { ...NAMING_COLUMNS, cva: (row) => row.cva, hedge: (row) => row.hedge });
  const source = book.method === "montecarlo" ? method : `method=${book.method}, which the rule does not accept`;
  return sacvaResult(rows, book.reporting, mCva, view, [`Sensitivities by ${source}.`]);
}

/** The input of the trade-off. A hedge's column is for one unit of its notional, so that its amounts are notionals. */
export function* hedgeSensitivityTable(inputs: KeyedInputs & CapitalInputs): Job<ResultTable> {
  const { rows, hedges } = yield* bookSensitivities(inputs, true);
  const perUnit = hedges.map(({ id, trade }, j): [string, (row: (typeof rows)[number]) => number] => [
    hedgeHeading(id),
    ({ each }) => each[j] / trade.notional,
  ]);
  return tableOf(rows, { ...NAMING_COLUMNS, cva: (row) => row.cva, ...Object.fromEntries(perUnit) });
}

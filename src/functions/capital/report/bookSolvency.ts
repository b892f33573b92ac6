/** The counterparty default SCR of a book of derivatives. */
import { refuseUnmapped } from "../../../capital/book";
import { defaultExposures } from "../../../capital/bookSolvency";
import type { ResultTable } from "../../../cells/cells";
import type { Job } from "../../../exposure/job";
import type {} from "../../../exposure/planner";
import { simulatedBook, type KeyedInputs } from "../../xva/read/xvaBook";
import { readView } from "../read/codes";
import { ownOptions, type CapitalInputs } from "../read/optionKeys";
import { Parties } from "../read/partiesTable";
import { DEFAULT_VIEWS, defaultResult, lgdWeights, readPd } from "./solvencyTables";

export function* bookDefaultScrTable(inputs: KeyedInputs & CapitalInputs): Job<ResultTable> {
  const options = ownOptions("solvency", inputs);
  readView(options, DEFAULT_VIEWS);
  const book = simulatedBook(inputs, false, refuseUnmapped);
  const parties = new Parties(inputs.parties, book.table.reading);
  const pds = book.sets.map(({ counterparty }) => parties.read(counterparty, readPd));
  const exposures = yield* defaultExposures(book, lgdWeights(options)("derivative"));
  const note = "The risk-mitigating effect is a proxy: the 99.5% rise in each netting set's value within a year.";
  return defaultResult(
    exposures.map((each, i) => ({ ...each, pd: pds[i] })),
    options,
    { currency: book.reporting, note },
  );
}

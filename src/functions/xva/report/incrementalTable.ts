import { tableOf, type CellRange, type ResultTable } from "../../../cells/cells";
import type { Agreement } from "../../../exposure/collateral";
import type { Job } from "../../../exposure/job";
import type {} from "../../../exposure/planner";
import { nameKey } from "../../../names";
import { collectNotices } from "../../../notices";
import { incrementalCva } from "../../../xva/incremental";
import { tradesOf } from "../../book/read/book";
import { readTrades } from "../../book/read/tradesTable";
import { readAgreements } from "../read/agreementsTable";
import { simulatedBook, type KeyedInputs } from "../read/xvaBook";

/** The book comes from the cache if this worker has read it before. */
export function* incrementalTable(inputs: KeyedInputs & { readonly proposed: CellRange }): Job<ResultTable> {
  const book = simulatedBook(inputs);
  const { market, reporting } = book;
  // The book's own reading has said all that there is to say of this table.
  const newSetAgreement = (name: string): Agreement | undefined =>
    collectNotices(() =>
      readAgreements(inputs.agreements, [name, ...book.sets.map((set) => set.name)], reporting, book.table.reading),
    ).result.get(nameKey(name));
  const proposed = tradesOf(readTrades(inputs.proposed, book.table.reading, "proposed"), market);
  return tableOf(yield* incrementalCva(book, proposed, newSetAgreement), {
    id: (row) => row.id,
    nettingSet: (row) => row.nettingSet,
    incrementalCva: (row) => row.incremental.value,
    incrementalCvaError: (row) => row.incremental.error,
    spread: (row) => row.spread,
    standaloneCva: (row) => row.standalone,
    mtm: (row) => row.mtm,
    currency: () => reporting,
  });
}

/** The derivative of a book's CVA to each row of the market. */
import type { ResultTable } from "../../../cells/cells";
import { isFailure } from "../../../errors";
import type { Job } from "../../../exposure/job";
import type {} from "../../../exposure/planner";
import type { MovableQuote } from "../../../risk/quoteRisk";
import { cvaSensitivities, type QuoteSensitivity } from "../../../xva/sensitivities";
import { isMovable, movableQuote, ROW_COLUMNS } from "../../market/read/quoteMoves";
import { readXvaBook, type KeyedInputs } from "../read/xvaBook";
const changeOf = (slope: QuoteSensitivity, { move }: MovableQuote): QuoteSensitivity =>
  isFailure(slope) ? slope : slope * move;

/** A fixing or a definition has a row too, with no figure, since it does not move. */
export function* sensitivityTable(inputs: KeyedInputs): Job<ResultTable> {
  const book = readXvaBook(inputs);
  const { table, reporting } = book;
  const movable = table.rows.filter(isMovable);
  const quotes = movable.map(movableQuote);
  const result = yield* cvaSensitivities(book, quotes);
  const positions = new Map(movable.map((row, i) => [row, i]));
  const rows = table.rows.map((row) => {
    const i = positions.get(row);
    const figures =
      i === undefined
        ? ["", "", "", "", "", "does not move"]
        : [
            result.values[i],
            quotes[i].quote,
            quotes[i].move,
            changeOf(result.values[i], quotes[i]),
            reporting,
            result.method,
          ];
    return [...Object.values(ROW_COLUMNS).map((cellOf) => cellOf(row)), ...figures];
  });
  return [[...Object.keys(ROW_COLUMNS), "sensitivity", "quote", "move", "change", "currency", "method"], ...rows];
}

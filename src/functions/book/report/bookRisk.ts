/** The reports that revalue the whole book, in the reporting currency. Any bad trade fails them. */
import { tableOf, type CellRange, type ResultCell, type ResultTable } from "../../../cells/cells";
import { groupSensitivities, scenarioValues, type Groups } from "../../../risk/bookRisk";
import { isMovable, movableQuote, readScenarios, ROW_COLUMNS } from "../../market/read/quoteMoves";
import { readBook, type Book } from "../read/book";
import type { BookInputs } from "../read/bookOptions";
import { groupTrades, TRADE_ATTRIBUTES } from "../read/groups";

/** The groups, as the option `by` divides the trades. Without it there is one group. */
function groupsOf(book: Book): Groups<string | number> {
  const { by } = book.options;
  return groupTrades(book, (trade, row) => (by ? TRADE_ATTRIBUTES[by](trade, row) : ""));
}

/** The last column of a table, which it has only with the option `by`. */
function groupColumn({ options }: Book): Record<string, (row: { group: string | number }) => ResultCell> {
  return options.by ? { [options.by]: ({ group }) => group } : {};
}

/** The BOOK.SENSITIVITIES table. With `by`, a group has rows only for the quotes that move it. */
export function bookSensitivities(inputs: BookInputs): ResultTable {
  const book = readBook(inputs);
  const { market, table, options } = book;
  const groups = groupsOf(book);
  const movable = table.rows.filter(isMovable);
  const quotes = movable.map((row) => ({ ...movableQuote(row), source: row.source }));
  const rows = groupSensitivities(groups, market, quotes).flatMap((own, k) =>
    own.map((sensitivity, i) => ({ ...quotes[k], row: movable[k], group: groups.names[i], sensitivity })),
  );
  const shown = rows.filter(({ sensitivity }) => !options.by || sensitivity !== 0);
  return tableOf(shown, {
    name: ({ row }) => ROW_COLUMNS.name(row),
    instrument: ({ row }) => ROW_COLUMNS.instrument(row),
    tenor: ({ row }) => ROW_COLUMNS.tenor(row),
    sensitivity: ({ sensitivity }) => sensitivity,
    quote: ({ quote }) => quote,
    move: ({ move }) => move,
    change: ({ sensitivity, move }) => sensitivity * move,
    reportingCurrency: () => groups.currency,
    ...groupColumn(book),
  });
}

/** The BOOK.SCENARIOS table, which starts with today's market as `base`. */
export function bookScenarios(inputs: BookInputs & { readonly scenarios: CellRange }): ResultTable {
  const book = readBook(inputs);
  const scenarios = readScenarios(inputs.scenarios, book.table);
  const groups = groupsOf(book);
  return tableOf(scenarioValues(groups, book.market, scenarios), {
    scenario: ({ scenario }) => scenario,
    mtm: ({ mtm }) => mtm,
    change: ({ change }) => change,
    reportingCurrency: () => groups.currency,
    ...groupColumn(book),
  });
}

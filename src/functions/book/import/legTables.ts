/** Tables that give each leg of a swap a row, or a group of columns, rewritten with one row for each trade. */
import { cellText, isBlank, isBlankOrZero, plainKey, type CellRange, type Reading } from "../../../cells/cells";
import { Fields } from "../../../cells/fields";
import { FIRM_NAMES, LOOSE_NAMES } from "../../../cells/headings/columnNames";
import { headingOf } from "../../../cells/headings/words";
import { openTable, type OpenTable } from "../../../cells/table";
import { attempt, InputError, isFailure } from "../../../errors";
import { groupBy } from "../../../math/arrays";
import { collectNotices } from "../../../notices";
import type { TradeColumn } from "../read/tradeColumns";
import { TRADES_SHAPE } from "../read/tradeShape";
import { typeIn } from "../read/tradeTypes";
import type { Draft } from "./draft";
import { LEG_COLUMNS, legOf, tradeOf, type Leg, type TradeCells } from "./legs";
import { LEG } from "./mapping";

export interface LegColumn {
  readonly leg: string;
  readonly position: number;
}

/** The columns are read as a trade's are, with their headings' units. What is left of them is listed later, when the trades are read. */
function openLegs(range: CellRange, reading: Reading): OpenTable<TradeColumn> {
  const optional = [...TRADES_SHAPE.required, ...(TRADES_SHAPE.optional ?? [])];
  const names = {
    ...TRADES_SHAPE.names,
    notional: { firm: "notional (amount value current)", loose: "amount" },
    type: { loose: LOOSE_NAMES.type },
    end: { firm: FIRM_NAMES.end, loose: LOOSE_NAMES.end },
  };
  // Under a cross-currency swap, a leg's rate is no exchange rate.
  const rates = TRADES_SHAPE.rates && {
    ...TRADES_SHAPE.rates,
    kinds: (cell: unknown) => !/^fx/.test(typeIn(cell) ?? ""),
  };
  const shape = { ...TRADES_SHAPE, required: ["id"] as const, optional, names, rates };
  return collectNotices(() => openTable(range, shape, { ...reading, strict: false })).result;
}

/** Writes the trade that two legs make. A type that is not a plain swap, such as a swaption, is kept. */
function writeTrade(draft: Draft, row: number, join: () => TradeCells, positions: Map<string, number>): void {
  const trade = attempt(undefined, join);
  if (isFailure(trade)) return draft.refuse(row, trade.message);
  for (const [column, cell] of Object.entries(trade)) {
    if (cell === undefined) continue;
    if (!positions.has(column)) positions.set(column, draft.ensure(column));
    const position = positions.get(column) ?? -1;
    const own = draft.cells[row][position];
    const isKept = column === "type" && !isBlankOrZero(own) && typeIn(own) !== "swap";
    const isOpen = isBlankOrZero(own) || column === "type" || cellText(own) === cellText(cell);
    if (isOpen && !isKept) draft.cells[row][position] = cell;
    else if (!isKept && column !== "currency") draft.refuse(row, `its legs give another ${column}`);
  }
}

const isEmptyLeg = ({ index, rate, notional }: Leg): boolean =>
  [index, rate, notional].every((cell) => cell === undefined);

export function joinLegColumns(draft: Draft, columns: readonly LegColumn[], reading: Reading): void {
  const groups = [...groupBy(columns, ({ leg }) => plainKey(leg)).values()];
  if (groups.length !== 2)
    throw new InputError(
      `mapping names ${groups.length} ${groups.length === 1 ? "leg" : "legs"}. Name two, such as pay and receive.`,
      { field: "mapping" },
    );
  const rows = new Set(draft.rows);
  const tables = groups.map((group) => {
    const positions = [...new Set(group.map(({ position }) => position))];
    const cellsOf = (cells: unknown[], i: number): unknown[] => [
      i === draft.top ? "id" : i + 1,
      ...positions.map((j) => cells[j]),
    ];
    const table = openLegs(
      draft.cells.map((cells, i) => (rows.has(i) || i === draft.top ? cellsOf(cells, i) : [])),
      reading,
    );
    const other = [...table.header.columns.keys()].find(
      (key) => key !== "id" && key !== "start" && key !== "end" && !LEG_COLUMNS.includes(key),
    );
    const stray = other ?? [...table.header.terms, ...table.header.unused].at(0)?.heading.text;
    if (stray !== undefined)
      throw new InputError(`mapping gives ${stray} to one leg, but it is the whole trade's. Clear its leg.`, {
        field: "mapping",
      });
    return table;
  });
  for (const { position } of columns) draft.clearColumn(position);
  const positions = new Map<string, number>();
  tables[0].rows.forEach(({ number }, k) => {
    const fields = tables.map((table) => table.rows[k].fields);
    const join = (): TradeCells => {
      const legs = fields.map((each, i) => legOf(each, groups[i][0].leg));
      if (legs.every(isEmptyLeg)) return {};
      if (legs.some(isEmptyLeg)) throw new InputError("one of its legs is empty");
      return { ...tradeOf(legs[0], legs[1]), ...commonCells(fields, ["start", "end"]) };
    };
    writeTrade(draft, number - 1, join, positions);
  });
}

function commonCell(cells: readonly unknown[], name: string): unknown {
  const filled = cells.filter((cell) => !isBlankOrZero(cell));
  if (new Set(filled.map((cell) => String(cell).trim().toLowerCase())).size > 1)
    throw new InputError(`its legs differ in ${name}`);
  return filled.at(0);
}

function commonCells(legs: readonly Fields<TradeColumn>[], keys: readonly TradeColumn[]): TradeCells {
  return Object.fromEntries(
    keys.map((key) => [
      key,
      commonCell(
        legs.map((leg) => leg.cell(key)),
        key,
      ),
    ]),
  );
}

export function joinLegRows(draft: Draft, reading: Reading): void {
  const given = draft.cells.map((cells) => [...cells]);
  const label = draft.headings.findIndex((cell) => headingOf(cell).key === LEG);
  const { header, rows } = openLegs(given, reading);
  const all = [...header.columns].flatMap(([key, column]) =>
    [column, ...(header.rivals.get(key) ?? [])].map((each) => ({ key, ...each })),
  );
  const ofLegs = all.filter(({ key }) => LEG_COLUMNS.includes(key));
  const shared = [...all.filter(({ key }) => !LEG_COLUMNS.includes(key)), ...header.terms];
  for (const { position } of [...ofLegs, ...(header.unit ? [header.unit] : [])]) draft.clearColumn(position);
  if (label >= 0) draft.clearColumn(label);

  const positions = new Map<string, number>();
  for (const own of groupBy(rows, ({ fields, number }) =>
    isBlank(fields.cell("id")) ? number : String(fields.cell("id")),
  ).values()) {
    const row = own[0].number - 1;
    const join = (): TradeCells => {
      const isSwap = ["swap", "basis", "xccy"].includes(typeIn(own[0].fields.cell("type")) ?? "swap");
      if (own.length === 1 && !isSwap)
        return Object.fromEntries(ofLegs.map(({ key }) => [key, own[0].fields.cell(key) ?? undefined]));
      if (own.length !== 2)
        throw new InputError(own.length === 1 ? "it has only one leg" : `it has ${own.length} legs`);
      for (const { position, heading } of shared)
        draft.cells[row][position] =
          commonCell(
            own.map(({ cells }) => cells[position]),
            heading.text,
          ) ?? given[row][position];
      const [first, second] = own.map(({ fields, cells }) => legOf(fields, cells[label]));
      return tradeOf(first, second);
    };
    writeTrade(draft, row, join, positions);
    for (const { number } of own.slice(1)) draft.cells[number - 1].fill(null);
  }
}

/** Rewrites another system's trades by a mapping. The result is read as any trades table is. */
import {
  cellText,
  isBlank,
  isBlankOrZero,
  keyword,
  plainKey,
  show,
  type CellRange,
  type Reading,
} from "../../../cells/cells";
import { didYouMean } from "../../../cells/choices";
import { scaledBy, withSign } from "../../../cells/columns";
import { bareNumber } from "../../../cells/columnUnits";
import { parseDate } from "../../../cells/dates";
import { splitUnits } from "../../../cells/headings/statedUnits";
import { headingOf } from "../../../cells/headings/words";
import { decimalMarkAmong, settled, shiftPoint } from "../../../cells/numbers";
import { headerRow, MOST_TITLE_ROWS } from "../../../cells/table";
import { InputError, refusalAt, refuseAny, toFailure, unlessRefused } from "../../../errors";
import { groupBy } from "../../../math/arrays";
import { TRADES_SHAPE } from "../read/tradeShape";
import { Draft } from "./draft";
import { joinLegColumns, joinLegRows, type LegColumn } from "./legTables";
import { IGNORE, LEG, readMapping, type MappedUnit, type MappingRule } from "./mapping";

function positionIn(cells: CellRange[number], heading: string): number {
  const texts = cells.map((cell) => (typeof cell === "string" || typeof cell === "number" ? String(cell).trim() : ""));
  const exact = texts.indexOf(heading);
  return exact >= 0 ? exact : texts.findIndex((text) => text !== "" && plainKey(text) === plainKey(heading));
}

/** The row, from 0, with most of a mapping's headings, or else the one that Keel would take for the header. */
export function findHeader(range: CellRange, rules: readonly MappingRule[]): number | undefined {
  const headings = [...new Set(rules.flatMap(({ heading }) => heading ?? []))];
  const filled = range.flatMap((cells, i) => (i < 4 * MOST_TITLE_ROWS && !cells.every(isBlankOrZero) ? [i] : []));
  const counts = filled.map((i) => headings.filter((heading) => positionIn(range[i], heading) >= 0).length);
  const most = Math.max(...counts, 0);
  const own = headerRow(range, TRADES_SHAPE);
  return most === 0 || (own !== undefined && counts[filled.indexOf(own)] === most) ? own : filled[counts.indexOf(most)];
}

/** Each rule with the position of its heading. One that the table lacks is an error, unless it was to be ignored. */
function placeRules(draft: Draft, rules: readonly MappingRule[]): { rule: MappingRule; position: number }[] {
  const texts = draft.headings.filter((cell) => typeof cell === "string");
  const placed = rules.flatMap((rule) =>
    rule.heading === undefined ? [] : [{ rule, position: positionIn(draft.headings, rule.heading) }],
  );
  const failures = placed
    .filter(({ rule, position }) => position < 0 && rule.column !== IGNORE)
    .map(({ rule: { source, heading = "" } }) => {
      const problem = `the trades have no column ${show(heading)}.${didYouMean(heading, texts)} Correct the mapping.`;
      return toFailure(refusalAt(source, problem, { reason: "unknownWord", field: "heading" }));
    });
  refuseAny(failures, "rows");
  return placed.filter(({ position }) => position >= 0);
}

const valueKey = (cell: unknown): string => {
  const text = isBlank(cell) ? "" : String(cell).trim();
  return /^[\p{L}\s]+$/u.test(text) ? plainKey(text) : text.toLowerCase();
};

function inUnit(cell: unknown, { sign, power, period, dateOrder }: MappedUnit): unknown {
  if (sign !== undefined) return withSign(cell, sign);
  if (dateOrder !== undefined)
    return unlessRefused(() => (isBlankOrZero(cell) ? cell : parseDate(cell, { dateOrder }))) ?? cell;
  const number = bareNumber(cell);
  if (!number) return cell;
  if (period !== undefined) return `${number}${period}`;
  // As a percentage, a decimal is beyond the reach of the option units.
  return power === 0 ? `${shiftPoint(number, 2)}%` : scaledBy(cell, power ?? 0);
}

/** Changes a column's values, and then puts them in its unit. */
function rewrite(
  draft: Draft,
  position: number,
  rules: readonly MappingRule[],
  hasPrices: (row: number) => boolean,
): void {
  const changes = new Map(
    rules.flatMap(({ change }) => (change ? [[valueKey(change.value), change.becomes] as const] : [])),
  );
  const unit = rules.findLast((rule) => rule.unit)?.unit;
  const mark = unit && decimalMarkAmong(draft.rows.map((row) => draft.cells[row][position]));
  for (const row of draft.rows) {
    const given = draft.cells[row][position];
    const key = given === 0 && !changes.has("0") ? "" : valueKey(given);
    const cell = changes.has(key) ? (changes.get(key) ?? null) : given;
    const isScaled = unit !== undefined && !((unit.sign !== undefined || unit.power === 0) && hasPrices(row));
    draft.cells[row][position] = isScaled ? inUnit(mark === "mixed" ? cell : settled(cell, mark), unit) : cell;
  }
}

/** Keel's name for a column, with the unit that its old heading stated unless the mapping gives one. */
function renamed(old: unknown, column: string, hasUnit: boolean): string {
  const { sign, power, currency, period } = splitUnits(cellText(old)).unit;
  const scale = { 3: "k", 6: "m", 9: "bn" }[power ?? 0];
  const length = period && { D: "days", M: "months", Y: "years" }[period];
  const units = [currency, ...(hasUnit ? [] : [sign, scale, length])].filter(Boolean);
  return units.length > 0 ? `${column} (${units.join(" ")})` : column;
}

/** Several headings for one column, of which each row fills one. */
function merge(draft: Draft, into: number, from: number, headings: readonly unknown[]): void {
  for (const row of draft.rows) {
    const cells = draft.cells[row];
    if (isBlankOrZero(cells[into])) cells[into] = cells[from] ?? cells[into];
    else if (!isBlankOrZero(cells[from]) && valueKey(cells[from]) !== valueKey(cells[into]))
      draft.refuse(row, `${String(headings[into])} and ${String(headings[from])} differ`);
  }
  draft.clearColumn(from);
}

/** A column's name, and the leg that it is of. */
const targetOf = ({ column, leg }: MappingRule): string => JSON.stringify([column, leg && plainKey(leg)]);

/** Gives each mapped heading its new name, and returns the position of each target. */
function rename(draft: Draft, placed: readonly { rule: MappingRule; position: number }[]): Map<string, number[]> {
  const targets = new Map<string, number[]>();
  const byPosition = groupBy(placed, ({ position }) => position);
  for (const [position, own] of byPosition) {
    const [first, ...others] = own.map(({ rule }) => rule).filter(({ column }) => column !== undefined);
    if (!first?.column) continue;
    const other = others.find((rule) => targetOf(rule) !== targetOf(first));
    if (other)
      throw refusalAt(other.source, `${show(other.heading)} is already ${first.column}. Keep one.`, {
        reason: "duplicate",
        field: "column",
      });
    if (first.column === IGNORE) {
      draft.clearColumn(position);
      continue;
    }
    const name = renamed(
      draft.headings[position],
      first.column,
      own.some(({ rule }) => rule.unit),
    );
    // A heading that happens to be Keel's name for the column must give way.
    draft.headings.forEach((cell, j) => {
      const isInTheWay =
        !byPosition.get(j)?.some(({ rule }) => rule.column) && headingOf(cell).key === keyword(first.column ?? "");
      if (isInTheWay && first.leg === undefined) draft.headings[j] = `${String(cell)} (unmapped)`;
    });
    draft.headings[position] = name;
    targets.set(targetOf(first), [...(targets.get(targetOf(first)) ?? []), position]);
  }
  return targets;
}

/** The table as it is, if the mapping is empty. */
export function applyMapping(range: CellRange, mapping: CellRange | undefined, reading: Reading): CellRange {
  const rules = readMapping(mapping);
  if (rules.length === 0) return range;
  const top = findHeader(range, rules);
  if (top === undefined)
    throw new InputError("trades has none of the mapping's headings. Check that the two belong together.", {
      reason: "layout",
      field: "trades",
    });
  const draft = new Draft(range, top);
  const placed = placeRules(draft, rules);
  const targets = rename(draft, placed);

  const legs: LegColumn[] = [];
  for (const rule of rules) {
    const { heading, column, leg, change } = rule;
    if (column === undefined || column === IGNORE) continue;
    const isConstant = change !== undefined && isBlank(change.value);
    if (heading === undefined && !targets.has(targetOf(rule))) {
      const position = leg === undefined ? draft.positionOf(column) : -1;
      if (position >= 0 || isConstant) targets.set(targetOf(rule), [position < 0 ? draft.addColumn(column) : position]);
    }
    const positions = targets.get(targetOf(rule)) ?? [];
    if (heading === undefined) placed.push(...positions.map((position) => ({ rule, position })));
    if (leg !== undefined && positions.length > 0) legs.push({ leg, position: positions[0] });
  }
  const type = draft.positionOf("type");
  const byPosition = [...groupBy(placed, ({ position }) => position)].sort(
    ([a], [b]) => Number(b === type) - Number(a === type),
  );
  for (const [position, own] of byPosition) {
    const mayBePrice = TRADES_SHAPE.rates?.columns.some((key) => draft.positionOf(key) === position) === true;
    const hasPrices = (row: number): boolean =>
      mayBePrice &&
      !legs.some((leg) => leg.position === position) &&
      TRADES_SHAPE.rates?.kinds(draft.cells[row][type]) === false;
    rewrite(
      draft,
      position,
      own.map(({ rule }) => rule),
      hasPrices,
    );
  }
  for (const [into, ...others] of targets.values()) for (const from of others) merge(draft, into, from, range[top]);

  if (legs.length > 0) joinLegColumns(draft, legs, reading);
  else if (rules.some(({ column }) => column === LEG)) joinLegRows(draft, reading);
  return draft.cells;
}

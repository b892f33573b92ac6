/** Finds every problem of a book's inputs at once, where a calculation stops at the first. */
import { isBlankOrZero, isEmptyRange, keyword, type CellRange } from "../../../cells/cells";
import { readDate } from "../../../cells/dates";
import { argument } from "../../../cells/fields";
import { optionEntries, withFix } from "../../../cells/options";
import { allFailures, attempt, isFailure, placed, toFailure, unlessRefused, type Failure } from "../../../errors";
import type { Market } from "../../../market/market";
import { collectNotices, notify, type Notice } from "../../../notices";
import { tradeValue } from "../../../pricers/tradeValue";
import { missingCredit, setupOf } from "../../../xva/book";
import { raiseBookWarnings } from "../../../xva/warnings";
import { readBookOptions, type BookInputs, type BookOptions } from "../../book/read/bookOptions";
import { cellReader } from "../../book/read/cellReaders";
import { DESK_COLUMNS, type TradeColumn } from "../../book/read/tradeColumns";
import { readTrades, type TradeRow } from "../../book/read/tradesTable";
import { gatherSets, withAgreements } from "../read/xvaBook";
import { groupFailures, noticeFinding, type Finding } from "./findings";
import { checkMarket, type CheckedMarket } from "./marketProblems";

export interface CheckInputs extends BookInputs {
  /** Whether what CVA needs is checked too. Unless this says, it is if the inputs have agreements, or credit quotes and counterparties. */
  readonly forCva?: boolean;
}

/** A fix may uncover problems that have another. */
const MOST_FIXES = 6;
const REQUIRED: readonly TradeColumn[] = ["underlying", "side", "notional", "end"];

/** The options without those that are wrong. */
function checkOptions(range: CellRange | undefined, failures: Failure[]): BookOptions {
  const given = attempt(undefined, () => optionEntries(range ?? []));
  let entries = isFailure(given) ? [] : given;
  if (isFailure(given)) failures.push({ ...given, location: { argument: "options" } });
  for (;;) {
    const options = attempt(undefined, () => readBookOptions(failures.length === 0 ? range : entries));
    if (!isFailure(options)) return options;
    failures.push({ ...options, location: { argument: "options", heading: options.field } });
    const others = entries.filter(([key]) => keyword(key) !== keyword(options.field ?? ""));
    entries = others.length < entries.length ? others : [];
  }
}

/** The problems that a row's cells have each on their own, since reading it stops at the first. */
function cellFailures(row: TradeRow, market: Market): Failure[] {
  const desk = attempt(row, () => row.plain());
  if (isFailure(desk)) return [desk];
  const { type, fields } = desk;
  const unread = new Set([...row.unreadColumns(type), ...DESK_COLUMNS]);
  const keys = new Set([...row.table.header.columns.keys(), ...REQUIRED, "strike" as const]);
  const outcomes = [...keys].map((key) =>
    attempt(row, () => {
      const reader = unread.has(key) ? undefined : cellReader(key, type, fields.cell("volType"));
      if (reader && (REQUIRED.includes(key) || !isBlankOrZero(fields.cell(key)))) fields.required(key, reader);
    }),
  );
  const terms = attempt(row, () => row.unsupported(desk, market).map((error) => toFailure(placed(row, error))));
  return [...(isFailure(terms) ? [terms] : terms), ...outcomes.filter(isFailure)];
}

/** Returns the rows that can be valued. */
function checkTrades(rows: readonly TradeRow[], { market }: CheckedMarket["opened"], failures: Failure[]): TradeRow[] {
  return rows.filter((row) => {
    if (row.death !== undefined) return false;
    const outcome = attempt(row, () => row.use(market, ({ resolved }) => tradeValue(resolved, market)));
    if (isFailure(outcome)) failures.push(outcome, ...cellFailures(row, market));
    return !isFailure(outcome);
  });
}

function isForCva(inputs: CheckInputs, rows: readonly TradeRow[], { table }: CheckedMarket["opened"]): boolean {
  if (inputs.forCva !== undefined) return inputs.forCva;
  if (!isEmptyRange(inputs.agreements)) return true;
  const hasCounterparties = rows[0].table.header.columns.has("counterparty");
  const hasCredit = table.rows.some(({ subject }) => subject === "party");
  if (hasCounterparties && !hasCredit)
    notify({
      reason: "assumption",
      message: "The market has no credit quotes, so the inputs are checked for values and not for CVA.",
    });
  return hasCounterparties && hasCredit;
}

/** Rows that fail for other reasons still have their counterparties looked up, and their netting sets' agreements read. */
function checkCva(
  inputs: CheckInputs,
  all: readonly TradeRow[],
  good: readonly TradeRow[],
  { opened }: CheckedMarket,
  failures: Failure[],
): void {
  const hasOtherFailures = failures.length > 0;
  const onFailure = (failure: Failure): void => {
    if (inputs.forCva === undefined && failure.reason === "unsupportedTerm")
      notify({
        reason: "result",
        message: `For CVA: ${failure.finding?.problem ?? failure.message}`,
        location: failure.location,
      });
    else failures.push(failure);
  };
  const valued = new Set(good);
  const gathered = gatherSets({ ...opened, rows: good }, false, {
    onFailure,
    others: all.filter((row) => !valued.has(row)),
  });
  const missing = missingCredit(gathered);
  failures.push(...missing);
  const book = attempt(undefined, () => withAgreements(gathered, inputs.agreements));
  if (isFailure(book)) return void failures.push(book);
  raiseBookWarnings(book);
  if (hasOtherFailures || missing.length > 0 || book.options.method !== "montecarlo") return;
  const setup = attempt(undefined, () => book.sets.forEach((set) => setupOf(book, set)));
  if (isFailure(setup)) failures.push(setup);
}

function failuresOf(inputs: CheckInputs): Failure[] {
  const failures: Failure[] = [];
  const keep = <T>(outcome: T | Failure): T | undefined => (isFailure(outcome) ? void failures.push(outcome) : outcome);
  const options = checkOptions(inputs.options, failures);
  const asOf = keep(attempt(undefined, () => argument("asOf", inputs.asOf, readDate, options.reading)));
  const market =
    asOf === undefined ? undefined : keep(attempt(undefined, () => checkMarket(inputs.market, asOf, options)));
  failures.push(...(market?.failures ?? []));
  const rows = keep(
    attempt(undefined, () => readTrades(inputs.trades, market?.opened.table.reading ?? options.reading)),
  );
  if (!rows || !market) return failures;
  const good = checkTrades(rows, market.opened, failures);
  if (isForCva(inputs, rows, market.opened)) checkCva(inputs, rows, good, market, failures);
  const isConsequence = ({ reason, subject = "" }: Failure): boolean =>
    (reason === "missingQuote" || reason === "missingFixing") &&
    [...market.weakened].some((name) => name.startsWith(keyword(subject)));
  return failures.flatMap(allFailures).filter((failure) => !isConsequence(failure));
}

/**
 * Errors first, and then notices. Where an option would mend an error, the inputs are checked again with it, since a
 * table in the wrong unit, say, hides whatever else is wrong with it.
 */
export function checkInputs(inputs: CheckInputs): Finding[] {
  const failures: Failure[] = [];
  const tried = new Set<string>();
  let { options } = inputs;
  let notices: readonly Notice[] = [];
  for (let round = 0; round <= MOST_FIXES; round++) {
    const checked = collectNotices(() => failuresOf({ ...inputs, options }).flatMap(allFailures));
    // A fixing that the check itself has estimated is an error, and not also a notice.
    notices = checked.notices.filter(({ reason }) => reason !== "estimate" || !tried.has("missingFixing=project"));
    const fixes = [...new Set(checked.result.flatMap(({ fix }) => fix ?? []))].filter((fix) => !tried.has(fix));
    const isLast = fixes.length === 0 || round === MOST_FIXES;
    failures.push(...checked.result.filter(({ fix }) => isLast || fix !== undefined));
    const entries = unlessRefused(() => optionEntries(options ?? []));
    if (isLast) break;
    for (const fix of fixes) tried.add(fix);
    options = fixes.reduce(withFix, entries ?? []);
  }
  return [...groupFailures(failures), ...notices.map(noticeFinding)];
}

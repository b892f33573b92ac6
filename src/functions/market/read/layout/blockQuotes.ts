/** The quotes of one block. */
import { cellText, isBlank, isBlankOrZero, isMissingMark, readText, show, type Reading } from "../../../../cells/cells";
import { parseTenor, readDate } from "../../../../cells/dates";
import { isIgnored } from "../../../../cells/headings/header";
import { statedUnit } from "../../../../cells/headings/statedUnits";
import { decimalMarkAmong, settled } from "../../../../cells/numbers";
import { figureIn } from "../../../../cells/terms";
import { reportUnused } from "../../../../cells/unusedColumns";
import { InputError, unlessRefused, type Location } from "../../../../errors";
import { groupBy } from "../../../../math/arrays";
import { notify } from "../../../../notices";
import type { Day } from "../../../../time/day";
import { columnsOf, headerOf, saysOnlyQuote, type BlockColumn } from "./blockColumns";
import type { QuoteBlock, Sheet } from "./blocks";
import { combined, isTenor, labelMeaning, meaningOf, type Meaning } from "./meaning";
import { subjectOf, type Defaults, type Doubt, type Evidence, type QuoteSubject } from "./subjects";

/** A figure of a sheet, and what it is. Its row and columns count from 0. */
export interface SheetQuote extends QuoteSubject {
  readonly quote: unknown;
  /** The ask, if `quote` is a bid. */
  readonly ask?: unknown;
  readonly valueDate?: unknown;
  /** All that is said of it, such as its unit. */
  readonly meaning: Meaning;
  /** The titles over it, as they were written. */
  readonly title: string;
  readonly row: number;
  readonly column: BlockColumn;
  /** The other columns of its block. */
  readonly beside: readonly BlockColumn[];
}

export interface SheetSetting {
  readonly argument: string;
  readonly sheet: Sheet;
  readonly defaults: Defaults;
  readonly reading: Reading;
  /** Whether blank cells reached us as zeros. */
  readonly isZeroed: boolean;
}

/** A curve may be given in several ways at once. Market quotes come first. */
const PREFERENCE = ["zero", "discount"];

/** The step is in days. A history has at least a figure a month. */
const LONGEST_STEP = 33;

const isDoubt = (outcome: QuoteSubject | Doubt): outcome is Doubt => "doubt" in outcome;

class BlockReader {
  private readonly columns: BlockColumn[];
  private readonly isHistory: boolean;
  private readonly isTransposed: boolean;

  constructor(
    private readonly block: QuoteBlock,
    private readonly setting: SheetSetting,
  ) {
    this.columns = columnsOf(setting.sheet, block, setting.reading);
    this.isHistory = this.findsHistory();
    this.isTransposed = this.findsTransposed();
  }

  read(): SheetQuote[] {
    const candidates = this.withRole("quote");
    const outcomes = candidates.map((column) => ({ column, outcome: this.quotesUnder(column) }));
    const understood = outcomes.flatMap(({ column, outcome }) =>
      Array.isArray(outcome) ? [{ column, quotes: outcome }] : [],
    );
    if (understood.length === 0) {
      this.reportUnknown(outcomes.map(({ outcome }) => outcome as Doubt).at(0));
      return [];
    }
    const chosen = [...groupBy(understood, ({ quotes }) => this.keyOf(quotes)).values()].flatMap((rivals) =>
      this.choose(rivals),
    );
    const used = new Set(chosen.flatMap(({ columns }) => columns));
    const idle = this.columns.filter((column) => ["quote", "other"].includes(column.role) && !used.has(column));
    reportUnused(
      idle.map((column) => this.headingLocation(column)),
      this.setting.reading,
    );
    return chosen.flatMap(({ quotes }) => quotes).sort((a, b) => a.row - b.row);
  }

  private withRole(role: BlockColumn["role"]): BlockColumn[] {
    return this.columns.filter((column) => column.role === role);
  }

  private cellsOf({ position }: BlockColumn): unknown[] {
    return this.block.rows.map((row) => this.setting.sheet.at(row, position));
  }

  private headingLocation({ position, heading }: BlockColumn): Location {
    const row = (headerOf(this.block, this.setting.sheet) ?? this.block.rows[0]) + 1;
    return {
      argument: this.setting.argument,
      row,
      column: position + 1,
      heading: heading.text || `column ${position + 1}`,
    };
  }

  /** Rows are days of a history if a title says so, or if they are past dates under a heading that does not say maturity. */
  private findsHistory(): boolean {
    const column = this.withRole("tenor").at(0);
    const { reading, defaults } = this.setting;
    const dates = (column ? this.cellsOf(column) : []).flatMap((cell): Day[] => {
      const date = unlessRefused(() => readDate(cell, { dateOrder: reading.dateOrder ?? "dayFirst" }));
      return date === undefined || date < 10_000 ? [] : [date];
    });
    if (!column || 2 * dates.length <= this.block.rows.length) return false;
    const said = this.withRole("quote").map(
      ({ meaning, titles }) => combined([meaning, column.meaning, ...titles]).instrument ?? defaults.instrument,
    );
    if (said.includes("fixing")) return true;
    if (
      said.some((instrument) => instrument !== undefined) ||
      ["maturity", "tenor", "expiry", "end"].some((word) => column.heading.words.has(word))
    )
      return false;
    const inOrder = [...dates].sort((a, b) => a - b);
    if (reading.asOf !== undefined && inOrder[inOrder.length - 1] <= reading.asOf) return true;
    if (reading.asOf !== undefined && inOrder[0] > reading.asOf) return false;
    // A curve's dates grow further apart, and a history's keep their step.
    const gaps = inOrder
      .slice(1)
      .map((date, i) => date - inOrder[i])
      .sort((a, b) => a - b);
    return gaps.length === 0 || gaps[gaps.length >> 1] <= LONGEST_STEP;
  }

  /** Expiries run down a matrix, unless its corner, or the tenors under a year, show that they run across. */
  private findsTransposed(): boolean {
    const tenors = this.withRole("tenor");
    const words = [...(tenors.at(0)?.heading.words ?? [])];
    const first = words.find((word) => ["expiry", "option", "tenor", "swap", "maturity"].includes(word));
    const namesBoth = words.includes("expiry") || words.includes("option") || tenors.length > 1;
    if (namesBoth) return first === "tenor" || first === "swap";
    const isShort = (cell: unknown): boolean => {
      const tenor = typeof cell === "string" ? unlessRefused(() => parseTenor(cell)) : undefined;
      return tenor !== undefined && (tenor.unit !== "M" || tenor.count < 12);
    };
    const isShortDown = tenors.some((column) => this.cellsOf(column).some(isShort));
    return !isShortDown && (words.includes("swap") || this.columns.some(({ meaning }) => isShort(meaning.tenor)));
  }

  /** A bare number is a tenor in the unit of its heading, or of a column of units beside it. */
  private tenorAt(row: number, column: BlockColumn): unknown {
    const { sheet } = this.setting;
    const cell = sheet.at(row, column.position);
    const count = isTenor(cell) ? undefined : figureIn(cell);
    if (count === undefined || count > 1900) return cell;
    const unit = this.withRole("unit")
      .map(({ position }) => `${count} ${String(sheet.at(row, position))}`)
      .find(isTenor);
    const isMatrixInYears = this.columns.some(
      ({ heading, meaning }) => heading.text === "" && meaning.tenor !== undefined,
    );
    const period = column.heading.period ?? (isMatrixInYears ? "Y" : undefined);
    return unit ?? (period === undefined ? cell : `${count}${period}`);
  }

  private labelsOf(row: number): Pick<Evidence, "labels" | "rowName"> {
    const { sheet } = this.setting;
    const labels: Meaning[] = [];
    let rowName: string | undefined;
    for (const column of this.columns) {
      const cell = sheet.at(row, column.position);
      if (isBlankOrZero(cell)) continue;
      if (column.role === "tenor") {
        const meaning = labelMeaning(this.tenorAt(row, column));
        const isSpot = meaning.instrument === "spot" || meaning.instrument === "recovery";
        labels.push(meaning.tenor === undefined && !isSpot && meaning.family === undefined ? { tenor: cell } : meaning);
      } else if (column.role === "name") {
        rowName ??= unlessRefused(() => readText(cell));
        labels.push(typeof cell === "string" && !isTenor(cell) ? labelMeaning(cell) : {});
      } else if (column.role === "label") labels.push(meaningOf(String(cell)));
      else if (column.role === "unit") labels.push({ sign: statedUnit(String(cell))?.sign });
    }
    return { labels, rowName };
  }

  /** A heading that says nothing known is a counterparty's name, or else is not over quotes. */
  private isOverQuotes(column: BlockColumn, { instrument, name }: QuoteSubject): boolean {
    const { index, family, pair, tenor, terms, point, currency, rest } = column.meaning;
    if (saysOnlyQuote(column) || (index ?? family ?? pair ?? tenor ?? point ?? column.meaning.instrument) !== undefined)
      return true;
    const isCredit = ["cds", "spread", "pd", "hazard", "recovery"].includes(instrument);
    if ((isCredit && name === rest) || (terms ?? currency) !== undefined) return true;
    if (this.withRole("quote").length > 1) return false;
    notify({
      reason: "assumption",
      message: `The figures under "${column.heading.text}" are read as quotes of ${name}.`,
    });
    return true;
  }

  private quotesUnder(column: BlockColumn): SheetQuote[] | Doubt {
    const { sheet, defaults, reading, isZeroed } = this.setting;
    const { isHistory, isTransposed } = this;
    const { meaning: heading, titles, position } = column;
    const isGrid = this.withRole("quote").length > 1 || isHistory;
    const mark = decimalMarkAmong(this.cellsOf(column));
    const valueDates = this.withRole("valueDate").at(0);
    const title = titles.flatMap(({ text }) => text ?? []).join(" ");
    const quotes: SheetQuote[] = [];
    const doubts: (Doubt & { row: number })[] = [];
    for (const row of this.block.rows) {
      const cell = sheet.at(row, position);
      const isAbsent = isBlank(cell) || (cell === 0 && isZeroed) || isMissingMark(cell);
      if (isAbsent && isGrid && column.side === undefined) continue;
      const labels = this.labelsOf(row);
      const isRecoveryRow =
        labels.labels.some(({ instrument }) => instrument === "recovery") && labels.rowName === undefined;
      const own = isRecoveryRow ? { ...heading, instrument: "recovery" as const } : heading;
      const subject = subjectOf({ ...labels, heading: own, titles, isHistory, isTransposed }, defaults, reading);
      if (isDoubt(subject)) doubts.push({ ...subject, row });
      else if (!this.isOverQuotes(column, subject))
        return { doubt: `Keel cannot tell what ${show(column.heading.text)} is` };
      else {
        const meaning = combined([...labels.labels.map(({ sign }) => ({ sign })), heading, ...titles]);
        const valueDate = valueDates && sheet.at(row, valueDates.position);
        const quote = mark === "mixed" ? cell : settled(cell, mark);
        quotes.push({ ...subject, quote, valueDate, meaning, title, row, column, beside: this.columns });
      }
    }
    if (quotes.length === 0) return doubts.at(0) ?? [];
    for (const doubt of doubts) this.reportRow(doubt, position);
    return quotes;
  }

  private reportRow({ doubt, isForeign, row }: Doubt & { row: number }, position: number): void {
    const { argument, sheet } = this.setting;
    const location = { argument, row: row + 1, column: position + 1 };
    const label = show(sheet.at(row, this.block.left));
    if (!isForeign)
      throw new InputError(`${argument} row ${row + 1} (${label}): ${doubt}.`, { reason: "layout", location });
    notify({ reason: "unusedRow", message: `The quotes of ${label} in ${argument} are not used: ${doubt}.`, location });
  }

  /** Columns with one key give the same thing. */
  private keyOf([first]: readonly SheetQuote[]): string {
    if (!first) return "";
    const isCurve = ["deposit", "fra", "future", "swap", "ois", "par", "yield", "bill", ...PREFERENCE].includes(
      first.instrument,
    );
    const { tenor, terms, point } = first.column.meaning;
    const kind = isCurve && PREFERENCE.includes(first.instrument) ? undefined : first.column.meaning.instrument;
    const isOneOfSeveral = isCurve && this.withRole("quote").some(({ meaning }) => meaning.instrument === undefined);
    const ofCurve = isOneOfSeveral || kind === "swap" ? undefined : kind;
    const instrument = isCurve ? ofCurve : first.instrument;
    return JSON.stringify([first.name, instrument, tenor ?? terms, point]);
  }

  /** Chooses among several columns that give one thing: the market's mid, else its bid and ask, else zero rates, else discount factors. */
  private choose(
    rivals: readonly { column: BlockColumn; quotes: SheetQuote[] }[],
  ): { columns: BlockColumn[]; quotes: SheetQuote[] }[] {
    const filled = rivals.filter(({ quotes }) => quotes.length > 0);
    if (filled.length === 0) return [{ columns: rivals.map(({ column }) => column), quotes: [] }];
    const rankOf = ({ column, quotes }: (typeof rivals)[number]): number =>
      4 * (PREFERENCE.indexOf(quotes[0].instrument) + 1) + (column.side ? 2 : Number(!column.heading.words.has("mid")));
    const [best, next] = [...filled].sort((a, b) => rankOf(a) - rankOf(b));
    const refuse = (problem: string): never => {
      const location = this.headingLocation((next ?? best).column);
      throw new InputError(`${this.setting.argument} row ${location.row}: ${problem}`, {
        reason: "ambiguous",
        location,
      });
    };
    const isTie = next !== undefined && rankOf(next) === rankOf(best);
    if (best.column.side === undefined) {
      if (!isTie) return [{ columns: [best.column], quotes: best.quotes }];
      const both = `${show(best.column.heading.text)} and ${show(next.column.heading.text)}`;
      return refuse(`the columns ${both} could each be the quotes. Add the option ignore for one of them.`);
    }
    if (!isTie || next.column.side === best.column.side)
      return refuse("there is no mid without both a bid and an ask. Give both, or a mid.");
    const [bids, asks] = best.column.side === "bid" ? [best, next] : [next, best];
    const quotes = bids.quotes.map((bid) => ({
      ...bid,
      ask: asks.quotes.find(({ row }) => row === bid.row)?.quote ?? null,
    }));
    return [{ columns: [bids.column, asks.column], quotes }];
  }

  /** Figures by tenor may well be a curve, and leaving one out would change values. Anything else is only listed. */
  private reportUnknown(found: Doubt | undefined): void {
    const { argument, sheet, reading } = this.setting;
    const { header, rows, left } = this.block;
    const title = sheet.titlesOver(this.block, left).find(({ isOwn }) => isOwn)?.text;
    const name = title ?? cellText(sheet.at(header ?? rows[0], left));
    if (isIgnored(name, reading)) return;
    const location = { argument, row: (header ?? rows[0]) + 1, column: left + 1 };
    const fix = `ignore=${name}`;
    const hasTenors = this.columns.some(
      (column) =>
        isTenor(column.heading.text) ||
        (column.role === "tenor" && this.cellsOf(column).some((cell) => !isBlankOrZero(cell))),
    );
    if (found && !found.isForeign && (hasTenors || reading.strict)) {
      const problem = `the figures under ${show(name)} are not read: ${found.doubt}, or add the option ${fix}.`;
      throw new InputError(`${argument} row ${location.row}: ${problem}`, { reason: "layout", location, fix });
    }
    notify({
      reason: "unusedRow",
      message: `The figures under ${show(name)} in ${argument} are not used.`,
      location,
      fix,
    });
  }
}

export function blockQuotes(block: QuoteBlock, setting: SheetSetting): SheetQuote[] {
  const titles = setting.sheet.titlesOver(block, block.left);
  if (titles.some(({ text, isOwn }) => isOwn && isIgnored(text, setting.reading))) return [];
  return new BlockReader(block, setting).read();
}

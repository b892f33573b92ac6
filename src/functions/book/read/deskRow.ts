import { isBlankOrZero, show, type Reader } from "../../../cells/cells";
import { Fields } from "../../../cells/fields";
import type { Column } from "../../../cells/headings/shape";
import { InputError } from "../../../errors";
import type { TradeType } from "../../../products/trade";
import type { TradeColumn } from "./tradeColumns";

/** A row while its columns are being put under Keel's names. */
export class DeskRow {
  private readonly settled = new Map<TradeColumn, unknown>();
  /** The columns that are filled, but mean nothing on this row. */
  readonly idle: TradeColumn[] = [];
  readonly fields: Fields<TradeColumn>;

  constructor(
    readonly type: TradeType,
    readonly given: Fields<TradeColumn>,
    private readonly columns: ReadonlyMap<TradeColumn, Column>,
  ) {
    const cell = (key: TradeColumn): unknown =>
      this.settled.size > 0 && this.settled.has(key) ? this.settled.get(key) : given.cell(key);
    this.fields = new Fields(cell, given.reading, given.blanks);
  }

  column(key: TradeColumn): Column | undefined {
    return this.columns.get(key);
  }

  isFilled(key: TradeColumn): boolean {
    return !isBlankOrZero(this.fields.cell(key));
  }

  set(key: TradeColumn, cell: unknown): void {
    this.settled.set(key, cell);
  }

  /** A cell in words, such as: Fixed DCC is "30/360". */
  says(key: TradeColumn): string {
    return `${this.column(key)?.heading.text ?? key} is ${show(this.given.cell(key) ?? this.fields.cell(key))}`;
  }

  contradiction(first: TradeColumn, second: TradeColumn): InputError {
    const message = `${this.says(first)}, but ${this.says(second)}. Make them agree.`;
    return new InputError(message, { reason: "contradiction", field: second });
  }

  /** Gives `to` the cell of `from`. If it has one of its own, the two must agree. */
  copy(from: TradeColumn, to: TradeColumn, reader: Reader<unknown>): void {
    if (!this.isFilled(to)) return this.set(to, this.given.cell(from));
    const own = this.fields.required(to, reader);
    const other = this.given.required(from, reader);
    if (JSON.stringify(own) !== JSON.stringify(other)) throw this.contradiction(to, from);
  }
}

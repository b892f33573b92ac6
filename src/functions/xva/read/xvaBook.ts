/** From cells to netting sets. Any bad trade fails the whole: a total never leaves one out. */
import { LRUCache } from "lru-cache";
import type { BookedTrade } from "../../../book/trades";
import { readText, type CellRange } from "../../../cells/cells";
import {
  allFailures,
  attempt,
  InputError,
  isFailure,
  refuseAny,
  toError,
  unlessRefused,
  type Failure,
} from "../../../errors";
import { nameKey } from "../../../names";
import { collectNotices, replay, type Noticed } from "../../../notices";
import { missingCredit, XvaBookBuilder, type XvaBook } from "../../../xva/book";
import { raiseBookWarnings } from "../../../xva/warnings";
import { eachTrade, readBook, type Book, type OpenMarket } from "../../book/read/book";
import type { BookInputs } from "../../book/read/bookOptions";
import type { TradeRow } from "../../book/read/tradesTable";
import { readAgreements } from "./agreementsTable";

/** A book, with the table and the options that it was read from. */
export interface ReadXvaBook extends XvaBook, OpenMarket {}

/** `key` stands for the inputs in a cache. */
export type KeyedInputs = BookInputs & { readonly key: string };

/** Refuses a trade that a calculation has no rule for. */
export type TradeCheck = (trade: BookedTrade) => void;

/** What a check needs to go on past the trades that fail. */
interface Leniency {
  readonly onFailure: (failure: Failure) => void;
  /** Rows that cannot be read whole. Their netting sets are wanted all the same. */
  readonly others: readonly TradeRow[];
}

/** The trades in their netting sets, as yet without agreements. */
export function gatherSets(
  { rows, ...opened }: Book,
  needsTrades: boolean,
  leniency?: Leniency,
  check?: TradeCheck,
): ReadXvaBook {
  const { market, options } = opened;
  const { method, derivatives, currency: reporting } = options;
  const terms = { market, method, derivatives, reporting, settings: options.settings(market.asOf) };
  const builder = new XvaBookBuilder(terms, needsTrades);
  const add = (trade: BookedTrade): void => {
    builder.add(trade);
    check?.(trade);
  };
  const outcome = attempt(undefined, () => eachTrade(rows, market, add));
  if (isFailure(outcome)) {
    if (!leniency) throw toError(outcome);
    allFailures(outcome).forEach(leniency.onFailure);
  }
  for (const row of leniency?.others ?? []) {
    const [counterparty, name] = (["counterparty", "nettingSet"] as const).map((key) =>
      unlessRefused(() => row.row.fields.optional(key, readText)),
    );
    if (counterparty !== undefined && row.death === undefined)
      builder.open({ name: name ?? counterparty, counterparty }, row);
  }
  return { ...opened, ...builder.book };
}

export function withAgreements(book: ReadXvaBook, range: CellRange | undefined): ReadXvaBook {
  const { sets, reporting, table } = book;
  const agreements = readAgreements(
    range,
    sets.map(({ name }) => name),
    reporting,
    table.reading,
  );
  return { ...book, sets: sets.map((set) => ({ ...set, agreement: agreements.get(nameKey(set.name)) })) };
}

export function readNettingSets(inputs: BookInputs, needsTrades = false, check?: TradeCheck): ReadXvaBook {
  const book = withAgreements(gatherSets(readBook(inputs), needsTrades, undefined, check), inputs.agreements);
  raiseBookWarnings(book);
  return book;
}

function withCredit(book: ReadXvaBook): ReadXvaBook {
  refuseAny(missingCredit(book), "names");
  return book;
}

/** A pre-deal check asks about one book again and again, and reading its trades is most of the work. */
const books = new LRUCache<string, Noticed<ReadXvaBook>>({ max: 2 });

/** A book that keeps each trade is too large to be worth remembering. One that is remembered has not passed `check`. */
export function readXvaBook(inputs: KeyedInputs, needsTrades = false, check?: TradeCheck): ReadXvaBook {
  const known = needsTrades || check ? undefined : books.get(inputs.key);
  const read = known ?? collectNotices(() => withCredit(readNettingSets(inputs, needsTrades, check)));
  if (!read.result.keepsTrades) books.set(inputs.key, read);
  return replay(read);
}

export function simulatedBook(inputs: KeyedInputs, needsTrades = false, check?: TradeCheck): ReadXvaBook {
  const book = readXvaBook(inputs, needsTrades, check);
  if (book.method !== "montecarlo")
    throw new InputError(`This report needs a simulation. Remove method=${book.method}.`);
  return book;
}

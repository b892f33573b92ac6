/** From cells to netting sets. Any bad trade fails the whole: a total never leaves one out. */
import { LRUCache } from "lru-cache";
import { InputError } from "../../errors";
import type { AdjustmentSettings } from "../../exposure/adjustments";
import type { Agreement } from "../../exposure/collateral";
import { Holding } from "../../exposure/nettingSet";
import { prepareStudy, type SetTerms, type SimulationSettings, type Study } from "../../exposure/study";
import type { Market } from "../../market/market";
import { remember } from "../../math/arrays";
import { contingentValue } from "../../models/tradeValue";
import { curvesOf } from "../../products/flows";
import { hasExpired } from "../../products/trade";
import { eachTrade, readBook, type OpenMarket } from "../book/book";
import type { BookInputs } from "../book/bookOptions";
import type { BookedTrade, TradeRow } from "../book/tradesTable";
import { nameKey } from "../cells";
import { readAgreements } from "./agreementsTable";

export interface BookedSet extends SetTerms {
  /** Of its live trades, in the order in which its holding has them. */
  readonly ids: (string | number)[];
  expired: number;
  /** In the reporting currency. */
  notional: number;
}

export interface XvaBook extends OpenMarket {
  readonly reporting: string;
  readonly settings: SimulationSettings & AdjustmentSettings;
  readonly sets: readonly BookedSet[];
  readonly agreements: ReadonlyMap<string, Agreement>;
}

/** The trade's counterparty and netting set, once it is known that the market can value it and that it can be simulated. */
export function checkedParties(
  { type, counterparty, nettingSet, resolved }: BookedTrade,
  market: Market,
  set?: SetTerms,
): Pick<SetTerms, "name" | "counterparty"> {
  if (resolved.lines)
    throw new InputError(
      `the type ${type} has no exposure model, since only rates and FX are simulated. Leave it out of the range.`,
    );
  if (counterparty === undefined) throw new InputError("counterparty is blank. CVA needs one for every trade.");
  if (set && nameKey(set.counterparty) !== nameKey(counterparty)) {
    throw new InputError(
      `netting set ${set.name} is with ${set.counterparty}, but this trade is with ${counterparty}. Give it another nettingSet.`,
    );
  }
  for (const strip of resolved.strips) if (strip.flows.length > 0) curvesOf(strip, market);
  if (resolved.options.length > 0) contingentValue(resolved, market);
  return { name: nettingSet ?? counterparty, counterparty };
}

export function readNettingSets(inputs: BookInputs, needsTrades = false): XvaBook {
  const { rows, ...opened } = readBook(inputs);
  const { market, options, table } = opened;
  const settings = options.settings(market.asOf);
  const keepsTrades = needsTrades || settings.engine === "direct" || options.method !== "montecarlo";
  const sets = new Map<string, BookedSet>();
  let reporting = options.currency;
  eachTrade(rows, market, (trade: BookedTrade, { id }: TradeRow) => {
    const { resolved } = trade;
    const key = nameKey(trade.nettingSet ?? "");
    const parties = checkedParties(trade, market, sets.get(key));
    const set = remember(sets, key, () => ({
      ...parties,
      holdings: [new Holding(keepsTrades)],
      ids: [],
      expired: 0,
      notional: 0,
    }));
    reporting ??= resolved.currency;
    if (hasExpired(resolved)) return void set.expired++;
    set.notional += resolved.notional * market.exchangeRate(resolved.notionalCurrency, reporting);
    set.ids.push(id);
    set.holdings[0].add(resolved);
  });
  const agreements = readAgreements(
    inputs.agreements,
    [...sets.values()].map(({ name }) => name),
    table.reading,
  );
  return {
    ...opened,
    settings,
    agreements,
    reporting: reporting ?? "",
    sets: [...sets].map(([key, set]) => ({ ...set, agreement: agreements.get(key) })),
  };
}

/** A pre-deal check asks about one book again and again, and reading its trades is most of the work. */
const books = new LRUCache<string, XvaBook>({ max: 2 });

/** `key` stands for the inputs. A book that keeps each trade is too large to be worth remembering. */
export function readXvaBook(inputs: BookInputs & { readonly key: string }, needsTrades = false): XvaBook {
  const book = (needsTrades ? undefined : books.get(inputs.key)) ?? readNettingSets(inputs, needsTrades);
  if (book.sets.every(({ holdings }) => holdings[0].trades.length === 0)) books.set(inputs.key, book);
  return book;
}

export function studyOf({ market, reporting, settings, sets: all }: XvaBook, sets: readonly SetTerms[] = all): Study {
  return prepareStudy(sets, market, reporting, settings);
}

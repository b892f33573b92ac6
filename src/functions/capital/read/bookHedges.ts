/** The trades that hedge a book's CVA. */
import type { CreditHedge, Relation } from "../../../capital/basicCva";
import { refuseUnmapped } from "../../../capital/book";
import { isDefaultSwap, protectionOf, type Protection } from "../../../capital/protection";
import { readText, type CellRange, type Reading } from "../../../cells/cells";
import { InputError } from "../../../errors";
import type { Market } from "../../../market/market";
import { nameKey } from "../../../names";
import type { ResolvedTrade } from "../../../products/trade";
import { hasExpired } from "../../../products/tradeParts";
import { yearsBetween } from "../../../time/day";
import { eachTrade } from "../../book/read/book";
import { readTrades } from "../../book/read/tradesTable";
import type { BasicMethod } from "../report/basicCvaTables";
import type { ReadCapitalBook } from "./capitalBook";
import { hasNoRows, readFraction, readSectorOrIndex } from "./codes";
import type { Parties } from "./partiesTable";

interface Setting {
  readonly market: Market;
  readonly reporting: string;
  readonly reading: Reading;
}

/** What `read` makes of each live hedge. `types` are those that the rule accepts. */
export function readHedgeTrades<T>(
  range: CellRange | undefined,
  { market, reading }: Setting,
  purpose: string,
  types: readonly string[] | undefined,
  read: (trade: ResolvedTrade, id: string | number) => T,
): T[] {
  const hedges: T[] = [];
  if (!range || hasNoRows(range, "notional")) return hedges;
  eachTrade(readTrades(range, reading, "hedges"), market, (trade, { id }) => {
    refuseUnmapped(trade, `a hedge in ${purpose}`, types);
    if (!hasExpired(trade.resolved)) hedges.push(read(trade.resolved, id));
  });
  return hedges;
}

/** The charges other than SA-CVA count only default swaps that buy protection. */
export function readProtection<T>(
  range: CellRange | undefined,
  setting: Setting,
  read: (protection: Protection & { readonly maturity: number }, trade: ResolvedTrade) => T,
): T[] {
  const { market, reporting } = setting;
  return readHedgeTrades(range, setting, "this charge", ["cds", "cdsindex"], (trade) => {
    if (!isDefaultSwap(trade)) throw new Error(`a ${trade.type} was taken for a default swap`);
    const protection = protectionOf(trade, market, reporting);
    if (protection.side < 0) throw new InputError("it sells protection. Only protection that is bought is a hedge.");
    return read({ ...protection, maturity: yearsBetween(market.asOf, trade.lastPayDate) }, trade);
  });
}

/** How a name that is no counterparty stands to the one that it is a proxy for. */
function relationOf(name: string, counterparty: string, parties: Parties): Relation {
  const [own, other] = [name, counterparty].map((each) =>
    parties.read(each, (fields) => ({
      group: nameKey(fields.optional("group", readText) ?? each),
      sector: fields.optional("sector", readSectorOrIndex),
      region: nameKey(fields.optional("region", readText) ?? ""),
    })),
  );
  if (own.group === other.group) return "related";
  if (own.region !== "" && own.region === other.region && own.sector === other.sector) return "sectorRegion";
  throw new InputError(
    `${name} is no eligible hedge of ${counterparty}: in parties they share neither a group, nor a sector and a region.`,
  );
}

export function readCreditHedges(
  range: CellRange | undefined,
  book: ReadCapitalBook,
  method: BasicMethod,
): CreditHedge[] {
  const { parties } = book;
  const counterparties = new Set(book.sets.map(({ counterparty }) => nameKey(counterparty)));
  return readProtection(range, book, (protection): CreditHedge => {
    const { name } = protection;
    const [sector, proxyFor] = parties.read(name, (f) => [
      f.optional("sector", readSectorOrIndex),
      f.optional("proxyFor", readText),
    ]);
    if (protection.isIndex || sector === "8") {
      const riskWeight = parties.read(name, (fields) => {
        const mean = fields.optional("riskWeight", readFraction);
        if (mean === undefined)
          throw new InputError("an index needs a riskWeight: the mean of its constituents' in this charge.");
        return mean;
      });
      return { ...protection, counterparty: "", relation: "index", riskWeight };
    }
    const counterparty = counterparties.has(nameKey(name)) ? name : proxyFor;
    if (counterparty === undefined || !counterparties.has(nameKey(counterparty)))
      throw new InputError(
        `${name} is no counterparty of the book. In parties, name the one that it hedges under proxyFor.`,
      );
    const relation = counterparty === name ? "direct" : relationOf(name, counterparty, parties);
    if (!method.relations.includes(relation))
      throw new InputError(`${name} is neither a counterparty nor an index, so it is not eligible in this charge.`);
    return { ...protection, counterparty, relation, riskWeight: parties.read(name, method.weightOf) };
  });
}

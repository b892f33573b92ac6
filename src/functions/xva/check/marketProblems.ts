/** Every problem of a market, and the market that is left without the rows that have one. */
import { keyword, type CellRange } from "../../../cells/cells";
import { readPair } from "../../../cells/conventions";
import { allFailures, attempt, isFailure, type Failure, type Location } from "../../../errors";
import { Market } from "../../../market/market";
import { groupBy } from "../../../math/arrays";
import type { Day } from "../../../time/day";
import type { OpenMarket } from "../../book/read/book";
import type { BookOptions } from "../../book/read/bookOptions";
import { readMarketRows, type MarketRows } from "../../market/read/marketRows";
import type { MarketRow } from "../../market/read/marketShape";
import { marketTableOf } from "../../market/read/marketTable";

export interface CheckedMarket {
  readonly opened: OpenMarket;
  readonly failures: readonly Failure[];
  /** The keywords of the names that have lost a row, whose lack of quotes is then no further problem. */
  readonly weakened: ReadonlySet<string>;
}

/** Each round sets aside at least one row of every curve that fails. */
const MOST_ROUNDS = 50;

/** Reads, and builds, all that there is under one name. */
function build({ subject, name }: MarketRow, { market, table }: OpenMarket): void {
  const { quotes } = market;
  switch (subject) {
    case "index": {
      const index = table.reading.indices.find((each) => keyword(each.name) === keyword(name));
      if (!index) return;
      quotes.fixings(index);
      return void (quotes.hasCurve(index) && market.curve(index.name));
    }
    case "party": {
      const currency = quotes.currencies().find((each) => market.indicesOf(each).length > 0);
      const hasCurve = quotes.credit(name).quotes.size > 0 && currency !== undefined;
      return void (hasCurve && market.creditCurve(name, () => market.discountName(currency)));
    }
    case "pair": {
      const pair = readPair(name);
      return void [quotes.spot(pair), quotes.forwards(pair), quotes.fxVols(pair), quotes.basket(pair)];
    }
    case "currency":
      return void quotes.options(name);
    case "model":
      return void quotes.parameters(name);
    case "factors":
      return void quotes.correlations();
    case "share":
      return void quotes.share(name);
    case "pool":
      return void quotes.pool(name);
    case "station":
      return void quotes.weather(name);
    case "calendar":
      return;
  }
}

function open({ rows, reading }: MarketRows, asOf: Day, options: BookOptions): OpenMarket {
  const table = marketTableOf(
    { rows: rows.map((row, position) => ({ ...row, position })), reading },
    asOf,
    options.curves,
  );
  return { options, table, market: new Market(table, options.curves) };
}

const FIELDS = [undefined, "quote", "tenor", "name", "instrument", "valueDate", "versus"];

const keyOf = ({ part, row, column }: Location): string => `${part} ${row} ${column}`;

export function checkMarket(range: CellRange, asOf: Day, options: BookOptions): CheckedMarket {
  const failures: Failure[] = [];
  const read = readMarketRows(
    range,
    { ...options.reading, asOf },
    { onFailure: (failure) => void failures.push(failure) },
  );
  const weakened = new Set<string>();
  let { rows } = read;
  for (let round = 0; ; round++) {
    const opened = open({ ...read, rows }, asOf, options);
    const outcomes = [...groupBy(rows, ({ group }) => group).values()].map(([first]) =>
      attempt(undefined, () => build(first, opened)),
    );
    const found = outcomes.filter(isFailure).flatMap(allFailures);
    const cells = new Set(found.flatMap(({ location }) => (location?.row === undefined ? [] : [keyOf(location)])));
    const isAtFault = ({ source: { locate } }: MarketRow): boolean =>
      FIELDS.some((field) => locate && cells.has(keyOf(locate(field))));
    const faulty = new Set(cells.size > 0 ? rows.filter(isAtFault) : []);
    const isLast = faulty.size === 0 || round === MOST_ROUNDS;
    // What has no row may come of a row that is yet to be set aside.
    failures.push(
      ...found.filter(({ location, reason }) => location?.row !== undefined || (isLast && reason !== "missingQuote")),
    );
    if (isLast) return { opened, failures, weakened };
    for (const { name } of faulty) weakened.add(keyword(name));
    rows = rows.filter((row) => !faulty.has(row));
  }
}

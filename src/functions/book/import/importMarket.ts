/** A market in any layout as Keel's own table. */
import {
  isBlank,
  isBlankOrZero,
  readText,
  tableOf,
  type CellRange,
  type ResultCell,
  type ResultTable,
} from "../../../cells/cells";
import { readBoolean } from "../../../cells/choices";
import { bareNumber } from "../../../cells/columnUnits";
import { isPair, readIndex, readPair } from "../../../cells/conventions";
import { looksLikeDate, parseTenor, readDate } from "../../../cells/dates";
import { currencyOfIndex, indexName } from "../../../cells/indexNames";
import { readOptions } from "../../../cells/options";
import { attempt, UnavailableError, unlessRefused } from "../../../errors";
import { groupBy } from "../../../math/arrays";
import { formatTenor } from "../../../time/tenor";
import { readInstrument } from "../../market/read/instruments";
import { stacked } from "../../market/read/layout/parts";
import { readMarketRows } from "../../market/read/marketRows";
import type { MarketRow } from "../../market/read/marketShape";
import { checkLoneFixings } from "../../market/read/quoteChecks";
import { quoteReader } from "../../market/read/quoteUnits";
import { BOOK_KEYS } from "../read/bookOptions";
import { unconverted } from "./unconverted";

/** The quotes of these are words or nothing. */
const WITHOUT_FIGURE = ["define", "rating", "holiday"];
/** The tenor cell of these holds something else. */
const WITHOUT_TENOR = ["define", "member", "defaulted", "basket", "baseCorrelation"];

function tenorOf({ source, fields, instrument }: MarketRow): ResultCell {
  return attempt(source, () => {
    const cell = fields.cell("tenor");
    if (isBlankOrZero(cell)) return "";
    if (typeof cell !== "string" || WITHOUT_TENOR.includes(instrument)) return cell as ResultCell;
    if (looksLikeDate(cell) || /^\d{5}$/.test(cell)) return fields.required("tenor", readDate);
    const plain = (text: string): string => {
      const tenor = unlessRefused(() => parseTenor(text.trim()));
      return tenor ? formatTenor(tenor) : text.trim();
    };
    return instrument === "fra" || instrument === "future" ? cell.trim() : cell.split(/[x×]/).map(plain).join("x");
  });
}

function quoteOf(row: MarketRow): ResultCell {
  const { source, fields, instrument } = row;
  return attempt(source, () => {
    const cell = fields.cell("quote");
    if (WITHOUT_FIGURE.includes(instrument) || (isBlank(cell) && instrument === "member"))
      return isBlank(cell) ? "" : (cell as ResultCell);
    const value = fields.required("quote", quoteReader(row));
    // A figure that passed only for its own % or bp must keep it.
    const isBelieved = unlessRefused(() => quoteReader(row)(value, {})) !== undefined;
    const isPlainZero = value === 0 && typeof cell === "string" && /[%p]/i.test(cell);
    if (isPlainZero) return "0bp";
    return isBelieved ? value : `${Number((100 * value).toPrecision(15))}%`;
  });
}

/** A history in percent has figures that pass for decimals beside others that do not, so it is judged as a whole. */
function checkHistories(rows: readonly MarketRow[]): void {
  for (const [name, own] of groupBy(rows, (row) => row.name)) {
    const currency = currencyOfIndex(name);
    if (currency === undefined || own.some(({ instrument }) => instrument !== "fixing")) continue;
    const fixings = own.flatMap((row) => {
      const date = unlessRefused(() => row.fields.required("tenor", readDate));
      const value = bareNumber(unlessRefused(() => row.fields.cell("quote")));
      return date === undefined || value === undefined ? [] : [{ row, date, value }];
    });
    checkLoneFixings(fixings, currency);
  }
}

export interface MarketImport {
  readonly ranges: readonly (CellRange | undefined)[];
  readonly options?: CellRange;
}

/** The IMPORT.MARKET table. A quote that cannot be read holds its error, which stops only what needs it. */
export function importedMarket({ ranges, options }: MarketImport): ResultTable {
  const given = readOptions(options, ["name", "instrument", "asOf", "convert", ...BOOK_KEYS]);
  const written = given.optional("name", readText);
  const name = written !== undefined && isPair(written) ? readPair(written) : (indexName(written ?? "") ?? written);
  const defaults = { name, instrument: given.optional("instrument", readInstrument) };
  const parts = ranges.flatMap((cells, i) => (cells ? [{ name: `range ${i + 1}`, cells }] : []));
  if (given.optionalOrZero("convert", readBoolean) === false) return unconverted(stacked(parts));
  const { rows } = readMarketRows(
    stacked(parts),
    { ...given.reading, asOf: given.optional("asOf", readDate) },
    { defaults },
  );
  if (rows.length === 0)
    throw new UnavailableError(
      "market has no quotes that Keel can place. Give each block a title that names its curve.",
      { field: "market" },
    );
  checkHistories(rows);
  const has = (key: "versus" | "valueDate"): boolean => rows.some(({ fields }) => !isBlankOrZero(fields.cell(key)));
  const versus = ({ source, fields }: MarketRow): ResultCell =>
    attempt(source, () => fields.optional("versus", readIndex)?.name ?? "");
  const valueDate = ({ source, fields }: MarketRow): ResultCell =>
    attempt(source, () => fields.optional("valueDate", readDate) ?? "");
  return tableOf(rows, {
    name: (row) => row.name,
    instrument: (row) => row.instrument,
    tenor: tenorOf,
    quote: quoteOf,
    ...(has("versus") && { versus }),
    ...(has("valueDate") && { valueDate }),
  });
}

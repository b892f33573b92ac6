/** Each column of a trade, read on its own and without a market, into the cell that Keel's own table would have. */
import { keyword, readText, type Reader } from "../../../cells/cells";
import { readBuyerOrSeller, readFraSide, readPosition, readSwapSide } from "../../../cells/choices";
import { readCurrency, readDayCount, readFrequency, readIndex, readPair, readStub } from "../../../cells/conventions";
import { readDateOrTenor } from "../../../cells/dates";
import {
  readCreditSpread,
  readNotional,
  readPositive,
  readRate,
  readSpread,
  readZSpread,
} from "../../../cells/quantities";
import { isSomething } from "../../../cells/terms";
import { readInUnits } from "../../../cells/units";
import { unlessRefused } from "../../../errors";
import type { TradeType } from "../../../products/trade";
import { formatTenor } from "../../../time/tenor";
import type { TradeColumn } from "./tradeColumns";
import { isCredit, isFx } from "./tradeTypes";

type CellReader = Reader<string | number>;

const readWhen: CellReader = (cell, reading) => {
  if (["spot", "comptant"].includes(keyword(readText(cell)))) return "spot";
  const when = readDateOrTenor(cell, reading);
  return typeof when === "number" ? when : formatTenor(when);
};

const readPeriod: CellReader = (cell, reading) => {
  const frequency = readFrequency(cell, reading);
  return frequency === "once" ? frequency : formatTenor(frequency);
};

/** An index that is not built in may be one that the market defines. */
const readIndexName: CellReader = (cell, reading) =>
  reading.indices
    ? readIndex(cell, reading).name
    : (unlessRefused(() => readIndex(cell, reading).name) ?? readText(cell));

const signed =
  (reader: Reader<1 | -1>, plus: string, minus: string): CellReader =>
  (cell, reading) =>
    reader(cell, reading) > 0 ? plus : minus;

const readBought = signed(readPosition, "buy", "sell");
const readPays = signed(readSwapSide, "payer", "receiver");

function sideReader(type: TradeType): CellReader | undefined {
  if (type === "swap" || type === "basis") return readPays;
  if (type === "fra") return signed(readFraSide, "payer", "receiver");
  if (type === "swaption")
    return (cell, reading) => unlessRefused(() => readPays(cell, reading)) ?? readBought(cell, reading);
  if (type === "xccy") return undefined;
  return isCredit(type) ? signed(readBuyerOrSeller, "buyer", "seller") : readBought;
}

function strikeReader(type: TradeType): CellReader | undefined {
  if (type === "hdd" || type === "cdd") return undefined;
  if (isFx(type)) return readPositive;
  if (type === "basis") return readSpread;
  return isCredit(type) ? readCreditSpread : readRate;
}

const readLegRate: CellReader = (cell, reading) =>
  typeof cell === "string" && /^\s*[\p{L}€]/u.test(cell) ? readIndexName(cell, reading) : readRate(cell, reading);

const ON_AN_INDEX: readonly TradeType[] = ["swap", "fra", "basis", "swaption", "cap", "floor", "frn"];

// prettier-ignore
const READERS: Readonly<Partial<Record<TradeColumn, CellReader>>> = {
  notional: readNotional, start: readWhen, end: readWhen, spread: readSpread, baseSpread: readSpread, quoteSpread: readSpread,
  zSpread: readZSpread, fixing: readRate, nextFixing: readRate, otherFixing: readRate, baseFixing: readRate, quoteFixing: readRate,
  baseRate: readLegRate, quoteRate: readLegRate, otherIndex: readIndexName, position: readBought, fixedFrequency: readPeriod,
  floatFrequency: readPeriod, fixedDayCount: readDayCount, floatDayCount: readDayCount, stub: readStub, expiry: readWhen,
  currency: readCurrency,
  shift: (cell, reading) => readInUnits(cell, "rate", reading).value,
};

/** There is none for a column whose cell is to be kept as it is. */
export function cellReader(key: TradeColumn, type: TradeType, volType: unknown): CellReader | undefined {
  if (key === "side") return sideReader(type);
  if (key === "strike") return strikeReader(type);
  if (key === "underlying" && isFx(type)) return readPair;
  if (key === "underlying") return ON_AN_INDEX.includes(type) ? readIndexName : undefined;
  if (key === "vol") {
    const isNormal =
      ON_AN_INDEX.includes(type) &&
      !(typeof volType === "string" && isSomething(volType) && !/^\s*(normal|bach)/i.test(volType));
    return (cell, reading) => readInUnits(cell, isNormal ? "spread" : "vol", reading).value;
  }
  // A bond has ICMA's day count too, and a convertible any number of payments a year.
  const isOwnWay = (key === "fixedDayCount" && type === "bond") || (key === "fixedFrequency" && type === "convertible");
  return isOwnWay ? undefined : READERS[key];
}

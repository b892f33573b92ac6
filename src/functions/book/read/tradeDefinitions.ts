/** Each type of trade as a table has it: its names, its columns and its reader. */
import { CONVENTION_KEYS } from "../../../cells/conventions";
import { Fields } from "../../../cells/fields";
import { Market } from "../../../market/market";
import type { TermsByType, Trade, TradeType } from "../../../products/trade";
import { bondTradeReader } from "../../pricing/read/bondTerms";
import { capTradeReader } from "../../pricing/read/capTerms";
import { readCdsTrade } from "../../pricing/read/cdsTerms";
import {
  readCrossCurrencyTrade,
  readFxForwardTrade,
  readFxOptionTrade,
  XCCY_KEYS,
} from "../../pricing/read/fxTradeTerms";
import { BASIS_KEYS, readBasisTrade, readFraTrade, readSwapTrade } from "../../pricing/read/swapTerms";
import { readSwaptionTrade } from "../../pricing/read/swaptionTerms";
import { VOL_KEYS } from "../../pricing/read/volatilityTerms";
import { CONVERTIBLE_COLUMNS, readConvertibleTrade } from "../../structured/read/convertibleTerms";
import {
  readBasketTrade,
  readIndexTrade,
  readRiskyCdsTrade,
  readTrancheTrade,
  TRANCHE_COLUMNS,
} from "../../structured/read/creditTrades";
import { STRUCTURED_COLUMNS } from "../../structured/read/tradeColumns";
import { degreeDayTradeReader } from "../../structured/read/weatherTerms";
import type { TradeColumn } from "./tradeColumns";

const FLOATING = [
  ...CONVENTION_KEYS.filter((key) => !key.startsWith("fixed")),
  "spread",
  "fixing",
  "nextFixing",
] as const;
const BOTH_LEGS = [...FLOATING, "fixedFrequency", "fixedDayCount", "amortisation"] as const;
const VOLATILITY = ["vol", ...VOL_KEYS] as const;
const DATE_RULES = ["calendar", "holidays", "roll", "endOfMonth", "spotLag"] as const;

interface TradeDefinition<Terms> {
  /** Other systems' names for the type, with commas between them. */
  readonly synonyms: string;
  /** The optional columns that it reads, beyond those that any trade may have. */
  readonly columns: readonly TradeColumn[];
  readonly read: (fields: Fields<TradeColumn>, market: Market) => Terms;
  /**
   * A filled column that a type does not read is refused. Some types were released without that rule, and so refuse
   * only a column that would make them another trade.
   */
  readonly isLenient?: true;
}

export const TRADE_DEFINITIONS: { readonly [Type in TradeType]: TradeDefinition<TermsByType[Type]> } = {
  swap: {
    synonyms:
      "IRS, OIS, IR swap, OIS swap, interest rate swap, overnight index swap, vanilla swap, vanilla IRS, fixed float, fixed float swap, swap de taux, swap de taux d'intérêt, swap taux, InterestRate:IRSwap:FixedFloat, InterestRate:IRSwap:OIS",
    columns: BOTH_LEGS,
    read: readSwapTrade,
    isLenient: true,
  },
  fra: {
    synonyms: "forward rate agreement, accord de taux futur, InterestRate:FRA",
    columns: FLOATING,
    read: readFraTrade,
    isLenient: true,
  },
  basis: {
    synonyms: "basis swap, tenor basis swap, swap de base, InterestRate:IRSwap:Basis",
    columns: [...FLOATING, ...BASIS_KEYS, "amortisation"],
    read: readBasisTrade,
    isLenient: true,
  },
  swaption: {
    synonyms: "European swaption, swaption européenne, option sur swap, InterestRate:Option:Swaption",
    columns: [...BOTH_LEGS, ...VOLATILITY, "expiry", "optionType", "settlement"],
    read: readSwaptionTrade,
    isLenient: true,
  },
  cap: {
    synonyms: "IR cap, interest rate cap, cap de taux",
    columns: [...FLOATING, ...VOLATILITY, "amortisation"],
    read: capTradeReader(1),
    isLenient: true,
  },
  floor: {
    synonyms: "IR floor, interest rate floor, floor de taux",
    columns: [...FLOATING, ...VOLATILITY, "amortisation"],
    read: capTradeReader(-1),
    isLenient: true,
  },
  bond: {
    synonyms: "fixed rate bond, fixed bond, obligation, obligation à taux fixe",
    columns: [...BOTH_LEGS, "zSpread"],
    read: bondTradeReader(false),
    isLenient: true,
  },
  frn: {
    synonyms: "floating rate note, floater, obligation à taux variable",
    columns: [...FLOATING, "amortisation", "zSpread"],
    read: bondTradeReader(true),
    isLenient: true,
  },
  fxforward: {
    synonyms: "FX fwd, FX outright, outright, currency forward, change à terme, terme de change",
    columns: DATE_RULES,
    read: readFxForwardTrade,
    isLenient: true,
  },
  fxoption: {
    synonyms: "FXO, FX opt, FX vanilla option, currency option, option de change",
    columns: [...DATE_RULES, "vol", "expiry", "optionType"],
    read: readFxOptionTrade,
    isLenient: true,
  },
  xccy: {
    synonyms:
      "CCS, CIRS, CCIRS, xccy swap, cross currency, cross currency swap, swap de devises, InterestRate:CrossCurrency:Basis, InterestRate:CrossCurrency:FixedFixed, InterestRate:CrossCurrency:FixedFloat",
    columns: [...BOTH_LEGS, ...XCCY_KEYS, "baseRate", "quoteRate"],
    read: readCrossCurrencyTrade,
    isLenient: true,
  },
  cds: {
    synonyms: "credit default swap, single name CDS, swap de défaut",
    columns: [],
    read: readCdsTrade,
    isLenient: true,
  },
  convertible: {
    synonyms: "convertibleBond",
    columns: [...CONVERTIBLE_COLUMNS, "fixedFrequency", "vol", "zSpread"],
    read: readConvertibleTrade,
  },
  cdsindex: {
    synonyms: "creditIndex, indexCds",
    columns: [],
    read: readIndexTrade,
  },
  riskycds: {
    synonyms: "",
    columns: ["seller", "correlation"],
    read: readRiskyCdsTrade,
  },
  ftd: {
    synonyms: "firstToDefault",
    columns: ["seller", "correlation"],
    read: readBasketTrade,
  },
  tranche: {
    synonyms: "cdo, indexTranche",
    columns: [...TRANCHE_COLUMNS, "correlation"],
    read: readTrancheTrade,
  },
  hdd: {
    synonyms: "hddOption",
    columns: ["optionType", "limit"],
    read: degreeDayTradeReader("hdd"),
  },
  cdd: {
    synonyms: "cddOption",
    columns: ["optionType", "limit"],
    read: degreeDayTradeReader("cdd"),
  },
};

/**
 * Whether a type makes Keel read the structured columns. A book without such a type is free to have columns of its own
 * under their names, such as an issuer or a limit.
 */
export function bringsStructuredColumns(type: TradeType): boolean {
  const { columns, isLenient } = TRADE_DEFINITIONS[type];
  return !isLenient || STRUCTURED_COLUMNS.some((column) => columns.includes(column));
}

export function readTrade<Type extends TradeType>(
  type: Type,
  fields: Fields<TradeColumn>,
  market: Market,
): Trade<Type> {
  return { type, terms: TRADE_DEFINITIONS[type].read(fields, market) };
}

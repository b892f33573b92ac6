/** Trades as SA-CCR sees them. Times are ACT/365F years, and amounts are in the reporting currency. */
import { InputError } from "../errors";
import type { Market } from "../market/market";
import { byLiquidity } from "../market/pairs";
import { greatest, sum } from "../math/arrays";
import { optionValue } from "../pricers/optionValue";
import { tradeValue } from "../pricers/tradeValue";
import { curvesOf, stripValue, type Strip } from "../products/flows";
import { couponRate, type Coupon } from "../products/legs";
import type { TradeOption } from "../products/options";
import { parSwap } from "../products/swap";
import type { ResolvedTrade, TradeType } from "../products/trade";
import { yearsBetween, type Day } from "../time/day";
import { protectionOf } from "./protection";
import type { Position } from "./saccr";

export interface PositionSetting {
  readonly market: Market;
  readonly reporting: string;
  /** The subclass of a reference name or an index. */
  readonly gradeOf: (name: string, isIndex: boolean) => string;
}

/** What a kind of trade settles. The rest is the same for all. */
type Terms = Pick<Position, "notional" | "direction"> & Partial<Position>;
type Mapper<Type extends TradeType> = (trade: ResolvedTrade<Type>, setting: PositionSetting) => Terms[];

/** What is live has at least a day to run. */
const yearsTo = (date: Day, { asOf }: Market): number => yearsBetween(asOf, Math.max(date, asOf + 1));
const signOf = (value: number): 1 | -1 => (value < 0 ? -1 : 1);

/** The size of a leg's notional, averaged over the days that are left of it. */
function meanNotional({ flows, currency }: Strip<Coupon>, { market, reporting }: PositionSetting): number {
  const coupons = flows.filter(({ leg }) => leg !== "principal");
  const days = ({ start, end }: Coupon): number => Math.max(end - Math.max(start, market.asOf), 0);
  const life = sum(coupons, days);
  const mean =
    life > 0 ? sum(coupons, (c) => c.notional * days(c)) / life : ((coupons.at(0) ?? flows.at(0))?.notional ?? 0);
  return Math.abs(mean) * market.exchangeRate(currency, reporting);
}

function rateTerms(strip: Strip<Coupon>, setting: PositionSetting): Terms & Pick<Position, "end"> {
  const { market } = setting;
  const { flows } = strip;
  const [first] = flows;
  // A swap's two legs have one schedule of notionals, so either will do.
  const leg = { ...strip, flows: flows.filter((flow) => flow.leg === first.leg) };
  return {
    hedgingSet: strip.currency,
    notional: meanNotional(leg, setting),
    direction: signOf(first.leg === "fixed" ? -first.notional : first.notional),
    start: Math.max(yearsBetween(market.asOf, first.start), 0),
    end: yearsTo(
      greatest(flows, ({ end }) => end),
      market,
    ),
  };
}

const swap: Mapper<"swap"> = ({ strips }, setting) => [rateTerms(strips[0], setting)];

/** An FRA settles at its start, but the rule counts it as live to its end. */
const fra: Mapper<"fra"> = ({ strips }, setting) => {
  const terms = rateTerms(strips[0], setting);
  return [{ ...terms, maturity: terms.end }];
};

/** Long the basis is to receive the index whose name comes first. */
const basis: Mapper<"basis"> = ({ strips }, setting) => {
  const nameOf = ({ projectionCurve = "" }: Strip): string => projectionCurve;
  const legs = [...strips].sort((a, b) => nameOf(a).localeCompare(nameOf(b), "en"));
  const live = legs.findIndex(({ flows }) => flows.length > 0);
  const terms = rateTerms(legs[live], setting);
  const direction = live === 0 ? terms.direction : signOf(-terms.direction);
  return [{ ...terms, direction, kind: "basis", hedgingSet: legs.map(nameOf).join("/") }];
};

/** The supervisory delta runs to an option's latest exercise date, which each kind must name. */
function latestExercise(option: TradeOption): Day {
  switch (option.kind) {
    case "swaption":
    case "caplet":
    case "fxoption":
      return option.expiry;
  }
}

function rateOption(option: TradeOption, underlyingPrice: number, strike: number, setting: PositionSetting): Terms {
  const terms = rateTerms(option.underlying[0], setting);
  const expiry = yearsTo(latestExercise(option), setting.market);
  return {
    ...terms,
    direction: option.position,
    option: { type: option.sign, underlyingPrice, strike, expiry, shift: 0 },
  };
}

const swaption: Mapper<"swaption"> = ({ options: [option] }, setting) => {
  const [strip] = option.underlying;
  const { rate } = parSwap(strip.flows, curvesOf(strip, setting.market));
  return [rateOption(option, rate, option.strike, setting)];
};

/** A position for each caplet. Those that have fixed have a value, but no add-on. */
const cap: Mapper<"cap" | "floor"> = (
  { terms: { fixedRate, spread = 0 }, options, strips: [settled], currency },
  setting,
) => {
  const { market, reporting } = setting;
  const rate = market.exchangeRate(currency, reporting);
  // The strike is that on the index alone.
  const strike = fixedRate - spread;
  const caplets = options.map((option): Terms => {
    const [strip] = option.underlying;
    const [{ payDate }] = strip.flows;
    const { projection } = curvesOf(strip, market);
    const terms = rateOption(option, couponRate(strip.flows[0], projection) + strike, strike, setting);
    return { ...terms, maturity: yearsTo(payDate, market), value: optionValue(option, market) * rate };
  });
  if (settled.flows.length === 0) return caplets;
  return [{ ...rateTerms(settled, setting), notional: 0, value: stripValue(settled, market) * rate }, ...caplets];
};

/** The notional is the foreign leg, or the larger if both are foreign. A pair has its more liquid currency last. */
function fxTerms(legs: readonly Strip<Coupon>[], isLongBase: 1 | -1, setting: PositionSetting): Terms {
  const [base, quote] = legs.map(({ currency }) => currency);
  const isTurned = byLiquidity(base, quote) < 0;
  return {
    assetClass: "FX",
    hedgingSet: isTurned ? quote + base : base + quote,
    notional: greatest(legs, (leg) => (leg.currency === setting.reporting ? 0 : meanNotional(leg, setting))),
    direction: isTurned ? signOf(-isLongBase) : isLongBase,
  };
}

const fxLinear: Mapper<"fxforward" | "xccy"> = ({ terms, strips }, setting) => [fxTerms(strips, terms.side, setting)];

/** The delta is that of the option as it was traded, with the sign of the hedging set's order of currencies. */
const fxOption: Mapper<"fxoption"> = ({ options: [option] }, setting) => {
  const { market } = setting;
  const [base, quote] = option.underlying;
  const { sign: type, strike } = option;
  const spot = market.exchangeRate(base.currency, quote.currency);
  const underlyingPrice = (-spot * strike * stripValue(base, market)) / stripValue(quote, market);
  const expiry = yearsTo(latestExercise(option), market);
  return [
    {
      ...fxTerms(option.underlying, option.position, setting),
      option: { type, underlyingPrice, strike, expiry, shift: 0 },
    },
  ];
};

const cds: Mapper<"cds" | "cdsindex"> = (trade, setting) => {
  const { name, isIndex, notional, side } = protectionOf(trade, setting.market, setting.reporting);
  const subclass = setting.gradeOf(name, isIndex);
  const end = yearsTo(trade.lastPayDate, setting.market);
  return [{ assetClass: "CREDIT", hedgingSet: "ALL", entity: name, subclass, end, notional, direction: side }];
};

/** Null is for a type that has no position: it is no derivative, or Keel has no rule for it. */
const MAPPERS: { readonly [Type in TradeType]: Mapper<Type> | null } = {
  swap,
  fra,
  basis,
  swaption,
  cap,
  floor: cap,
  fxforward: fxLinear,
  xccy: fxLinear,
  fxoption: fxOption,
  cds,
  cdsindex: cds,
  bond: null,
  frn: null,
  convertible: null,
  riskycds: null,
  ftd: null,
  tranche: null,
  hdd: null,
  cdd: null,
};

/** The types of trade that the capital rules are applied to. */
export const MAPPED_TYPES: readonly string[] = Object.entries(MAPPERS).flatMap(([type, mapper]) =>
  mapper ? [type] : [],
);

export function valueIn(trade: ResolvedTrade, { market, reporting }: Omit<PositionSetting, "gradeOf">): number {
  return tradeValue(trade, market) * market.exchangeRate(trade.currency, reporting);
}

function positionTerms<Type extends TradeType>(trade: ResolvedTrade<Type>, setting: PositionSetting): Terms[] {
  const mapper: Mapper<Type> | null = MAPPERS[trade.type];
  if (!mapper) throw new InputError(`a ${trade.type} has no SA-CCR position.`);
  return mapper(trade, setting);
}

/** The positions of a live trade. Options on rates have no shift yet. */
export function tradePositions(id: string | number, trade: ResolvedTrade, setting: PositionSetting): Position[] {
  const common = {
    id,
    assetClass: "IR",
    kind: "plain",
    hedgingSet: "",
    entity: "",
    subclass: "ALL",
    start: 0,
    end: 0,
  } as const;
  const maturity = yearsTo(trade.lastPayDate, setting.market);
  return positionTerms(trade, setting).map((terms) => ({
    ...common,
    maturity,
    ...terms,
    value: terms.value ?? valueIn(trade, setting),
  }));
}

/** A shifted rate is above zero by this much. It is the margin that the EU sets. */
const LEAST_SHIFTED_RATE = 0.001;

/** Gives the options on each currency's rates one shift: `given`, or else the least that they need. */
export function rateShifter(all: readonly Position[], given?: number): (position: Position) => Position {
  const lowest = new Map<string, number>();
  for (const { assetClass, hedgingSet, option } of all) {
    if (option && assetClass === "IR")
      lowest.set(hedgingSet, Math.min(lowest.get(hedgingSet) ?? Infinity, option.underlyingPrice, option.strike));
  }
  return (position) => {
    const low = lowest.get(position.hedgingSet);
    if (!position.option || low === undefined) return position;
    const shift = given ?? (low > 0 ? 0 : LEAST_SHIFTED_RATE - low);
    if (low + shift > 0) return { ...position, option: { ...position.option, shift } };
    throw new InputError(
      `shift: an option on ${position.hedgingSet} rates has a strike or a forward of ${low}. Give a shift above ${-low}.`,
    );
  };
}

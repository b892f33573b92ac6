/** The standardised approach to counterparty credit risk, for one netting set. Times are in years. */
import { groupBy, sum } from "../math/arrays";
import { normalCdf } from "../math/normal";
import { SA_CCR, type AssetClass, type Supervisory } from "./rules/exposure";

const RULE = SA_CCR.parameters;
const LEAST_YEARS = RULE.leastDays / RULE.daysPerYear;

export interface PositionOption {
  /** +1 for a call, -1 for a put. */
  readonly type: 1 | -1;
  readonly underlyingPrice: number;
  readonly strike: number;
  readonly expiry: number;
  /** Added to the price and the strike, which must then both be above zero. */
  readonly shift: number;
}

export interface Position {
  readonly id: string | number;
  readonly assetClass: AssetClass;
  readonly kind: keyof typeof RULE.kindScale;
  readonly hedgingSet: string;
  /** The name or the commodity type. Rates and FX have none. */
  readonly entity: string;
  readonly subclass: string;
  /** The notional is before the supervisory duration. */
  readonly notional: number;
  readonly value: number;
  /** +1 if long the risk factor, or if an option is bought. */
  readonly direction: 1 | -1;
  /** The start is that of the period that a rate or credit trade refers to. */
  readonly start: number;
  readonly end: number;
  readonly maturity: number;
  readonly option?: PositionOption;
  readonly tranche?: { readonly attachment: number; readonly detachment: number };
}

export interface Margin {
  readonly threshold: number;
  readonly mta: number;
  /** Net independent collateral. */
  readonly nica: number;
  readonly remarginDays: number;
  /** The bank's own estimate, which counts if it is above the floor. */
  readonly mporDays: number;
  readonly illiquid: boolean;
  readonly disputes: boolean;
  /** How many the set has. A trade may be several positions. */
  readonly trades: number;
}

export interface SaccrTerms {
  /** Held, net of what is posted: variation margin and independent collateral together. */
  readonly collateral: number;
  readonly margin?: Margin;
  readonly alpha: number;
  /** Whether the maturity buckets of a currency offset each other. */
  readonly offset: boolean;
}

export interface WeighedPosition {
  readonly position: Position;
  /** A maturity bucket, an entity, or all of an FX set. */
  readonly bucket: string;
  readonly duration?: number;
  readonly adjustedNotional: number;
  readonly delta: number;
  readonly maturityFactor: number;
  readonly effectiveNotional: number;
}

export interface Bucket {
  readonly positions: readonly WeighedPosition[];
  readonly effectiveNotional: number;
  readonly factor: number;
  readonly correlation?: number;
  /** The add-on has its sign. */
  readonly addOn: number;
}

export interface HedgingSet extends Pick<Position, "assetClass" | "kind" | "hedgingSet"> {
  readonly buckets: readonly Bucket[];
  readonly addOn: number;
}

/** Where the cap binds, all but `ead` and `eadUnmargined` still belong to the margined calculation. */
export interface Saccr extends Record<
  "ead" | "eadUnmargined" | "value" | "rc" | "multiplier" | "addOn" | "pfe",
  number
> {
  readonly hedgingSets: readonly HedgingSet[];
  readonly positions: readonly WeighedPosition[];
  readonly mporDays?: number;
  readonly eadMargined?: number;
}

const supervisory = ({ assetClass, subclass }: Position): Supervisory => RULE.supervisory[assetClass][subclass];

function supervisoryDelta(position: Position): number {
  const { direction, option, tranche } = position;
  if (tranche) return (direction * 15) / ((1 + 14 * tranche.attachment) * (1 + 14 * tranche.detachment));
  if (!option) return direction;
  const { type, underlyingPrice, strike, shift, expiry } = option;
  const deviation = supervisory(position).volatility * Math.sqrt(expiry);
  const z = Math.log((underlyingPrice + shift) / (strike + shift)) / deviation + deviation / 2;
  return direction * type * normalCdf(type * z);
}

const RATE_BUCKETS = ["under 1Y", "1Y to 5Y", "over 5Y"];

function bucketOf({ assetClass, end, entity }: Position): string {
  const [short, long] = RULE.rateBuckets.years;
  if (assetClass !== "IR") return entity;
  if (end < short) return RATE_BUCKETS[0];
  return RATE_BUCKETS[end <= long ? 1 : 2];
}

function weigh(position: Position, mporDays: number | undefined): WeighedPosition {
  const { assetClass, start, end, maturity, notional } = position;
  const rate = RULE.durationRate;
  const duration =
    assetClass === "IR" || assetClass === "CREDIT"
      ? Math.max((Math.exp(-rate * start) - Math.exp(-rate * end)) / rate, LEAST_YEARS)
      : undefined;
  const maturityFactor =
    mporDays === undefined
      ? Math.sqrt(Math.min(Math.max(maturity, LEAST_YEARS), 1))
      : RULE.marginedScale * Math.sqrt(mporDays / RULE.daysPerYear);
  const adjustedNotional = notional * (duration ?? 1);
  const delta = supervisoryDelta(position);
  const effectiveNotional = delta * adjustedNotional * maturityFactor;
  return { position, bucket: bucketOf(position), duration, adjustedNotional, delta, maturityFactor, effectiveNotional };
}

function setAddOn(assetClass: AssetClass, buckets: readonly Bucket[], offset: boolean): number {
  if (assetClass === "FX" || (assetClass === "IR" && !offset)) return sum(buckets, ({ addOn }) => Math.abs(addOn));
  if (assetClass === "IR") {
    const [a, b, c] = RATE_BUCKETS.map(
      (name) => buckets.find(({ positions }) => positions[0].bucket === name)?.addOn ?? 0,
    );
    const { adjacent, apart } = RULE.rateBuckets;
    return Math.sqrt(a * a + b * b + c * c + 2 * adjacent * (a * b + b * c) + 2 * apart * a * c);
  }
  const systematic = sum(buckets, ({ correlation = 0, addOn }) => correlation * addOn);
  return Math.sqrt(systematic ** 2 + sum(buckets, ({ correlation = 0, addOn }) => (1 - correlation ** 2) * addOn ** 2));
}

function hedgingSetOf(members: readonly WeighedPosition[], offset: boolean): HedgingSet {
  const { assetClass, kind, hedgingSet } = members[0].position;
  const buckets = [...groupBy(members, ({ bucket }) => bucket.toUpperCase()).values()].map((positions): Bucket => {
    const { factor: plain, correlation } = supervisory(positions[0].position);
    const factor = plain * RULE.kindScale[kind];
    const effectiveNotional = sum(positions, (each) => each.effectiveNotional);
    return { positions, effectiveNotional, factor, correlation, addOn: factor * effectiveNotional };
  });
  return { assetClass, kind, hedgingSet, buckets, addOn: setAddOn(assetClass, buckets, offset) };
}

function marginPeriod({ remarginDays, illiquid, disputes, trades, mporDays }: Margin): number {
  const floors = RULE.mporDays;
  const floor = Math.max(floors.base + remarginDays, illiquid || trades > floors.aboveTrades ? floors.illiquid : 0);
  return Math.max(mporDays, disputes ? 2 * floor : floor);
}

function exposure(given: readonly Position[], terms: SaccrTerms): Omit<Saccr, "eadUnmargined"> {
  const { collateral, margin, alpha, offset } = terms;
  const mporDays = margin && marginPeriod(margin);
  const positions = given.map((position) => weigh(position, mporDays));
  const sets = groupBy(positions, ({ position: p }) => `${p.assetClass} ${p.kind} ${p.hedgingSet.toUpperCase()}`);
  const hedgingSets = [...sets.values()].map((members) => hedgingSetOf(members, offset));
  const value = sum(given, (each) => each.value);
  const addOn = sum(hedgingSets, (set) => set.addOn);
  const rc = Math.max(value - collateral, margin ? margin.threshold + margin.mta - margin.nica : 0, 0);
  const floor = RULE.multiplierFloor;
  const multiplier =
    addOn === 0 ? 1 : Math.min(1, floor + (1 - floor) * Math.exp((value - collateral) / (2 * (1 - floor) * addOn)));
  const pfe = multiplier * addOn;
  return { ead: alpha * (rc + pfe), value, rc, multiplier, addOn, pfe, hedgingSets, positions, mporDays };
}

/** A margined set's exposure is capped at what it would be without margin calls, on the same collateral. */
export function saccr(positions: readonly Position[], terms: SaccrTerms): Saccr {
  const unmargined = exposure(positions, { ...terms, margin: undefined });
  if (!terms.margin) return { ...unmargined, eadUnmargined: unmargined.ead };
  const margined = exposure(positions, terms);
  const ead = Math.min(margined.ead, unmargined.ead);
  return { ...margined, ead, eadMargined: margined.ead, eadUnmargined: unmargined.ead };
}

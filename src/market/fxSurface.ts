/** FX volatility by expiry and strike, from quotes by delta or by strike. */
import { at, clashOf, placed, refusalAt, UnavailableError, type Source } from "../errors";
import { groupBy } from "../math/arrays";
import { interpolate, naturalSpline, splineValue } from "../math/interpolation";
import { normalCdf, normalPdf, normalQuantile } from "../math/normal";
import { findRoot } from "../math/solvers";

/** A put's delta is negative. A risk reversal is the call less the put, and a butterfly their mean less the money's. */
export type SmilePoint =
  | { readonly kind: "atm" }
  | { readonly kind: "delta" | "riskReversal" | "butterfly"; readonly delta: number }
  | { readonly kind: "strike"; readonly strike: number };

export interface DeltaConvention {
  /** Whether the delta is in the forward, and not in the spot. */
  readonly forward: boolean;
  /** Whether the premium is in the base currency, and so part of the delta. */
  readonly premiumAdjusted: boolean;
}

export const SPOT_DELTA: DeltaConvention = { forward: false, premiumAdjusted: false };

export interface FxExpiry {
  readonly years: number;
  readonly forward: number;
  /** The base currency's discount factor. */
  readonly foreignDiscount: number;
}

/** The strike of a delta, or of the delta-neutral straddle. */
export function strikeOfDelta(
  delta: number | "atm",
  vol: number,
  expiry: FxExpiry,
  convention: DeltaConvention,
): number {
  const { years, forward, foreignDiscount } = expiry;
  const deviation = vol * Math.sqrt(years);
  const { premiumAdjusted } = convention;
  if (delta === "atm") return forward * Math.exp(((premiumAdjusted ? -1 : 1) * deviation ** 2) / 2);

  const sign = Math.sign(delta);
  const size = Math.abs(delta) / (convention.forward ? 1 : foreignDiscount);
  const strikeAt = (d2: number): number => forward * Math.exp(-deviation * d2 - deviation ** 2 / 2);
  let d2 = size < 1 ? sign * normalQuantile(size) - deviation : undefined;
  if (premiumAdjusted) {
    // A call's adjusted delta peaks, and the market means the strike above the peak.
    const peak = sign > 0 ? findRoot((d) => deviation * normalCdf(d) - normalPdf(d), 0, 1, [-deviation, 30]) : 30;
    d2 = findRoot((d) => (strikeAt(d) / forward) * normalCdf(sign * d) - size, 0, 1, [-30, peak ?? 30]);
  }
  if (d2 === undefined)
    throw new UnavailableError(`No strike has a delta of ${delta} at this expiry. Check the delta and its convention.`);
  return strikeAt(d2);
}

export interface SurfaceQuote {
  readonly years: number;
  readonly point: SmilePoint;
  readonly vol: number;
  /** The source names the quote in messages. */
  readonly source: Source;
}

export type FxSurface = (years: number, strike: number | "atm") => number;

/** Turns each risk reversal and butterfly into the call and the put that they stand for. */
function outright(quotes: readonly SurfaceQuote[]): SurfaceQuote[] {
  const find = (kind: string, delta?: number): SurfaceQuote | undefined =>
    quotes.find(({ point }) => point.kind === kind && (!("delta" in point) || point.delta === delta));
  return quotes.flatMap((quoted) => {
    const { point, source } = quoted;
    if (point.kind !== "riskReversal" && point.kind !== "butterfly") return [quoted];
    const [atm, reversal, butterfly] = ["atm", "riskReversal", "butterfly"].map((kind) => find(kind, point.delta));
    if (!atm || !reversal || !butterfly) {
      throw placed(
        source,
        new UnavailableError(
          `it needs the at-the-money, risk reversal and butterfly quotes of its expiry. Add the rest.`,
        ),
      );
    }
    const sign = point.kind === "riskReversal" ? 1 : -1;
    return [
      {
        ...quoted,
        point: { kind: "delta", delta: sign * point.delta },
        vol: atm.vol + butterfly.vol + (sign * reversal.vol) / 2,
      },
    ];
  });
}

/**
 * A natural cubic spline in strike at each expiry, flat beyond the quotes; then variance linear in time, at constant
 * strike over forward, or at constant strike if every quote is by strike. Before and after the expiries it is flat.
 */
export function fxSurface(
  quotes: readonly SurfaceQuote[],
  expiryAt: (years: number) => FxExpiry,
  convention: DeltaConvention,
): FxSurface {
  const byStrike = quotes.every(({ point }) => point.kind === "strike");
  const smiles = [...groupBy(quotes, ({ years }) => years)]
    .sort(([a], [b]) => a - b)
    .map(([years, own]) => {
      const expiry = expiryAt(years);
      const points = outright(own)
        .map(({ point, vol, source }) => {
          if (vol < 0) throw refusalAt(source, "it gives a negative volatility. Check it.");
          const delta = "delta" in point ? point.delta : "atm";
          return {
            vol,
            source,
            point,
            strike:
              point.kind === "strike" ? point.strike : at(source, () => strikeOfDelta(delta, vol, expiry, convention)),
          };
        })
        .sort((a, b) => a.strike - b.strike);
      const twin = points.findIndex(({ strike }, i) => strike === points[i - 1]?.strike);
      const twins = [...groupBy(own, ({ point }) => JSON.stringify(point)).values()].find((same) => same.length > 1);
      const clash = twins ?? (twin > 0 ? points.slice(twin - 1) : undefined);
      if (clash) throw clashOf(clash[0].source, clash[1].source, "are the same point. Keep one.");
      const strikes = points.map(({ strike }) => strike);
      const vols = points.map(({ vol }) => vol);
      const curvatures = naturalSpline(strikes, vols);
      const volAt = (strike: number): number => Math.max(splineValue(strikes, vols, curvatures, strike), 0);
      return { ...expiry, volAt, atm: points.find(({ point }) => point.kind === "atm")?.vol ?? volAt(expiry.forward) };
    });
  const times = smiles.map(({ years }) => years);

  return (years, strike) => {
    const scale = byStrike || strike === "atm" ? undefined : strike / expiryAt(years).forward;
    const volOf = (i: number): number =>
      strike === "atm" ? smiles[i].atm : smiles[i].volAt(scale ? scale * smiles[i].forward : strike);
    const within = Math.min(Math.max(years, times[0]), times[times.length - 1]);
    return Math.sqrt(interpolate(times, (i) => volOf(i) ** 2 * times[i], within) / within);
  };
}

/** How the strike of a pegged pair maps to its anchor's. `spotRatio` misreads the smile, and is for reconciliation only. */
export type StrikeMap = "basket" | "spotRatio";

/** `elasticity` is the pegged pair's move for a move of 1 in the anchor: a basket weight, with a sign. */
export function anchorStrike(
  strike: number,
  pegged: number,
  anchor: number,
  elasticity: number,
  map: StrikeMap,
): number {
  return anchor * (strike / pegged) ** (map === "basket" ? 1 / elasticity : 1);
}

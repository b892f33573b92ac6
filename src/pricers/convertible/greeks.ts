import { accruedAt, type Convertible } from "../../products/convertible";
import { flatCurve, type LogCurve } from "../timeCurves";
import { convertibleBySpot, convertiblePrice } from "./grid";
import { bondFloor, type ConvertibleMarket } from "./market";

/** The Greeks are per bond. Each Greek is per unit change of its input, and theta is per year. */
export type ConvertibleGreeks = Record<
  | "price"
  | "cleanPrice"
  | "accrued"
  | "parity"
  | "conversionPremium"
  | "bondFloor"
  | "delta"
  | "gamma"
  | "vega"
  | "theta"
  | "rho"
  | "spreadRho"
  | "dividendRho",
  number
>;

const BUMPS = { spot: 1e-4, vol: 0.005, rate: 0.001, years: 1e-6 };

function raised(curve: LogCurve, rate: number): LogCurve {
  const added = flatCurve(rate);
  return (years) => curve(years) + added(years);
}

/** The Greeks are always the grid's, even beside a price from the tree. */
export function convertibleGreeks(
  bond: Convertible,
  market: ConvertibleMarket,
  refinement: number,
  treePrice?: number,
): ConvertibleGreeks {
  const { spot, vol, dividendYield, riskless, credit } = market;
  const bySpot = convertibleBySpot(bond, market, refinement);
  const step = BUMPS.spot * spot;
  const [{ price, cash, outcome }, up, down] = [0, step, -step].map((move) => bySpot(spot + move));
  const delta = (up.price - down.price) / (2 * step);
  const curvature = up.price - 2 * price + down.price;
  const gamma = Math.abs(curvature) < 1e-14 * price ? 0 : curvature / step ** 2;
  const slope = (moved: (by: number) => Partial<ConvertibleMarket>, rise: number, fall = rise): number => {
    const [high, low] = [rise, -fall].map((by) => convertiblePrice(bond, { ...market, ...moved(by) }, refinement));
    return (high - low) / (rise + fall);
  };

  // A bond that is held obeys the pricing equation, which gives theta without another grid.
  const [rate, spread] = [riskless, credit].map((curve) => -curve(BUMPS.years) / BUMPS.years);
  const carry = rate * price + spread * (market.discounting === "split" ? cash : price);
  const accrued = accruedAt(bond, 0);
  const parity = bond.conversionRatio * spot;
  const accrual = (accruedAt(bond, BUMPS.years) - accrued) / BUMPS.years;
  const held = carry - (rate - dividendYield) * spot * delta - (vol * spot) ** 2 * (gamma / 2);
  const dirty = treePrice ?? price;
  return {
    price: dirty,
    cleanPrice: dirty - accrued,
    accrued,
    parity,
    conversionPremium: (dirty - accrued) / parity - 1,
    bondFloor: bondFloor(bond, market),
    delta,
    gamma,
    vega: slope((by) => ({ vol: vol + by }), BUMPS.vol, Math.min(BUMPS.vol, vol)),
    theta: { held, converted: 0, called: accrual, put: accrual }[outcome],
    rho: slope((by) => ({ riskless: raised(riskless, by) }), BUMPS.rate),
    spreadRho: slope((by) => ({ credit: raised(credit, by) }), BUMPS.rate, Math.min(BUMPS.rate, Math.max(spread, 0))),
    dividendRho: slope((by) => ({ dividendYield: dividendYield + by }), BUMPS.rate),
  };
}

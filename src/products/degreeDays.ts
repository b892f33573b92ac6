/** Options on heating and cooling degree days. */
import type { Market } from "../market/market";
import type { OptionSign } from "../math/optionFormulas";
import type { Day } from "../time/day";
import { singleCurrencyParts, type TradeParts } from "./tradeParts";

export type DegreeDayKind = "hdd" | "cdd";

export interface DegreeDayOption {
  readonly sign: OptionSign;
  readonly strike: number;
  /** What is paid for each degree day. */
  readonly tick: number;
  /** The most that is paid. */
  readonly limit?: number;
}

export interface DegreeDayPosition extends DegreeDayOption {
  readonly kind: DegreeDayKind;
  /** +1 if we hold the option. */
  readonly position: 1 | -1;
  readonly station: string;
  readonly currency: string;
  readonly start?: Day;
  readonly end: Day;
}

/** The option is paid on the season's last day. */
export function degreeDayParts({ currency, tick, strike, end }: DegreeDayPosition, market: Market): TradeParts {
  const curveNames = { currency, discountCurve: market.discountName(currency) };
  return singleCurrencyParts(curveNames, tick * strike, end, {
    assetClass: "commodity",
    needsOwnPricer: end > market.asOf,
  });
}

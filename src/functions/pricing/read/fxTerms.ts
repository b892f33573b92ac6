import type { Reading } from "../../../cells/cells";
import { readOptionType } from "../../../cells/choices";
import { argument } from "../../../cells/fields";
import { readFxRate, readPositive, readYears } from "../../../cells/quantities";
import type { FxMarket, FxOption } from "../../../pricers/fxOption";

type FxMarketArguments = Readonly<Record<keyof FxMarket, unknown>>;

export function readFxMarket(args: FxMarketArguments, reading: Reading): FxMarket {
  return {
    spot: argument("spot", args.spot, readPositive),
    years: argument("years", args.years, readYears),
    domesticRate: argument("domesticRate", args.domesticRate, readFxRate, reading),
    foreignRate: argument("foreignRate", args.foreignRate, readFxRate, reading),
  };
}

export function readFxOption(
  args: FxMarketArguments & Record<"optionType" | "strike", unknown>,
  reading: Reading,
): FxOption {
  return {
    sign: argument("optionType", args.optionType, readOptionType),
    strike: argument("strike", args.strike, readPositive),
    ...readFxMarket(args, reading),
  };
}

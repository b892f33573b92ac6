/** The XVA.CALIBRATION table. */
import { isEmptyRange, tableOf, type CellRange, type ResultTable } from "../../../cells/cells";
import { InputError, UnavailableError } from "../../../errors";
import type { Market } from "../../../market/market";
import { givenModel, hasRateModel, rateModel } from "../../../models/calibration";
import { setupOf } from "../../../xva/book";
import { allFits, rateFits, type VolatilityFit } from "../../../xva/modelFit";
import { openMarket, type MarketInputs } from "../../book/read/book";
import { readNettingSets } from "../read/xvaBook";

function marketFits(inputs: MarketInputs): VolatilityFit[] {
  const { market, options } = openMarket(inputs);
  if (options.settings(market.asOf).calibration.otherModel)
    throw new InputError("The option model is fitted for a book. Give the argument trades too.");
  const calibrated = (currency: string, on: Market): boolean => hasRateModel(on, currency) && !givenModel(on, currency);
  const currencies = market.quotes.currencies().filter((currency) => calibrated(currency, market));
  return currencies.flatMap((currency) =>
    rateFits(currency, rateModel(market, currency, options.settings(market.asOf).calibration)),
  );
}

/** The XVA.CALIBRATION table. With trades it is of the very model that simulates them, exchange rates included. */
export function calibrationReport(inputs: MarketInputs & { readonly trades?: CellRange }): ResultTable {
  const { trades } = inputs;
  const fits =
    trades && !isEmptyRange(trades) ? allFits(setupOf(readNettingSets({ ...inputs, trades }))) : marketFits(inputs);
  if (fits.length === 0)
    throw new UnavailableError(
      "The market has nothing to calibrate. Add swaption or cap rows, and remove sigma, which replaces them.",
    );
  return tableOf(fits, {
    name: (fit) => fit.name,
    instrument: (fit) => fit.instrument,
    tenor: (fit) => fit.tenor,
    expiry: (fit) => fit.expiry,
    marketVol: (fit) => fit.marketVol,
    modelVol: (fit) => fit.modelVol,
    residual: (fit) => fit.modelVol - fit.marketVol,
    meanReversion: (fit) => fit.meanReversion ?? "",
    sigma: (fit) => fit.sigma ?? "",
  });
}

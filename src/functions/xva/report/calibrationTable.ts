/** The XVA.CALIBRATION table. */
import { isEmptyRange, tableOf, type CellRange, type ResultTable } from "../../../cells/cells";
import { InputError, UnavailableError } from "../../../errors";
import type { Market } from "../../../market/market";
import { groupBy } from "../../../math/arrays";
import { givenModel, hasRateModel, rateModel } from "../../../models/calibration";
import { someOf } from "../../../names";
import { setupOf, type XvaBook } from "../../../xva/book";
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

/** Each netting set's fits. One that several sets have is listed once, under all their names. */
function bookFits(book: XvaBook): (VolatilityFit & { nettingSet: string })[] {
  const fits = book.sets.flatMap((set) => allFits(setupOf(book, set)).map((fit) => ({ fit, name: set.name })));
  return [...groupBy(fits, ({ fit }) => JSON.stringify(fit)).values()].map((own) => {
    const names = own.map(({ name }) => name);
    return { ...own[0].fit, nettingSet: someOf(names, 3) };
  });
}

/** The XVA.CALIBRATION table. With trades it is of the very models that simulate them, exchange rates included. */
export function calibrationReport(inputs: MarketInputs & { readonly trades?: CellRange }): ResultTable {
  const { trades } = inputs;
  const fits: (VolatilityFit & { nettingSet?: string })[] =
    trades && !isEmptyRange(trades) ? bookFits(readNettingSets({ ...inputs, trades })) : marketFits(inputs);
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
    nettingSet: (fit) => fit.nettingSet ?? "",
  });
}

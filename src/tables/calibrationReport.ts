import { UnavailableError } from "../errors";
import { INDICES } from "../market/indices";
import { Market } from "../market/market";
import { rateModel } from "../models/calibration";
import { readBookOptions, type BookInputs } from "./bookOptions";
import type { ResultTable } from "./cells";
import { readDate } from "./dates";
import { argument } from "./fields";
import { readMarket } from "./marketTable";
import { calibrationTable } from "./xvaTables";

/** The XVA.CALIBRATION table: a row for each swaption of each currency whose model is calibrated. */
export function calibrationReport(inputs: Omit<BookInputs, "trades">): ResultTable {
  const { reading } = readBookOptions(inputs.options);
  const market = new Market(readMarket(inputs.market, argument("asOf", inputs.asOf, readDate, reading), reading));
  const tables = [...new Set(INDICES.map((index) => index.currency))]
    .filter((currency) => {
      const { sigma, swaptions } = market.quotes.model(currency);
      return sigma === undefined && swaptions.length > 0;
    })
    .map((currency) => calibrationTable(currency, rateModel(market, currency)));
  if (tables.length === 0) {
    throw new UnavailableError(
      "The market has nothing to calibrate. Add swaption rows, and remove sigma, which replaces them.",
    );
  }
  return tables.flatMap((table, i) => (i === 0 ? table : table.slice(1)));
}

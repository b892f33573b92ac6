/** An illustrative book. The trades and the names are all made up. */
import { makeDay, type Day } from "../time/day";

export type SampleTable = readonly (readonly (string | number)[])[];

export const SAMPLE_DATE: Day = makeDay(2026, 3, 17);
/** Our own name in the market, for DVA. */
export const SAMPLE_SELF = "Our Bank";

// prettier-ignore
const COLUMNS = [
  "id", "type", "counterparty", "underlying", "side", "notional", "strike", "start", "end", "fixing", "optionType", "baseRate", "quoteRate",
];

function tradesTable(rows: SampleTable): SampleTable {
  return [COLUMNS, ...rows.map((row) => COLUMNS.map((_, j) => row.at(j) ?? ""))];
}

// prettier-ignore
export const SAMPLE_TRADES = tradesTable([
  ["IRS-01", "swap", "Alder Bank", "EUR-EURIBOR-6M", "payer", 50e6, 0.0307, makeDay(2024, 6, 19), "15Y", 0.02097],
  ["IRS-02", "swap", "Alder Bank", "EUR-EURIBOR-6M", "receiver", 25e6, 0.0272, makeDay(2025, 9, 11), "12Y", 0.02088],
  ["IRS-03", "swap", "Alder Bank", "EUR-EURIBOR-6M", "receiver", 20e6, 0.0271, "spot", "3Y", ""],
  ["IRS-04", "swap", "Alder Bank", "EUR-ESTR", "receiver", 20e6, 0.024, makeDay(2025, 7, 31), "5Y", 0.02009],
  ["IRS-05", "swap", "Alder Bank", "EUR-EURIBOR-6M", "receiver", 10e6, 0.0312, makeDay(2024, 4, 26), "12Y", 0.02106],
  ["IRS-06", "swap", "Alder Bank", "EUR-EURIBOR-6M", "payer", 15e6, 0.0254, "spot", "5Y", ""],
  ["IRS-07", "swap", "Alder Bank", "EUR-EURIBOR-6M", "receiver", 25e6, 0.0275, makeDay(2026, 1, 9), "5Y", 0.02086],
  ["IRS-08", "swap", "Alder Bank", "EUR-EURIBOR-6M", "receiver", 5e6, 0.0284, "2Y", "10Y", ""],
  ["IRS-09", "swap", "Alder Bank", "EUR-EURIBOR-6M", "payer", 5e6, 0.0303, makeDay(2025, 11, 28), "7Y", 0.02131],
  ["IRS-10", "swap", "Alder Bank", "EUR-ESTR", "payer", 10e6, 0.0242, "6M", "7Y", ""],
  ["IRS-11", "swap", "Alder Bank", "EUR-ESTR", "payer", 5e6, 0.0256, makeDay(2024, 7, 18), "5Y", 0.01947],
  ["IRS-12", "swap", "Alder Bank", "EUR-EURIBOR-6M", "receiver", 15e6, 0.0237, makeDay(2025, 7, 8), "5Y", 0.0208],
  ["IRS-13", "swap", "Alder Bank", "EUR-EURIBOR-6M", "receiver", 10e6, 0.0285, makeDay(2024, 6, 4), "20Y", 0.02138],
  ["IRS-14", "swap", "Alder Bank", "EUR-EURIBOR-6M", "payer", 10e6, 0.0231, "spot", "5Y", ""],
  ["IRS-15", "swap", "Alder Bank", "EUR-ESTR", "receiver", 5e6, 0.0252, "spot", "10Y", ""],
  ["IRS-16", "swap", "Alder Bank", "EUR-EURIBOR-6M", "payer", 10e6, 0.0269, "spot", "10Y", ""],
  ["IRS-17", "swap", "Alder Bank", "EUR-EURIBOR-6M", "receiver", 50e6, 0.0268, makeDay(2025, 6, 20), "5Y", 0.02154],
  ["IRS-18", "swap", "Alder Bank", "EUR-EURIBOR-6M", "payer", 10e6, 0.03, makeDay(2025, 1, 9), "7Y", 0.02159],
  ["FRA-01", "fra", "Alder Bank", "EUR-EURIBOR-6M", "buy", 100e6, 0.0222, "6M", "6M", ""],
  ["FRA-02", "fra", "Alder Bank", "EUR-EURIBOR-6M", "sell", 100e6, 0.0236, "12M", "6M", ""],
  ["IRS-19", "swap", "Birch Insurance", "EUR-ESTR", "payer", 10e6, 0.0242, "2Y", "5Y", ""],
  ["IRS-20", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "payer", 10e6, 0.0248, makeDay(2025, 5, 30), "7Y", 0.02085],
  ["IRS-21", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "payer", 20e6, 0.0269, makeDay(2024, 11, 6), "10Y", 0.02168],
  ["IRS-22", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "payer", 20e6, 0.0314, "1Y", "15Y", ""],
  ["IRS-23", "swap", "Birch Insurance", "EUR-ESTR", "receiver", 5e6, 0.026, makeDay(2025, 3, 28), "7Y", 0.01959],
  ["IRS-24", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "receiver", 15e6, 0.0274, "2Y", "5Y", ""],
  ["IRS-25", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "payer", 50e6, 0.025, makeDay(2024, 10, 14), "5Y", 0.02161],
  ["IRS-26", "swap", "Birch Insurance", "EUR-ESTR", "receiver", 50e6, 0.0269, makeDay(2024, 4, 3), "10Y", 0.01964],
  ["IRS-27", "swap", "Birch Insurance", "EUR-ESTR", "payer", 5e6, 0.03, "1Y", "20Y", ""],
  ["IRS-28", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "payer", 25e6, 0.0288, makeDay(2024, 8, 5), "10Y", 0.02088],
  ["IRS-29", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "payer", 10e6, 0.0242, makeDay(2025, 10, 17), "3Y", 0.02125],
  ["IRS-30", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "payer", 10e6, 0.0283, makeDay(2024, 5, 24), "12Y", 0.02098],
  ["IRS-31", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "payer", 25e6, 0.0291, makeDay(2024, 12, 23), "10Y", 0.0214],
  ["IRS-32", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "payer", 50e6, 0.0316, "1Y", "10Y", ""],
  ["IRS-33", "swap", "Birch Insurance", "EUR-ESTR", "payer", 10e6, 0.0269, "spot", "10Y", ""],
  ["IRS-34", "swap", "Birch Insurance", "EUR-EURIBOR-6M", "receiver", 10e6, 0.0237, makeDay(2025, 7, 4), "5Y", 0.02155],
  ["IRS-35", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "receiver", 15e6, 0.0322, "spot", "15Y", ""],
  ["IRS-36", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "receiver", 5e6, 0.0278, "spot", "10Y", ""],
  ["IRS-37", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "receiver", 20e6, 0.0283, "spot", "7Y", ""],
  ["IRS-38", "swap", "Cedar Utilities", "EUR-ESTR", "receiver", 15e6, 0.0285, makeDay(2025, 9, 11), "10Y", 0.02002],
  ["IRS-39", "swap", "Cedar Utilities", "EUR-ESTR", "receiver", 15e6, 0.024, "spot", "5Y", ""],
  ["IRS-40", "swap", "Cedar Utilities", "EUR-ESTR", "receiver", 25e6, 0.0257, makeDay(2026, 1, 30), "5Y", 0.01998],
  ["IRS-41", "swap", "Cedar Utilities", "EUR-ESTR", "receiver", 10e6, 0.0238, makeDay(2024, 8, 27), "3Y", 0.01975],
  ["IRS-42", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "receiver", 15e6, 0.0272, makeDay(2024, 12, 17), "5Y", 0.02164],
  ["IRS-43", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "receiver", 15e6, 0.0268, "1Y", "5Y", ""],
  ["IRS-44", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "receiver", 50e6, 0.03, makeDay(2025, 7, 16), "15Y", 0.02089],
  ["IRS-45", "swap", "Cedar Utilities", "EUR-ESTR", "receiver", 10e6, 0.0231, makeDay(2025, 3, 28), "5Y", 0.01978],
  ["IRS-46", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "receiver", 10e6, 0.0312, makeDay(2025, 11, 18), "10Y", 0.02083],
  ["IRS-47", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "receiver", 50e6, 0.0316, makeDay(2025, 12, 5), "10Y", 0.02119],
  ["IRS-48", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "payer", 10e6, 0.0334, makeDay(2024, 8, 30), "15Y", 0.02161],
  ["FXF-01", "fxforward", "Cedar Utilities", "EURUSD", "sell", 20e6, 1.17, "", "1Y"],
  ["FXF-02", "fxforward", "Cedar Utilities", "EURUSD", "sell", 20e6, 1.18, "", "2Y"],
  ["FXO-01", "fxoption", "Alder Bank", "EURUSD", "buy", 25e6, 1.2, "", "1Y", "", "call"],
  ["IRS-49", "swap", "Dogwood Capital", "USD-SOFR", "payer", 40e6, 0.0355, "spot", "7Y"],
  ["IRS-50", "swap", "Dogwood Capital", "GBP-SONIA", "receiver", 25e6, 0.039, "spot", "5Y"],
  ["FXF-03", "fxforward", "Dogwood Capital", "EURGBP", "buy", 15e6, 0.875, "", "18M"],
  ["CCS-01", "xccy", "Dogwood Capital", "EURUSD", "buy", 30e6, 1.15, "spot", "5Y", "", "", 0.023, "USD-SOFR"],
]);

export const SAMPLE_AGREEMENTS: SampleTable = [
  ["nettingSet", "threshold", "ownThreshold", "mta", "mporDays", "callDays"],
  ["Dogwood Capital", 1e6, 1e6, 0, 10, 1],
];

/** The trades for a pre-deal check. */
export const SAMPLE_PROPOSED = tradesTable([
  ["NEW-01", "swap", "Cedar Utilities", "EUR-EURIBOR-6M", "payer", 50e6, 0.0291, "spot", "10Y"],
]);

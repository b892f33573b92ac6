import { TRADE_TYPES } from "../../products/trade";

/** Excel's list holds 255 characters, so these are the common ones. */
// prettier-ignore
const INSTRUMENTS = [
  "deposit", "fra", "future", "swap", "ois", "basis", "discount", "zero", "fixing", "spot", "points", "vol",
  "swaption", "cap", "meanReversion", "sigma", "cds", "hazard", "pd", "rating", "recovery", "correlation",
];

/** The drop-downs of input tables, by the name of the column. */
export const COLUMN_CHOICES: ReadonlyMap<unknown, readonly string[]> = new Map<string, readonly string[]>([
  ["type", TRADE_TYPES],
  ["side", ["payer", "receiver", "buy", "sell", "buyer", "seller"]],
  ["optionType", ["call", "put"]],
  ["instrument", INSTRUMENTS],
]);

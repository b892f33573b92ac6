/** The option `units`, for tables whose rates, spreads and volatilities are in percent or basis points. */
import { InputError } from "../errors";
import { keyword, readText, show, type Reading, type Unit } from "./cells";
import { choice, oneOf } from "./choices";
import { readTypedNumber, shiftPoint, type TypedNumber } from "./numbers";

/** What a number is, as far as its unit goes. A `spread` is usually quoted in basis points, and a `vol` never is. */
export type Scale = "rate" | "spread" | "vol";

/** These hold the user's own terms and not market data, so a unit reaches them only by name. */
const OWN_TABLES = ["trades", "proposed", "scenarios"];
const readTableName = oneOf(["quotes", "market", "history", "matrix", "surface", "pool", "profile", ...OWN_TABLES]);
const readUnit = choice<Unit>(
  { decimal: "decimal", percent: "percent", bp: "bp", quoted: "quoted" },
  {
    decimals: "decimal",
    pct: "percent",
    percentage: "percent",
    bps: "bp",
    pb: "bp",
    pourcent: "percent",
    basisPoints: "bp",
  },
);

/** `percent`, or units by table such as `market:quoted, history:percent`. */
export function readUnits(cell: unknown): Map<string, Unit> {
  const units = new Map<string, Unit>();
  for (const part of readText(cell).split(",")) {
    const colon = part.indexOf(":");
    const table = colon < 0 ? "" : readTableName(part.slice(0, colon), {});
    if (units.has(table))
      throw new InputError(`${show(cell)} gives two units to one table. Write it as market:bp, history:percent.`);
    units.set(table, readUnit(part.slice(colon + 1).replace("%", "percent"), {}));
  }
  return units;
}

/** The reading for the cells of the table so named. Arguments and options are always decimals. */
export function forTable(reading: Reading, name: string): Reading {
  const { units } = reading;
  const table = keyword(name);
  const named = units?.get(table);
  const general = OWN_TABLES.includes(table) ? undefined : units?.get("");
  return { ...reading, table, unit: named ?? general, isUnitCertain: named !== undefined };
}

/** The option that would put a table in percent or basis points, for a message. */
export function unitsOption(table: string, sign = "%"): string {
  const ofBasisPoints = table === "market" ? "quoted" : "bp";
  const unit = sign === "%" ? "percent" : ofBasisPoints;
  return `units=${[...OWN_TABLES, "market"].includes(table) ? `${table}:` : ""}${unit}`;
}

/** The power of ten that turns a bare number into a decimal. */
export function powerOf(scale: Scale | undefined, { unit = "decimal" }: Reading): number {
  if (scale === undefined || unit === "decimal") return 0;
  if (unit === "bp") return scale === "vol" ? 0 : -4;
  return unit === "quoted" && scale === "spread" ? -4 : -2;
}

/** Reads a figure as a decimal. A cell with its own % or bp keeps it, whatever its table's unit. */
export function readInUnits(cell: unknown, scale: Scale | undefined, reading: Reading): TypedNumber {
  const typed = readTypedNumber(cell);
  const power = typed.scaled ? 0 : powerOf(scale, reading);
  return power === 0 ? typed : { value: shiftPoint(typed.value, power), scaled: false };
}

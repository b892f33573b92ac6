/** The schedule and the pool of the credit calculators. */
import { isBlank, isBlankOrZero, keyword, readText, show, type CellRange, type Reading } from "../../../cells/cells";
import { readBoolean } from "../../../cells/choices";
import { readDateOrTenor } from "../../../cells/dates";
import { argument, type Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readCreditSpread, readHazard, readPositive, readRecovery, wholeNumber } from "../../../cells/quantities";
import { labelled, readTable } from "../../../cells/table";
import { at, InputError, UnavailableError } from "../../../errors";
import { CDS_CALENDAR, DEFAULT_RECOVERY } from "../../../market/creditCurve";
import { decayCurve } from "../../../market/decayCurve";
import { cdsLegs } from "../../../market/isdaModel";
import { remember } from "../../../math/arrays";
import { findRoot } from "../../../math/solvers";
import {
  evenSchedule,
  singleNameLegs,
  standardSchedule,
  type DefaultRules,
  type Legs,
  type PoolName,
  type Schedule,
} from "../../../pricers/credit/premiums";
import { flatCurve } from "../../../pricers/timeCurves";
import { isoDate, type Day } from "../../../time/day";
import { tenorYears } from "../../../time/tenor";
import { MOST_NAMES } from "../../market/read/structuredRows";
import { oneFilled, plainYears, readPaymentsPerYear, readRateOrCurve } from "./arguments";

export const MOST_YEARS = 50;
export const FREQUENCY = { frequency: ["paymentsPerYear"] } as const;
const USUAL_RULES: DefaultRules = { defaultTime: "midpoint", referenceCoupon: 0 };

export interface CreditSetting {
  readonly schedule: Schedule;
  readonly asOf?: Day;
  /** The legs of a CDS on a name with a flat hazard rate. */
  readonly legsAt: (hazard: number, recovery: number) => Legs;
}

/** Years, or a tenor, give equal periods. A date gives those of a standard CDS, and the ISDA model for single names. */
export function readCreditSetting(
  args: { readonly years: unknown; readonly rate: CellRange },
  options: Fields<"frequency">,
  rules?: DefaultRules,
): CreditSetting {
  const { reading } = options;
  const { logs, curve } = readRateOrCurve(args.rate, reading);
  const byPeriod = (schedule: Schedule): CreditSetting => ({
    schedule,
    asOf: curve?.asOf,
    legsAt: (hazard, recovery) =>
      singleNameLegs({ recovery, survival: flatCurve(hazard) }, schedule, rules ?? USUAL_RULES),
  });
  const plain = argument("years", args.years, plainYears);
  const when = plain === undefined ? argument("years", args.years, readDateOrTenor, reading) : undefined;
  if (typeof when !== "number") {
    const years = when ? tenorYears(when) : (plain ?? 0);
    if (!(years >= 1e-4 && years <= MOST_YEARS))
      throw new InputError(`years: ${show(args.years)} must be above 0 and at most ${MOST_YEARS}.`);
    return byPeriod(evenSchedule(years, options.optional("frequency", readPaymentsPerYear) ?? 4, logs));
  }
  if (!curve)
    throw new InputError(`years is a date, ${isoDate(when)}, so rate must be a curve, which has the valuation date.`);
  const { asOf } = curve;
  if (when <= asOf)
    throw new InputError(`It has expired: it matured on ${isoDate(when)}, and the curve is of ${isoDate(asOf)}.`);
  if (when - asOf > 366 * MOST_YEARS)
    throw new InputError(`years: ${isoDate(when)} is more than ${MOST_YEARS} years away.`);
  if ((options.optional("frequency", readPaymentsPerYear) ?? 4) !== 4)
    throw new InputError("A maturity date means the standard quarterly schedule. Remove frequency, or give years.");
  const setting = byPeriod(standardSchedule(asOf, when, logs));
  const legsAt = (hazard: number, recovery: number): Legs => {
    const survival = decayCurve([asOf, asOf + 365], [0, -hazard], "logLinear");
    return cdsLegs({ survival, recovery, discounting: curve, calendar: CDS_CALENDAR }, when);
  };
  return rules ? setting : { ...setting, legsAt };
}

/** A hazard rate; a spread, read as the hazard rate times the loss; or the par spread of a CDS to the trade's maturity. */
export const CREDIT_QUOTES = ["hazard", "spread", "cds"] as const;
export type CreditQuoteKind = (typeof CREDIT_QUOTES)[number];

/** Reads a name's flat hazard rate from a quote of it. */
export function hazardReader(kind: CreditQuoteKind, recovery: number, { legsAt }: CreditSetting) {
  return (cell: unknown, reading: Reading): number => {
    if (kind === "hazard") return readHazard(cell, reading);
    const spread = readCreditSpread(cell, reading);
    const simple = spread / (1 - recovery);
    if (kind === "spread" || spread === 0) return simple;
    const value = (hazard: number): number => {
      const { protection, riskyAnnuity } = legsAt(hazard, recovery);
      return protection - spread * riskyAnnuity;
    };
    const hazard = findRoot(value, simple, simple / 20, [0, 100]);
    if (hazard !== undefined) return hazard;
    throw new UnavailableError(
      `no hazard rate gives a spread of ${show(cell)} at a recovery of ${show(recovery)}. Check both.`,
    );
  };
}

export interface ListedName extends PoolName {
  readonly label: string;
  readonly hazard: number;
  readonly hasDefaulted: boolean;
}

const COLUMNS = ["notional", "recovery", ...CREDIT_QUOTES, "name", "count", "defaulted"] as const;
type Column = (typeof COLUMNS)[number];

function refuseZeroedBlank(fields: Fields<Column>, column: Column): void {
  if (fields.cell(column) === 0 && fields.blanks === "zeroed" && !fields.reading.allowExtreme)
    throw new InputError(
      `${column} is 0, which is also how blanks arrive in this range. Enter it, or if 0 is right add the option allowExtreme=true.`,
    );
}

/** One entry for each name, so a row with a `count` gives several. A basket's table needs no `notional`. */
export function readPoolTable(
  range: CellRange,
  setting: CreditSetting,
  reading: Reading,
  isBasket = false,
): ListedName[] {
  const headings = new Set(
    range.slice(0, 50).flatMap((row) => row.map((cell) => (typeof cell === "string" ? keyword(cell) : ""))),
  );
  const key = (isBasket && CREDIT_QUOTES.find((kind) => headings.has(kind))) || "notional";
  const optional = COLUMNS.filter((column) => column !== key);
  const rows = readTable<Column>(range, { name: "pool", required: [key], optional, hasTitles: false }, reading);
  if (rows.length === 0) throw new UnavailableError("pool has a header but no rows. Extend the range over the names.");
  const names: ListedName[] = [];
  const hazards = new Map<string, number>();
  for (const row of rows) {
    const { fields } = row;
    const source = labelled(row, "name");
    at(source, () => {
      const hasDefaulted = fields.optional("defaulted", readBoolean) ?? false;
      refuseZeroedBlank(fields, "recovery");
      const recovery = hasDefaulted
        ? fields.required("recovery", readRecovery)
        : (fields.optionalOrZero("recovery", readRecovery) ?? DEFAULT_RECOVERY);
      const kind = oneFilled(fields, CREDIT_QUOTES) ?? CREDIT_QUOTES.find((each) => !isBlank(fields.cell(each)));
      if (!kind && !hasDefaulted)
        throw new InputError("it has no hazard, spread or cds. Give it one, in a column of that name.");
      const hazard =
        kind && !hasDefaulted
          ? remember(hazards, `${kind} ${recovery} ${fields.required(kind, readText)}`, () => {
              refuseZeroedBlank(fields, kind);
              return fields.required(kind, hazardReader(kind, recovery, setting));
            })
          : 0;
      const weight = isBasket && isBlankOrZero(fields.cell("notional")) ? 1 : fields.required("notional", readPositive);
      const count = fields.optional("count", wholeNumber(1, MOST_NAMES)) ?? 1;
      names.push(
        ...Array<ListedName>(count).fill({
          label: source.label,
          weight,
          recovery,
          hazard,
          hasDefaulted,
          survival: flatCurve(hazard),
        }),
      );
    });
    refuseAbove(MOST_NAMES, names.length, "pool", "names or more", "Merge the smallest.");
  }
  return names;
}

import { isEmptyRange, show, summaryOf, type CellRange, type ResultTable } from "../../../cells/cells";
import type { Fields } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { readDays, readPositive, wholeNumber } from "../../../cells/quantities";
import { InputError, UnavailableError } from "../../../errors";
import { addOn, BASEL_DAYS } from "../../../risk/backtest";
import { AVERAGE_DAYS, CAPITAL_HORIZON, capitalTerm, LEAST_MULTIPLIER, RWA_PER_CHARGE } from "../../../risk/charges";
import { readFigures } from "../read/figures";

// prettier-ignore
const KEYS = [
  "exceptions", "multiplier", "stressedMultiplier", "givenHorizon", "ownFunds", "creditRwa", "operationalCharge", "totalExposure",
] as const;
type Options = Fields<(typeof KEYS)[number]>;

/** Stressed VaR need only be worked out weekly. */
const AVERAGE_WEEKS = AVERAGE_DAYS / 5;

function readMultiplier(cell: unknown): number {
  const multiplier = readNumber(cell);
  if (multiplier >= LEAST_MULTIPLIER && multiplier <= 10) return multiplier;
  throw new InputError(`${show(cell)} must be from 3 to 10. It is the multiplier before the backtest's add-on.`);
}

/** The ten-day figures of the last 60 business days, oldest first. A single one stands for them all. */
function latestFigures(
  range: CellRange,
  name: "valueAtRisk" | "stressedVar",
  given: Options,
): { figures: number[]; horizon: number } {
  const { values, dates, isRolling } = readFigures(range, name, name === "valueAtRisk" ? "var" : name, given.reading);
  const first =
    dates && name === "stressedVar" ? dates.findIndex((date) => date > dates[dates.length - 1] - 7 * AVERAGE_WEEKS) : 0;
  const latest = values.slice(first).slice(-AVERAGE_DAYS);
  const least = name === "valueAtRisk" ? AVERAGE_DAYS : AVERAGE_WEEKS;
  if (values.length !== 1 && values.length < least)
    throw new UnavailableError(
      `${name} has ${values.length} figures, and its average needs ${least}. Add days, or give one figure.`,
    );
  const negative = latest.find((value) => value < 0);
  if (negative !== undefined)
    throw new InputError(`${name} has ${show(negative)}. VaR is positive for a loss, so change its sign.`);
  const horizon = given.optional("givenHorizon", readDays(1, CAPITAL_HORIZON)) ?? (isRolling ? 1 : CAPITAL_HORIZON);
  return { figures: latest.map((value) => value * Math.sqrt(CAPITAL_HORIZON / horizon)), horizon };
}

function ratios(capital: number, given: Options): object {
  const [ownFunds, creditRwa, operational, exposure] = (
    ["ownFunds", "creditRwa", "operationalCharge", "totalExposure"] as const
  ).map((key) => given.optional(key, readPositive));
  if (ownFunds === undefined) {
    if ((creditRwa ?? operational ?? exposure) === undefined) return {};
    throw new InputError("options: the solvency and leverage ratios need ownFunds. Add it.");
  }
  const totalRwa = (creditRwa ?? 0) + RWA_PER_CHARGE * (capital + (operational ?? 0));
  return { totalRwa, solvencyRatio: ownFunds / totalRwa, ...(exposure && { leverageRatio: ownFunds / exposure }) };
}

/** The VAR.CAPITAL summary. */
export function capitalSummary(vars: CellRange, stressedVars?: CellRange, options?: CellRange): ResultTable {
  const given = readOptions(options, KEYS);
  const plus = addOn(given.optional("exceptions", wholeNumber(0, BASEL_DAYS)) ?? 0);
  const base = given.optional("multiplier", readMultiplier) ?? LEAST_MULTIPLIER;
  const multiplier = base + plus;
  const stressedMultiplier = (given.optional("stressedMultiplier", readMultiplier) ?? base) + plus;
  const { figures, horizon } = latestFigures(vars, "valueAtRisk", given);
  const plain = capitalTerm(figures, multiplier);
  const underStress =
    stressedVars && !isEmptyRange(stressedVars) ? latestFigures(stressedVars, "stressedVar", given) : undefined;
  if (underStress && underStress.horizon !== horizon)
    throw new InputError("VAR.ROLLING gives one-day figures. Give both series over one day, and add givenHorizon=1.");
  const stressed = underStress && capitalTerm(underStress.figures, stressedMultiplier);
  const capital = plain.charge + (stressed?.charge ?? 0);
  return summaryOf({
    capital,
    rule: stressed ? "Basel 2.5" : "1996",
    rwa: RWA_PER_CHARGE * capital,
    varCharge: plain.charge,
    latestVar: plain.latest,
    averageVar: plain.average,
    multiplier,
    ...(stressed && {
      stressedCharge: stressed.charge,
      latestStressedVar: stressed.latest,
      averageStressedVar: stressed.average,
      stressedMultiplier,
    }),
    givenHorizon: horizon,
    ...ratios(capital, given),
  });
}

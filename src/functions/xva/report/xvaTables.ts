/** The results of a run, as tables. */
import { summaryOf, tableOf, type ResultCell, type ResultTable } from "../../../cells/cells";
import { InputError, UnavailableError } from "../../../errors";
import { endShares } from "../../../exposure/grid";
import { greatest, runningMaximum, sum } from "../../../math/arrays";
import { noticesText } from "../../../notices";
import { formatTenor } from "../../../time/tenor";
import type { SetReport, XvaRun } from "../../../xva/run";
import { fairValueWarnings, NO_DVA } from "../../../xva/warnings";
import { DEFAULTS } from "../../book/read/bookOptions";

/** A quantile needs at least this many paths beyond it. */
const LEAST_BEYOND = 2;

const bilateral = ({ adjustments }: SetReport): number => adjustments.ftdCva - adjustments.ftdDva;
const funding = ({ adjustments }: SetReport): number => adjustments.fca - adjustments.fba;

/** The usual confidence is never refused, so that a few paths can still give the other figures. */
function refuseThinTail({ method, settings: { paths, confidence } }: XvaRun): void {
  const needed = Math.ceil(LEAST_BEYOND / (1 - confidence) - 1e-6);
  if (method !== "montecarlo" || confidence <= DEFAULTS.confidence || paths >= needed) return;
  throw new InputError(
    `options, confidence: ${confidence} is too high for ${paths} paths, since PFE needs some beyond it. Lower it, or raise paths to ${needed} at the least and ${10 * needed} for a steady figure.`,
  );
}

export function reportTable(run: XvaRun): ResultTable {
  const { sets, currency, method, settings } = run;
  refuseThinTail(run);
  return tableOf(sets, {
    nettingSet: (set) => set.name,
    mtm: (set) => set.mtm,
    cva: (set) => set.cva.value,
    cvaError: (set) => set.cva.error,
    dva: (set) => set.dva.value,
    dvaError: (set) => set.dva.error,
    independentCva: (set) => set.adjustments.cva,
    bilateralCva: bilateral,
    ftdCva: (set) => set.adjustments.ftdCva,
    ftdDva: (set) => set.adjustments.ftdDva,
    fva: funding,
    fca: (set) => set.adjustments.fca,
    fba: (set) => set.adjustments.fba,
    stressedCva: (set) => set.adjustments.stressedCva,
    epe: (set) => set.adjustments.epe,
    effectiveEpe: (set) => set.adjustments.effectiveEpe,
    peakPfe: ({ profile: { pfe } }) => (pfe ? greatest(pfe, (value) => value) : ""),
    currency: () => currency,
    counterparty: (set) => set.counterparty,
    trades: (set) => set.trades,
    agreement: ({ margin }) => (margin === "none" ? "static" : (margin ?? "none")),
    martingaleScore: (set) => set.martingaleScore ?? "",
    marketScore: (set) => set.marketScore ?? "",
    method: () => method,
    wrongWay: (set) => set.wrongWay,
    discountCurve: (set) => set.discountCurves.join(", "),
    creditSource: (set) => set.creditSource,
    recovery: (set) => set.recovery,
    model: (set) => set.model,
    note: (set) => [...set.warnings, ...(settings.self === undefined ? [NO_DVA] : [])].join(" "),
    modelMiss: (set) => set.modelMiss ?? "",
    optionGap: (set) => set.optionGap ?? "",
  });
}

// prettier-ignore
const PROFILE_COLUMNS = [
  "ee", "discountedEe", "discountedEeError", "ene", "pfe", "shortfall", "effectiveEe",
  "discountedEne", "discountedEneError", "discountedValue", "discountedValueError", "remainingValue",
] as const;

/** A method without paths leaves blank what only they can give. */
export function profileTable(run: XvaRun): ResultTable {
  refuseThinTail(run);
  const rows = run.sets.flatMap(({ name, profile }) => {
    const columns = { ...profile, effectiveEe: runningMaximum(profile.ee) };
    return profile.grid.dates.map((date, i) => [
      name,
      date,
      ...PROFILE_COLUMNS.map((column) => columns[column]?.[i] ?? (column.endsWith("Error") ? 0 : "")),
    ]);
  });
  return [["nettingSet", "date", ...PROFILE_COLUMNS], ...rows];
}

/** The totals, and the settings that it takes to repeat the run. */
export function summaryTable({
  asOf,
  currency,
  method,
  engine,
  settings,
  sets,
  cva,
  dva,
  notices,
}: XvaRun): ResultTable {
  const { grid } = settings;
  return summaryOf({
    cva: cva.value,
    cvaError: cva.error,
    dva: dva.value,
    dvaError: dva.error,
    mtm: sum(sets, (set) => set.mtm),
    independentCva: sum(sets, (set) => set.adjustments.cva),
    bilateralCva: sum(sets, bilateral),
    fva: sum(sets, funding),
    stressedCva: sum(sets, (set) => set.adjustments.stressedCva),
    currency,
    asOf,
    trades: sum(sets, (set) => set.trades),
    nettingSets: sets.length,
    method,
    paths: settings.paths,
    seed: settings.seed,
    engine: engine ?? settings.engine,
    sampler: settings.sampler,
    mode: settings.mode,
    grid: typeof grid === "object" ? formatTenor(grid) : (grid ?? ""),
    integration: settings.integration,
    confidence: settings.confidence,
    self: settings.self ?? "",
    notices: noticesText(notices),
  });
}

export function martingaleTable({ sets }: XvaRun): ResultTable {
  const checks = sets.flatMap(({ name, checks: own }) => own.map((check) => ({ ...check, name })));
  if (checks.length === 0)
    throw new UnavailableError(
      "Nothing was simulated, so there is nothing to check. Use method=montecarlo on live trades.",
    );
  return tableOf(checks, {
    currency: (check) => check.currency,
    valuedIn: (check) => check.measure,
    instrument: ({ maturity, date, currency, measure }) => {
      if (maturity > date) return "bond";
      return currency === measure ? "discount" : "fxforward";
    },
    date: (check) => check.date,
    maturity: (check) => check.maturity,
    expected: (check) => check.expected,
    simulated: (check) => check.simulated.value,
    error: (check) => check.simulated.error,
    score: (check) => check.score,
    nettingSet: (check) => check.name,
  });
}

// prettier-ignore
const FAIR_VALUE_COLUMNS = [
  "nettingSet", "date", "riskFreeValue", "cva", "dva", "fairValue", "pdSource", "cvaError", "cvaOfNotional", "cvaOfValue",
  "exposure", "pd", "marginalPd", "lgd", "ownExposure", "ownPd", "note",
] as const;

/** The IFRS 13 report: a row for each netting set, dated `total`, and then for each the steps that add up to it. */
export function fairValueTable({ sets, settings }: XvaRun): ResultTable {
  type Line = Partial<Record<(typeof FAIR_VALUE_COLUMNS)[number], ResultCell>>;
  const totals = sets.map(({ name, mtm, cva, dva, notional, creditSource, recovery, pd, ownPd, warnings }): Line => {
    const historical = fairValueWarnings(creditSource);
    return {
      ...{
        nettingSet: name,
        date: "total",
        riskFreeValue: mtm,
        cva: cva.value,
        dva: dva.value,
        fairValue: mtm - cva.value + dva.value,
      },
      ...{ pdSource: creditSource, cvaError: cva.error, pd: pd.at(-1), lgd: 1 - recovery, ownPd: ownPd?.at(-1) },
      cvaOfNotional: notional > 0 ? cva.value / notional : "",
      cvaOfValue: mtm === 0 ? "" : cva.value / Math.abs(mtm),
      note: [...warnings, ...historical, ...(ownPd ? [] : [NO_DVA])].join(" "),
    };
  });
  const working = sets.flatMap(
    ({ name, profile, pd, ownPd, recovery, ownRecovery = 1, wrongWay, cva, adjustments }): Line[] => {
      const shares = endShares(profile.grid, settings.integration);
      const steps = profile.grid.dates.slice(1).map((date, k): Line => {
        const over = (values: Float64Array): number =>
          Math.abs((1 - shares[k + 1]) * values[k] + shares[k + 1] * values[k + 1]);
        const exposure = over(profile.discountedEe);
        const ownExposure = over(profile.discountedEne);
        const marginalPd = pd[k + 1] - pd[k];
        const dva = ownPd ? (1 - ownRecovery) * (ownPd[k + 1] - ownPd[k]) * ownExposure : 0;
        return {
          nettingSet: name,
          date,
          cva: (1 - recovery) * marginalPd * exposure,
          dva,
          exposure,
          pd: pd[k + 1],
          marginalPd,
          lgd: 1 - recovery,
          ownExposure,
          ownPd: ownPd?.[k + 1],
        };
      });
      return wrongWay === "none"
        ? steps
        : [...steps, { nettingSet: name, date: "wrong-way", cva: cva.value - adjustments.cva, dva: 0 }];
    },
  );
  return [
    [...FAIR_VALUE_COLUMNS],
    ...[...totals, ...working].map((line) => FAIR_VALUE_COLUMNS.map((column) => line[column] ?? "")),
  ];
}

/** The calculator of the CRR's advanced CVA charge, and its working. */
import {
  capitalProxy,
  crrAdvanced,
  periodVar,
  type AdvancedCharge,
  type AdvancedSettings,
  type SpreadHistory,
  type SpreadRisk,
  type VarPeriod,
} from "../../../capital/advancedCva";
import { CRR_ADVANCED } from "../../../capital/rules/cva";
import { ruleLabel } from "../../../capital/rules/rule";
import type { SpreadProfile } from "../../../capital/spreadProfiles";
import { spreadRisks, type SpreadHedge } from "../../../capital/spreadProfiles";
import { show, summaryOf, tableOf, type CellRange, type ResultTable } from "../../../cells/cells";
import { oneOf, readBoolean } from "../../../cells/choices";
import { parseTenor, readDate } from "../../../cells/dates";
import { argument, type Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readCreditSpread, readPositive, readRate, readStress, wholeNumber } from "../../../cells/quantities";
import { InputError, UnavailableError } from "../../../errors";
import { groupBy, remember, sum } from "../../../math/arrays";
import { nameKey } from "../../../names";
import { RWA_PER_CHARGE } from "../../../risk/charges";
import { QUANTILE_RULES } from "../../../risk/historicalVar";
import { isoDate, type Day } from "../../../time/day";
import { tenorYears } from "../../../time/tenor";
import { readHistory, type History, type Series } from "../../market/read/history";
import { readSize, readView } from "../read/codes";
import type { ADVANCED_KEYS, VAR_KEYS } from "../read/optionKeys";

const RULE = CRR_ADVANCED.parameters;
export const ADVANCED_VIEWS = ["summary", "counterparties", "scenarios"] as const;
type Options = Fields<(typeof ADVANCED_KEYS)[number]>;

const MOST_DAYS = 15_000;
/** Points of the profiles, times days of the history. */
const MOST_REVALUATIONS = 300_000_000;

type VarOptions = Fields<(typeof VAR_KEYS)[number]>;
/** `rate` discounts the premiums of hedges. */
type Settings = AdvancedSettings & { readonly rate?: number };

function readVarSettings(options: VarOptions): AdvancedSettings {
  const multiplier = options.optional("multiplier", readPositive) ?? RULE.multiplier;
  if (multiplier < RULE.multiplier)
    throw new InputError(`multiplier: ${multiplier} is below the rule's least, which is ${RULE.multiplier}.`);
  return {
    multiplier,
    quantile: options.optional("quantile", oneOf(QUANTILE_RULES)) ?? "interpolated",
    shock: options.optional("shock", oneOf(["relative", "absolute"])) ?? "relative",
    window: options.optional("window", wholeNumber(100, 2600)) ?? RULE.windowDays,
    span: options.optional("overlap", readBoolean) ? RULE.horizonDays : 1,
    stressEnd: options.optional("stressEnd", readDate),
  };
}

export function readAdvancedSettings(options: Options): Settings {
  const settings = readVarSettings(options);
  const stress = options.optional("stress", readStress);
  if (stress !== undefined && settings.stressEnd !== undefined)
    throw new InputError("options: stress stands in for a period of stress, and stressEnd names one. Keep one.");
  return { ...settings, stress, rate: options.optional("rate", readRate) };
}

/** A heading is a name, alone for all its tenors or with one, as in "Acme 5Y" or "Acme cds 5Y". */
function columnsByName(series: readonly Series[]): Map<string, { years: number; series: Series }[]> {
  const columns = series.map((own) => {
    const [, name, last = ""] = /^(.+?)(?: (?:cds|spread))? (\d[\d.]*[a-z]+)$/i.exec(own.heading) ?? [];
    const tenor = parseTenor(last);
    return { name: nameKey(tenor ? name : own.heading), years: tenor ? tenorYears(tenor) : 0, series: own };
  });
  return groupBy(
    columns.sort((a, b) => a.years - b.years),
    ({ name }) => name,
  );
}

/** The names' spreads on the days, up to `asOf`, when all of them have one. */
function readSpreads(
  { dates, series }: History,
  names: readonly string[],
  asOf: Day,
): { days: Day[]; historyOf: (name: string) => SpreadHistory } {
  const all = columnsByName(series);
  const used = new Map<string, { years: number; values: ReadonlyMap<Day, number> }[]>();
  for (const name of names) {
    const own = all.get(nameKey(name));
    if (!own)
      throw new UnavailableError(`history has no spreads of ${name}. Add a column headed ${show(`${name} 5Y`)}.`);
    if (own.some(({ years }, j) => j > 0 && (years === own[j - 1].years || own[0].years === 0)))
      throw new InputError(`history has two columns for one tenor of ${name}. Give each its own tenor.`);
    remember(used, nameKey(name), () =>
      own.map(({ years, series }) => ({ years, values: series.as(readCreditSpread).values })),
    );
  }
  const columns = [...used.values()].flat();
  const days = dates.filter((date) => date <= asOf && columns.every(({ values }) => values.get(date)));
  const histories = new Map(
    [...used].map(([key, own]) => [
      key,
      {
        tenors: own.map(({ years }) => years),
        levels: own.map(({ values }) => days.map((date) => values.get(date) ?? 0)),
      },
    ]),
  );
  return { days, historyOf: (name) => histories.get(nameKey(name)) ?? { tenors: [], levels: [] } };
}

function checkDays(days: readonly Day[], { window, span, stressEnd }: AdvancedSettings): void {
  refuseAbove(MOST_DAYS, days.length, "history", "days", "Keep the latest year, and the period of stress.");
  const count = days.filter((day) => day <= (stressEnd ?? day)).length;
  if (count >= window + span) return;
  throw new UnavailableError(
    `history has ${count} days with every spread${stressEnd === undefined ? "" : ` up to ${isoDate(stressEnd)}`}, and ${window} moves take ${window + span}. Add days, or lower the option window.`,
  );
}

/** The profiles come first among the risks. */
function chargeOn(
  profiles: readonly SpreadProfile[],
  hedges: readonly SpreadHedge[],
  history: History,
  settings: Settings,
  asOf: Day,
): AdvancedCharge & { readonly risks: readonly SpreadRisk[]; readonly droppedDates: number } {
  const names = [...profiles.map(({ counterparty }) => counterparty), ...hedges.map(({ name }) => name)];
  const { days, historyOf } = readSpreads(history, names, asOf);
  checkDays(days, settings);
  const points = sum(profiles, ({ times }) => times.length + 10) + 10 * hedges.length;
  refuseAbove(
    MOST_REVALUATIONS,
    points * days.length,
    "The calculation",
    "points of exposure to revalue",
    "Use fewer dates or days.",
  );

  const risks = spreadRisks(profiles, hedges, historyOf, settings.rate ?? 0);
  const droppedDates = history.dates.filter((date) => date <= asOf).length - days.length;
  return { ...crrAdvanced(risks, days, settings), risks, droppedDates };
}

/** The function that gives the charge on one profile alone. */
export function advancedCapital(
  range: CellRange,
  options: VarOptions,
  asOf: Day,
): (profile: SpreadProfile) => AdvancedCharge {
  const history = readHistory(range, options.reading);
  const settings = readVarSettings(options);
  return (profile) => chargeOn([profile], [], history, settings, asOf);
}

export function advancedResult(
  profiles: readonly SpreadProfile[],
  hedges: readonly SpreadHedge[],
  range: CellRange,
  options: Options,
  { asOf = Infinity, ...more }: { asOf?: Day; currency?: string; note?: string } = {},
): ResultTable {
  const view = readView(options, ADVANCED_VIEWS);
  const settings = readAdvancedSettings(options);
  const history = readHistory(range, options.reading);
  const { capital, current, stressed, stress, risks, droppedDates } = chargeOn(
    profiles,
    hedges,
    history,
    settings,
    asOf,
  );
  const losses = risks.slice(0, profiles.length);
  const cvaOf = (some: readonly SpreadRisk[]): number => -sum(some, ({ worth, spreads }) => worth(spreads, false));

  if (view === "scenarios") {
    const rowsOf = (name: string, { dates, pnl, total }: VarPeriod): ResultTable =>
      dates.map((date, n) => {
        const ofCva = sum(losses.keys(), (i) => pnl[i][n]);
        return [name, date, ofCva, total[n] - ofCva, total[n]];
      });
    return [
      ["period", "date", "cvaPnl", "hedgePnl", "pnl"],
      ...rowsOf("current", current),
      ...rowsOf("stressed", stressed),
    ];
  }
  if (view === "counterparties") {
    const varOf = (own: readonly number[], { pnl, total }: VarPeriod): number =>
      periodVar(
        total.map((_, n) => sum(own, (i) => pnl[i][n])),
        settings,
      );
    return tableOf([...groupBy(risks.keys(), (i) => nameKey(risks[i].name)).values()], {
      counterparty: (own) => risks[own[0]].name,
      cva: (own) => cvaOf(own.map((i) => risks[i])),
      var: (own) => varOf(own, current),
      stressedVar: (own) => varOf(own, stressed),
      capital: (own) => settings.multiplier * (varOf(own, current) + varOf(own, stressed)),
    });
  }
  return summaryOf({
    ...{ capital, rwa: RWA_PER_CHARGE * capital, var: current.var, stressedVar: stressed.var, cva: cvaOf(losses) },
    ...{
      multiplier: settings.multiplier,
      startDate: current.dates[0],
      endDate: current.dates[current.dates.length - 1],
    },
    stressMethod: stress === undefined ? "period" : `proxy: today's spreads x ${show(1 + stress)}`,
    ...{ stressStartDate: stressed.dates[0], stressEndDate: stressed.dates[stressed.dates.length - 1] },
    ...{ rule: ruleLabel(CRR_ADVANCED), ...more, droppedDates },
  });
}

export function capitalProxyTable(inputs: { cva: unknown; stressedCva: unknown }): ResultTable {
  const proxy = capitalProxy(
    argument("cva", inputs.cva, readSize),
    argument("stressedCva", inputs.stressedCva, readSize),
  );
  return summaryOf({ proxy, note: "A proxy, and not the regulatory VaR of CVA." });
}

/** The Solvency II calculators. */
import { ruleLabel } from "../../../capital/rules/rule";
import { MARKET_RISKS, SOLVENCY } from "../../../capital/rules/solvency";
import {
  defaultScr,
  lossGivenDefault,
  marketAndDefault,
  marketScr,
  unratedInsurerPd,
  type DefaultExposure,
  type LgdWeights,
  type MarketLosses,
} from "../../../capital/solvency";
import {
  isBlankOrZero,
  readText,
  show,
  summaryOf,
  tableOf,
  type CellRange,
  type Reader,
  type Reading,
  type ResultTable,
} from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { readPositive, readProbability } from "../../../cells/quantities";
import { at, InputError } from "../../../errors";
import { sum } from "../../../math/arrays";
import { normalQuantile } from "../../../math/normal";
import { nameKey } from "../../../names";
import { columnsOf, readFraction, readRating, readRows, readSize, readView, sameThroughout } from "../read/codes";
import { DEFAULT_KEYS, WEIGHT_KEYS } from "../read/optionKeys";

const RULE = SOLVENCY.parameters;
export const DEFAULT_VIEWS = ["summary", "counterparties", "exposures"] as const;
export const PD_COLUMNS = ["rating", "pd", "solvencyRatio"] as const;

type Kind = keyof typeof RULE.lgd;
const readKind = oneOf(Object.keys(RULE.lgd) as Kind[], { cash: "deposit" });

function readSolvencyRatio(cell: unknown): number {
  const ratio = readPositive(cell);
  if (ratio <= 20) return ratio;
  throw new InputError(`${show(cell)} means ${show(100 * ratio)}%. For ${ratio}%, enter ${show(ratio / 100)}.`);
}

/** The probability of default comes from `pd`, or else from `rating`, or else, for an unrated insurer, from `solvencyRatio`. */
export function readPd(fields: Fields<(typeof PD_COLUMNS)[number]>): number {
  const pd = fields.optional("pd", readProbability);
  const rating = fields.optional("rating", readRating);
  const ratio = fields.optional("solvencyRatio", readSolvencyRatio);
  if (pd !== undefined) return pd;
  if (ratio !== undefined && (rating ?? "NR") === "NR") return unratedInsurerPd(ratio);
  if (rating !== undefined) return RULE.pd[rating === "highRisk" ? "NR" : rating];
  throw new InputError(
    "it has no rating, pd or solvencyRatio. Give one. A 0 counts as blank: write AAA for step 0, and exempt for no risk.",
  );
}

/** A bare 0 may be a blank, which would take most of the charge away unseen. */
function statedOverride<K extends string>(options: Fields<K>, key: K, reader: Reader<number>): number | undefined {
  if (options.cell(key) === 0 && options.blanks !== "kept")
    throw new InputError(`${key} is 0 or blank. Remove it for the usual figure, or enter the text 0% for none.`);
  return options.optionalOrZero(key, reader);
}

/** The options on value and mitigation are for derivatives, and that on collateral for every kind that has any. */
export function lgdWeights(options: Fields<(typeof WEIGHT_KEYS)[number]>): (kind: Kind) => LgdWeights {
  const [value, mitigation, collateral] = WEIGHT_KEYS.map((key) => statedOverride(options, key, readFraction));
  const { derivative, reinsurance, pledgedReinsurance, deposit } = RULE.lgd;
  const secured = (usual: LgdWeights): LgdWeights => ({ ...usual, collateral: collateral ?? usual.collateral });
  const weights = {
    derivative: {
      ...secured(derivative),
      value: value ?? derivative.value,
      mitigation: mitigation ?? derivative.mitigation,
    },
    reinsurance: secured(reinsurance),
    pledgedReinsurance: secured(pledgedReinsurance),
    deposit,
  };
  return (kind) => weights[kind];
}

/** Rows that name one netting set are added up before their loss is floored at zero. */
function readExposures(range: CellRange, options: Fields<(typeof WEIGHT_KEYS)[number]>): DefaultExposure[] {
  const shape = {
    name: "exposures",
    required: ["counterparty", "value"],
    optional: ["nettingSet", "kind", "riskMitigation", "collateral", ...PD_COLUMNS],
  } as const;
  const weightsOf = lgdWeights(options);
  const check = sameThroughout();
  const sets = new Map<unknown, DefaultExposure>();
  readRows(range, shape, options.reading, ["counterparty"], (fields, source) => {
    const counterparty = fields.required("counterparty", readText);
    const nettingSet = fields.optional("nettingSet", readText);
    const kind = fields.optional("kind", readKind) ?? "derivative";
    const pd = readPd(fields);
    const riskMitigation = fields.optional("riskMitigation", readSize) ?? 0;
    const collateral = fields.optional("collateral", readSize) ?? 0;
    if (kind === "deposit" && riskMitigation + collateral > 0)
      throw new InputError("a deposit has no riskMitigation or collateral. Clear them, or check the kind.");
    if (nettingSet !== undefined)
      check(nameKey(nettingSet), nettingSet, `${counterparty}, the kind ${kind} and a pd of ${pd}`, source);
    const key = nettingSet === undefined ? sets.size : nameKey(nettingSet);
    const known = sets.get(key);
    sets.set(key, {
      counterparty,
      nettingSet: nettingSet ?? "",
      value: fields.required("value", readNumber) + (known?.value ?? 0),
      riskMitigation: riskMitigation + (known?.riskMitigation ?? 0),
      collateral: collateral + (known?.collateral ?? 0),
      weights: weightsOf(kind),
      pd,
    });
  });
  return [...sets.values()];
}

export function defaultResult(
  exposures: readonly DefaultExposure[],
  options: Fields<"show" | "type2">,
  more: object = {},
): ResultTable {
  const view = readView(options, DEFAULT_VIEWS);
  if (view === "exposures") {
    const rows = exposures.map((each) => ({ ...each, lgd: lossGivenDefault(each) }));
    return columnsOf(rows, "counterparty", "nettingSet", "value", "riskMitigation", "collateral", "pd", "lgd");
  }
  const type2 = options.optional("type2", readSize) ?? 0;
  const { scr, type1, names, multiple = "", ...working } = defaultScr(exposures, type2);
  if (view === "counterparties") return columnsOf(names, "counterparty", "lgd", "pd");
  const proxyAt99 = (scr * normalQuantile(0.99)) / normalQuantile(0.995);
  return summaryOf({ scr, type1, type2, ...working, multiple, proxyAt99, rule: ruleLabel(SOLVENCY), ...more });
}

export function defaultScrTable(inputs: { exposures: CellRange; options?: CellRange }): ResultTable {
  const options = readOptions(inputs.options, DEFAULT_KEYS);
  return defaultResult(readExposures(inputs.exposures, options), options);
}

const SHOCKS = ["rateUp", "rateDown", ...MARKET_RISKS.filter((risk) => risk !== "rate")] as const;
// A charge on rates that names no shock takes the higher correlation.
const readShock = oneOf(SHOCKS, {
  ...{ rate: "rateDown", rates: "rateDown", interestRate: "rateDown", fx: "currency" },
  ...{ ratesUp: "rateUp", ratesDown: "rateDown", interestUp: "rateUp", interestDown: "rateDown" },
});

/** The losses under each of `columns`, of which the first may come from `value` and `factor`. */
function readLosses<K extends string>(range: CellRange, columns: readonly K[], reading: Reading): MarketLosses[] {
  const shape = {
    name: "charges",
    required: ["risk", ...columns.slice(1)],
    optional: [columns[0], "value", "factor"],
  } as const;
  const rows = readRows(range, shape, reading, ["risk"], (fields) => {
    const risk = fields.required("risk", readShock);
    const factor = fields.optional("factor", readFraction);
    if (factor !== undefined && !isBlankOrZero(fields.cell(columns[0])))
      throw new InputError(`it has both ${columns[0]} and a factor. Keep one.`);
    if (factor === undefined && !isBlankOrZero(fields.cell("value")) && isBlankOrZero(fields.cell(columns[0])))
      throw new InputError("it has a value but no factor. Enter the share that the shock takes off it.");
    const first =
      factor === undefined ? fields.required(columns[0], readNumber) : factor * fields.required("value", readNumber);

    const later = columns.slice(1).map((column) => fields.required(column, readNumber));
    return { risk, losses: [first, ...later] };
  });
  const lossesIn = (j: number): [string, number][] =>
    SHOCKS.map((shock) => [shock, sum(rows, ({ risk, losses }) => (risk === shock ? losses[j] : 0))]);
  return columns.map((_, j) => Object.fromEntries(lossesIn(j)) as MarketLosses);
}

export function marketScrTable(inputs: { charges: CellRange; options?: CellRange }): ResultTable {
  const options = readOptions(inputs.options, ["defaultScr"]);
  const { scr, charges, shock } = marketScr(readLosses(inputs.charges, ["loss"], options.reading)[0]);
  const withDefault = marketAndDefault(scr, options.optional("defaultScr", readSize) ?? 0);
  const diversification = sum(Object.values(charges), Number) - scr;
  return summaryOf({ scr, ...charges, rateShock: shock, diversification, withDefault, rule: ruleLabel(SOLVENCY) });
}

/** The saving from a hedge that lowers the market charge, and brings a default charge on its counterparty. */
export function solvencyHedgeTable(inputs: { charges: CellRange; terms: CellRange }): ResultTable {
  const keys = ["value", "collateral", "riskMitigation", "assets", "show", ...PD_COLUMNS, ...WEIGHT_KEYS] as const;
  const terms = readOptions(inputs.terms, keys, "terms");
  const [unhedged, hedged] = readLosses(inputs.charges, ["unhedged", "hedged"], terms.reading).map(marketScr);
  const exposure = at("terms", () => ({
    counterparty: "",
    nettingSet: "",
    value: terms.optional("value", readNumber) ?? 0,
    riskMitigation: statedOverride(terms, "riskMitigation", readSize) ?? Math.max(unhedged.scr - hedged.scr, 0),
    collateral: terms.optional("collateral", readSize) ?? 0,
    weights: lgdWeights(terms)("derivative"),
    pd: readPd(terms),
  }));
  if (readView(terms, ["summary", "risks"]) === "risks") {
    return tableOf(MARKET_RISKS, {
      risk: (risk) => risk,
      unhedged: (risk) => unhedged.charges[risk],
      hedged: (risk) => hedged.charges[risk],
    });
  }
  const { scr, totalLgd } = defaultScr([exposure]);
  const total = marketAndDefault(hedged.scr, scr);
  const assets = terms.optional("assets", readPositive);
  const saving = unhedged.scr - total;
  return summaryOf({
    ...{
      saving,
      savingShare: assets === undefined ? "" : saving / assets,
      scrUnhedged: unhedged.scr,
      scrHedged: total,
    },
    ...{
      marketScr: hedged.scr,
      defaultScr: scr,
      riskMitigation: exposure.riskMitigation,
      lgd: totalLgd,
      pd: exposure.pd,
    },
    rule: ruleLabel(SOLVENCY),
  });
}

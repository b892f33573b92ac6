/** The calculators of BA-CVA and of the CRR's standardised charge, which read tables of one shape. */
import {
  baCva,
  crrStandard,
  type BasicCharge,
  type CreditHedge,
  type Relation,
  type WeightedExposure,
} from "../../../capital/basicCva";
import { BA_CVA, CRR_STANDARD } from "../../../capital/rules/cva";
import { ruleLabel } from "../../../capital/rules/rule";
import {
  isBlankOrZero,
  readText,
  show,
  summaryOf,
  tableOf,
  type CellRange,
  type Reading,
  type ResultTable,
} from "../../../cells/cells";
import { oneOf, readBoolean } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { InputError, refusalAt, type Source } from "../../../errors";
import { remember } from "../../../math/arrays";
import { listOf, nameKey } from "../../../names";
import { RWA_PER_CHARGE } from "../../../risk/charges";
import {
  columnsOf,
  hasNoRows,
  qualityIn,
  readFraction,
  readMaturity,
  readRating,
  readRows,
  readSector,
  readSize,
  readView,
  required,
  sameThroughout,
} from "../read/codes";
import type { Figures } from "./exposureTables";

export const BASIC_VIEWS = ["summary", "counterparties", "nettingSets", "hedges"] as const;

type WeightColumn = "sector" | "quality" | "rating" | "riskWeight";
type WeightFields = Fields<WeightColumn>;

export interface BasicMethod {
  /** The columns that give a name's risk weight. */
  readonly columns: readonly WeightColumn[];
  readonly weightOf: (fields: WeightFields) => number;
  readonly relations: readonly Relation[];
  readonly apply: (
    exposures: WeightedExposure[],
    hedges: CreditHedge[],
    imm: boolean,
  ) => BasicCharge & { figures: Figures };
}

function ratingWeight(fields: WeightFields): number {
  const rating = fields.required("rating", readRating);
  const { weights } = CRR_STANDARD.parameters;
  if (rating !== "exempt") return weights[rating === "unratedBank" ? "NR" : rating];
  throw new InputError(`rating: exempt has no weight in this charge. Use ${listOf(Object.keys(weights))}.`);
}

export const BASIC_METHODS: Readonly<Record<"bacva" | "crr", BasicMethod>> = {
  bacva: {
    columns: ["sector", "quality", "rating"],
    weightOf: (fields) =>
      BA_CVA.parameters.weights[fields.required("sector", readSector) as keyof typeof BA_CVA.parameters.weights][
        required(qualityIn(fields), "quality is blank. Use IG, HY or NR.")
      ],
    relations: ["direct", "related", "sectorRegion", "index"],
    apply: (exposures, hedges, imm) => {
      const result = baCva(exposures, hedges, imm);
      const { capital } = result;
      const figures = {
        ...{ capital, rwa: RWA_PER_CHARGE * capital, version: hedges.length > 0 ? "full" : "reduced" },
        ...{ capitalReduced: result.reducedCapital, capitalFull: capital },
        ...{ kReduced: result.unhedged, kHedged: result.hedged, kFull: result.full, indexHedges: result.indexHedges },
        rule: ruleLabel(BA_CVA),
      };
      return { ...result, figures };
    },
  },
  crr: {
    columns: ["rating", "riskWeight"],
    weightOf: (fields) => fields.optional("riskWeight", readRiskWeight) ?? ratingWeight(fields),
    relations: ["direct", "index"],
    apply: (exposures, hedges, imm) => {
      const result = crrStandard(exposures, hedges, imm);
      const { capital, unhedgedCapital, indexHedges } = result;
      const figures = { capital, rwa: RWA_PER_CHARGE * capital, capitalUnhedged: unhedgedCapital, indexHedges };
      return { ...result, figures: { ...figures, rule: ruleLabel(CRR_STANDARD) } };
    },
  },
};

function readRiskWeight(cell: unknown): number {
  const weight = readFraction(cell);
  if (weight <= CRR_STANDARD.parameters.weights.CCC) return weight;
  throw new InputError(
    `${show(cell)} is above the highest weight, which is 10%. For ${weight}%, enter ${show(weight / 100)}.`,
  );
}

function readExposures(range: CellRange, method: BasicMethod, reading: Reading): WeightedExposure[] {
  const shape = {
    name: "exposures",
    required: ["counterparty", "ead", "maturity"],
    optional: ["nettingSet", ...method.columns],
  } as const;
  const check = sameThroughout();
  return readRows(range, shape, reading, ["counterparty"], (fields, source) => {
    const counterparty = fields.required("counterparty", readText);
    const riskWeight = method.weightOf(fields);
    check(nameKey(counterparty), counterparty, `a risk weight of ${riskWeight}`, source);
    const nettingSet = fields.optional("nettingSet", readText) ?? counterparty;
    const ead = fields.required("ead", readSize);
    const maturity = readMaturity(fields, "maturity");
    return { counterparty, nettingSet, riskWeight, ead, maturity };
  });
}

function readBought(cell: unknown): number {
  const notional = readNumber(cell);
  if (notional < 0) throw new InputError(`${show(cell)} is negative. Only protection that is bought is a hedge.`);
  return notional;
}

// prettier-ignore
const RELATION_WORDS = {
  same: "direct", single: "direct", singleName: "direct", legallyRelated: "related", legal: "related", parent: "related",
  sector: "sectorRegion", sectorAndRegion: "sectorRegion", proxy: "sectorRegion",
} as const;
const readRelation = oneOf(BASIC_METHODS.bacva.relations, RELATION_WORDS);

function readHedges(
  range: CellRange,
  method: BasicMethod,
  exposures: WeightedExposure[],
  reading: Reading,
): CreditHedge[] {
  const shape = {
    name: "hedges",
    required: ["notional", "maturity"],
    optional: ["counterparty", "relation", "name", "weight", ...method.columns],
  } as const;
  if (hasNoRows(range, "notional")) return [];
  const parties = new Map(exposures.map((exposure) => [nameKey(exposure.counterparty), exposure]));
  const indices = new Map<string, { total: number; source: Source }>();
  const hedges = readRows(range, shape, reading, ["counterparty", "name"], (fields, source): CreditHedge => {
    const counterparty = fields.optional("counterparty", readText);
    const relation = required(
      fields.optional("relation", readRelation) ?? (counterparty === undefined ? undefined : "direct"),
      "counterparty is blank. Name it, or give the relation index.",
    );
    if (!method.relations.includes(relation))
      throw new InputError(`a ${relation} hedge is not eligible in this charge. Use ${listOf(method.relations)}.`);
    const notional = fields.required("notional", readBought);
    const maturity = readMaturity(fields, "maturity");
    const name = fields.optional("name", readText) ?? "";
    const share = fields.optional("weight", readFraction);
    if (relation === "index") {
      if (share !== undefined)
        remember(indices, `${notional} ${maturity} ${nameKey(name)}`, () => ({ total: 0, source })).total += share;
      const riskWeight = method.weightOf(fields);
      return { name, counterparty: "", relation, riskWeight, notional: notional * (share ?? 1), maturity };
    }
    if (share !== undefined && share !== 1)
      throw new InputError("weight is a constituent's share of an index. Clear it, or give the relation index.");
    const party = required(
      parties.get(nameKey(counterparty ?? "")),
      `exposures has no counterparty ${show(counterparty ?? "")}. Name the one whose risk it hedges.`,
    );
    const isAlike = relation === "direct" && method.columns.every((column) => isBlankOrZero(fields.cell(column)));
    const riskWeight = isAlike ? party.riskWeight : method.weightOf(fields);
    return { name, counterparty: party.counterparty, relation, riskWeight, notional, maturity };
  });
  for (const { total, source } of indices.values()) {
    // Two purchases of one index may look alike, so their weights add up to 2.
    if (Math.abs(total - Math.max(Math.round(total), 1)) > 0.005) {
      throw refusalAt(
        source,
        `the weights of this index add up to ${show(total)}, not 1. Give each constituent a row, with the whole notional.`,
      );
    }
  }
  return hedges;
}

export function basicResult(
  result: BasicCharge & { figures: Figures },
  view: (typeof BASIC_VIEWS)[number],
): ResultTable {
  switch (view) {
    case "summary":
      return summaryOf(result.figures);
    case "counterparties":
      return tableOf(result.parties, {
        counterparty: (party) => party.counterparty,
        scva: (party) => party.standalone,
        snh: (party) => party.hedged,
        hma: (party) => party.mismatch,
        net: (party) => party.standalone - party.hedged,
      });
    case "nettingSets":
      return columnsOf(
        result.exposures,
        "counterparty",
        "nettingSet",
        "ead",
        "maturity",
        "riskWeight",
        "discount",
        "amount",
      );
    case "hedges":
      return columnsOf(
        result.hedges,
        "name",
        "counterparty",
        "relation",
        "notional",
        "maturity",
        "riskWeight",
        "discount",
        "amount",
      );
  }
}

export function basicCvaTable(inputs: {
  method: keyof typeof BASIC_METHODS;
  exposures: CellRange;
  hedges?: CellRange;
  options?: CellRange;
}): ResultTable {
  const options = readOptions(inputs.options, ["imm", "show"]);
  const method = BASIC_METHODS[inputs.method];
  const view = readView(options, BASIC_VIEWS);
  const exposures = readExposures(inputs.exposures, method, options.reading);
  const hedges = readHedges(inputs.hedges ?? [], method, exposures, options.reading);
  return basicResult(method.apply(exposures, hedges, options.optional("imm", readBoolean) ?? false), view);
}

/** The table of CVA sensitivities by regulatory risk factor. */
import {
  hasTenors,
  RISK_CLASSES,
  tenorLabel,
  type CvaRiskClass,
  type CvaRiskFactor,
} from "../../../capital/riskFactors";
import { SA_CVA } from "../../../capital/rules/cva";
import type { Sensitivity } from "../../../capital/sacva";
import {
  isBlank,
  keyword,
  readText,
  show,
  type CellRange,
  type Reader,
  type Reading,
  type ResultCell,
} from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { readCurrency } from "../../../cells/conventions";
import { parseTenor } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import { parseNumber, readNumber } from "../../../cells/numbers";
import { InputError } from "../../../errors";
import { remember } from "../../../math/arrays";
import { listOf, nameKey } from "../../../names";
import { tenorYears } from "../../../time/tenor";
import { readQuality, readRows, readSectorOrIndex, sameThroughout } from "./codes";

const RULE = SA_CVA.parameters;
const REQUIRED = ["class", "bucket", "cva"] as const;
const OPTIONAL = ["id", "measure", "factor", "name", "group", "quality", "hedge"] as const;
type Row = Fields<(typeof REQUIRED)[number] | (typeof OPTIONAL)[number]>;

// prettier-ignore
const readClass = oneOf(RISK_CLASSES, {
  rates: "IR", interestRate: "IR", GIRR: "IR", foreignExchange: "FX", counterparty: "CCS", counterpartyCreditSpread: "CCS",
  creditCounterparty: "CCS", reference: "RCS", referenceCreditSpread: "RCS", creditReference: "RCS", equity: "EQ", commodity: "COM",
});
const readMeasure = oneOf(["delta", "vega"]);
const FACTOR_WORDS = new Map([
  ...["curve", "parallel"].map((word) => [word, "CURVE"] as const),
  ...["rates", "rate", "ir"].map((word) => [word, "RATES"] as const),
  ...["inflation", "infl"].map((word) => [word, "INFLATION"] as const),
]);

/** One of `valid`. A tenor may be written in months, or as a number of years. */
function factorReader(valid: readonly string[], advice = ""): Reader<string> {
  const known = new Map<unknown, string>();
  const parse = (text: string): string | undefined => {
    const tenor = parseTenor(text);
    const years = tenor ? tenorYears(tenor) : parseNumber(text)?.value;
    return years === undefined ? FACTOR_WORDS.get(keyword(text)) : tenorLabel(years);
  };
  return (cell) => {
    if (known.size > 100) known.clear();
    const factor = remember(known, cell, () => parse(readText(cell)) ?? "");
    if (valid.includes(factor)) return factor;
    throw new InputError(`${show(cell)} is not a factor of this bucket. Use ${listOf(valid)}.${advice}`);
  };
}

const readRateTenor = factorReader([...RULE.IR.tenors.map(tenorLabel), "INFLATION"]);
const readWholeCurve = factorReader(
  ["CURVE", "INFLATION"],
  ` Only the reporting currency and ${listOf(RULE.IR.currencies, "and")} have tenors.`,
);
const readRateVega = factorReader(["RATES", "INFLATION"]);
const readSpreadTenor = factorReader(RULE.CCS.tenors.map(tenorLabel));

function bucketNumber(count: number): Reader<string> {
  return (cell) => {
    const number = Number(readText(cell));
    if (Number.isInteger(number) && number >= 1 && number <= count) return String(number);
    const valid = Array.from({ length: count }, (_, i) => String(i + 1));
    throw new InputError(`${show(cell)} is not a bucket of this class. Use ${listOf(valid)}.`);
  };
}

function readFactor(fields: Row, reporting: string): CvaRiskFactor {
  const riskClass: CvaRiskClass = fields.required("class", readClass);
  const measure = fields.optional("measure", readMeasure) ?? "delta";
  if (riskClass === "CCS") {
    if (measure === "vega") throw new InputError("CCS has no vega. Use delta, or the class RCS.");
    const bucket = fields.required("bucket", readSectorOrIndex);
    const factor = fields.required("factor", readSpreadTenor);
    const name = fields.required("name", readText);
    const group = fields.optional("group", readText) ?? name;
    const quality = fields.required("quality", readQuality);
    return { riskClass, measure, bucket, factor, party: { name, group, quality } };
  }
  if (riskClass !== "IR" && riskClass !== "FX") {
    const bucket = fields.required("bucket", bucketNumber(RULE[riskClass].weights.length));
    return { riskClass, measure, bucket, factor: "" };
  }
  const bucket = fields.required("bucket", readCurrency);
  if (riskClass === "FX") {
    if (bucket !== reporting) return { riskClass, measure, bucket, factor: "" };
    throw new InputError(`${bucket} is the reporting currency, and so is no FX bucket. Use the pair's other currency.`);
  }
  const readDelta = (): string =>
    hasTenors(bucket, reporting)
      ? fields.required("factor", readRateTenor)
      : (fields.optional("factor", readWholeCurve) ?? "CURVE");
  const factor = measure === "vega" ? (fields.optional("factor", readRateVega) ?? "RATES") : readDelta();
  return { riskClass, measure, bucket, factor };
}

export interface FactorRow extends Sensitivity {
  /** The user's own label. */
  readonly id?: string;
  /** The figures under the `extra` headings. */
  readonly extras: readonly number[];
}

/** A row for each distinct factor, with its rows added up. `extra` names further columns of sensitivities. */
export function readSensitivities(
  range: CellRange,
  reporting: string,
  reading: Reading,
  extra: readonly string[] = [],
): FactorRow[] {
  const factors = new Map<string, { -readonly [K in keyof FactorRow]: FactorRow[K] }>();
  const check = sameThroughout();
  const shape = { name: "sensitivities", required: REQUIRED, optional: [...OPTIONAL, ...extra] };
  readRows<string, void>(range, shape, reading, ["class", "bucket"], (fields, source) => {
    const { riskClass, measure, bucket, factor, party } = readFactor(fields, reporting);
    const name = party ? nameKey(party.name) : "";
    if (party) {
      const said = `bucket ${bucket}, quality ${party.quality} and group ${party.group}`;
      check(bucket.charAt(0) + name, party.name, said, source);
    }
    if (["cva", "hedge", ...extra].every((key) => isBlank(fields.cell(key))))
      throw new InputError("cva is blank. Enter the sensitivity, or 0.");
    const amount = (key: string): number => fields.optional(key, readNumber) ?? 0;
    const id = fields.optional("id", readText);
    const extras = extra.map(amount);
    const key = `${riskClass} ${measure} ${bucket} ${factor} ${name}`;
    const known = factors.get(key);
    if (!known)
      return void factors.set(key, {
        riskClass,
        measure,
        bucket,
        factor,
        party,
        id,
        extras,
        cva: amount("cva"),
        hedge: amount("hedge"),
      });
    known.cva += amount("cva");
    known.hedge += amount("hedge");
    known.id ??= id;
    known.extras = known.extras.map((value, j) => value + extras[j]);
  });
  return [...factors.values()];
}

/** The cells that name a factor, as the table has them. */
export const FACTOR_COLUMNS: Readonly<Record<string, (factor: CvaRiskFactor) => ResultCell>> = {
  class: (f) => f.riskClass,
  measure: (f) => f.measure,
  bucket: (f) => f.bucket,
  factor: (f) => f.factor,
  name: ({ party }) => party?.name ?? "",
  group: ({ party }) => (party && party.group !== party.name ? party.group : ""),
  quality: ({ party }) => party?.quality ?? "",
};

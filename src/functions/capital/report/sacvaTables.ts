/** The SA-CVA calculator, and its working. */
import { RISK_CLASSES } from "../../../capital/riskFactors";
import { SA_CVA } from "../../../capital/rules/cva";
import { ruleLabel } from "../../../capital/rules/rule";
import { Sacva, type ClassCharge, type Sensitivity } from "../../../capital/sacva";
import { show, summaryOf, tableOf, type CellRange, type ResultTable } from "../../../cells/cells";
import { readCurrency } from "../../../cells/conventions";
import { argument, type Fields } from "../../../cells/fields";
import { readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { InputError } from "../../../errors";
import { remember, sum } from "../../../math/arrays";
import { nameKey } from "../../../names";
import { RWA_PER_CHARGE } from "../../../risk/charges";
import { readView } from "../read/codes";
import { FACTOR_COLUMNS, readSensitivities } from "../read/sensitivitiesTable";

export const SACVA_VIEWS = ["summary", "classes", "buckets", "factors"] as const;

export function readMultiplier(options: Fields<"mCva">): number {
  const read = (cell: unknown): number => {
    const value = readNumber(cell);
    if (value > 0 && value <= 10) return value;
    throw new InputError(
      `${show(cell)} must be above 0 and at most 10. The rule's is 1, unless a supervisor raises it.`,
    );
  };
  return options.optional("mCva", read) ?? SA_CVA.parameters.mCva;
}

function notesOn(factors: readonly Sensitivity[], classes: readonly ClassCharge[]): string[] {
  const buckets = new Map<string, string>();
  const split = factors.find(
    ({ party, bucket }) => party && remember(buckets, nameKey(party.name), () => bucket) !== bucket,
  );
  return [
    ...classes
      .filter(({ isFloored }) => isFloored)
      .map(
        ({ riskClass, measure }) => `The sum under the root of ${riskClass} ${measure} is negative, and counts as 0.`,
      ),
    ...(split ? [`${split.party?.name} is in two buckets, and counts as two names.`] : []),
  ];
}

export function sacvaResult(
  factors: readonly Sensitivity[],
  currency: string,
  mCva: number,
  view: (typeof SACVA_VIEWS)[number],
  notes: readonly string[] = [],
): ResultTable {
  const model = new Sacva(factors, currency, mCva);
  const { capital, classes } = model.charge();
  switch (view) {
    case "summary": {
      const total = (measure: string, riskClass?: string): number =>
        sum(classes, (each) =>
          each.measure === measure && each.riskClass === (riskClass ?? each.riskClass) ? each.capital : 0,
        );
      const charges = RISK_CLASSES.flatMap((riskClass) =>
        (riskClass === "CCS" ? ["Delta"] : ["Delta", "Vega"]).map((measure): [string, number] => [
          riskClass.toLowerCase() + measure,
          total(measure.toLowerCase(), riskClass),
        ]),
      );
      return summaryOf({
        ...{ capital, rwa: RWA_PER_CHARGE * capital, delta: total("delta"), vega: total("vega") },
        ...Object.fromEntries(charges),
        ...{ mCva, currency, rule: ruleLabel(SA_CVA), note: [...notesOn(factors, classes), ...notes].join(" ") },
      });
    }
    case "classes":
      return tableOf(classes, { class: (c) => c.riskClass, measure: (c) => c.measure, capital: (c) => c.capital });
    case "buckets":
      return tableOf(
        classes.flatMap((charge) => charge.buckets.map((bucket) => ({ charge, ...bucket }))),
        {
          class: ({ charge }) => charge.riskClass,
          measure: ({ charge }) => charge.measure,
          bucket: (row) => row.bucket,
          capital: (row) => row.capital,
          weightedSum: (row) => row.weightedSum,
          cappedSum: (row) => row.cappedSum,
        },
      );
    case "factors":
      return tableOf(
        factors.map((factor, k) => ({ ...factor, weight: model.weights[k] })),
        {
          ...FACTOR_COLUMNS,
          cva: (row) => row.cva,
          hedge: (row) => row.hedge,
          riskWeight: (row) => row.weight,
          weightedNet: (row) => row.weight * (row.cva - row.hedge),
          weightedHedge: (row) => row.weight * row.hedge,
        },
      );
  }
}

export function sacvaTable(inputs: { sensitivities: CellRange; currency: unknown; options?: CellRange }): ResultTable {
  const options = readOptions(inputs.options, ["mCva", "show"]);
  const view = readView(options, SACVA_VIEWS);
  const mCva = readMultiplier(options);
  const currency = argument("currency", inputs.currency, readCurrency);
  return sacvaResult(readSensitivities(inputs.sensitivities, currency, options.reading), currency, mCva, view);
}

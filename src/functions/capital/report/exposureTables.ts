/** The calculators of exposure at default and of initial margin, and their working. */
import { ASSET_CLASSES, CEM, IM_SCHEDULE, SA_CCR } from "../../../capital/rules/exposure";
import { ruleLabel } from "../../../capital/rules/rule";
import { saccr, type HedgingSet, type Position, type Saccr, type SaccrTerms } from "../../../capital/saccr";
import { currentExposureMethod, scheduleMargin, type Scheduled, type ScheduledTrade } from "../../../capital/schedules";
import {
  isBlankOrZero,
  readText,
  show,
  summaryOf,
  tableOf,
  type CellRange,
  type ResultCell,
  type ResultTable,
} from "../../../cells/cells";
import { readBoolean } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { parseNumber, readNumber } from "../../../cells/numbers";
import { readOptions } from "../../../cells/options";
import { readDays, readPositive, wholeNumber } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import { sum } from "../../../math/arrays";
import { readSize, readView } from "../read/codes";
import { SACCR_KEYS } from "../read/optionKeys";
import { readPositions, readScheduledTrades } from "../read/positionsTable";

export type Figures = Record<string, ResultCell>;

export const SACCR_VIEWS = ["summary", "hedgingSets", "buckets", "trades"] as const;
const MARGIN_KEYS = ["threshold", "mta", "remarginDays", "mporDays"] as const;
const TERM_KEYS = ["collateral", "margined", ...MARGIN_KEYS, "nica", "disputes", "illiquid", "trades"] as const;

interface PositionInputs {
  readonly positions: CellRange;
  readonly terms?: CellRange;
}

/** Whether there were more than two long disputes: yes or no, or their number. */
function readDisputes(cell: unknown): boolean {
  const count = typeof cell === "boolean" ? undefined : parseNumber(readText(cell))?.value;
  if (count === undefined) return readBoolean(cell, {});
  if (count !== 1) return wholeNumber(0, 1e6)(count, {}) > 2;
  throw new InputError(`${show(cell)} may mean yes or one dispute. Enter TRUE if there were more than two, or FALSE.`);
}

export function readMethodTerms(options: Fields<"alpha" | "offset">): Pick<SaccrTerms, "alpha" | "offset"> {
  return {
    alpha: options.optional("alpha", readPositive) ?? SA_CCR.parameters.alpha,
    offset: options.optionalOrZero("offset", readBoolean) ?? true,
  };
}

function hasCalls(terms: Fields<(typeof MARGIN_KEYS)[number]>): boolean {
  return MARGIN_KEYS.some((key) => !isBlankOrZero(terms.cell(key)));
}

function readMargin(terms: Fields<(typeof TERM_KEYS)[number]>, positions: readonly Position[]): SaccrTerms["margin"] {
  const margin = {
    threshold: terms.optional("threshold", readSize) ?? 0,
    mta: terms.optional("mta", readSize) ?? 0,
    nica: terms.optional("nica", readNumber) ?? 0,
    remarginDays: Math.max(terms.optional("remarginDays", readDays(0, 500)) ?? 1, 1),
    mporDays: terms.optional("mporDays", readDays(0, 1000)) ?? 0,
    illiquid: terms.optional("illiquid", readBoolean) ?? false,
    disputes: terms.optional("disputes", readDisputes) ?? false,
    trades: terms.optional("trades", wholeNumber(1, 1e9)) ?? new Set(positions.map(({ id }) => id)).size,
  };
  return (terms.optionalOrZero("margined", readBoolean) ?? hasCalls(terms)) ? margin : undefined;
}

export function saccrFigures(result: Saccr, { collateral, margin }: SaccrTerms): Figures {
  const { ead, rc, pfe, multiplier, addOn, value, eadUnmargined, eadMargined = "", mporDays = "" } = result;
  const byClass = ASSET_CLASSES.map((name): [string, number] => [
    `addOn${name.charAt(0)}${name.slice(1).toLowerCase()}`,
    sum(result.hedgingSets, (set) => (set.assetClass === name ? set.addOn : 0)),
  ]);
  return {
    ...{ ead, rc, pfe, multiplier, addOn, ...Object.fromEntries(byClass), value, collateral },
    ...{ margined: margin !== undefined, mporDays, eadMargined, eadUnmargined },
  };
}

export function saccrWorking(result: Saccr, view: Exclude<(typeof SACCR_VIEWS)[number], "summary">): ResultTable {
  const naming = <T>(
    setOf: (item: T) => Omit<HedgingSet, "buckets" | "addOn">,
  ): Record<string, (item: T) => string> => ({
    class: (item) => setOf(item).assetClass,
    hedgingSet: (item) => setOf(item).hedgingSet,
    kind: (item) => setOf(item).kind,
  });
  switch (view) {
    case "hedgingSets":
      return tableOf(result.hedgingSets, { ...naming((set: HedgingSet) => set), addOn: (set) => set.addOn });
    case "buckets": {
      const buckets = result.hedgingSets.flatMap((set) => set.buckets);
      return tableOf(buckets, {
        ...naming(({ positions }: (typeof buckets)[number]) => positions[0].position),
        bucket: ({ positions }) => positions[0].bucket,
        effectiveNotional: (bucket) => bucket.effectiveNotional,
        supervisoryFactor: (bucket) => bucket.factor,
        correlation: (bucket) => bucket.correlation ?? "",
        addOn: (bucket) => bucket.addOn,
      });
    }
    case "trades":
      return tableOf(result.positions, {
        id: ({ position }) => position.id,
        ...naming(({ position }: Saccr["positions"][number]) => position),
        bucket: (trade) => trade.bucket,
        supervisoryDuration: (trade) => trade.duration ?? "",
        adjustedNotional: (trade) => trade.adjustedNotional,
        delta: (trade) => trade.delta,
        maturityFactor: (trade) => trade.maturityFactor,
        effectiveNotional: (trade) => trade.effectiveNotional,
      });
  }
}

export function saccrTable(inputs: PositionInputs): ResultTable {
  const options = readOptions(inputs.terms, [...TERM_KEYS, ...SACCR_KEYS, "nettingSet"], "terms");
  const view = readView(options, SACCR_VIEWS);
  const positions = readPositions(inputs.positions, options);
  const collateral = options.optionalOrZero("collateral", readNumber);
  const terms = { ...readMethodTerms(options), collateral: collateral ?? 0, margin: readMargin(options, positions) };
  const result = saccr(positions, terms);
  if (view !== "summary") return saccrWorking(result, view);
  const note = [
    collateral === undefined &&
      options.optional("nica", readNumber) &&
      "No collateral is given, so none is counted. It should include nica.",
    !terms.margin && hasCalls(options) && "margined is FALSE or 0, so the terms of margin calls are not used.",
  ]
    .filter(Boolean)
    .join(" ");
  return summaryOf({ ...saccrFigures(result, terms), rule: ruleLabel(SA_CCR), note });
}

/** A rule that reads a schedule: its figures for a netting set, and the amounts of its trades. */
export interface ScheduleMethod {
  readonly rule: string;
  readonly apply: (trades: readonly ScheduledTrade[], collateral: number) => Scheduled & { figures: Figures };
}

export const SCHEDULES: Readonly<Record<"cem" | "margin", ScheduleMethod>> = {
  cem: {
    rule: ruleLabel(CEM),
    apply: (trades, collateral) => {
      const result = currentExposureMethod(trades, collateral);
      const { ead, rc, net, gross, ngr, value } = result;
      return { ...result, figures: { ead, rc, addOn: net, grossAddOn: gross, ngr, value, collateral } };
    },
  },
  margin: {
    rule: ruleLabel(IM_SCHEDULE),
    apply: (trades) => {
      const result = scheduleMargin(trades);
      const { net, posted, gross, ngr, value } = result;
      return { ...result, figures: { initialMargin: net, ownInitialMargin: posted, grossMargin: gross, ngr, value } };
    },
  },
};

export function scheduleWorking({ trades }: Scheduled): ResultTable {
  return tableOf(trades, {
    id: ({ trade }) => trade.id,
    category: ({ trade }) => trade.category,
    notional: ({ trade }) => trade.notional,
    value: ({ trade }) => trade.value,
    maturity: ({ trade }) => trade.maturity,
    factor: (row) => row.factor,
    amount: (row) => row.amount,
  });
}

export function capitalScheduleTable(
  inputs: PositionInputs & { readonly method: keyof typeof SCHEDULES },
): ResultTable {
  const { rule, apply } = SCHEDULES[inputs.method];
  const options = readOptions(
    inputs.terms,
    ["show", "nettingSet", ...(inputs.method === "cem" ? ["collateral"] : [])],
    "terms",
  );
  const view = readView(options, ["summary", "trades"]);
  const result = apply(readScheduledTrades(inputs.positions, options), options.optional("collateral", readNumber) ?? 0);
  return view === "trades" ? scheduleWorking(result) : summaryOf({ ...result.figures, rule });
}

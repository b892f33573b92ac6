/**
 * The fast engine. A holding's flows cost a path one polynomial for each currency, and its options on rates one table,
 * whatever their number. Only FX options, running caplets and exercised options cost a few operations each.
 */
import { greatest, groupBy, joined } from "../../math/arrays";
import { addProduct, mul, valueOf, type Real } from "../../math/real";
import type { CurveNames, Strip } from "../../products/flows";
import { NettedFlows } from "../../products/nettedFlows";
import { isExercised } from "../../products/options";
import type { Day } from "../../time/day";
import { partsOfStrip } from "../claims";
import type { ExposureEngine, Valuer } from "../engine";
import { conversion, type Frame } from "../frame";
import type { Holding } from "../holding";
import type { PathRow } from "../machine/program";
import { ModelOption } from "../modelOption";
import { curveOf, type NettingSet } from "../nettingSet";
import { tableRow, type TabledOption } from "../optionTable";
import type { Scenarios } from "../scenarios";
import { Collapse } from "./collapse";

const curveNamesKey = ({ discountCurve, zSpread }: CurveNames): string => `${discountCurve} ${zSpread ?? 0}`;

type Product = [weight: Real, PathRow, PathRow];
type Convert = (curveNames: CurveNames, date: Day) => Real;

function flowValuer(
  frame: Frame,
  strips: readonly Strip[],
  dates: readonly Day[],
  convert: Convert,
  sized: boolean,
): (date: Day) => { products: Product[]; mean: number } {
  const collapses = [...groupBy(strips, curveNamesKey).values()].map((own) => ({
    curveNames: own[0],
    collapse: new Collapse(
      frame,
      own[0].currency,
      joined(own.map((strip) => partsOfStrip(strip, frame.stage.inputs, sized))),
      dates,
    ),
  }));
  return (date) => {
    const result = { products: [] as Product[], mean: 0 };
    for (const { curveNames, collapse } of collapses) {
      const value = collapse.on(date);
      if (!value) continue;
      const weight = convert(curveNames, date);
      result.products.push([weight, frame.deflator(curveNames.currency, date), value.row]);
      result.mean += valueOf(weight) * value.mean;
    }
    return result;
  };
}

/** For derivatives to the market, exercise sets in over this share of a deviation either side, so that they see it move. */
const EXERCISE_WIDTH = 0.04;

/** 1 on the paths where an option's flows are worth `value` above zero at its expiry. */
function exerciseRow({ stage }: Frame, model: ModelOption, value: PathRow, convert: Convert): PathRow {
  const { program, inputs } = stage;
  const width = EXERCISE_WIDTH * model.swapSpread * valueOf(convert(model.strip, model.option.expiry));
  if (inputs.tracking !== "market" || width === 0) return program.step(value);
  const ramps = [0.5, -0.5].map((start) => program.positive(program.sum([0.5 / width], [value], start)));
  return program.sum([1, -1], ramps);
}

/** A swap or a forward that an option delivers, on the paths where it was worth having at expiry. */
function deliveryValuer(
  frame: Frame,
  model: ModelOption,
  dates: readonly Day[],
  convert: Convert,
): (date: Day) => [PathRow, PathRow] {
  const { stage } = frame;
  const { underlying, expiry } = model.option;
  const strips = new NettedFlows(underlying).strips();
  const valuer = (on: readonly Day[]): ((date: Day) => PathRow) => {
    const flows = flowValuer(frame, strips, on, convert, false);
    return (date) => stage.program.products(flows(date).products);
  };
  let later: ((date: Day) => PathRow) | undefined;
  let decided: { scenarios: Scenarios; exercised: PathRow } | undefined;
  return (date) => {
    later ??= valuer(dates.filter((each) => each >= expiry));
    if (decided?.scenarios !== stage.scenarios)
      decided = { scenarios: stage.scenarios, exercised: exerciseRow(frame, model, valuer([expiry])(expiry), convert) };
    return [decided.exercised, later(date)];
  };
}

interface HeldOption {
  readonly model: ModelOption;
  /** The day from which nothing is left of it. */
  readonly end: Day;
  readonly size: Real;
  readonly delivery?: (date: Day) => [PathRow, PathRow];
}

/** A discounted value, as products of rows and as weighted rows, and the mean that it must have. */
interface Terms {
  readonly products: Product[];
  readonly weights: Real[];
  readonly rows: PathRow[];
  mean: number;
}

/** The options share their curves, and `weight` converts from those. */
function addOptions(frame: Frame, options: readonly HeldOption[], date: Day, weight: Real, terms: Terms): void {
  const { currency } = options[0].model.strip;
  const tabled: TabledOption[] = [];
  let residual: Real = 0;
  for (const { model, end, size, delivery } of options) {
    if (end <= date) continue;
    terms.mean += valueOf(weight) * model.option.position * model.meanOn(date);
    if (delivery && date >= model.option.expiry) {
      terms.products.push([size, ...delivery(date)]);
      continue;
    }
    residual = addProduct(residual, size, model.residualOn(date));
    if (date <= model.tabulatedUntil) tabled.push(model.tabled(date, size));
    else {
      terms.weights.push(mul(weight, size));
      terms.rows.push(model.exchangeRow(date));
    }
  }
  if (tabled.length > 0)
    terms.products.push([weight, frame.deflator(currency, date), tableRow(frame, currency, date, tabled, residual)]);
  else if (residual !== 0) {
    terms.weights.push(mul(weight, residual));
    terms.rows.push(frame.deflator(currency, date));
  }
}

function fastValuer(frame: Frame, holding: Holding, set: Pick<NettingSet, "curves">, dates: readonly Day[]): Valuer {
  const { stage } = frame;
  const { program, inputs } = stage;
  const convert: Convert = (curveNames, date) => conversion(stage, curveNames, curveOf(set, curveNames.currency), date);
  const flows = flowValuer(frame, holding.strips, dates, convert, true);
  const options = holding.options.map((option): HeldOption => {
    const model = new ModelOption(frame, option);
    const { delivers, expiry } = option;
    const end = delivers ? greatest(model.legs, ({ payDate }) => payDate) : expiry;
    const delivery = isExercised(option) && end > expiry ? deliveryValuer(frame, model, dates, convert) : undefined;
    return { model, end, size: inputs.size(option, option.position), delivery };
  });
  const groups = [...groupBy(options, ({ model }) => curveNamesKey(model.strip)).values()];
  const ends = groups.map((own) => greatest(own, ({ end }) => end));

  return (date) => {
    const { products, mean } = flows(date);
    const terms: Terms = { products, mean, weights: [], rows: [] };
    groups.forEach((own, i) => {
      if (date < ends[i]) addOptions(frame, own, date, convert(own[0].model.strip, date), terms);
    });
    const row = program.products(products);
    return {
      row: terms.rows.length === 0 ? row : program.sum([1, ...terms.weights], [row, ...terms.rows]),
      mean: terms.mean,
    };
  };
}

export const FAST_ENGINE: ExposureEngine = { valuer: fastValuer };

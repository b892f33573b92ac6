/**
 * The fast engine. A holding's flows cost a path one polynomial for each currency, and its options on rates one table,
 * whatever their number. Only FX options, running caplets and exercised options cost a few operations each.
 */
import { groupBy, joined, sum } from "../../math/arrays";
import { mul, total, valueOf, type Real } from "../../math/real";
import type { CurveNames, Strip } from "../../products/flows";
import { hasOnePayment, isExercised } from "../../products/options";
import type { Day } from "../../time/day";
import type { ExposureEngine, Valuer } from "../engine";
import { claimsOf, conversion, type Frame } from "../frame";
import type { Holding } from "../holding";
import type { PathRow } from "../machine/program";
import { ModelOption, remainingOptionValue, type OptionLeg } from "../modelOption";
import { curveOf, type NettingSet } from "../nettingSet";
import { tableRow } from "../optionTable";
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
      joined(own.map((strip) => claimsOf(strip, frame.stage.inputs, sized))),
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

/** A swap or a forward that an option delivers, on the paths where it was worth having at expiry. */
function deliveryValuer(
  frame: Frame,
  { option }: ModelOption,
  dates: readonly Day[],
  convert: Convert,
): (date: Day) => [PathRow, PathRow] {
  const { stage } = frame;
  const valuer = (on: readonly Day[]): ((date: Day) => PathRow) => {
    const flows = flowValuer(frame, option.underlying, on, convert, false);
    return (date) => stage.program.products(flows(date).products);
  };
  const later = valuer(dates.filter((date) => date >= option.expiry));
  let decided: { scenarios: Scenarios; exercised: PathRow } | undefined;
  return (date) => {
    if (decided?.scenarios !== stage.scenarios)
      decided = { scenarios: stage.scenarios, exercised: stage.program.step(valuer([option.expiry])(option.expiry)) };
    return [decided.exercised, later(date)];
  };
}

function fastValuer(frame: Frame, holding: Holding, set: Pick<NettingSet, "curves">, dates: readonly Day[]): Valuer {
  const { stage } = frame;
  const { program, inputs } = stage;
  const convert: Convert = (curveNames, date) => conversion(stage, curveNames, curveOf(set, curveNames.currency), date);
  const flows = flowValuer(frame, holding.strips, dates, convert, true);
  const options = holding.options.map((option) => {
    const model = new ModelOption(frame, option);
    const { delivers, expiry } = option;
    const end = delivers ? Math.max(...model.legs.map(({ payDate }) => payDate)) : expiry;
    let exercised: OptionLeg[] | undefined;
    return {
      model,
      end,
      size: inputs.size(option, option.position),
      tabulatedUntil: model.tabulatedUntil,
      remaining: (date: Day) =>
        option.position *
        remainingOptionValue(
          model,
          () => {
            exercised ??= model.exercisedLegs();
            return exercised;
          },
          date,
        ),
      delivery: isExercised(option) && end > expiry ? deliveryValuer(frame, model, dates, convert) : undefined,
    };
  });

  return (date) => {
    const { products, mean } = flows(date);
    const weights: Real[] = [];
    const rows: PathRow[] = [];
    const live = options.filter(({ end }) => end > date);
    for (const own of groupBy(live, ({ model }) => curveNamesKey(model.strip)).values()) {
      const { strip } = own[0].model;
      const weight = convert(strip, date);
      const terms = own.flatMap(({ model, size, tabulatedUntil }) =>
        date <= tabulatedUntil ? model.terms(date, mul(size, model.scale)) : [],
      );
      const priced = own.filter(({ model: { option } }) => hasOnePayment(option) || date < option.expiry);
      const offset = total(priced, ({ model, size }) => mul(size, model.offset));
      if (terms.length > 0)
        products.push([
          weight,
          frame.deflator(strip.currency, date),
          tableRow(frame, strip.currency, date, terms, offset),
        ]);
      else if (offset !== 0) {
        weights.push(mul(weight, offset));
        rows.push(frame.deflator(strip.currency, date));
      }

      for (const { model, size, delivery } of own.filter(({ tabulatedUntil }) => date > tabulatedUntil)) {
        const scaled = hasOnePayment(model.option) ? mul(size, model.scale) : size;
        if (delivery && date >= model.option.expiry) {
          products.push([scaled, ...delivery(date)]);
        } else {
          weights.push(mul(weight, scaled));
          rows.push(model.exchangeRow(date));
        }
      }
    }
    const row = program.products(products);
    return {
      row: rows.length === 0 ? row : program.sum([1, ...weights], [row, ...rows]),
      mean: mean + sum(live, ({ model, remaining }) => valueOf(convert(model.strip, date)) * remaining(date)),
    };
  };
}

export const FAST_ENGINE: ExposureEngine = { valuer: fastValuer };

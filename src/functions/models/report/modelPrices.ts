/** A model's prices, and the market model's correlations. */
import { show, type CellRange, type ResultTable } from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import { elementwise } from "../../../cells/elementwise";
import { argument, type Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readOptions } from "../../../cells/options";
import { readNotional, readRate, readTime } from "../../../cells/quantities";
import { InputError } from "../../../errors";
import { innerProduct } from "../../../math/arrays";
import { buildModel, MODELS, usualValues, type ModelSpec } from "../../../models/rates/catalogue";
import { forwardLoadings, type MarketKey } from "../../../models/rates/forwards";
import { instrumentPrice, strikeOf, type OptionInstrument } from "../../../models/rates/instruments";
import type { LaterPrices, RateModel, Values } from "../../../models/rates/model";
import { checkedOption, readPeriod, strikeReader } from "../read/instrumentsTable";
import { readModelSpec, readParameters, type ModelInputs } from "../read/modelSpec";

/** Each takes a lattice of its own. */
export const MOST_SLOW_PRICES = 60;

export function laterPrices({ name }: ModelSpec, { at }: RateModel): (time: number) => LaterPrices {
  if (at) return at;
  throw new InputError(
    `${MODELS[name].title} has no closed form in the short rate alone for a price at a later time. Use vasicek, cir, hullwhite or cir++.`,
  );
}

/** The options `time` and `rate` ask for a price at a later time, given the short rate then. */
function readLater(
  options: Fields<"time" | "rate">,
  spec: ModelSpec,
  model: RateModel,
): { time: number; rate: number; prices: LaterPrices } | undefined {
  const time = options.optionalOrZero("time", readTime);
  const rate = options.optionalOrZero("rate", readRate);
  if (rate === undefined && !time) return undefined;
  if (time === undefined || rate === undefined)
    throw new InputError("options: a price at a later time needs both time, in years, and rate, the short rate then.");
  const prices = laterPrices(spec, model)(time);
  const { floor = -Infinity } = model.law?.(time) ?? {};
  if (rate < floor - 1e-12)
    throw new InputError(`options: rate ${show(rate)} is below ${show(floor)}, the least that this model allows then.`);
  return { time, rate, prices };
}

function checkAlive(name: string, end: number, time: number): number {
  if (end >= time) return end;
  throw new InputError(`${name} ${show(end)} is before time ${show(time)}. Both are in years from today.`);
}

export function bondPrices(inputs: ModelInputs, maturities: CellRange): ResultTable {
  const options = readOptions(inputs.options, ["time", "rate"]);
  const spec = readModelSpec(inputs, options.reading);
  const model = buildModel(spec);
  const later = readLater(options, spec, model);
  if (MODELS[spec.name].isSlow)
    refuseAbove(MOST_SLOW_PRICES, maturities.flat().filter(Boolean).length, "maturity", "cells", "Split the range.");
  return elementwise({ maturity: maturities }, (cell) => {
    const maturity = argument("maturity", cell, readTime);
    return later
      ? later.prices.bond(checkAlive("maturity", maturity, later.time))(later.rate)
      : model.discount(maturity);
  });
}

export function bondOptionPrice(
  inputs: ModelInputs,
  terms: Pick<OptionInstrument, "sign" | "expiry" | "maturity">,
  strikeCell: unknown,
): number {
  const options = readOptions(inputs.options, ["time", "rate"]);
  const spec = readModelSpec(inputs, options.reading);
  const model = buildModel(spec);
  const strike = argument("strike", strikeCell, strikeReader("bondOption"), options.reading);
  const option = checkedOption({ ...terms, kind: "bondOption", strike, period: 1 });
  const later = readLater(options, spec, model);
  if (!later) return instrumentPrice(option, model);
  const { sign, expiry, maturity } = option;
  const level = strikeOf(option, model.discount);
  return later.prices.bondOption(sign, checkAlive("expiry", expiry, later.time), maturity, level)(later.rate);
}

export function rateOptionPrice(
  inputs: ModelInputs,
  terms: Omit<OptionInstrument, "strike" | "period">,
  strikeCell: unknown,
): number {
  const options = readOptions(inputs.options, ["frequency", "notional"]);
  const spec = readModelSpec(inputs, options.reading);
  const strike = argument("strike", strikeCell, strikeReader(terms.kind), options.reading);
  const option = checkedOption({ ...terms, strike, period: options.optional("frequency", readPeriod) ?? 1 });
  if (MODELS[spec.name].isSlow)
    refuseAbove(
      MOST_SLOW_PRICES,
      Math.round((option.maturity - option.expiry) / option.period),
      `The ${option.kind}`,
      "periods",
      "Use a longer frequency on a lattice.",
    );
  return (options.optional("notional", readNotional) ?? 1) * instrumentPrice(option, buildModel(spec));
}

export function correlationTable(parameters: CellRange | undefined, range: CellRange | undefined): ResultTable {
  const options = readOptions(range, ["show"]);
  const values = {
    ...usualValues("lmm"),
    ...readParameters("lmm", parameters, options.reading).values,
  } as Values<MarketKey>;
  const loadings = forwardLoadings(values);
  const fixings = loadings.map((_, j) => j * values.tenor);
  const [header, rows] =
    options.optional("show", oneOf(["correlations", "loadings"])) === "loadings"
      ? [loadings[0].map((_, k) => `factor${k + 1}`), loadings]
      : [fixings, loadings.map((a) => loadings.map((b) => innerProduct(a, b)))];
  return [["fixing", ...header], ...rows.map((row, j) => [fixings[j], ...row])];
}

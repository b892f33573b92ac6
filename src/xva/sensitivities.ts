/** The derivatives of a book's CVA to quotes: by adjoint where the loss is smooth, and otherwise by bumps. */
import { attempt, isFailure, KeelError, type Failure } from "../errors";
import { adjustmentsOf } from "../exposure/adjustments";
import { marketDerivatives, whyLossJumps, whyNotDifferentiable } from "../exposure/derivatives";
import { cvaMixes } from "../exposure/losses";
import type { NettingSet } from "../exposure/nettingSet";
import { creditOf, type Job } from "../exposure/planner";
import type { SimulationSetup } from "../exposure/setup";
import type { Market } from "../market/market";
import { sum } from "../math/arrays";
import { calibrateEconomy } from "../models/economy";
import { afterMove, difference, slopes, type MovableQuote } from "../risk/quoteRisk";
import type { XvaBook } from "./book";
import { analyticProfiles, riskFreeValue, warnedSetupOf } from "./run";

/** A quote that can move neither way fails on its own row. */
export type QuoteSensitivity = number | Failure;

const orFailure = (slope: () => number): QuoteSensitivity => attempt("This quote cannot move", slope);

/** The step, as a share of a quote's usual move: so short that hardly a path crosses a kink, such as a threshold, within it. */
const SMOOTH_STEP = 1e-5;

/** All that each set's simulation reads of a market, in brief. A set that a quote moves none of needs no run. */
function fingerprints(setup: SimulationSetup, sets: readonly NettingSet[], market: Market): string[] {
  const economy = JSON.stringify(calibrateEconomy(market, setup.shape));
  return sets.map((set) => {
    const credit = creditOf(market, set.counterparty, set);
    const curves = [credit, ...[...set.curves.values()].map((name) => market.curve(name))];
    const rest = [
      riskFreeValue(set, market, setup.reporting),
      market.quotes.parameters(set.counterparty),
      credit.recovery,
    ];
    return economy + JSON.stringify([curves.map(({ logs }) => logs), rest]);
  });
}

/** Central differences on the same random numbers. Where a path's loss jumps, the step is the quote's usual move, which bridges them. */
function* bumped(
  given: SimulationSetup,
  sets: readonly NettingSet[],
  quotes: readonly MovableQuote[],
): Job<QuoteSensitivity[]> {
  const setup = { ...given, settings: { ...given.settings, targetError: undefined } };
  const { market } = setup;
  const unmoved = fingerprints(setup, sets, market);
  const share = sets.some((set) => whyLossJumps(setup, set)) ? 1 : SMOOTH_STEP;
  const results: QuoteSensitivity[] = [];
  for (const quote of quotes) {
    const size = share * quote.move;
    const moves = [size, -size].map((step) =>
      afterMove((on) => ({ on, prints: fingerprints(setup, sets, on) }), market, quote, step),
    );
    const valid = moves.flatMap((move) => (move instanceof KeelError ? [] : [move]));
    const mix = new Map(
      sets.flatMap((set, i) => (valid.some(({ prints }) => prints[i] !== unmoved[i]) ? [[set, 1]] : [])),
    );
    const cvaOn = function* (on: Market): Job<number[]> {
      return [mix.size === 0 ? 0 : (yield* cvaMixes(setup, [mix], on))[0].value];
    };
    const sides: (number[] | KeelError)[] = [];
    for (const move of moves) sides.push(move instanceof KeelError ? move : yield* cvaOn(move.on));
    const base = valid.length === 1 ? yield* cvaOn(market) : [0];
    results.push(orFailure(() => difference(sides[0], sides[1], base, size)[0]));
  }
  return results;
}

function* byAdjoint(
  setup: SimulationSetup,
  sets: readonly NettingSet[],
  quotes: readonly MovableQuote[],
): Job<QuoteSensitivity[]> {
  const change = yield* marketDerivatives(setup, sets);
  return quotes.map((quote) => {
    // The curves and the calibration are solved to rounding, so one small step gives their derivatives.
    const step = quote.move / 1000;
    const up = afterMove((moved) => [change(moved)], setup.market, quote, step);
    if (!(up instanceof KeelError)) return up[0] / step;
    const down = afterMove((moved) => [change(moved)], setup.market, quote, -step);
    return orFailure(() => difference(up, down, [0], step)[0]);
  });
}

export interface QuoteSensitivities {
  /** The sensitivity to each quote. */
  readonly values: QuoteSensitivity[];
  readonly method: string;
}

/** The sensitivities of the total CVA of some of a setup's sets. */
export function* simulatedSensitivities(
  setup: SimulationSetup,
  sets: readonly NettingSet[],
  quotes: readonly MovableQuote[],
  derivatives: XvaBook["derivatives"],
): Job<QuoteSensitivities> {
  const reasonOf = (set: NettingSet): string | undefined =>
    derivatives === "bump" ? "asked for" : whyNotDifferentiable(setup, set);
  const smooth = sets.filter((set) => !reasonOf(set));
  const rough = sets.filter(reasonOf);
  const parts = [
    smooth.length > 0 ? yield* byAdjoint(setup, smooth, quotes) : [],
    rough.length > 0 ? yield* bumped(setup, rough, quotes) : [],
  ];
  const reasons = [...new Set(rough.map(reasonOf))].join(", ");
  const which = rough.length > 3 ? `${rough.length} netting sets` : rough.map(({ name }) => name).join(", ");
  const ofBumps = smooth.length === 0 ? `bump (${reasons})` : `adjoint; bump for ${which} (${reasons})`;
  const method = rough.length === 0 ? "adjoint" : ofBumps;
  const total = (own: QuoteSensitivity[]): QuoteSensitivity => own.find(isFailure) ?? sum(own, Number);
  return { method, values: quotes.map((_, i) => total(parts.map((part) => part.at(i) ?? 0))) };
}

/** The sensitivities of a book's total CVA, by the method of its options. */
export function* cvaSensitivities(book: XvaBook, quotes: readonly MovableQuote[]): Job<QuoteSensitivities> {
  const { market, method } = book;
  if (method === "montecarlo") {
    const setup = warnedSetupOf(book);
    return yield* simulatedSensitivities(setup, setup.sets, quotes, book.derivatives);
  }
  const cva = (on: Market): number[] => [
    sum(
      analyticProfiles({ ...book, market: on }, method, book.sets),
      ({ set, profile }) => adjustmentsOf(profile, set, on, book.settings).cva,
    ),
  ];
  const base = cva(market);
  return { method: "bump", values: quotes.map((quote) => orFailure(() => slopes(cva, base, market, quote)[0])) };
}

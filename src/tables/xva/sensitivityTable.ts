/** The derivative of a book's CVA to each row of the market. */
import { isFailure, KeelError, type Failure } from "../../errors";
import { adjustmentsOf } from "../../exposure/adjustments";
import { marketDerivatives, whyLossJumps, whyNotDifferentiable } from "../../exposure/derivatives";
import { cvaMixes } from "../../exposure/losses";
import type { NettingSet } from "../../exposure/nettingSet";
import { creditOf, type Job } from "../../exposure/planner";
import type { Study } from "../../exposure/study";
import type { Market } from "../../market/market";
import { sum } from "../../math/arrays";
import { calibrateEconomy } from "../../models/economy";
import { afterMove, difference, slopes, type MovableQuote } from "../../risk/quoteRisk";
import { attempt } from "../book/book";
import type { ResultTable } from "../cells";
import { isMovable, movableQuote, ROW_COLUMNS } from "../market/quoteMoves";
import { readXvaBook, studyOf, type XvaBook } from "./xvaBook";
import { analyticProfiles, riskFreeValue, type KeyedInputs } from "./xvaRun";

/** A quote that can move neither way fails on its own row. */
type Slope = number | Failure;

const orFailure = (slope: () => number): Slope => attempt({ place: "This quote cannot move" }, slope);
const changeOf = (slope: Slope, { move }: MovableQuote): Slope => (isFailure(slope) ? slope : slope * move);

/** As a share of a quote's usual move: so short that hardly a path crosses a kink, such as a threshold, within it. */
const SMOOTH_STEP = 1e-5;

/** All that the sets' simulation reads of a market, in brief. A row that moves none of it needs no run. */
function fingerprint(study: Study, sets: readonly NettingSet[], market: Market): string {
  const curves = sets.flatMap((set) => [
    creditOf(market, set.counterparty, set),
    ...[...set.curves.values()].map((name) => market.curve(name)),
  ]);
  const rest = sets.map((set) => [
    riskFreeValue(set, market, study.reporting),
    market.quotes.parameters(set.counterparty),
    creditOf(market, set.counterparty, set).recovery,
  ]);
  return JSON.stringify([calibrateEconomy(market, study.shape), curves.map(({ logs }) => logs), rest]);
}

/** Central differences on the same random numbers. Where a path's loss jumps, the step is the quote's usual move, which bridges them. */
function* bumped(given: Study, sets: readonly NettingSet[], quotes: readonly MovableQuote[]): Job<Slope[]> {
  const study = { ...given, settings: { ...given.settings, targetError: undefined } };
  const { market } = study;
  const mix = new Map(sets.map((set) => [set, 1]));
  const [{ value: base }] = yield* cvaMixes(study, [mix]);
  const unmoved = fingerprint(study, sets, market);
  const share = sets.some((set) => whyLossJumps(study, set)) ? 1 : SMOOTH_STEP;
  const results: Slope[] = [];
  for (const quote of quotes) {
    const size = share * quote.move;
    const sides: (number[] | KeelError)[] = [];
    for (const step of [size, -size]) {
      const moved = afterMove((on) => (fingerprint(study, sets, on) === unmoved ? undefined : on), market, quote, step);
      sides.push(moved instanceof KeelError ? moved : [moved ? (yield* cvaMixes(study, [mix], moved))[0].value : base]);
    }
    results.push(orFailure(() => difference(sides[0], sides[1], [base], size)[0]));
  }
  return results;
}

function* byAdjoint(study: Study, sets: readonly NettingSet[], quotes: readonly MovableQuote[]): Job<Slope[]> {
  const change = yield* marketDerivatives(study, sets);
  return quotes.map((quote) => {
    // The curves and the calibration are solved to rounding, so one small step gives their derivatives.
    const step = quote.move / 1000;
    const up = afterMove((moved) => [change(moved)], study.market, quote, step);
    if (!(up instanceof KeelError)) return up[0] / step;
    const down = afterMove((moved) => [change(moved)], study.market, quote, -step);
    return orFailure(() => difference(up, down, [0], step)[0]);
  });
}

function* simulated(book: XvaBook, quotes: readonly MovableQuote[]): Job<{ values: Slope[]; method: string }> {
  const study = studyOf(book);
  const reasonOf = (set: NettingSet): string | undefined =>
    book.options.derivatives === "bump" ? "asked for" : whyNotDifferentiable(study, set);
  const [smooth, rough] = [study.sets.filter((set) => !reasonOf(set)), study.sets.filter(reasonOf)];
  const parts = [
    smooth.length > 0 ? yield* byAdjoint(study, smooth, quotes) : [],
    rough.length > 0 ? yield* bumped(study, rough, quotes) : [],
  ];
  const reasons = [...new Set(rough.map(reasonOf))].join(", ");
  const which = rough.length > 3 ? `${rough.length} netting sets` : rough.map(({ name }) => name).join(", ");
  const method =
    rough.length === 0
      ? "adjoint"
      : smooth.length === 0
        ? `bump (${reasons})`
        : `adjoint; bump for ${which} (${reasons})`;
  const total = (own: Slope[]): Slope => own.find(isFailure) ?? sum(own, Number);
  return { method, values: quotes.map((_, i) => total(parts.map((part) => part.at(i) ?? 0))) };
}

/** A fixing or a definition has a row too, with no figure, since it does not move. */
export function* sensitivityTable(inputs: KeyedInputs): Job<ResultTable> {
  const book = readXvaBook(inputs);
  const { table, market, options, reporting } = book;
  const movable = table.rows.filter(isMovable);
  const quotes = movable.map(movableQuote);
  const { method } = options;
  let result: { values: Slope[]; method: string };
  if (method === "montecarlo") {
    result = yield* simulated(book, quotes);
  } else {
    const cva = (on: Market): number[] => [
      sum(
        analyticProfiles({ ...book, market: on }, method, book.sets),
        ({ set, profile }) => adjustmentsOf(profile, set, on, book.settings).cva,
      ),
    ];
    const base = cva(market);
    result = {
      method: "bump",
      values: quotes.map((quote) => orFailure(() => slopes(cva, base, market, quote)[0])),
    };
  }
  const positions = new Map(movable.map((row, i) => [row, i]));
  const rows = table.rows.map((row) => {
    const i = positions.get(row);
    const figures =
      i === undefined
        ? ["", "", "", "", "", "does not move"]
        : [
            result.values[i],
            quotes[i].quote,
            quotes[i].move,
            changeOf(result.values[i], quotes[i]),
            reporting,
            result.method,
          ];
    return [...Object.values(ROW_COLUMNS).map((cellOf) => cellOf(row)), ...figures];
  });
  return [[...Object.keys(ROW_COLUMNS), "sensitivity", "quote", "move", "change", "currency", "method"], ...rows];
}

/** Revaluing a book in many scenarios. A scenario's result depends on its number alone, so any worker may take any of them. */
import { KeelError, toFailure, UnavailableError, type Failure } from "../errors";
import type { Market } from "../market/market";
import { shockedQuote, type Moves, type ShockedQuote } from "./shocks";

export interface Revalued {
  /** Scenario after scenario, `width` figures each. */
  readonly pnl: Float64Array;
  /** The scenarios that make no market, in order. Their figures mean nothing. */
  readonly failures: readonly (Failure & { readonly scenario: number })[];
}

export interface ScenarioRun<About> {
  readonly count: number;
  readonly width: number;
  /** Whatever the reports need besides the figures. */
  readonly about: About;
  /** Revalues from scenario `from` up to, but without, `to`. */
  readonly revalue: (from: number, to: number) => Revalued;
}

export type FinishedScenarioRun<About> = Omit<ScenarioRun<About>, "revalue"> & Revalued;

export interface Revaluation {
  readonly market: Market;
  readonly values: (market: Market) => number[];
  readonly factors: readonly ShockedQuote[];
  readonly moves: Moves;
  /** Positions among the factors. Each set is moved on its own, with the others held at today's quotes. */
  readonly sets: readonly (readonly number[])[];
}

/** A scenario's figures are the changes in `values`, set after set. */
export function revaluer({ market, values, factors, moves, sets }: Revaluation): ScenarioRun<unknown>["revalue"] {
  const base = values(market);
  const changes = (move: Float64Array, set: readonly number[]): number[] => {
    const quotes = new Map<number, number>();
    for (const i of set) if (move[i] !== 0) quotes.set(factors[i].position, shockedQuote(factors[i], move[i]));
    const pnl = values(market.with(quotes)).map((value, i) => value - base[i]);
    if (!pnl.every(Number.isFinite)) throw new UnavailableError("The book has no finite value on its quotes.");
    return pnl;
  };
  return (from, to) => {
    const pnl = new Float64Array((to - from) * sets.length * base.length);
    const failures = [];
    for (let scenario = from; scenario < to; scenario++) {
      const move = moves(scenario);
      try {
        sets.forEach((set, i) => pnl.set(changes(move, set), ((scenario - from) * sets.length + i) * base.length));
      } catch (error) {
        if (!(error instanceof KeelError)) throw error;
        failures.push({ ...toFailure(error), scenario });
      }
    }
    return { pnl, failures };
  };
}

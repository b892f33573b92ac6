/** The scenarios of a book's VaR, and the P&L that comes of them. */
import { UnavailableError } from "../errors";
import { Market } from "../market/market";
import type { RiskClass } from "../market/riskClasses";
import { groupBy, sum } from "../math/arrays";
import type { Groups } from "./bookRisk";
import { revaluer, type FinishedScenarioRun, type ScenarioRun } from "./scenarioRun";
import { randomMoves, type Draws, type ShockedQuote } from "./shocks";

export interface FactorHistory {
  readonly factors: readonly (ShockedQuote & { readonly riskClass: RiskClass })[];
  /** For each change of the history, the factors' moves. */
  readonly days: readonly Float64Array[];
}

export interface VarScenarioSettings {
  /** With these, scenarios are drawn from the history's covariance. Without them, they are its own days. */
  readonly draws?: Draws;
  /** Whether each risk class is shocked on its own, in place of all together. */
  readonly byClass: boolean;
}

/** A scenario's figures are those of each group; by class, they are so for each class in turn. */
export interface VarScenarios extends Omit<ScenarioRun<unknown>, "about"> {
  /** The classes that have a factor. */
  readonly classes: readonly RiskClass[];
}

export function varScenarios(
  { names, values }: Groups<unknown>,
  market: Market,
  { factors, days }: FactorHistory,
  { draws, byClass }: VarScenarioSettings,
): VarScenarios {
  if (draws && days.length < 2)
    throw new UnavailableError("One change is too few to estimate a covariance from. Add history.");
  const classes = groupBy(factors.keys(), (i) => factors[i].riskClass);
  const sets = byClass ? [...classes.values()] : [[...factors.keys()]];
  const moves = draws ? randomMoves(days, draws) : (scenario: number): Float64Array => days[scenario];
  return {
    count: draws?.paths ?? days.length,
    width: sets.length * names.length,
    classes: [...classes.keys()],
    revalue: revaluer({ market, values, factors, moves, sets }),
  };
}

type Figures = Pick<FinishedScenarioRun<unknown>, "pnl" | "width">;

/** One of a run's figures, in each of some scenarios. */
export function pnlOf({ pnl, width }: Figures, figure: number, scenarios: readonly number[]): Float64Array {
  return Float64Array.from(scenarios, (scenario) => pnl[scenario * width + figure]);
}

/** The sum of the figures of a run's groups, in each of some scenarios. */
export function totalPnl({ pnl, width }: Figures, groups: number, scenarios: readonly number[]): Float64Array {
  return Float64Array.from(scenarios, (scenario) => {
    const first = scenario * width;
    return sum(pnl.subarray(first, first + groups), (figure) => figure);
  });
}

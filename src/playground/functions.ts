import type { FUniver } from "@univerjs/presets";
import { isFailure, type Failure } from "../errors";
import { FUNCTIONS, NAMESPACE, type Outcome } from "../functions/catalogue";

type GridValue = number | string | boolean;

/** Registers the worksheet functions with the grid. Its error cells have no message, so each failure is also reported. */
export function registerFunctions(grid: FUniver, onFailure: (name: string, failure: Failure) => void): void {
  const engine = grid.getFormula();
  for (const { id, description, parameters, isAsync, call } of FUNCTIONS) {
    const name = `${NAMESPACE}.${id}`;
    const toCell = (cell: GridValue | Failure): GridValue => {
      if (!isFailure(cell)) return cell;
      onFailure(name, cell);
      return cell.error;
    };
    const toGrid = (outcome: Outcome): GridValue | GridValue[][] =>
      Array.isArray(outcome) ? outcome.map((row) => row.map(toCell)) : toCell(outcome);
    const help = `(${parameters.map((each) => (each.optional ? `[${each.name}]` : each.name)).join(", ")}) ${description}`;
    if (isAsync) engine.registerAsyncFunction(name, async (...args) => toGrid(await call(args)), help);
    else engine.registerFunction(name, (...args) => toGrid(call(args) as Outcome), help);
  }
}

/** Registers the worksheet functions with Excel. This must happen at load, before anything is awaited. */
import { isFailure, type Failure } from "../errors";
import { FUNCTIONS, type Outcome } from "../functions/catalogue";
import type { Invocation } from "../functions/invocation";
import { usePlatform } from "../jobs/books";
import { browserPlatform } from "../jobs/browserPlatform";

function cellError({ error, message }: Failure): CustomFunctions.Error {
  const { notAvailable, invalidValue } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(error === "#N/A" ? notAvailable : invalidValue, message);
}

function toExcel(outcome: Outcome): unknown {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- Excel shows a message only for its own error class.
  if (isFailure(outcome)) throw cellError(outcome);
  return typeof outcome === "number"
    ? outcome
    : outcome.map((row) => row.map((cell) => (isFailure(cell) ? cellError(cell) : cell)));
}

usePlatform(browserPlatform("worker.js"));

for (const { id, call } of FUNCTIONS) {
  CustomFunctions.associate(id, (...args: unknown[]) => {
    // Excel appends the invocation to whatever arguments there are.
    const outcome = call(args.slice(0, -1), args.at(-1) as Invocation);
    return outcome instanceof Promise ? outcome.then(toExcel) : toExcel(outcome);
  });
}

/** Registers the worksheet functions with Excel. This must happen at load, before anything is awaited. */
import { FUNCTIONS, type WorksheetFunction } from "../functions/catalogue";
import type { Invocation } from "../functions/invocation";
import { browserPlatform } from "../jobs/browserPlatform";
import { usePlatform } from "../jobs/calculations";
import { withBlanksShown } from "./blanks";
import { toExcel } from "./results";

/** The delay is in milliseconds. A recalculation cancels a call and makes it again, which should find its work still under way. */
const REPEAT_DELAY = 400;

const NOT_IN_PREVIEW = { error: "#N/A", message: "Keel calculates this once the formula is entered." } as const;

function answer(fn: WorksheetFunction, args: unknown[], fromExcel: CustomFunctions.CancelableInvocation): unknown {
  // Excel previews a formula at every keystroke. A made-up figure could be believed, so a slow function gives none.
  if (fn.isAsync && fromExcel.isInValuePreview) return toExcel(fn.id, NOT_IN_PREVIEW);
  const invocation: Invocation = { lingers: REPEAT_DELAY };
  if (fn.isAsync) fromExcel.onCanceled = (): void => invocation.onCanceled?.();
  const outcome = fn.call(withBlanksShown(fn.parameters, args), invocation);
  return outcome instanceof Promise ? outcome.then((settled) => toExcel(fn.id, settled)) : toExcel(fn.id, outcome);
}

usePlatform(browserPlatform("worker.js"));

for (const fn of FUNCTIONS) {
  // Excel appends the invocation to whatever arguments there are.
  CustomFunctions.associate(fn.id, (...args: unknown[]) =>
    answer(fn, args.slice(0, -1), args.at(-1) as CustomFunctions.CancelableInvocation),
  );
}

import { runValuation, runXva } from "../jobs/books";
import { profileTable, reportTable, summaryTable } from "../tables/xvaTables";

function signalOf(invocation?: CustomFunctions.CancelableInvocation): AbortSignal {
  const controller = new AbortController();
  if (invocation) invocation.onCanceled = (): void => controller.abort();
  return controller.signal;
}

/**
 * A table of each trade's value, in its own currency and the reporting one. A bad trade shows its error on its own row.
 * @customfunction BOOK.VALUE
 * @param asOf The valuation date.
 * @param trades A table of id, type, counterparty, nettingSet, underlying, side, notional, strike, start and end.
 * @param market A table of name, instrument, tenor and quote.
 * @param [options] currency, allowExtreme, dateOrder.
 * @param invocation Lets Excel cancel the call.
 * @cancelable
 */
export function bookValue(
  asOf: unknown,
  trades: unknown[][],
  market: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return runValuation("bookValues", { asOf, trades, market, options }, signalOf(invocation));
}

/**
 * A book's total unilateral CVA, by Hull-White simulation. XVA.SUMMARY gives its standard error from the same run.
 * @customfunction CVA
 * @param asOf The valuation date.
 * @param trades A table of id, type, counterparty, nettingSet, underlying, side, notional, strike, start and end.
 * @param market A table of name, instrument, tenor and quote.
 * @param [agreements] Leave it empty: collateral is not modelled, and a table with rows is refused.
 * @param [options] paths, seed, grid, integration, engine, confidence, currency, self, workers.
 * @param invocation Lets Excel cancel the call.
 * @cancelable
 */
export async function cva(
  asOf: unknown,
  trades: unknown[][],
  market: unknown[][],
  agreements?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<number> {
  const { result } = await runXva({ asOf, trades, market, agreements, options }, { signal: signalOf(invocation) });
  return result.cva.value;
}

/**
 * A book's total CVA and DVA with their standard errors, and the seed and settings of the run.
 * @customfunction XVA.SUMMARY
 * @param asOf The valuation date.
 * @param trades A table of id, type, counterparty, nettingSet, underlying, side, notional, strike, start and end.
 * @param market A table of name, instrument, tenor and quote.
 * @param [agreements] Leave it empty: collateral is not modelled, and a table with rows is refused.
 * @param [options] paths, seed, grid, integration, engine, confidence, currency, self, workers.
 * @param invocation Lets Excel cancel the call.
 * @cancelable
 */
export async function xvaSummary(
  asOf: unknown,
  trades: unknown[][],
  market: unknown[][],
  agreements?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return summaryTable(await runXva({ asOf, trades, market, agreements, options }, { signal: signalOf(invocation) }));
}

/**
 * A table with a row per netting set: mtm, cva, dva, their standard errors, peak PFE, and the curves and model used.
 * @customfunction XVA.REPORT
 * @param asOf The valuation date.
 * @param trades A table of id, type, counterparty, nettingSet, underlying, side, notional, strike, start and end.
 * @param market A table of name, instrument, tenor and quote.
 * @param [agreements] Leave it empty: collateral is not modelled, and a table with rows is refused.
 * @param [options] paths, seed, grid, integration, engine, confidence, currency, self, workers.
 * @param invocation Lets Excel cancel the call.
 * @cancelable
 */
export async function xvaReport(
  asOf: unknown,
  trades: unknown[][],
  market: unknown[][],
  agreements?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return reportTable(await runXva({ asOf, trades, market, agreements, options }, { signal: signalOf(invocation) }));
}

/**
 * A table of exposure by netting set and date: ee, discountedEe with its standard error, ene and pfe.
 * @customfunction XVA.PROFILE
 * @param asOf The valuation date.
 * @param trades A table of id, type, counterparty, nettingSet, underlying, side, notional, strike, start and end.
 * @param market A table of name, instrument, tenor and quote.
 * @param [agreements] Leave it empty: collateral is not modelled, and a table with rows is refused.
 * @param [options] paths, seed, grid, integration, engine, confidence, currency, self, workers.
 * @param invocation Lets Excel cancel the call.
 * @cancelable
 */
export async function xvaProfile(
  asOf: unknown,
  trades: unknown[][],
  market: unknown[][],
  agreements?: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return profileTable(await runXva({ asOf, trades, market, agreements, options }, { signal: signalOf(invocation) }));
}

/**
 * A table of how the Hull-White model behind CVA fits each swaption of the market, with its meanReversion and sigma.
 * @customfunction XVA.CALIBRATION
 * @param asOf The valuation date.
 * @param market A table of name, instrument, tenor and quote.
 * @param [options] allowExtreme, dateOrder.
 * @param invocation Lets Excel cancel the call.
 * @cancelable
 */
export function xvaCalibration(
  asOf: unknown,
  market: unknown[][],
  options?: unknown[][],
  invocation?: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return runValuation("calibrationReport", { asOf, market, options }, signalOf(invocation));
}

/** The reports with rows for each trade. A bad trade has errors for its values, so that no sum can pass over it. */
import { isFailure, type Failure } from "../../errors";
import { creditSource } from "../../market/creditCurve";
import { optionValue, tradeValue } from "../../models/tradeValue";
import { curvesOf, discountFactor } from "../../products/flows";
import { hasExpired } from "../../products/trade";
import { isoDate } from "../../time/day";
import type { ResultCell, ResultTable } from "../cells";
import { refuseBeyondSheet } from "../limits";
import { couponColumns } from "../products/couponTable";
import { attempt, readBook } from "./book";
import type { BookInputs } from "./bookOptions";

type Cells<K extends string> = Partial<Record<K, ResultCell>>;

function laidOut<K extends string>(columns: readonly K[], row: Cells<K>): ResultCell[] {
  return columns.map((column) => row[column] ?? "");
}

// prettier-ignore
const VALUE_COLUMNS = [
  "id", "mtm", "currency", "reportingMtm", "reportingCurrency", "counterparty", "nettingSet", "discountCurve", "note", "type",
] as const;

/** The BOOK.VALUE table. */
export function bookValues(inputs: BookInputs): ResultTable {
  const { rows, market, options } = readBook(inputs);
  let reportingCurrency = options.currency;
  const values = rows.map((row) => {
    const cells = attempt(row, () => {
      const { type, counterparty, nettingSet, resolved } = row.read(market);
      const { currency, discountCurves, lastPayDate, reference } = resolved;
      const reporting = (reportingCurrency ??= currency);
      const mtm = tradeValue(resolved, market);
      const reportingMtm: number | Failure = attempt(row, () => mtm * market.exchangeRate(currency, reporting));
      const note = hasExpired(resolved)
        ? `Expired: its last ${type === "swaption" || type === "fxoption" ? "day" : "payment"} was on ${isoDate(lastPayDate)}.`
        : reference
          ? `Default probabilities from ${creditSource(market.creditCurve(reference, () => discountCurves[0]))}.`
          : resolved.note?.(market);
      const discountCurve = discountCurves.join(", ");
      return {
        id: row.id,
        mtm,
        currency,
        reportingMtm,
        reportingCurrency: reporting,
        counterparty,
        nettingSet,
        discountCurve,
        type,
        note: isFailure(reportingMtm) ? reportingMtm.message : note,
      };
    });
    return laidOut(
      VALUE_COLUMNS,
      isFailure(cells) ? { id: row.id, mtm: cells, reportingMtm: cells, note: cells.message } : cells,
    );
  });
  return [[...VALUE_COLUMNS], ...values];
}

// prettier-ignore
const FLOW_COLUMNS = [
  "id", "leg", "currency", "start", "end", "payDate", "fixingDate", "notional", "accrual", "rate", "amount", "discount", "pv", "reportingPv", "status",
] as const;

type FlowCells = Cells<(typeof FLOW_COLUMNS)[number]>;

/** The BOOK.CASHFLOWS table. An option, or a leg of a CDS, is one row with its value, so that each trade's rows add up. */
export function bookCashflows(inputs: BookInputs): ResultTable {
  const { rows, market, options } = readBook(inputs);
  let reportingCurrency = options.currency;
  let rowCount = 1;
  const flows = rows.flatMap((row): FlowCells[] => {
    const own = attempt(row, (): FlowCells[] => {
      const { resolved } = row.read(market);
      const reporting = (reportingCurrency ??= resolved.currency);
      const line = (currency: string, pv: number, cells: FlowCells): FlowCells => ({
        ...cells,
        id: row.id,
        currency,
        pv,
        reportingPv: pv * market.exchangeRate(currency, reporting),
      });
      const coupons = resolved.strips.flatMap((strip) =>
        strip.flows.map((coupon) => {
          const curves = curvesOf(strip, market);
          const cells = Object.fromEntries(
            Object.entries(couponColumns(curves, strip.zSpread)).map(([name, cellOf]) => [name, cellOf(coupon)]),
          );
          return line(
            strip.currency,
            Number(cells.amount) * discountFactor(curves.discounting, coupon.payDate, strip.zSpread),
            cells,
          );
        }),
      );
      const optional = resolved.options.map((option) =>
        line(resolved.currency, optionValue(option, market), {
          leg: option.kind,
          fixingDate: option.expiry,
          payDate: option.delivers ? option.underlying[0].flows.at(-1)?.payDate : option.expiry,
          status: "option",
        }),
      );
      const others = (resolved.lines?.(market) ?? []).map(({ leg, payDate, value }) =>
        line(resolved.currency, value, { leg, payDate, status: "contingent" }),
      );
      return [...coupons, ...optional, ...others];
    });
    refuseBeyondSheet((rowCount += isFailure(own) ? 1 : own.length), FLOW_COLUMNS.length);
    return isFailure(own) ? [{ id: row.id, amount: own, pv: own, reportingPv: own, status: own.message }] : own;
  });
  return [[...FLOW_COLUMNS], ...flows.map((flow) => laidOut(FLOW_COLUMNS, flow))];
}

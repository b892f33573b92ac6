/** The reports with rows for each trade. A bad trade has errors for its values, so that no sum can pass over it. */
import { fallbackCurrency, type BookedTrade } from "../../../book/trades";
import { cellText, readText, type ResultCell, type ResultTable } from "../../../cells/cells";
import { refuseBeyondSheet } from "../../../cells/limits";
import { attempt, isFailure, unlessRefused, type Failure } from "../../../errors";
import { creditSource } from "../../../market/creditCurve";
import { Market } from "../../../market/market";
import { collectNotices, replay } from "../../../notices";
import { optionValue } from "../../../pricers/optionValue";
import { tradeValue, valueLines, valueNote } from "../../../pricers/tradeValue";
import { curvesOf, discountFactor } from "../../../products/flows";
import type { ResolvedTrade } from "../../../products/trade";
import { hasExpired } from "../../../products/tradeParts";
import { isoDate } from "../../../time/day";
import { couponColumns } from "../../pricing/report/couponTable";
import { readBook } from "../read/book";
import type { BookInputs } from "../read/bookOptions";
import { TradeRow } from "../read/tradesTable";
import { typeIn } from "../read/tradeTypes";

type Cells<K extends string> = Partial<Record<K, ResultCell>>;

function laidOut<K extends string>(columns: readonly K[], row: Cells<K>): ResultCell[] {
  return columns.map((column) => row[column] ?? "");
}

// prettier-ignore
const VALUE_COLUMNS = [
  "id", "mtm", "currency", "reportingMtm", "reportingCurrency", "counterparty", "nettingSet", "discountCurve", "note", "type",
] as const;

type ValueCells = Cells<(typeof VALUE_COLUMNS)[number]>;

function noteOn(resolved: ResolvedTrade, market: Market): string | undefined {
  const { type, lastPayDate, reference, discountCurves } = resolved;
  if (hasExpired(resolved))
    return `Expired: its last ${type === "swaption" || type === "fxoption" ? "day" : "payment"} was on ${isoDate(lastPayDate)}.`;
  if (!reference) return valueNote(resolved, market);
  return `Default probabilities from ${creditSource(market.creditCurve(reference, () => discountCurves[0]))}.`;
}

function deathNote({ death }: TradeRow): string {
  return `Worth nothing, since ${death}.`;
}

/** A trade that is not live shows only what needs no market. */
function deadCells(row: TradeRow, currency: string): ValueCells {
  const { fields } = row.row;
  const counterparty = unlessRefused(() => fields.optional("counterparty", readText));
  return {
    id: row.id,
    mtm: 0,
    currency,
    reportingMtm: 0,
    reportingCurrency: currency,
    counterparty,
    nettingSet: unlessRefused(() => fields.optional("nettingSet", readText)) ?? counterparty,
    type: typeIn(fields.cell("type")),
    note: deathNote(row),
  };
}

/** The BOOK.VALUE table. */
export function bookValues(inputs: BookInputs): ResultTable {
  const { rows, market, options } = readBook(inputs);
  let reportingCurrency = options.currency;
  const valueCells = (trade: BookedTrade, row: TradeRow): ValueCells => {
    const { counterparty, nettingSet, resolved } = trade;
    const { type, currency, discountCurves } = resolved;
    reportingCurrency ??= currency;
    const reporting = reportingCurrency;
    const mtm = tradeValue(resolved, market);
    const reportingMtm: number | Failure = attempt(row, () => mtm * market.exchangeRate(currency, reporting));
    return {
      id: row.id,
      mtm,
      currency,
      reportingMtm,
      reportingCurrency: reporting,
      counterparty,
      nettingSet,
      discountCurve: discountCurves.join(", "),
      type,
      note: isFailure(reportingMtm) ? reportingMtm.message : noteOn(resolved, market),
    };
  };
  const liveCells = (row: TradeRow): ValueCells => {
    const valued = collectNotices(() => attempt(row, () => row.use(market, valueCells)));
    const cells = replay(valued);
    if (isFailure(cells)) return { id: row.id, mtm: cells, reportingMtm: cells, note: cells.message };
    const estimates = valued.notices.filter(({ reason }) => reason === "estimate").map(({ message }) => message);
    return estimates.length === 0
      ? cells
      : { ...cells, note: [cellText(cells.note), ...estimates].filter(Boolean).join(" ") };
  };
  const live = rows.map((row) => (row.death === undefined ? laidOut(VALUE_COLUMNS, liveCells(row)) : undefined));
  const currency = reportingCurrency ?? fallbackCurrency(market);
  return [[...VALUE_COLUMNS], ...live.map((cells, i) => cells ?? laidOut(VALUE_COLUMNS, deadCells(rows[i], currency)))];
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
    if (row.death !== undefined) return [{ id: row.id, amount: 0, pv: 0, reportingPv: 0, status: deathNote(row) }];
    const own = attempt(row, (): FlowCells[] => {
      const { resolved } = row.use(market, (trade) => trade);
      reportingCurrency ??= resolved.currency;
      const reporting = reportingCurrency;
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
      const others = valueLines(resolved, market).map(({ leg, payDate, value }) =>
        line(resolved.currency, value, { leg, payDate, status: "contingent" }),
      );
      return [...coupons, ...optional, ...others];
    });
    rowCount += isFailure(own) ? 1 : own.length;
    refuseBeyondSheet(rowCount, FLOW_COLUMNS.length);
    return isFailure(own) ? [{ id: row.id, amount: own, pv: own, reportingPv: own, status: own.message }] : own;
  });
  return [[...FLOW_COLUMNS], ...flows.map((flow) => laidOut(FLOW_COLUMNS, flow))];
}

/** The tranche calculators, from cells to cells. */
import { show, summaryOf, tableOf, type CellRange, type Reading, type ResultTable } from "../../../cells/cells";
import { readBuyerOrSeller } from "../../../cells/choices";
import { argument, withArguments, type Fields } from "../../../cells/fields";
import { refuseAbove } from "../../../cells/limits";
import { readNumber } from "../../../cells/numbers";
import { readCreditSpread, readNotional } from "../../../cells/quantities";
import { readTable } from "../../../cells/table";
import { at, InputError, refusalAt, UnavailableError } from "../../../errors";
import { baseCorrelations, compoundCorrelations } from "../../../pricers/credit/impliedCorrelation";
import { poolOf } from "../../../pricers/credit/premiums";
import { baseSkew, TranchedPool, type Skew } from "../../../pricers/credit/tranche";
import type { Tranche } from "../../../products/poolProtection";
import { readCopulaCorrelation, readTranchePoint } from "../../market/read/structuredRows";
import { isOneCell, readKeyed } from "../read/arguments";
import { FREQUENCY, readCreditSetting, readPoolTable } from "../read/creditInputs";
import { readTranche, readTrancheRules } from "../read/creditTrades";

const OPTIONS = {
  ...FREQUENCY,
  premiumConvention: ["premium", "convention"],
  writeDown: ["amortise", "amortize"],
} as const;
const WITH_UPFRONT = { ...OPTIONS, upfront: [] } as const;

/** The limit on names times premium dates, to which the work of one value is roughly proportional. */
const MOST_NAME_DATES = 60_000;
const MOST_TRANCHES = 30;

interface PoolArguments {
  readonly pool: CellRange;
  readonly years: unknown;
  readonly rate: CellRange;
  readonly options?: CellRange;
}

interface TrancheArguments extends PoolArguments {
  readonly attachment: unknown;
  readonly detachment: unknown;
}

interface PricingArguments extends TrancheArguments {
  readonly correlation: CellRange;
}

function readPool(args: PoolArguments, options: Fields<"frequency">): TranchedPool {
  const setting = readCreditSetting(args, options);
  const names = readPoolTable(args.pool, setting, options.reading);
  const work = names.length * setting.schedule.periods.length;
  refuseAbove(MOST_NAME_DATES, work, "The tranche", "names times premium dates", "Use fewer of either.");
  const [alive, gone] = [false, true].map((state) => names.filter(({ hasDefaulted }) => hasDefaulted === state));
  return new TranchedPool(poolOf(alive, gone), setting.schedule);
}

/** One correlation, or a table of base correlations. */
function readSkew(range: CellRange, reading: Reading): Skew {
  if (isOneCell(range)) {
    const flat = argument("correlation", range.at(0)?.at(0), readCopulaCorrelation);
    return () => flat;
  }
  const rows = readTable(range, { name: "correlation", required: ["detachment", "correlation"] }, reading);
  if (rows.length === 0)
    throw new UnavailableError("correlation has a header but no rows. Add a row for each detachment.");
  const seen = new Set<number>();
  return baseSkew(
    rows.map(({ source, fields }) =>
      at(source, () => {
        const detachment = fields.required("detachment", readTranchePoint);
        if (detachment === 0 || seen.has(detachment))
          throw new InputError(
            `detachment ${show(detachment)} is ${detachment === 0 ? "not above 0" : "on another row too"}. Remove the row.`,
          );
        seen.add(detachment);
        return { detachment, correlation: fields.required("correlation", readCopulaCorrelation) };
      }),
    ),
  );
}

function readUpfront(cell: unknown): number {
  const upfront = readNumber(cell);
  if (Math.abs(upfront) <= 1) return upfront;
  throw new InputError(
    `${show(cell)} is not a share of the notional. For ${show(upfront)}%, enter ${show(upfront / 100)}.`,
  );
}

function open(args: TrancheArguments, options: Fields<keyof typeof OPTIONS>): { pool: TranchedPool; tranche: Tranche } {
  const { attachment, detachment } = args;
  const tranche = readTranche(withArguments(options, { attachment, detachment }));
  const pool = readPool(args, options);
  return { pool, tranche };
}

function liveLegs(args: PricingArguments, options: Fields<keyof typeof OPTIONS>): ReturnType<TranchedPool["legs"]> {
  const { pool, tranche } = open(args, options);
  const legs = pool.legs(tranche, readSkew(args.correlation, options.reading));
  if (legs.outstanding === 0) throw new UnavailableError("Past defaults have left nothing of this tranche.");
  if (legs.protection < -1e-10)
    throw new UnavailableError(
      `These base correlations give the tranche a negative expected loss: they rise too steeply from ${show(tranche.attachment)} to ${show(tranche.detachment)}. Check them.`,
    );
  return legs;
}

export function trancheSpread(args: PricingArguments): ResultTable {
  const options = readKeyed("options", args.options, WITH_UPFRONT);
  const { protection, riskyAnnuity, outstanding } = liveLegs(args, options);
  return [[(protection - (options.optional("upfront", readUpfront) ?? 0) * outstanding) / riskyAnnuity]];
}

export function trancheValue(args: PricingArguments & Record<"side" | "notional" | "coupon", unknown>): ResultTable {
  const options = readKeyed("options", args.options, WITH_UPFRONT);
  const side = argument("side", args.side, readBuyerOrSeller);
  const notional = argument("notional", args.notional, readNotional);
  const coupon = argument("coupon", args.coupon, readCreditSpread, options.reading);
  const upfront = options.optional("upfront", readUpfront) ?? 0;
  const { protection, riskyAnnuity, outstanding, expectedLoss } = liveLegs(args, options);
  return summaryOf({
    mtm: side * notional * (protection - coupon * riskyAnnuity - upfront * outstanding),
    protection: side * notional * protection,
    premium: -side * notional * coupon * riskyAnnuity,
    upfront: -side * notional * upfront * outstanding,
    parSpread: protection / riskyAnnuity,
    parUpfront: (protection - coupon * riskyAnnuity) / outstanding,
    riskyAnnuity: riskyAnnuity / outstanding,
    expectedLoss: notional * expectedLoss,
    outstanding: notional * outstanding,
  });
}

export function trancheLosses(args: PricingArguments): ResultTable {
  const options = readKeyed("options", args.options, OPTIONS);
  const { pool, tranche } = open(args, options);
  const states = pool.states(tranche, readSkew(args.correlation, options.reading));
  return tableOf(
    pool.schedule.periods.map(({ end }, i) => ({ end, ...states[i + 1] })),
    {
      years: ({ end }) => end,
      expectedLoss: ({ loss }) => loss,
      ofPool: ({ loss }) => loss * (tranche.detachment - tranche.attachment),
      outstanding: ({ outstanding }) => Math.max(outstanding, 0),
      wipedOut: ({ alive }) => Math.max(1 - alive, 0),
    },
  );
}

export function trancheCorrelation(args: TrancheArguments & { readonly spread: unknown }): ResultTable {
  const options = readKeyed("options", args.options, WITH_UPFRONT);
  const spread = argument("spread", args.spread, readCreditSpread, options.reading);
  const upfront = options.optional("upfront", readUpfront) ?? 0;
  const { pool, tranche } = open(args, options);
  const roots = compoundCorrelations(pool, { ...tranche, spread, upfront });
  return summaryOf({ correlation: roots[0], highestCorrelation: roots.at(-1), solutions: roots.length });
}

export function trancheBaseCorrelation(args: PoolArguments & { readonly quotes: CellRange }): ResultTable {
  const options = readKeyed("options", args.options, OPTIONS);
  const rules = readTrancheRules(options);
  const shape = { name: "quotes", required: ["detachment", "spread"], optional: ["attachment", "upfront"] } as const;
  const rows = readTable(args.quotes, shape, options.reading);
  if (rows.length === 0) throw new UnavailableError("quotes has a header but no rows. Add one for each tranche.");
  refuseAbove(MOST_TRANCHES, rows.length, "quotes", "tranches", "Give one row to each.");
  const quotes = rows
    .map(({ source, fields }) =>
      at(source, () => ({
        source,
        stated: fields.optional("attachment", readTranchePoint),
        detachment: fields.required("detachment", readTranchePoint),
        spread: fields.required("spread", readCreditSpread),
        upfront: fields.optional("upfront", readUpfront) ?? 0,
      })),
    )
    .sort((a, b) => a.detachment - b.detachment)
    .map((quote, i, all) => {
      const attachment = i === 0 ? 0 : all[i - 1].detachment;
      if (quote.detachment - attachment < 1e-6 || Math.abs((quote.stated ?? attachment) - attachment) > 1e-9)
        throw refusalAt(
          quote.source,
          `this tranche must attach at ${show(attachment)} and detach above it. Quote every tranche from 0 up, with no gap or overlap.`,
        );
      return { ...quote, ...rules, attachment };
    });
  return tableOf(baseCorrelations(readPool(args, options), quotes), {
    detachment: ({ detachment }) => detachment,
    correlation: ({ correlation }) => correlation,
    residual: ({ residual }) => residual,
    note: ({ isFitted }) => (isFitted ? "" : "Not fitted: losses cannot pass this point."),
  });
}

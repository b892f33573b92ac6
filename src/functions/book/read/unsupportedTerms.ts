/** Terms of a trade that Keel cannot value, and how to tell whether one has an effect on a row. */
import { isBlank, readText, type Reader } from "../../../cells/cells";
import { conventionsFrom, readIndex, readLag, startReader } from "../../../cells/conventions";
import { readDate, readDateOrTenor } from "../../../cells/dates";
import type { Fields } from "../../../cells/fields";
import type { Term } from "../../../cells/headings/shape";
import { anyPattern, hasAny, type Heading } from "../../../cells/headings/words";
import { indexName } from "../../../cells/indexNames";
import { lifeOf } from "../../../cells/status";
import { doubtAbout, figureIn, isSomething, saysNo, term, wordIn } from "../../../cells/terms";
import { unlessRefused } from "../../../errors";
import { isOvernight, type RateIndex } from "../../../market/indices";
import type { Market } from "../../../market/market";
import { legPeriods } from "../../../market/periods";
import type { TradeType } from "../../../products/trade";
import { civil, daysInMonth, type Day } from "../../../time/day";
import { dayFrom } from "../../../time/tenor";
import type { TradeColumn } from "./tradeColumns";
import { isFx } from "./tradeTypes";

export interface TermContext {
  readonly type: TradeType;
  readonly fields: Fields<TradeColumn>;
  readonly market: Market;
  /** The row's cell under the first of its terms' headings that passes a test. */
  readonly cellUnder: (isWanted: (heading: Heading) => boolean) => unknown;
}

type Effect = NonNullable<Term<TermContext>["hasEffect"]>;

const DAYS_OF_ADJUSTMENT = 4;

function read<T>(cell: unknown, reader: Reader<T>, { fields }: TermContext): T | undefined {
  return isBlank(cell) ? undefined : unlessRefused(() => reader(cell, fields.reading));
}

function indexOf(context: TermContext): RateIndex | undefined {
  return read(context.fields.cell("underlying"), readIndex, context);
}

function isOnOvernightIndex(context: TermContext): boolean {
  const index = indexOf(context);
  return index !== undefined && isOvernight(index);
}

/** The trade's start and its unadjusted end, where its row gives them. */
function spanOf(context: TermContext): { start?: Day; end?: Day } {
  const { fields, market } = context;
  const conventions = indexOf(context)?.conventions;
  const start = read(fields.cell("start"), conventions ? startReader(market.asOf, conventions) : readDate, context);
  const end = read(fields.cell("end"), readDateOrTenor, context);
  return { start, end: end === undefined ? undefined : dayFrom(start ?? market.asOf, end) };
}

/** A fee that was paid by the valuation date is no longer part of the value. */
function isUnpaid(word: "fee" | "premium"): Effect {
  const isItsDate = (heading: Heading): boolean => hasAny(heading, word) && hasAny(heading, "date");
  return (cell, context, heading) => {
    if (hasAny(heading, "date", "currency", "side", "payReceive", "type", "calendar", "convention")) return false;
    const date = read(context.cellUnder(isItsDate), readDate, context);
    return isSomething(cell) && (date === undefined || date > context.market.asOf);
  };
}

const endsEarly: Effect = (cell, context) => {
  const date = read(cell, readDate, context);
  const { end } = spanOf(context);
  return date === undefined || end === undefined ? isSomething(cell) : date < end - DAYS_OF_ADJUSTMENT;
};

/** Keel rolls on the day of the month on which a trade ends. */
export const rollsOnOtherDay: Effect = (cell, context) => {
  const { end } = spanOf(context);
  if (!isSomething(cell) || end === undefined) return isSomething(cell);
  const { year, month, day } = civil(end);
  const word = wordIn(cell).replace(/^day/, "");
  const wanted = ["eom", "endofmonth", "findemois"].includes(word) ? 31 : Number(word);
  return Math.min(wanted, daysInMonth(year, month)) !== day;
};

/** A first or last coupon date changes nothing if Keel's own schedule has it there. */
const movesSchedule: Effect = (cell, context, heading) => {
  const date = read(cell, readDate, context);
  const index = indexOf(context);
  const { start, end } = spanOf(context);
  if (date === undefined || !index || start === undefined || end === undefined) return isSomething(cell);
  const legs = (["fixed", "float"] as const).filter((leg) => !hasAny(heading, leg === "fixed" ? "float" : "fixed"));
  const bounds = unlessRefused(() =>
    legs.flatMap((leg) => {
      const periods = legPeriods(leg, start, end, conventionsFrom(context.fields, index.conventions));
      return [periods[0], periods[periods.length - 1]].flatMap((period) => [period.start, period.end, period.payDate]);
    }),
  );
  return !bounds?.some((bound) => Math.abs(bound - date) <= DAYS_OF_ADJUSTMENT);
};

const compoundsOtherwise: Effect = (cell, context, heading) => {
  const word = wordIn(cell);
  if (hasAny(heading, "fixed")) return isSomething(cell) && word !== "simple";
  if (/^(arithmetic|averag|avg|weighted|unweighted|moyenne)/.test(word)) return true;
  if (isOnOvernightIndex(context)) {
    if (hasAny(heading, "averaging")) return isSomething(cell) && !/^compo/.test(word);
    return !saysNo(cell) && !/^(compo|daily|ois|spreadexclusive|true$|yes$|y$|oui$|0$)/.test(word);
  }
  // A term rate that is paid as often as it resets has nothing to compound.
  const isPlainLeg = indexOf(context) !== undefined && isBlank(context.fields.cell("floatFrequency"));
  return isSomething(cell) && word !== "simple" && !(isPlainLeg && /^(flat|straight|spreadexclusive)$/.test(word));
};

/** An overnight rate is known only at the end of its period in any case. */
const fixesInArrears: Effect = (cell, context, heading) => {
  const isArrears = hasAny(heading, "arrears")
    ? isSomething(cell) && !/advance/.test(wordIn(cell))
    : /arrear|end|post/.test(wordIn(cell));
  if (!isOnOvernightIndex(context)) return isArrears;
  return /advance|pre(fix|det)/.test(wordIn(cell));
};

const hasOtherFixingLag: Effect = (cell, context) => {
  const lag = read(String(cell).replace(/^\s*-/, ""), readLag, context);
  const isBlankAsZero = cell === 0 && context.fields.blanks !== "kept";
  return !isBlankAsZero && !saysNo(cell) && indexOf(context) !== undefined && lag !== indexOf(context)?.fixingLag;
};

const settlesInOtherCurrency: Effect = (cell, context) => {
  const currency = read(cell, readText, context)?.toUpperCase() ?? "";
  const underlying = read(context.fields.cell("underlying"), readText, context) ?? "";
  const own = indexOf(context)?.currency ?? read(context.fields.cell("currency"), readText, context) ?? "";
  // A row on an index that Keel does not know is refused for that.
  if (own === "" && !isFx(context.type)) return false;
  return isSomething(cell) && !`${own} ${underlying}`.toUpperCase().includes(currency);
};

const discountsOtherwise: Effect = (cell, context) => {
  const named = typeof cell === "string" ? indexName(cell) : undefined;
  const index = indexOf(context);
  if (named === undefined || !index || index.government) return false;
  return named !== unlessRefused(() => context.market.discountName(index.currency, index));
};

const exchangesOtherwise: Effect = (cell, { type, fields }, heading) => {
  if (type !== "xccy" || cell === 0) return false;
  const exchange = wordIn(fields.cell("exchange") ?? "") || "both";
  const isExchanged = exchange === "both" || (exchange === "final" && hasAny(heading, "end"));
  return isSomething(cell) !== isExchanged;
};

const EXOTIC =
  /barrier|barriere|knock|touch|digital|binary|asian|americ|bermud|callable|cancell?able|puttable|extend[ai]ble|amorti|accret|stepup|arrears|cms|inflation|quanto|tarf|rangeaccrual|zerocoupon|collar|capped|floored|^ndf$|nondeliverable|resett/;

/** A word such as amortising is no surprise on a row that gives its amortisation. */
const namesExotic: Effect = (cell, { fields }) => {
  const word = wordIn(cell).replace(/^non(callable|amorti[sz]ing)/, "");
  return EXOTIC.test(isBlank(fields.cell("amortisation")) ? word : word.replace(/amorti|accret/g, ""));
};

const isFxForward = ({ type }: TermContext): boolean => type === "fxforward" || type === "fxoption";
const isOtherThan =
  (word: RegExp): Effect =>
  (cell) =>
    isSomething(cell) && !word.test(wordIn(cell));
/** These words pick one of several dates, as in "Next call date". */
const WHICH = "(next prochain prochaine last)";
const PAID = "If it has been paid, give its date in a column beside it, as feeDate or premiumDate.";
const LEGS = "Give Keel the legs through a mapping.";

/** The first that a heading names is the one that applies. */
// prettier-ignore
export const UNSUPPORTED_TERMS: readonly Term<TermContext>[] = [
  term("this trade", "unsupported"),
  term("an instruction to cancel a trade", "action (type)", (cell) => lifeOf(cell) === "dead", "Give the trade the status cancelled."),
  term("a trade that was ended early", "dead date", undefined, "Give the trade the status cancelled."),
  term("a fee that is still to be paid", "fee (total) *", isUnpaid("fee"), PAID),
  term("a premium that is still to be paid", "premium (total) *", isUnpaid("premium"), PAID),
  term("a barrier", "barrier (last time limit ref) *, trigger (last) *"),
  term("a digital payoff", "digital *"),
  term("any exercise but European", "exercise (style type option), option style, style", (cell, _, heading) =>
    hasAny(heading, "exercise", "option") ? isSomething(cell) && !/^(e|eu|euro.*)$/.test(wordIn(cell)) : /^(americ|bermud)/.test(wordIn(cell))),
  term("a right to end or extend the trade", `callable ${WHICH} *, call date ${WHICH} *, call price ${WHICH} *, call schedule *, call start *, call frequency *, put date ${WHICH} *, put price ${WHICH} *, exercise schedule *, exercise frequency *`),
  term("a break", `break ${WHICH} *`, endsEarly),
  term("a cap or a floor on a coupon", "cap *, floor *, collar *"),
  term("a rate that is set in arrears", "arrears *, reset (type float position timing), fixing type (float), fixing position (float), fixing timing (float)", (cell, context, heading) =>
    context.type === "xccy" && heading.key === "reset" ? isSomething(cell) : fixesInArrears(cell, context, heading)),
  term("a lookback, an observation shift or a lockout", "lookback (last business count) *, lockout (last business count) *, observation shift *, observation lag *"),
  term("another fixing lag than the index's", "fixing lag (day float businessDay), reset lag (day float businessDay), fixing day (float), reset day (float)", hasOtherFixingLag),
  term("that way of compounding or averaging", "compounding *, averaging (type float rate convention index)", (cell, context, heading) =>
    !(heading.key.startsWith("av") && figureIn(cell) !== undefined) && compoundsOtherwise(cell, context, heading)),
  term("a gearing", "gearing *", (cell) => isSomething(cell) && figureIn(cell) !== 1),
  term("a notional that resets", "resetting *"),
  term("a rate or a notional that steps", "step *, rate schedule *, spread schedule *, strike schedule *, coupon schedule *"),
  term("another roll day than that of the end date", "roll day (fixed float)", rollsOnOtherDay),
  term("a stub of its own dates or rate", "original coupon date *, original pay date *, original period *, regular *, stub date *", movesSchedule),
  term("a zero-coupon leg", "zeroCoupon *"),
  term("an exotic payoff", "exotic *"),
  term("a forward that is not delivered", "ndf *"),
  term("a forward that is not delivered", "deliverable", (cell, context) => isFxForward(context) && saysNo(cell)),
  term("a forward that is not delivered", "fixing date (fx)", (cell, context) => context.type === "fxforward" && isSomething(cell)),
  term("settlement in another currency", "settlement currency, pay currency, delivery currency", settlesInOtherCurrency),
  term("those exchanges of notional", "exchange original (notional), exchange end (notional), exchange notional", exchangesOtherwise, "Give exchange as both, final or none."),
  term("an ex-dividend period", "exDividend *"),
  term("a recovery rate on the trade", "recovery (rate fixed)", (cell, { type }) => type === "cds" && isSomething(cell), "Give it as a recovery row of the market."),
  term("a discount curve for one trade", "discount (curve index)", discountsOtherwise),
  term("that kind of trade", "subtype *, product *, type, instrument (type)", namesExotic),
  term("the columns of one leg", "legNumber *, receive *, pay rate *, pay index *, pay notional *, pay spread *, pay dayCount *, buy currency, sell currency, buy amount, sell amount", (cell, _, heading) =>
    isSomething(cell) && LEG_TERM(heading), LEGS),
  term("another notional for one leg", "notional fixed (amount), notional float (amount)", (cell, { fields }) =>
    isSomething(cell) && Math.abs(figureIn(cell) ?? 0) !== figureIn(fields.cell("notional"))),
  term("a leg's own stub", "stub *", isOtherThan(/^short(front|initial|first)$/)),
  doubtAbout("spread", "spread *, margin float *"),
  doubtAbout("day count", "dayCount *"),
  doubtAbout("frequency", "frequency *"),
  doubtAbout("amortisation", "amortisation *"),
  doubtAbout("calendar", "calendar *"),
  doubtAbout("roll", "businessDay *"),
  doubtAbout("payment lag", "pay lag *"),
  doubtAbout("strike", "strike *, fixed rate *"),
  doubtAbout("side", "payReceive *, buySell *"),
];

// prettier-ignore
const LEG_TERM = anyPattern(
  "rate *, index *, notional *, amount *, spread *, margin *, dayCount *, basis *, frequency *, currency *, side *, start *, end *, strike *, underlying *",
);

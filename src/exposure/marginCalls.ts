/** Which margin calls are simulated. */
import { sortedUnique, sum } from "../math/arrays";
import { addBusinessDays, adjust } from "../time/calendar";
import { yearsBetween, type Day } from "../time/day";
import { hasMemory, lastCall, WEEKDAYS, type Agreement } from "./collateral";
import { DECAY, RoughRisk } from "./roughRisk";

/** Where a balance remembers earlier calls, at most this many more are simulated. */
const MOST_CALLS = 3000;
/** Calls are left out as long as all that they would add is under this share of the exposure. */
const NEGLIGIBLE = 0.004;

/** A maintenance margin remembers the highest value so far, so its calls are spread over the whole life. */
function evenCalls({ callDays }: Agreement, asOf: Day, last: Day): Day[] {
  const stride = callDays * Math.max(Math.ceil((5 * (last - asOf)) / 7 / callDays / MOST_CALLS), 1);
  const calls: Day[] = [];
  for (let date = adjust(asOf, WEEKDAYS, "preceding"); date < last; date = addBusinessDays(date, stride, WEEKDAYS))
    calls.push(Math.max(date, asOf));
  return calls;
}

/** The run-up to a needed call. */
interface RunUp {
  readonly from: Day;
  readonly to: Day;
  /** The calls that the value takes to move by the minimum. */
  readonly memory: number;
  /** The exposure over its days, and how much of that would be lost without its calls. */
  readonly exposure: number;
  readonly loss: number;
}

function runUpOf({ mta, callDays, mporDays }: Agreement, from: Day, to: Day, risk: RoughRisk): RunUp {
  const move = risk.pace(to) * Math.sqrt(callDays / 261);
  const spread = move * Math.sqrt(Math.max(mporDays / callDays, 1));
  // The variance of what is left uncalled, if the value moves by this much between calls.
  const uncalled = (by: number): number => (mta ** 2 / 6) * Math.min((1.3 * mta) / by, 1);
  const exposureWith = (variance: number): number => Math.sqrt(spread ** 2 + variance);
  const calls = Math.max((5 * (to - from)) / 7 / callDays, 1);
  const weight = (to - from) * Math.exp(-DECAY * yearsBetween(risk.asOf, to));
  const exposure = exposureWith(uncalled(move));
  // Sparse calls misstate that variance by up to a fifth even where its size is right.
  const loss = exposure - exposureWith(0.8 * uncalled(move * Math.sqrt(calls)));
  return { from, to, memory: (mta / move) ** 2, exposure: weight * exposure, loss: weight * loss };
}

/**
 * What a minimum transfer leaves uncalled is forgotten once the value has had time to move by that much. So each needed
 * call is led up to by others for about that long, except where they would add least for their number.
 */
function leadingCalls(agreement: Agreement, needed: readonly Day[], risk: RoughRisk): Day[] {
  const all = needed.slice(1).map((to, i) => runUpOf(agreement, needed[i], to, risk));
  const worthOf = ({ loss, memory, from, to }: RunUp): number => loss / Math.min(memory + 1, to - from);
  const runUps = all.filter(({ memory }) => Number.isFinite(memory)).sort((a, b) => worthOf(a) - worthOf(b));
  let room = NEGLIGIBLE * sum(runUps, ({ exposure }) => exposure);
  const material = runUps.filter(({ loss }) => {
    room -= loss;
    return room < 0;
  });
  for (let thinning = 1; ; thinning *= 2) {
    const calls: Day[] = [];
    for (const { from, to, memory } of material) {
      const stride = thinning * Math.min(Math.ceil(memory / 400), 64);
      let date = to;
      for (let back = stride; back < memory + 2; back += stride) {
        date = addBusinessDays(date, -stride * agreement.callDays, WEEKDAYS);
        if (date <= from) break;
        calls.push(date);
      }
    }
    if (calls.length <= MOST_CALLS) return calls;
  }
}

/** The calls to simulate for exposure on `dates`, the first of which is today. */
export function callDates(agreement: Agreement, dates: readonly Day[], risk: RoughRisk): Day[] {
  if (agreement.margin === "none") return [];
  const needed = sortedUnique(dates.map(lastCall(agreement, dates[0])));
  if (!hasMemory(agreement)) return needed;
  const more =
    agreement.margin === "maintenance"
      ? evenCalls(agreement, dates[0], needed[needed.length - 1])
      : leadingCalls(agreement, needed, risk);
  return sortedUnique([...needed, ...more]);
}

/**
 * Whether a minimum transfer is within a few calls' moves of the value. What it leaves uncalled is then forgotten within
 * days, and has much the same law whatever the market does. Beside a threshold it does not, since it then adds to that.
 */
export function isSmallMinimum(agreement: Agreement, risk: RoughRisk, date: Day): boolean {
  const { margin, mta, callDays, threshold } = agreement;
  const calls = (mta / risk.pace(date)) ** 2 * (261 / callDays);
  return margin === "variation" && threshold === 0 && calls <= 10 && date - risk.asOf > 3 * calls * callDays;
}

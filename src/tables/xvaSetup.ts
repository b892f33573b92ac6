import { InputError, isFailure, KeelError, toFailure } from "../errors";
import { makeNettingSet, type NettingSet } from "../exposure/nettingSet";
import { planSimulation, type Plan } from "../exposure/plan";
import { groupBy, remember, sum } from "../math/arrays";
import { rateModel, type RateModel } from "../models/calibration";
import { presentValue } from "../products/flows";
import { positionOf, readBook, type Book, type Position } from "./book";
import type { BookInputs } from "./bookOptions";
import { isEmptyRange, keyword, nameKey } from "./cells";
import type { RunDescription, SetDescription } from "./xvaTables";

export interface XvaSetup {
  readonly plan: Plan;
  readonly description: RunDescription;
}

/** Everything from cells to a plan that workers can run. Any bad trade fails the whole: a total never leaves one out. */
export function setUpXva(inputs: BookInputs): XvaSetup {
  refuseCollateral(inputs);
  const book = readBook(inputs);
  const { market, options } = book;
  const positions = allPositions(book);
  const perspective = { currency: options.currency ?? positions[0].resolved.currency, self: options.self };

  const sets = [...groupBy(positions, ({ trade }) => nameKey(trade.nettingSet ?? "")).values()].map((members) => {
    const { nettingSet = "", counterparty = "" } = members[0].trade;
    const other = members.find(({ trade }) => nameKey(trade.counterparty ?? "") !== nameKey(counterparty));
    if (other) {
      throw new InputError(
        `${other.row.place}: netting set ${nettingSet} is with ${counterparty}, but this trade is with ${other.trade.counterparty ?? ""}. Give it another nettingSet.`,
      );
    }
    const set = makeNettingSet(
      nettingSet,
      counterparty,
      members.map(({ resolved }) => resolved),
      market,
      perspective,
    );
    return { set, expired: members.length - set.trades.length };
  });

  const models = new Map<string, RateModel>();
  const plan = planSimulation(
    sets.map(({ set }) => set),
    (currency) => remember(models, currency, () => rateModel(market, currency)).model,
    options.settings,
  );
  const descriptions = sets.map(({ set, expired }) => describe(set, expired));
  return {
    plan,
    description: { asOf: market.asOf, ...perspective, settings: options.settings, sets: descriptions, models },
  };
}

function refuseCollateral({ agreements }: BookInputs): void {
  if (!agreements || isEmptyRange(agreements)) return;
  if (agreements.some(([first]) => typeof first === "string" && /=|^(paths|seed)$/i.test(first))) {
    throw new InputError(
      "agreements holds options. Leave the fourth argument empty, and give the options as the fifth.",
    );
  }
  // A netting set's name alone on its row is an agreement with no thresholds, not a title, so rows are counted here.
  const rows = agreements.filter((row) => !isEmptyRange([row]));
  const endsOnHeader = rows[rows.length - 1].some((cell) => typeof cell === "string" && keyword(cell) === "nettingset");
  if (!endsOnHeader) {
    throw new InputError(
      "agreements has rows, but Keel does not model collateral. Leave it out to get the uncollateralised CVA.",
    );
  }
}

function allPositions({ rows, market }: Book): Position[] {
  const outcomes = rows.map((row) => {
    const position = positionOf(row, market);
    if (isFailure(position) || position.trade.counterparty !== undefined) return position;
    return toFailure(new InputError(`${row.place}: counterparty is blank. CVA needs one for every trade.`));
  });
  const failures = outcomes.filter(isFailure);
  if (failures.length > 0) {
    const more = failures.length > 1 ? ` ${failures.length} trades fail in all.` : "";
    throw new KeelError(failures[0].error, failures[0].message + more);
  }
  return outcomes as Position[];
}

function describe(set: NettingSet, expired: number): SetDescription {
  const { name, counterparty, currency, trades, credit, exchangeRate, discounting } = set;
  return {
    name,
    counterparty,
    currency,
    trades: trades.length,
    expired,
    mtm: exchangeRate * sum(trades, presentValue),
    discountCurves: [...new Set([discounting, ...trades.map((trade) => trade.discounting)])].map(
      (curve) => curve.index.name,
    ),
    creditSource: credit.instrument,
    recovery: credit.recovery,
  };
}

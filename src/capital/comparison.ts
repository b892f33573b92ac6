/** Each netting set alone and unhedged: its CVA by three methods, beside every capital figure. */
import { attempt, isFailure, type Failure } from "../errors";
import { adjustmentsOf } from "../exposure/adjustments";
import { orFailure, type Job } from "../exposure/job";
import type { Estimate } from "../math/statistics";
import { withEnoughPaths } from "../xva/batches";
import { termsOf, type BookedSet, type XvaBook } from "../xva/book";
import { analyticProfile, riskFreeValue } from "../xva/run";
import type { AdvancedCharge } from "./advancedCva";
import { capitalProxy } from "./advancedCva";
import { baCva, crrStandard, type WeightedExposure } from "./basicCva";
import { scheduledTrades, type CapitalBook } from "./book";
import { eadOf, weightedExposure, type EadSettings } from "./bookCva";
import { defaultExposures } from "./bookSolvency";
import type { CreditName } from "./factorMarket";
import { scheduleMargin } from "./schedules";
import { defaultScr } from "./solvency";
import { simulateWithSpreads, type SpreadProfile } from "./spreadProfiles";
import { lossQuantiles, standaloneSacva } from "./standalone";

/** A figure that lacks data has its failure in its place. */
type Figure = number | Failure;

/** What the rules need to know of a counterparty. Each fails if it is not known. */
export interface PartyData {
  readonly creditName: (name: string) => CreditName;
  readonly riskWeight: (name: string, rule: "crr" | "bacva") => number;
  readonly pd: (name: string) => number;
}

export interface ComparisonSettings {
  readonly ead: EadSettings;
  readonly mCva: number;
  readonly lgdWeights: Parameters<typeof defaultExposures>[1];
  /** The CRR's advanced charge on one profile, where there is a history of spreads. */
  readonly advanced?: (profile: SpreadProfile) => AdvancedCharge;
}

export interface SetComparison {
  readonly set: BookedSet;
  readonly mtm: number;
  readonly addon: { readonly cva: Figure; readonly proxy: Figure };
  readonly options: { readonly cva: Figure; readonly proxy: Figure };
  readonly montecarlo: { readonly cva: Estimate; readonly proxy: Figure };
  readonly ead: Readonly<Record<EadSettings["method"], number>>;
  readonly initialMargin: number;
  readonly crrStandard: Figure;
  readonly crrAdvanced?: AdvancedCharge | Failure;
  readonly baCva: Figure;
  readonly saCva: Figure;
  readonly solvencyProxy: Figure;
}

/** The methods without simulation cannot count collateral, so it is left out. */
function analyticFigures(book: XvaBook, set: BookedSet, method: "addon" | "options"): SetComparison["addon"] {
  const result = attempt(method, () => {
    const bare = analyticProfile(book, method, { ...termsOf(set), agreement: undefined });
    return adjustmentsOf(bare.profile, bare.set, book.market, book.settings);
  });
  if (isFailure(result)) return { cva: result, proxy: result };
  return { cva: result.cva, proxy: capitalProxy(result.cva, result.stressedCva) };
}

/** The two books hold the same netting sets, in the same order. */
export function* compareCapital(
  given: XvaBook,
  capital: CapitalBook,
  parties: PartyData,
  { ead: eadSettings, mCva, lgdWeights, advanced }: ComparisonSettings,
): Job<SetComparison[]> {
  const { market, reporting, settings } = given;
  const book = yield* withEnoughPaths(given);
  const simulated = yield* simulateWithSpreads(book);
  const quantiles = yield* lossQuantiles(book, 1);
  const stressed = yield* orFailure(lossQuantiles(book, 1 + settings.stress));
  const saCva = yield* standaloneSacva(book, parties.creditName, mCva);
  const solvency = yield* defaultExposures(book, lgdWeights);

  return book.sets.map((set, i) => {
    const own = capital.sets[i];
    const ead = {
      cem: eadOf(own, capital, { ...eadSettings, method: "cem" }),
      saccr: eadOf(own, capital, { ...eadSettings, method: "saccr" }),
    };
    const exposuresUnder = (rule: "crr" | "bacva"): WeightedExposure[] => [
      weightedExposure(own, market, ead[eadSettings.method], parties.riskWeight(set.counterparty, rule)),
    ];
    return {
      set,
      mtm: riskFreeValue(termsOf(set), market, reporting),
      addon: analyticFigures(book, set, "addon"),
      options: analyticFigures(book, set, "options"),
      montecarlo: {
        cva: simulated[i].cva,
        proxy: isFailure(stressed) ? stressed : capitalProxy(quantiles[i], stressed[i]),
      },
      ead,
      initialMargin: scheduleMargin(scheduledTrades(own, capital, "margin")).net,
      crrStandard: attempt("crrStandard", () => crrStandard(exposuresUnder("crr"), [], false).capital),
      crrAdvanced: advanced && attempt("crrAdvanced", () => advanced(simulated[i].profile)),
      baCva: attempt("baCva", () => baCva(exposuresUnder("bacva"), [], false).capital),
      saCva: saCva[i],
      solvencyProxy: attempt(
        "solvencyProxy",
        () => defaultScr([{ ...solvency[i], pd: parties.pd(set.counterparty) }]).scr,
      ),
    };
  });
}

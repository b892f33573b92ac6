/** What a reader of a book's figures should know before booking them, as notices. */
import { groupBy } from "../math/arrays";
import { someOf } from "../names";
import { notify } from "../notices";
import type { BookedSet, XvaBook } from "./book";

export const NO_DVA = "No DVA without the option self.";

/** The warnings that need no calculation. */
export function bookedWarnings({ expired, agreement }: BookedSet): string[] {
  const warnings: string[] = [];
  if (expired > 0) warnings.push(`${expired} of its trades ${expired > 1 ? "have" : "has"} expired.`);
  if (agreement?.margin === "variation" && agreement.mporDays === 0)
    warnings.push("Its margin period of risk is 0 days, which understates exposure.");
  return warnings;
}

/** A notice for each warning, which names the netting sets that have it. */
export function raiseWarnings(sets: readonly { readonly name: string; readonly warnings: readonly string[] }[]): void {
  const all = sets.flatMap(({ name, warnings }) => warnings.map((warning) => ({ name, warning })));
  for (const [warning, own] of groupBy(all, (each) => each.warning)) {
    const names = someOf(
      own.map(({ name }) => name),
      10,
    );
    notify({ reason: "result", message: `${names}: ${warning}` });
  }
}

export function raiseBookWarnings({ sets }: XvaBook): void {
  const eachAlone = (set: BookedSet): { name: string; warnings: string[] } => ({
    name: set.name,
    warnings: bookedWarnings(set),
  });
  raiseWarnings(sets.map(eachAlone));
}

/** The warnings for a fair value, whose default probabilities should be the market's. */
export function fairValueWarnings(creditSource: string): string[] {
  return /pd|hazard/.test(creditSource)
    ? ["These probabilities may be historical; a fair value prefers market spreads."]
    : [];
}

import { joined, remember } from "../math/arrays";
import type { Day } from "../time/day";
import type { CurveNames, Flow, IndexGrowth, Strip } from "./flows";

export interface NettedFlow {
  readonly payDate: Day;
  fixed: number;
  readonly floating?: IndexGrowth & { amount: number };
}

/** The entries paid on one day: the fixed amount first, then each period that floats. */
type Page = Map<Day, NettedFlow[]>;

function sameGrowth(a: IndexGrowth | undefined, b: IndexGrowth): boolean {
  return (
    a !== undefined && a.start === b.start && a.end === b.end && a.fixingDate === b.fixingDate && a.power === b.power
  );
}

/** Field by field, which is several times faster than a spread and gives every entry one shape. */
function copyOf({
  start,
  end,
  fixingDate,
  power,
  amount,
}: NonNullable<NettedFlow["floating"]>): NettedFlow["floating"] {
  return { start, end, fixingDate, power, amount };
}

/**
 * Adds up flows that share their curves and dates, whichever trades they come from. However large the book, what is
 * left is bounded by the days in the calendar. Each entry is either fixed or floating.
 */
export class NettedFlows {
  private readonly pages = new Map<string, { curveNames: CurveNames; page: Page }>();

  constructor(strips: Iterable<Strip> = []) {
    for (const strip of strips) this.add(strip);
  }

  add(strip: Strip): void {
    const page = this.page(strip);
    for (const { payDate, fixed, floating } of strip.flows) {
      let entries = page.get(payDate);
      if (!entries) {
        entries = [{ payDate, fixed: 0, floating: undefined }];
        page.set(payDate, entries);
      }
      entries[0].fixed += fixed;
      if (!floating) continue;
      let i = 1;
      while (i < entries.length && !sameGrowth(entries[i].floating, floating)) i++;
      const known = entries.at(i)?.floating;
      if (known) known.amount += floating.amount;
      else entries.push({ payDate, fixed: 0, floating: copyOf(floating) });
    }
  }

  /** The entries that a flow of a strip went into: its fixed part's, and its floating part's. */
  entriesOf(strip: CurveNames, { payDate, floating }: Flow): [NettedFlow | undefined, NettedFlow | undefined] {
    const entries = this.page(strip).get(payDate) ?? [];
    return [entries.at(0), floating && entries.find((entry) => sameGrowth(entry.floating, floating))];
  }

  /** The strips, with their flows in order of payment. */
  strips(): Strip<NettedFlow>[] {
    return [...this.pages.values()]
      .map(({ curveNames, page }) => ({
        ...curveNames,
        flows: joined([...new Int32Array(page.keys()).sort()].map((day) => page.get(day) ?? [])),
      }))
      .filter(({ flows }) => flows.length > 0);
  }

  private page({ currency, discountCurve, projectionCurve, zSpread }: CurveNames): Page {
    const key = `${discountCurve} ${projectionCurve ?? ""} ${zSpread ?? 0}`;
    return remember(this.pages, key, () => ({
      curveNames: { currency, discountCurve, projectionCurve, zSpread },
      page: new Map(),
    })).page;
  }
}

/** What the three engines have in common: the fast one, the direct one that checks it, and that of the other rate models. */
import type { Day } from "../time/day";
import { Frame } from "./frame";
import { Holding } from "./holding";
import type { PathRow } from "./machine/program";
import type { NettingSet } from "./nettingSet";

/** A discounted value on each path, and the mean that it must have. */
export interface PathValue {
  readonly row: PathRow;
  readonly mean: number;
}

/** Values a holding on dates that come in order. */
export type Valuer = (date: Day) => PathValue;

export interface ExposureEngine {
  /** `dates` are those on which the holding will be valued. */
  valuer(frame: Frame, holding: Holding, set: Pick<NettingSet, "curves">, dates: readonly Day[]): Valuer;
}

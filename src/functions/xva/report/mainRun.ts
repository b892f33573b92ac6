import type { Job } from "../../../exposure/job";
import type {} from "../../../exposure/planner";
import { calculateXva, type XvaRun } from "../../../xva/run";
import { readXvaBook, type KeyedInputs } from "../read/xvaBook";

/** The run that CVA and most of the XVA tables share. It stays as data, and each of them lays it out. */
export function* runXva(inputs: KeyedInputs): Job<XvaRun> {
  return yield* calculateXva(readXvaBook(inputs));
}

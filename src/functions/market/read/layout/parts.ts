/** Several ranges or files as one range, with a row before each that names it. */
import type { CellRange } from "../../../../cells/cells";
import { KeelError, type Location, type Source } from "../../../../errors";
import { joined } from "../../../../math/arrays";
import { collectNotices, notify } from "../../../../notices";

const MARK = "Keel part";

export interface MarketPart {
  /** The name, such as a file's name. A lone range has none. */
  readonly name?: string;
  readonly cells: CellRange;
}

export function stacked(parts: readonly Required<MarketPart>[]): CellRange {
  return parts.length === 1 ? parts[0].cells : joined(parts.map(({ name, cells }) => [[MARK, name], ...cells]));
}

export function partsOf(range: CellRange): MarketPart[] {
  if (range[0]?.[0] !== MARK) return [{ cells: range }];
  const tops = range.flatMap(([first], i) => (first === MARK ? [i] : []));
  return tops.map((top, k) => ({ name: String(range[top][1]), cells: range.slice(top + 1, tops.at(k + 1)) }));
}

/** Reads a part, and puts its name and its number on whatever comes of that. `position` counts from 0. */
export function readPart<R extends { readonly source: Source }>(
  { name }: MarketPart,
  position: number,
  read: () => readonly R[],
): readonly R[] {
  if (name === undefined) return read();
  const within = (location: Location): Location => ({ ...location, part: position + 1 });
  const relocated = <T extends { readonly location?: Location }>(found: T): T =>
    found.location ? { ...found, location: within(found.location) } : found;
  try {
    const { result, notices } = collectNotices(read);
    notices.map(relocated).forEach(notify);
    return result.map((row) => {
      const { label, locate } = row.source;
      return {
        ...row,
        source: { label: `${name}, ${label}`, locate: locate && ((field): Location => within(locate(field))) },
      };
    });
  } catch (error) {
    if (!(error instanceof KeelError)) throw error;
    const details = { ...relocated(error.details), more: error.details.more?.map(relocated) };
    throw new KeelError(error.code, `${name}: ${error.message}`, details);
  }
}

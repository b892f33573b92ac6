/**
 * What a user should know of a result that is not an error: a column that was not read, a fixing that was estimated.
 * Any reader may raise one. Whoever starts a calculation collects them, so none depends on being handed along.
 */
import type { Location } from "./errors";

/** docs/errors.md explains each. */
export type NoticeReason =
  "unusedColumn" | "unusedCell" | "unusedRow" | "deadTrade" | "assumption" | "estimate" | "result";

export interface Notice {
  readonly reason: NoticeReason;
  /** The message names no row by its number, since a cached result outlives the insertion of a blank row. */
  readonly message: string;
  readonly location?: Location;
  /** An option that settles it. */
  readonly fix?: string;
}

export interface Noticed<T> {
  readonly result: T;
  readonly notices: readonly Notice[];
}

/** The notices of the calculation that is under way, by their messages. */
let collected: Map<string, Notice> | undefined;

export function notify(notice: Notice): void {
  if (collected && !collected.has(notice.message)) collected.set(notice.message, notice);
}

/** Runs `work`, which must not wait for anything, and keeps what it raises from any outer collector. */
export function collectNotices<T>(work: () => T, earlier: readonly Notice[] = []): Noticed<T> {
  const outer = collected;
  const own = new Map(earlier.map((notice) => [notice.message, notice]));
  collected = own;
  try {
    const result = work();
    return { result, notices: [...own.values()] };
  } finally {
    collected = outer;
  }
}

/** The result, with its notices raised again. A cache keeps both, and hands them out this way. */
export function replay<T>({ result, notices }: Noticed<T>): T {
  notices.forEach(notify);
  return result;
}

export function noticesSoFar(): Notice[] {
  return [...(collected?.values() ?? [])];
}

/** The messages as one text, each once. Columns that were not read share a sentence for each table. */
export function noticesText(notices: readonly Notice[]): string {
  return noticeLines(notices).join(" ");
}

/** The messages, each once. Columns that were not read share a line for each table. */
export function noticeLines(notices: readonly Notice[]): string[] {
  const unused = new Map<string, Set<string>>();
  const others = new Set<string>();
  for (const { reason, message, location } of notices) {
    if (reason !== "unusedColumn" || location?.heading === undefined) others.add(message);
    else unused.set(location.argument, (unused.get(location.argument) ?? new Set<string>()).add(location.heading));
  }
  const lists = [...unused].map(([table, headings]) => {
    const quoted = [...headings].map((heading) => `"${heading}"`).join(", ");
    return `Unused ${headings.size === 1 ? "column" : "columns"} of ${table}: ${quoted}.`;
  });
  return [...lists, ...others];
}

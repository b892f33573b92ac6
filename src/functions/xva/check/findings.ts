/** Errors and notices as a list for the user, in which those of one cause are one entry. */
import { tableOf, type ResultTable } from "../../../cells/cells";
import { formatCount } from "../../../cells/limits";
import { allFailures, type Failure, type Location, type Reason } from "../../../errors";
import { groupBy } from "../../../math/arrays";
import type { Notice, NoticeReason } from "../../../notices";

export interface Finding {
  readonly severity: "error" | "notice";
  readonly reason: Reason | NoticeReason;
  readonly message: string;
  /** The location of the first row that has it. */
  readonly location?: Location;
  /** All the rows that have it. */
  readonly rows: readonly number[];
  /** An option that mends them all. */
  readonly fix?: string;
}

/** For these reasons, the rows have one cause although each message quotes another figure. */
const WHATEVER_THE_VALUE: readonly (Reason | undefined)[] = ["unsupportedTerm", "missingFixing"];

const problemOf = ({ finding, message }: Failure): string => finding?.problem ?? message;

function causeOf(failure: Failure): string {
  const { reason, location, fix, subject } = failure;
  const isGeneral = fix !== undefined || WHATEVER_THE_VALUE.includes(reason);
  // A market's blocks have the same fault in many columns.
  const column = location?.argument === "market" && isGeneral ? undefined : location?.column;
  return JSON.stringify([
    reason,
    location?.argument,
    location?.part,
    column,
    fix,
    subject,
    isGeneral || problemOf(failure),
  ]);
}

function findingOf(failures: readonly Failure[]): Finding {
  const [first] = failures;
  const { reason = "invalid", location, fix, finding } = first;
  const rows = [...new Set(failures.flatMap((failure) => failure.location?.row ?? []))];
  const single = finding?.label ? `${finding.label}: ${finding.problem}` : problemOf(first);
  const count =
    rows.length === failures.length ? `${formatCount(rows.length)} rows` : `${formatCount(failures.length)} cells`;
  const message = failures.length > 1 ? `${count}: ${problemOf(first)}` : single;
  return { severity: "error", reason, message, location, rows, fix };
}

/** The findings go by table, in the order in which each first has a failure, and then by row. A cell has one failure at most. */
export function groupFailures(given: readonly Failure[]): Finding[] {
  const placeOf = (failure: Failure): string => {
    const { argument, part, row, column } = failure.location ?? {};
    return JSON.stringify([argument, part, row, column, column === undefined && problemOf(failure)]);
  };
  const distinct = [...groupBy(given.flatMap(allFailures), placeOf).values()].map(([first]) => first);
  const byRow = ({ location: a }: Failure, { location: b }: Failure): number =>
    (a?.part ?? 0) - (b?.part ?? 0) || (a?.row ?? 0) - (b?.row ?? 0) || (a?.column ?? 0) - (b?.column ?? 0);
  const inOrder = [...groupBy(distinct, ({ location }) => location?.argument).values()].flatMap((own) =>
    own.sort(byRow),
  );
  return [...groupBy(inOrder, causeOf).values()].map(findingOf);
}

export function noticeFinding({ reason, message, location, fix }: Notice): Finding {
  return {
    severity: "notice",
    reason,
    message,
    location,
    rows: location?.row === undefined ? [] : [location.row],
    fix,
  };
}

/** The rows as text, such as "2-13, 15". */
function rowsText(rows: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const row of rows) {
    const last = runs.at(-1);
    if (last?.[1] === row - 1) last[1] = row;
    else runs.push([row, row]);
  }
  return runs.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`)).join(", ");
}

/** The INPUT.CHECK table. */
export function findingsTable(findings: readonly Finding[]): ResultTable {
  return tableOf(findings, {
    severity: ({ severity }) => severity,
    table: ({ location }) => location?.argument ?? "",
    row: ({ location }) => location?.row ?? "",
    column: ({ location }) => location?.heading ?? location?.column ?? "",
    message: ({ message }) => message,
    reason: ({ reason }) => reason,
    fix: ({ fix }) => fix ?? "",
    rows: ({ rows }) => rowsText(rows),
    columnNumber: ({ location }) => location?.column ?? "",
  });
}

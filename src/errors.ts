/** The two cell errors that Excel can show with a message. */
export type ErrorCode = "#VALUE!" | "#N/A";

/** Why input was refused, for programs. docs/errors.md explains each. */
export type Reason =
  | "invalid"
  | "blank"
  | "unknownWord"
  | "implausible"
  | "ambiguous"
  | "contradiction"
  | "duplicate"
  | "unsupportedTerm"
  | "layout"
  | "unusedColumn"
  | "missingData"
  | "missingQuote"
  | "missingFixing"
  | "cancelled"
  | "internal";

/** A cell of an argument. Rows and columns count from 1 at the top left of its range. */
export interface Location {
  readonly argument: string;
  /** The part of an argument that is several ranges or files, counted from 1. */
  readonly part?: number;
  readonly row?: number;
  readonly column?: number;
  /** The column's heading, as the user wrote it. */
  readonly heading?: string;
}

/** Where some input came from, such as a row of a table. */
export interface Source {
  /** The label names the source in messages, such as "quotes row 4 (deposit 6M)". */
  readonly label: string;
  /** The source's cell for one of Keel's columns, or the whole of it. Input that Keel made up is nowhere. */
  readonly locate?: (field?: string) => Location;
}

/** What a failure says besides its message. */
export interface Details {
  readonly reason?: Reason;
  readonly location?: Location;
  /** Keel's name for the column, argument or option at fault. The row that holds it makes a location of it. */
  readonly field?: string;
  /** The name that the market lacks data for. */
  readonly subject?: string;
  /** An option that mends every failure of this cause, such as "dateOrder=dmy". */
  readonly fix?: string;
  /** The two parts of the message that matter at the location: the label of its row, and what is wrong there. */
  readonly finding?: { readonly label: string; readonly problem: string };
  /** The other failures that were found with this one. */
  readonly more?: readonly Failure[];
}

/** A failure as plain data: it can sit in a result table and cross to or from a worker. */
export interface Failure extends Details {
  readonly error: ErrorCode;
  readonly message: string;
}

/** A failure whose message is written for the person at the cell: where, what was found, what to do. */
export class KeelError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: Details = {},
  ) {
    super(message);
  }

  get reason(): Reason {
    return this.details.reason ?? (this.code === "#N/A" ? "missingData" : "invalid");
  }

  /** An error in an argument that is a single value has that argument for its location. */
  get location(): Location | undefined {
    const { location, field } = this.details;
    return location ?? (field === undefined ? undefined : { argument: field });
  }
}

export class InputError extends KeelError {
  constructor(message: string, details?: Details) {
    super("#VALUE!", message, details);
  }
}

/** The input is well-formed, but data is missing or no solution exists. */
export class UnavailableError extends KeelError {
  constructor(message: string, details?: Details) {
    super("#N/A", message, details);
  }
}

export class CancelledError extends KeelError {
  constructor() {
    super("#N/A", "The calculation was cancelled. Recalculate to run it again.", { reason: "cancelled" });
  }
}

/** The error with its place in front of its message. It keeps a location that it has, since the innermost is the cause. */
export function placed(place: string | Source, error: KeelError): KeelError {
  const { label, locate }: Source = typeof place === "string" ? { label: place } : place;
  const { code, message, details } = error;
  if (details.location || !locate) return new KeelError(code, `${label}: ${message}`, details);
  const location = locate(details.field);
  return new KeelError(code, `${label}: ${message}`, { ...details, location, finding: { label, problem: message } });
}

/** Runs `action`, and starts the message of any failure with the place it concerns. */
export function at<T>(place: string | Source, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof KeelError ? placed(place, error) : error;
  }
}

/** Runs `action`, and gives any failure those of `details` that it lacks. Its message stays as it is. */
export function withDetails<T>(details: Details, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof KeelError)) throw error;
    throw new KeelError(error.code, error.message, { ...details, ...error.details });
  }
}

/** Bad input at `source`. */
export function refusalAt(source: Source, problem: string, details?: Details): KeelError {
  return placed(source, new InputError(problem, details));
}

/** Two rows that cannot both stand. `problem` goes on from "row 1 and row 2", and the second is the one to be shown. */
export function clashOf(first: Source, second: Source, problem: string): InputError {
  const details: Details = { reason: "duplicate", location: second.locate?.() };
  return new InputError(`${first.label} and ${second.label} ${problem}`, details);
}

/** A cell, or a row, that has no named columns. */
export function sourceAt(location: Location, label: string): Source {
  return { label, locate: () => location };
}

/** What `read` makes of something that need not be meant for it, or undefined where it refuses. */
export function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof KeelError) return undefined;
    throw error;
  }
}

/** The outcome of `action`, or what the user must put right at `place`. */
export function attempt<T>(place: string | Source | undefined, action: () => T): T | Failure {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof KeelError)) throw error;
    return toFailure(place === undefined ? error : placed(place, error));
  }
}

/** A message may quote a name of any length, which must not push the advice out of sight. */
function shortened(message: string): string {
  return message.replace(/(\S{150})\S{50,}/g, "$1...");
}

export function toFailure(error: unknown): Failure {
  if (error instanceof KeelError) {
    const { code, message, details, reason, location } = error;
    return { error: code, message: shortened(message), ...details, reason, ...(location && { location }) };
  }
  const detail = error instanceof Error ? error.message : String(error);
  const message = `Keel failed unexpectedly (${detail}). Please report this with the inputs.`;
  return { error: "#VALUE!", message, reason: "internal" };
}

/** A failure as an error to throw, with all that it says. */
export function toError({ error, message, ...details }: Failure): KeelError {
  return new KeelError(error, message, details);
}

/** Fails with the first of `failures` and their count, if there are any. `things` is what they are of, such as "trades". */
export function refuseAny(failures: readonly Failure[], things: string): void {
  if (failures.length === 0) return;
  const [first, ...more] = failures;
  if (more.length === 0) throw toError(first);
  const finding = first.finding ?? { label: "", problem: first.message };
  throw toError({ ...first, message: `${first.message} ${failures.length} ${things} fail in all.`, finding, more });
}

/** Reads every item. If any fails, so does the whole, with every failure. */
export function readAll<I, T>(
  items: readonly I[],
  things: string,
  sourceOf: (item: I) => Source,
  read: (item: I, position: number) => T,
): T[] {
  const values: T[] = [];
  const failures: Failure[] = [];
  for (const [position, item] of items.entries()) {
    try {
      values.push(read(item, position));
    } catch (error) {
      if (!(error instanceof KeelError)) throw error;
      failures.push(toFailure(placed(sourceOf(item), error)));
    }
  }
  refuseAny(failures, things);
  return values;
}

/** A failure and those that were found with it. */
export function allFailures({ more = [], ...first }: Failure): Failure[] {
  return [first, ...more.flatMap(allFailures)];
}

export function isFailure(value: unknown): value is Failure {
  return typeof value === "object" && value !== null && "error" in value && "message" in value;
}

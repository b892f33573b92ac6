/** The two cell errors that Excel can show with a message. */
export type ErrorCode = "#VALUE!" | "#N/A";

/** A failure as plain data: it can sit in a result table and cross to or from a worker. */
export interface Failure {
  readonly error: ErrorCode;
  readonly message: string;
}

/** A failure whose message is written for the person at the cell: where, what was found, what to do. */
export class KeelError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export class InputError extends KeelError {
  constructor(message: string) {
    super("#VALUE!", message);
  }
}

/** The input is well-formed, but data is missing or no solution exists. */
export class UnavailableError extends KeelError {
  constructor(message: string) {
    super("#N/A", message);
  }
}

export class CancelledError extends KeelError {
  constructor() {
    super("#N/A", "The calculation was cancelled. Recalculate to run it again.");
  }
}

/** Runs `action`, and starts the message of any failure with the place it concerns. */
export function at<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof KeelError ? new KeelError(error.code, `${place}: ${error.message}`) : error;
  }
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

export function toFailure(error: unknown): Failure {
  // A message may quote a name of any length, which must not push the advice out of sight.
  if (error instanceof KeelError)
    return { error: error.code, message: error.message.replace(/(\S{150})\S{50,}/g, "$1...") };
  const detail = error instanceof Error ? error.message : String(error);
  return { error: "#VALUE!", message: `Keel failed unexpectedly (${detail}). Please report this with the inputs.` };
}

export function isFailure(value: unknown): value is Failure {
  return typeof value === "object" && value !== null && "error" in value && "message" in value;
}

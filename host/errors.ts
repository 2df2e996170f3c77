import type { ErrnoName } from "./abi/constants/errno.ts";
import type { Diagnostic, LimitHit, Output, Usage, Wait } from "./results.ts";

/** docs/api.md explains each. A failure of `machine.fs` has the name of its errno. */
export type ErrorCode =
  | "USAGE"
  | "NOT_FOUND"
  | "COMPILE"
  | "LOAD"
  | "TIME_LIMIT"
  | "CPU_LIMIT"
  | "OUTPUT_LIMIT"
  | "DEADLOCK"
  | "ABORTED"
  | "DISPOSED"
  | "INTERNAL"
  | ErrnoName;

interface Details {
  readonly path?: string;
  readonly diagnostics?: readonly Diagnostic[];
  readonly output?: Output;
  readonly waits?: readonly Wait[];
  readonly usage?: Usage;
  readonly limitsHit?: readonly LimitHit[];
  readonly cause?: unknown;
}

/** An error as plain data, which can be sent to or from a Worker. */
export interface Failure extends Details {
  readonly code: ErrorCode;
  readonly message: string;
}

/** The error that the library throws. Its message names the cause in plain words. */
export class ForkboxError extends Error {
  override readonly name = "ForkboxError";
  readonly code: ErrorCode;
  /** The file that a call of `machine.fs` has failed on. */
  declare readonly path?: string;
  /** The compiler's diagnostics, if the code is COMPILE. */
  declare readonly diagnostics?: readonly Diagnostic[];
  /** What `run` had captured when the program was ended. */
  declare readonly output?: Output;
  /** What each thread waits for, if the code is DEADLOCK. */
  declare readonly waits?: readonly Wait[];
  /** `usage` and `limitsHit` are as in a result, for a command that was ended while it ran. */
  declare readonly usage?: Usage;
  declare readonly limitsHit?: readonly LimitHit[];

  constructor(code: ErrorCode, message: string, details: Details = {}) {
    super(message);
    this.code = code;
    Object.assign(this, details);
  }
}

/** Converts an error to plain data. Any error that is not a ForkboxError is a bug in forkbox. */
export function toFailure(error: unknown): Failure {
  if (!(error instanceof ForkboxError)) {
    const cause = error instanceof Error ? error.message : String(error);
    return { code: "INTERNAL", message: `internal error: ${cause}`, cause: error };
  }
  const { name: _name, ...fields } = error;
  return { ...fields, message: error.message };
}

export function toError({ code, message, ...details }: Failure): ForkboxError {
  return new ForkboxError(code, message, details);
}

export function aborted({ reason }: AbortSignal): ForkboxError {
  return new ForkboxError("ABORTED", "it was aborted", { cause: reason });
}

export function outOfTime(seconds: number, during = ""): ForkboxError {
  return new ForkboxError("TIME_LIMIT", `the time limit of ${seconds} s ran out${during}`);
}

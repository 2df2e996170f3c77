export type ErrorCode = "USAGE" | "NOT_FOUND" | "COMPILE" | "LOAD" | "TIME_LIMIT" | "DEADLOCK";

/** A failure that is the input's, not ours. Its message names the cause in plain words. */
export class ForkboxError extends Error {
  override readonly name = "ForkboxError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** A compilation and its result as plain bytes, for the cache and for the way to a Worker. */
import { NO_BYTES } from "../bytes.ts";
import { ForkboxError } from "../errors.ts";
import { type BinaryFiles, type Files, pack, toText, unpack } from "./files.ts";

export interface ClangResult {
  /** The files that the command made, by their paths from the root. */
  readonly outputs: BinaryFiles;
  readonly stdout: string;
  readonly warnings: string;
}

export function packTask(args: readonly string[], files: Files): Uint8Array<ArrayBuffer> {
  return pack({ args: JSON.stringify(args), files: pack(files) });
}

export function unpackResult(result: Uint8Array): ClangResult {
  const { outputs = NO_BYTES, stdout = "", warnings = "" } = unpack(result);
  return { outputs: unpack(outputs), stdout: toText(stdout), warnings: toText(warnings) };
}

/** The error for a task that failed because the compiler could not be loaded or run. */
export function cannotLoad(cause: unknown): ForkboxError {
  const text = cause instanceof Error ? cause.message : String(cause);
  return new ForkboxError("LOAD", `cannot load the compiler: ${text}`, { cause });
}

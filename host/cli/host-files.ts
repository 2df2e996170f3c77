// Reads and writes the user's files, and words each failure plainly.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { ForkboxError } from "../errors.ts";
import type { Output } from "../toolchain/cc.ts";

export function readInput(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const missing = code === "ENOENT" || code === "ENOTDIR";
    throw new ForkboxError(missing ? "NOT_FOUND" : "LOAD", `${path}: ${describe(error)}`);
  }
}

export function writeOutput({ path, contents, isExecutable }: Output): void {
  try {
    writeFileSync(path, contents, { mode: isExecutable ? 0o777 : 0o666 });
  } catch (error) {
    throw new ForkboxError("USAGE", `cannot write ${path}: ${describe(error)}`);
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function describe(error: unknown): string {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "is a directory";
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

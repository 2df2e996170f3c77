import { compileCache } from "#platform";
import { once } from "../platform/once.ts";
import type { Cache } from "../platform/platform.ts";
import { type ClangResult, execute, packJob, sysroot, unpackResult } from "./execute.ts";
import { type Files, pack } from "./files.ts";

/** Where the compiler runs, and where its results are kept. */
export interface Backend {
  readonly cache: Cache;
  execute(job: Uint8Array): Promise<Uint8Array>;
}

const ON_THIS_THREAD: Backend = { cache: compileCache, execute };

/** The sysroot names the compiler and the code of this folder, so its digest covers them too. */
const toolchainDigest = once(async () => digest(await sysroot()));

/**
 * Runs clang with gcc-style arguments over `files`, or recalls the result of doing so.
 * Throws a COMPILE error that holds the diagnostics.
 */
export async function clang(
  args: readonly string[],
  files: Files,
  backend = ON_THIS_THREAD,
): Promise<ClangResult> {
  const job = packJob(args, files);
  const key = await digest(pack({ toolchain: (await toolchainDigest()) ?? "", job }));
  let result = key && (await backend.cache.get(key));
  if (!result) {
    result = await backend.execute(job);
    if (key) await backend.cache.set(key, result);
  }
  return unpackResult(result);
}

/** Undefined on a page served over plain HTTP, which has no `crypto.subtle` and so no cache. */
async function digest(bytes: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  if (!crypto.subtle) return undefined;
  const sum = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(sum, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

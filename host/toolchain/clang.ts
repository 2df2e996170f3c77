import { compileCache, digest, loadSysrootDigest } from "#platform";
import { once } from "../platform/once.ts";
import type { Cache } from "../platform/platform.ts";
import { type Files, pack } from "./files.ts";
import { type ClangResult, packTask, unpackResult } from "./task.ts";
import { type Bounds, Workers } from "./workers.ts";

/** Where the compiler runs, and where its results are kept. */
export interface Backend {
  readonly cache: Cache;
  execute(task: Uint8Array): Promise<Uint8Array>;
}

const workers = new Workers();

/** For compilations outside any machine. */
export function inWorker(bounds: Bounds): Backend {
  return { cache: compileCache, execute: (task) => workers.execute(task, bounds) };
}

/**
 * The sysroot records the compiler's identity and this folder's code, so its digest covers them
 * too.
 */
const toolchainDigest = once(loadSysrootDigest);

/**
 * Runs clang with gcc-style arguments over `files`, or recalls the result of doing so.
 * Throws a COMPILE error that holds the diagnostics.
 */
export async function clang(
  args: readonly string[],
  files: Files,
  backend: Backend,
): Promise<ClangResult> {
  const task = packTask(args, files);
  const key = await digest(pack({ toolchain: await toolchainDigest(), task }));
  let result = key && (await backend.cache.get(key));
  if (!result) {
    result = await backend.execute(task);
    if (key) await backend.cache.set(key, result);
  }
  return unpackResult(result);
}

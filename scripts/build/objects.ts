import { existsSync, readFileSync } from "node:fs";
import { type BinaryFiles, type Files, pack } from "../../host/toolchain/files.ts";
import { COMPILE_FLAGS } from "../../host/toolchain/flags.ts";
import { Workspace } from "../../host/toolchain/llvm.ts";
import { overlayFlags, overlayFor } from "../../host/toolchain/overlay.ts";
import { hash, hashFiles, writeAtomically } from "./files.ts";

/** Entries are named by a hash of all their inputs, so several checkouts can share this cache. */
export const OBJECT_CACHE = process.env.FORKBOX_OBJECT_CACHE || "build/objects";

const WARNINGS = ["-Wall", "-Wextra", "-Werror"];
const FLAGS = [...COMPILE_FLAGS, ...WARNINGS, "-O2", "-D_GNU_SOURCE"];

/** Compiles C files, reusing each object whose source, headers, flags and compiler are the same. */
export async function compileObjects(
  sources: string[],
  headers: Files,
  headerFolders = ["guest/libc"],
): Promise<BinaryFiles> {
  const flags = [...FLAGS, ...headerFolders.map((folder) => `-iquote${folder}`)];
  const context = hash([pack(headers), ...flags, hashFiles([COMPILER_MANIFEST])]);
  const cached = (source: string) => `${OBJECT_CACHE}/${hash([context, hashFiles([source])])}.o`;

  const stale = sources.filter((source) => !existsSync(cached(source)));
  if (stale.length > 0) {
    const made = await compileTogether(stale, headers, flags);
    for (const source of stale) {
      const object = made[source.replace(/\.c$/, ".o")];
      if (!object) throw new Error(`clang made no object for ${source}`);
      writeAtomically(cached(source), object);
    }
  }
  return Object.fromEntries(sources.map((source) => [source, readFileSync(cached(source))]));
}

export const COMPILER_MANIFEST = "node_modules/@yowasp/clang/package.json";

/**
 * Starting clang costs more than compiling a small file. Its front end takes many inputs and puts
 * each object beside its source, so the driver's command for one file is widened to all of them.
 */
async function compileTogether(
  sources: string[],
  headers: Files,
  flags: string[],
): Promise<BinaryFiles> {
  const texts = Object.fromEntries(sources.map((source) => [source, readFileSync(source)]));
  const files = { ...headers, ...texts };
  const workspace = new Workspace({ ...files, ...overlayFor(files), "model.c": "" });
  const driver = ["clang", ...flags, ...overlayFlags(files), "-c", "model.c"];
  const [model = []] = await workspace.plan(driver);
  await workspace.run([...model.slice(0, model.indexOf("-o")), "-x", "c", ...sources]);
  return workspace.files();
}

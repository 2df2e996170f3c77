import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import hostPaths, { type PlatformPath } from "node:path";
import { ForkboxError } from "../errors.ts";
import { print } from "./streams.ts";

/** Compiles an AssemblyScript file to a WASI command, whose top-level code is its `main`. */
export async function compileAssemblyScript(path: string): Promise<Uint8Array> {
  const asc = await import("assemblyscript/asc");
  const shim = createRequire(import.meta.url).resolve("@assemblyscript/wasi-shim/asconfig.json");
  const stderr = asc.createMemoryStream();
  let wasm: Uint8Array | undefined;

  const source = sourceArguments(path, process.cwd(), hostPaths);
  const { error } = await asc.main([...source, "--config", shim, "--outFile", "program.wasm"], {
    stderr,
    // asc's own function joins the folder to the base, even if it is absolute, as the shim's is.
    listFiles: (folder, base) =>
      readdirSync(hostPaths.resolve(base, folder)).filter((name) => /(?<!\.d)\.ts$/.test(name)),
    writeFile(_path, contents) {
      if (contents instanceof Uint8Array) wasm = contents;
    },
  });
  if (error || !wasm) {
    throw new ForkboxError("COMPILE", stderr.toString().trim() || `${path}: ${error?.message}`);
  }
  await print("stderr", stderr.toString());
  return wasm;
}

/**
 * asc names each source by its path from a base folder. That is the working directory, unless the
 * file is on another drive, to which no relative path leads.
 */
export function sourceArguments(path: string, directory: string, paths: PlatformPath): string[] {
  const file = paths.resolve(directory, path);
  const base = paths.isAbsolute(paths.relative(directory, file)) ? paths.dirname(file) : directory;
  return [`./${paths.relative(base, file)}`, "--baseDir", base];
}

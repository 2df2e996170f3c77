import { ForkboxError } from "../errors.ts";
import { clang } from "./clang.ts";
import { isSource, links, SYSROOT } from "./flags.ts";

export interface CompileOptions {
  /** gcc-style flags, such as `-O2` or `-DDEBUG`. */
  flags?: string[];
}

export interface CompileResult {
  wasm: Uint8Array;
  /** Clang's diagnostics, or "" if it had none. */
  warnings: string;
}

const PROGRAM = `${SYSROOT}/a.wasm`;

/**
 * Compiles and links a program. A string is main.c; a record is a tree of files by relative path,
 * of which every C and C++ source is compiled. Throws a COMPILE error that holds the diagnostics.
 */
export async function compile(
  source: string | Record<string, string | Uint8Array>,
  { flags = [] }: CompileOptions = {},
): Promise<CompileResult> {
  const files = typeof source === "string" ? { "main.c": source } : source;
  const paths = Object.keys(files).sort();
  paths.forEach(checkPath);
  const sources = paths.filter(isSource);
  if (sources.length === 0)
    throw new ForkboxError("USAGE", "there is no .c or .cpp file to compile");
  if (!links(flags)) throw new ForkboxError("USAGE", "these flags stop before a program is linked");

  const { outputs, warnings } = await clang([...sources, ...flags, "-o", PROGRAM], files);
  const wasm = outputs[PROGRAM];
  if (!wasm) throw new ForkboxError("COMPILE", warnings || "the compiler made no program");
  return { wasm, warnings };
}

function checkPath(path: string): void {
  const names = path.split("/");
  if (names.includes("") || names.includes("..") || /^[-@]/.test(path)) {
    throw new ForkboxError("USAGE", `"${path}" is not a plain relative path`);
  }
  if (names[0] === "usr" || names[0] === SYSROOT) {
    throw new ForkboxError("USAGE", `"${path}" is in a folder that the compiler uses itself`);
  }
}

import { aborted, ForkboxError } from "../errors.ts";
import type { Diagnostic } from "../results.ts";
import { clang, inWorker } from "../toolchain/clang.ts";
import { parseDiagnostics } from "../toolchain/diagnostics.ts";
import { isSource, links, SYSROOT } from "../toolchain/flags.ts";
import { cannotLoad } from "../toolchain/task.ts";
import { checkLimit, checkNames, checkText, misuse, USUAL_LIMITS } from "./options.ts";

/** A string is main.c. A record is a tree of files by relative path, whose sources are all compiled. */
export type Sources = string | Readonly<Record<string, string | Uint8Array>>;

export interface CompileOptions {
  /** gcc-style flags, such as `-O2` or `-DDEBUG`. */
  readonly flags?: readonly string[];
  /** The time limit, counted from when the compiler has loaded. The default is 60. */
  readonly timeoutSeconds?: number;
  readonly signal?: AbortSignal;
}

export interface CompileResult {
  readonly wasm: Uint8Array;
  readonly diagnostics: readonly Diagnostic[];
  /** The diagnostics as the compiler printed them, or "". */
  readonly warnings: string;
}

const PROGRAM = `${SYSROOT}/a.wasm`;
const LEAST_COMPILE_SECONDS = 5;

/**
 * Returns the time limit for compiling before a run. A short limit is meant for the program, so the
 * compiler gets at least a minimum.
 */
export function compilerTimeout(runSeconds: number): number {
  return Math.max(runSeconds, LEAST_COMPILE_SECONDS);
}

/** Compiles and links a program, in a Worker. A COMPILE error holds the diagnostics. */
export async function compile(
  source: Sources,
  options: CompileOptions = {},
): Promise<CompileResult> {
  checkNames(options, ["flags", "timeoutSeconds", "signal"]);
  const { flags = [], timeoutSeconds = USUAL_LIMITS.timeoutSeconds, signal } = options;
  checkLimit("timeoutSeconds", timeoutSeconds);
  if (!Array.isArray(flags)) misuse("flags must be an array of strings");
  if (!links(flags)) misuse("these flags stop before a program is linked");
  const files = typeof source === "string" ? { "main.c": source } : source;
  const args = [...sourcesIn(files), ...flags.map((flag) => checkText("a flag", flag))];
  if (signal?.aborted) throw aborted(signal);

  const backend = inWorker({ signal, timeoutSeconds });
  const { outputs, warnings } = await clang([...args, "-o", PROGRAM], files, backend).catch(
    (error: unknown) => {
      if (!(error instanceof ForkboxError)) throw cannotLoad(error);
      throw error.code === "COMPILE" ? compileError(error.message) : error;
    },
  );
  const wasm = outputs[PROGRAM];
  if (!wasm) throw compileError(warnings || "the compiler made no program");
  return { wasm, diagnostics: parseDiagnostics(warnings), warnings };
}

function compileError(message: string): ForkboxError {
  const found = parseDiagnostics(message);
  const hasError = found.some(({ severity }) => severity === "error");
  const diagnostics: Diagnostic[] = hasError ? found : [...found, { severity: "error", message }];
  return new ForkboxError("COMPILE", message, { diagnostics });
}

function sourcesIn(files: Exclude<Sources, string>): string[] {
  if (!files || typeof files !== "object" || ArrayBuffer.isView(files)) {
    misuse("the source must be a string, or an object of files by path");
  }
  for (const [path, contents] of Object.entries(files)) {
    checkPath(path);
    if (!(contents instanceof Uint8Array)) checkText(path, contents);
  }
  const sources = Object.keys(files).filter(isSource).sort();
  return sources.length > 0 ? sources : misuse("there is no .c or .cpp file to compile");
}

function checkPath(path: string): void {
  const names = path.split("/");
  if (names.includes("") || names.includes("..") || /^[-@]/.test(path)) {
    misuse(`"${path}" is not a plain relative path`);
  }
  if (names[0] === "usr" || names[0] === SYSROOT) {
    misuse(`"${path}" is in a folder that the compiler uses itself`);
  }
}

/** Which files make the program, and how it is built. */
import { type CompileResult, compile } from "forkbox";
import { addressOfCompiled } from "./examples.ts";
import type { Contents, Files } from "./file.ts";

const FLAGS = ["-Wall"];

const isSource = (name: string): boolean => /\.(c|cpp|cc|cxx|C|CPP)$/.test(name);
const isModule = (name: string): boolean => name.endsWith(".wasm");

function hasMain(source: Contents): boolean {
  const text =
    typeof source === "string" ? source : new TextDecoder().decode(source).replaceAll("\0", "");
  return /\bmain\s*\(/.test(text.replace(/\/\/.*|\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\\n])*"/g, ""));
}

/**
 * Returns the files without the other programs among them. The program is the open file if that has
 * a `main`, or else the first source that has one.
 */
export function filesOfProgram(files: Files, active: string): Files {
  const programs = Object.keys(files).filter(
    (name) => isModule(name) || (isSource(name) && hasMain(files[name]!)),
  );
  const chosen = programs.includes(active) ? active : programs.filter(isSource).sort()[0];
  return Object.fromEntries(
    Object.entries(files).filter(([name]) => name === chosen || !programs.includes(name)),
  );
}

export async function build(
  all: Files,
  active: string,
  signal: AbortSignal,
): Promise<CompileResult> {
  const ready = (wasm: Uint8Array) => ({ wasm, diagnostics: [], warnings: "" });
  if (isModule(active))
    return ready(new Uint8Array(await new Blob([all[active] as BlobPart]).arrayBuffer()));
  const files = filesOfProgram(all, active);
  const [first = "", ...others] = Object.keys(files).filter(isSource);
  const address = others.length === 0 && addressOfCompiled(files[first]);
  const response = address ? await fetch(address, { signal }).catch(() => undefined) : undefined;
  if (response?.ok) return ready(new Uint8Array(await response.arrayBuffer()));
  return compile(files, { flags: FLAGS, signal });
}

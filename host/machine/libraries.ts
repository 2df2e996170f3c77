/**
 * A program with a library loaded is another program. So a process is still only a program and its
 * bytes, and can fork, be parked and resume in any instance that has the same libraries.
 */
import { LIMITS } from "../rewrite/limits.ts";
import { checkLimit, refuse } from "../rewrite/refuse.ts";
import { type RewrittenLibrary, rewriteLibrary } from "../rewrite/rewrite.ts";
import { areEqual, compileModule, type Program } from "./programs.ts";

export interface Library extends Omit<RewrittenLibrary, "bytes"> {
  readonly source: Uint8Array;
  readonly address: number;
  readonly module: WebAssembly.Module;
}

const LIBRARY_ALIGNMENT = 16;
const MAX_REMEMBERED = 8;

/** What each program has lately become, since its next process is likely to load the same. */
const extensions = new WeakMap<Program, Program[]>();

/** Throws a ForkboxError if the bytes are no library. */
export function withLibrary(
  program: Program,
  bytes: Uint8Array,
  address: number,
): { program: Program; library: Library } {
  if (!program.linkTable || address % LIBRARY_ALIGNMENT !== 0) refuse("a library cannot go there");
  const isSame = (library: Library): boolean =>
    library.address === address && areEqual(library.source, bytes);
  const known = extensions.get(program) ?? [];
  for (const candidate of [program, ...known]) {
    const library = candidate.libraries.find(isSame);
    if (library) return { program: candidate, library };
  }

  checkLimit("libraries in a process", program.libraries.length + 1, LIMITS.libraries);
  const source = bytes.slice();
  const { bytes: rewritten, ...facts } = rewriteLibrary(
    source,
    address,
    program.libraries.at(-1) ?? program,
  );
  const library = { ...facts, source, address, module: compileModule(rewritten) };
  const extended = { ...program, libraries: [...program.libraries, library] };
  extensions.set(program, [extended, ...known.slice(0, MAX_REMEMBERED - 1)]);
  return { program: extended, library };
}

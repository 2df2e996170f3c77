/**
 * A program with a library loaded is another program. So a process is still only a program and its
 * bytes, and can fork, be parked and resume in any instance that has the same libraries.
 */
import { LIMITS } from "../rewrite/limits.ts";
import { checkLimit, refuse } from "../rewrite/refuse.ts";
import { type RewrittenLibrary, rewriteLibrary } from "../rewrite/rewrite.ts";
import { areEqual, compileModule, type Program, type Programs } from "./programs.ts";

export interface Library extends Omit<RewrittenLibrary, "bytes"> {
  readonly source: Uint8Array;
  readonly address: number;
  readonly module: WebAssembly.Module;
}

const LIBRARY_ALIGNMENT = 16;

/** Throws a ForkboxError if the bytes are no library. */
export function withLibrary(
  program: Program,
  bytes: Uint8Array,
  address: number,
  programs: Programs,
): { program: Program; library: Library } {
  if (!program.linkTable || address % LIBRARY_ALIGNMENT !== 0) refuse("a library cannot go there");
  const isSame = (library: Library): boolean =>
    library.address === address && areEqual(library.source, bytes);
  for (const candidate of [program, ...programs.extensionsOf(program)]) {
    const library = candidate.libraries.find(isSame);
    if (library) return { program: candidate, library };
  }

  checkLimit("libraries in a process", program.libraries.length + 1, LIMITS.libraries);
  programs.noteRewriting(bytes);
  const source = bytes.slice();
  const { bytes: rewritten, ...facts } = rewriteLibrary(
    source,
    address,
    program.libraries.at(-1) ?? program,
  );
  const library = { ...facts, source, address, module: compileModule(rewritten) };
  const extended = { ...program, libraries: [...program.libraries, library] };
  programs.addExtension(extended);
  return { program: extended, library };
}

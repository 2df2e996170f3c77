/**
 * Loading a library produces a new Program. So a process is still just a Program and its memory,
 * and can fork, be parked and resume in any instance that has the same libraries.
 */

import { areEqual, hash } from "../bytes.ts";
import { LIMITS } from "../rewrite/limits.ts";
import { checkLimit, refuse } from "../rewrite/refuse.ts";
import { rewriteLibrary } from "../rewrite/rewrite.ts";
import { FAST } from "../rewrite/variant.ts";
import type { Loading } from "./loader.ts";
import type { Library, Program } from "./program.ts";
import type { Programs } from "./programs.ts";

const LIBRARY_ALIGNMENT = 16;

/**
 * Returns `program` with a library loaded at `address`, and that library. Throws StillLoading or a
 * ForkboxError, as `Loader.obtain` does.
 */
export function withLibrary(
  commandId: number,
  program: Program,
  bytes: Uint8Array,
  address: number,
  programs: Programs,
): { program: Program; library: Library } {
  if (!program.linkTable || address % LIBRARY_ALIGNMENT !== 0) refuse("a library cannot go there");
  const isSame = (library: Library): boolean =>
    library.place.address === address && areEqual(library.source, bytes);
  for (const candidate of [program, ...programs.extensionsOf(program)]) {
    const library = candidate.libraries.find(isSame);
    if (library) return { program: candidate, library };
  }

  checkLimit("libraries in a process", program.libraries.length + 1, LIMITS.libraries);
  const { tableEntries, twins } = program.libraries.at(-1) ?? program;
  const place = { address, tableBase: tableEntries, firstTwin: twins };
  function* load(source: Uint8Array): Loading<Library> {
    programs.noteRewriting(source);
    const { bytes, ...facts } = yield* rewriteLibrary(source, place);
    return { ...facts, source, variant: FAST, place, module: yield bytes };
  }
  const key = [hash(bytes), address, tableEntries, twins].join();
  const library = programs.loader.obtain({ commandId, key, bytes, load });
  if (!isSame(library)) refuse("the library has changed while it was being loaded");
  const extended = { ...program, libraries: [...program.libraries, library] };
  programs.addExtension(extended);
  return { program: extended, library };
}

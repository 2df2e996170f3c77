/** Finds the name that a program has for the object at an address, such as a mutex. */
import {
  nameOfAddress,
  stackVariables,
  staticVariables,
  type Variable,
} from "../dwarf/variables.ts";
import { type SavedFrame, savedFrames, type ThreadRecord } from "../kernel/frames.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { describe } from "../programs/description.ts";
import { moduleOfTwin, type Program } from "../programs/program.ts";

/** The most frames that are searched, in all the threads of a process together. */
const MAX_FRAMES = 500;
const POINTER_BYTES = 4;

/**
 * Returns a function that names an address. `threads` must be all the threads of one address space.
 */
export function variableNamer(
  kernel: Kernel,
  threads: readonly ThreadRecord[],
): (address: number) => string | undefined {
  const { space } = threads[0]!;
  const program = kernel.spaces.programOf(space);
  const statics = [program, ...program.libraries].flatMap((module) =>
    staticVariables(describe(module).debugInfo, module.place?.address ?? 0),
  );
  const locals: Variable[][] = [];
  for (const thread of threads) {
    for (const frame of savedFrames(kernel, thread)) {
      if (locals.length === MAX_FRAMES) break;
      locals.push(variablesOf(program, frame));
    }
  }
  const variables = [...statics, ...locals.flat()];
  const wordAt = (address: number) => {
    const bytes = kernel.spaces.peek(space, address, POINTER_BYTES);
    return bytes.length === POINTER_BYTES ? new Uint32Array(bytes.slice().buffer)[0] : undefined;
  };
  return (address) => nameOfAddress(address >>> 0, variables, wordAt);
}

function variablesOf(program: Program, frame: SavedFrame): Variable[] {
  const module = moduleOfTwin(program, frame.twin);
  const description = describe(module);
  if (description.debugInfo.units.length === 0) return [];
  const index = module.index.functionOfTwin[frame.twin - module.index.firstTwin]!;
  const site = description.sites.site(index, frame.site);
  if (site?.offset === undefined) return [];
  const localAt = (wanted: number) =>
    frame.words()[site.words.findIndex(({ local }) => local === wanted)];
  return stackVariables(description.debugInfo, site.offset, localAt);
}

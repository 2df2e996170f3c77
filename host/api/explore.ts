import type { Exploration } from "../results.ts";
import type { Sources } from "./compile.ts";
import { checkNames, type MachineOptions, pick, SETTINGS } from "./options.ts";
import { machineFor, PROGRAM_PATH, type RunOptions } from "./run.ts";
import { SEARCH_OPTIONS, type SearchOptions } from "./search.ts";

export interface ExploreOptions
  extends SearchOptions,
    Pick<RunOptions, "args" | "flags">,
    Omit<MachineOptions, "schedule" | "cpuSeconds" | keyof SearchOptions> {}

const MAKING_OPTIONS = [
  ...Object.keys(SETTINGS),
  "flags",
  "files",
  "env",
  "seed",
  "worker",
  "signal",
];

/** Finds the ways in which a program can end. `run` replays one, given its schedule. */
export async function explore(
  program: Uint8Array | Sources,
  options: ExploreOptions = {},
): Promise<Exploration> {
  checkNames(options, [...new Set(["args", ...MAKING_OPTIONS, ...SEARCH_OPTIONS])]);
  const machine = await machineFor(program, {
    ...pick(options, MAKING_OPTIONS),
    seed: options.seed ?? 0,
  });
  try {
    return await machine.explore(PROGRAM_PATH, options.args ?? [], options);
  } finally {
    await machine.dispose();
  }
}

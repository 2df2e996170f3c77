import { HOME_DIRECTORY } from "../protocol/messages.ts";
import type { RunResult } from "../results.ts";
import { compile, compilerTimeout, type Sources } from "./compile.ts";
import { Machine } from "./machine.ts";
import {
  COMMAND_OPTIONS,
  type CommandOptions,
  checkNames,
  limitsOf,
  MACHINE_OPTIONS,
  type MachineOptions,
  pick,
  USUAL_LIMITS,
} from "./options.ts";

export interface RunOptions extends MachineOptions, CommandOptions {
  /** What follows `argv[0]`. */
  readonly args?: readonly string[];
  /** For the compiler, if the program is source. */
  readonly flags?: readonly string[];
}

export const PROGRAM_PATH = `${HOME_DIRECTORY}/program`;
const RUN_OPTIONS = [...new Set(["args", "flags", ...MACHINE_OPTIONS, ...COMMAND_OPTIONS])];

/** Runs a wasm module, or C source, in a new machine. */
export async function run(
  program: Uint8Array | Sources,
  options: RunOptions = {},
): Promise<RunResult> {
  checkNames(options, RUN_OPTIONS);
  const machine = await machineFor(program, options);
  try {
    return await machine.run(PROGRAM_PATH, options.args, pick(options, COMMAND_OPTIONS));
  } finally {
    await machine.dispose();
  }
}

/** A new machine that has the program at `PROGRAM_PATH`. */
export async function machineFor(
  program: Uint8Array | Sources,
  options: RunOptions,
): Promise<Machine> {
  const { flags, signal } = options;
  const timeoutSeconds = compilerTimeout(limitsOf(options, USUAL_LIMITS).timeoutSeconds);
  const machine = await Machine.create(pick(options, MACHINE_OPTIONS));
  try {
    const wasm =
      program instanceof Uint8Array || program instanceof ArrayBuffer
        ? new Uint8Array(program)
        : (await compile(program, { flags, timeoutSeconds, signal })).wasm;
    await machine.fs.writeFile(PROGRAM_PATH, wasm, { mode: 0o755, flag: "wx" });
    return machine;
  } catch (error) {
    await machine.dispose();
    throw error;
  }
}

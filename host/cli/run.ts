import { compilerTimeout } from "../api/compile.ts";
import type { Machine } from "../index.ts";
import type { MachineOptions } from "./options.ts";
import { createMachine, install, loadProgram } from "./setup.ts";
import { loadStorage } from "./storage/storage.ts";
import { runOnStandardStreams } from "./streams.ts";

export interface ShellOptions extends MachineOptions {
  command?: string;
}

/** `forkbox run`. Returns the program's exit status. */
export async function run(
  program: string,
  args: string[],
  options: MachineOptions,
): Promise<number> {
  const wasm = await loadProgram(program, compilerTimeout(options.timeout ?? Infinity));
  return inNewMachine(options, async (machine) => {
    const path = await install(machine, program, wasm);
    const { ino, mtimeNs } = await machine.fs.stat(path);
    try {
      return await runOnStandardStreams(machine, path, args, options);
    } finally {
      // It is not one of the files to keep.
      const now = await machine.fs.lstat(path).catch(() => undefined);
      if (now?.ino === ino && now.mtimeNs === mtimeNs) await machine.fs.unlink(path);
    }
  });
}

/** `forkbox sh`. Returns the shell's exit status. */
export function shell(options: ShellOptions): Promise<number> {
  const args = options.command === undefined ? [] : ["-c", options.command];
  return inNewMachine(options, (machine) =>
    runOnStandardStreams(machine, "/bin/sh", args, options),
  );
}

/** The files are kept even if a limit has ended the run. */
async function inNewMachine(
  options: MachineOptions,
  use: (machine: Machine) => Promise<number>,
): Promise<number> {
  const machine = await createMachine(options);
  const store = await loadStorage(machine.fs, options);
  try {
    return await use(machine);
  } finally {
    await store();
  }
}

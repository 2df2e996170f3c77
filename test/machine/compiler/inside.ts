import { Machine, type MachineOptions } from "../../../host/index.ts";

/** A new machine with these files, and a function that runs a program in it. */
export async function machineHolding(files: Record<string, string>, options: MachineOptions = {}) {
  const machine = await Machine.create({ ...options, files });

  /** `line` is words with spaces between. */
  async function run(line: string, { input = "", timeoutSeconds = 100 } = {}) {
    const [name = "", ...args] = line.split(" ");
    const { status, stdout, stderr } = await machine.run(name, args, {
      stdin: input,
      timeoutSeconds,
    });
    return { status, stdout, stderr };
  }
  return { machine, run };
}

export const SILENT = { status: 0, stdout: "", stderr: "" };

/** The preprocessor needs hours for it, and little memory. */
export const ENDLESS_SOURCE = `#if __INCLUDE_LEVEL__ < 40
#include "slow.c"
#include "slow.c"
#endif
`;

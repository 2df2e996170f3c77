import { Machine, type MachineOptions } from "../../../host/machine/machine.ts";
import { capture } from "../../support/machine.ts";

/** A new machine with these files, and a function that runs a program in it. */
export async function machineHolding(files: Record<string, string>, options: MachineOptions = {}) {
  const machine = await Machine.create(options);
  for (const [path, text] of Object.entries(files)) machine.writeFile(path, Buffer.from(text));

  /** `line` is words with spaces between. A plain name is one in /bin. */
  async function run(line: string, { input = "", timeoutSeconds = 100 } = {}) {
    const [name = "", ...args] = line.split(" ");
    const path = name.includes("/") ? name : `/bin/${name}`;
    const [stdout, stderr] = [capture(), capture()];
    const stdin = { stream: new Blob([input]).stream() };
    const { status } = await machine.run({ path, args, stdin, stdout, stderr, timeoutSeconds });
    return { status, stdout: String(stdout.bytes()), stderr: String(stderr.bytes()) };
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

/**
 * The setup that `run` and `explore` share. It must be the same, or a token from `explore` would
 * not replay in `run`.
 */

import { extname, parse } from "node:path";
import { except } from "../api/fs.ts";
import { ForkboxError } from "../errors.ts";
import { Machine } from "../index.ts";
import { HOME_DIRECTORY } from "../protocol/messages.ts";
import { isSource } from "../toolchain/flags.ts";
import { runCompiler } from "./cc.ts";
import { readInput } from "./host-files.ts";
import type { MachineOptions } from "./options.ts";
import { rewriteOrRecall } from "./rewrite-cache.ts";

const EXECUTABLE = 0o755;

export function createMachine(options: MachineOptions): Promise<Machine> {
  return Machine.create(
    {
      maxProcesses: options.maxProcs,
      memoryMiB: options.memory,
      uid: options.uid,
      env: options.env,
      seed: options.seed,
      schedule: options.schedule,
      timeoutSeconds: options.timeout ?? Infinity,
      cpuSeconds: options.cpu ?? Infinity,
    },
    { rewrite: rewriteOrRecall },
  );
}

/** Compiles a source file. Anything else is taken for wasm, and the machine checks it. */
export async function loadProgram(path: string, timeoutSeconds: number): Promise<Uint8Array> {
  const contents = readInput(path);
  if (extname(path) === ".ts") {
    const { compileAssemblyScript } = await import("./assemblyscript.ts");
    return compileAssemblyScript(path);
  }
  if (!isSource(path)) return contents;

  const [program] = await runCompiler([path.replace(/^-/, "./-")], timeoutSeconds);
  if (!program) throw new ForkboxError("COMPILE", `${path}: the compiler made no program`);
  return program.contents;
}

/** Writes the program into the machine, and returns its path there. */
export async function install(
  machine: Machine,
  program: string,
  wasm: Uint8Array,
): Promise<string> {
  // A copied folder may have a file of that name, such as the program's native build.
  const { name } = parse(program);
  const isTaken = await machine.fs.lstat(name).catch(except("ENOENT"));
  const path = `${isTaken ? "/bin" : HOME_DIRECTORY}/${name}`;
  await machine.fs.writeFile(path, wasm, { mode: EXECUTABLE });
  return path;
}

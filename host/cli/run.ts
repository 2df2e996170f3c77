import { extname, parse } from "node:path";
import { ForkboxError } from "../errors.ts";
import { Machine } from "../index.ts";
import { HOME_DIRECTORY } from "../machine/machine.ts";
import { isSource } from "../toolchain/flags.ts";
import { runCompiler } from "./cc.ts";
import { copyIn } from "./copy-in.ts";
import { readInput } from "./host-files.ts";
import type { MachineOptions } from "./options.ts";
import { withStandardStreams } from "./streams.ts";

export interface ShellOptions extends MachineOptions {
  command?: string;
}

const EXECUTABLE = 0o755;

/** `forkbox run`. Returns the program's exit status. */
export async function run(
  program: string,
  args: string[],
  options: MachineOptions,
): Promise<number> {
  const wasm = await loadProgram(program);
  const machine = await createMachine(options);
  // A copied folder may have a file of that name, such as the program's native build.
  const { name } = parse(program);
  const path = `${machine.files.exists(name) ? "/bin" : HOME_DIRECTORY}/${name}`;
  machine.writeFile(path, wasm, EXECUTABLE);
  return start(machine, path, args, options);
}

/** `forkbox sh`. Returns the shell's exit status. */
export async function shell(options: ShellOptions): Promise<number> {
  const args = options.command === undefined ? [] : ["-c", options.command];
  return start(await createMachine(options), "/bin/sh", args, options);
}

async function createMachine(options: MachineOptions): Promise<Machine> {
  const machine = await Machine.create({
    maxProcesses: options.maxProcs,
    memoryMiB: options.memory,
    uid: options.uid,
  });
  for (const folder of options.dir ?? []) copyIn(machine.files, folder);
  return machine;
}

async function start(
  machine: Machine,
  path: string,
  args: string[],
  options: MachineOptions,
): Promise<number> {
  const command = { path, args, env: options.env, timeoutSeconds: options.timeout };
  const { status } = await withStandardStreams((streams) =>
    machine.run({ ...command, ...streams }),
  );
  return status;
}

/** Compiles a source file. Anything else is taken for wasm, and the machine checks it. */
async function loadProgram(path: string): Promise<Uint8Array> {
  const contents = readInput(path);
  if (extname(path) === ".ts") {
    const { compileAssemblyScript } = await import("./assemblyscript.ts");
    return compileAssemblyScript(path);
  }
  if (!isSource(path)) return contents;

  const [program] = await runCompiler([path.replace(/^-/, "./-")]);
  if (!program) throw new ForkboxError("COMPILE", `${path}: the compiler made no program`);
  return program.contents;
}

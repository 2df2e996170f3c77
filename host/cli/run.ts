import { extname, parse } from "node:path";
import { compilerTimeout } from "../api/compile.ts";
import { except } from "../api/fs.ts";
import { ForkboxError } from "../errors.ts";
import { Machine } from "../index.ts";
import { HOME_DIRECTORY } from "../machine/messages.ts";
import { isSource } from "../toolchain/flags.ts";
import { runCompiler } from "./cc.ts";
import { readInput } from "./host-files.ts";
import type { MachineOptions } from "./options.ts";
import { loadStorage } from "./storage/storage.ts";
import { runOnStandardStreams } from "./streams.ts";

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
  const wasm = await loadProgram(program, compilerTimeout(options.timeout ?? Infinity));
  return inNewMachine(options, async (machine) => {
    // A copied folder may have a file of that name, such as the program's native build.
    const { name } = parse(program);
    const isTaken = await machine.fs.lstat(name).catch(except("ENOENT"));
    const path = `${isTaken ? "/bin" : HOME_DIRECTORY}/${name}`;
    await machine.fs.writeFile(path, wasm, { mode: EXECUTABLE });
    const { ino, mtimeNs } = await machine.fs.stat(path);
    try {
      return await runOnStandardStreams(machine, path, args);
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
  return inNewMachine(options, (machine) => runOnStandardStreams(machine, "/bin/sh", args));
}

/** The files are kept even if a limit has ended the run. */
async function inNewMachine(
  options: MachineOptions,
  use: (machine: Machine) => Promise<number>,
): Promise<number> {
  const machine = await Machine.create({
    maxProcesses: options.maxProcs,
    memoryMiB: options.memory,
    uid: options.uid,
    env: options.env,
    timeoutSeconds: options.timeout ?? Infinity,
    cpuSeconds: options.cpu ?? Infinity,
  });
  const store = await loadStorage(machine.fs, options);
  try {
    return await use(machine);
  } finally {
    await store();
  }
}

/** Compiles a source file. Anything else is taken for wasm, and the machine checks it. */
async function loadProgram(path: string, timeoutSeconds: number): Promise<Uint8Array> {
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

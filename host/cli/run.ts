import { setTimeout as delay } from "node:timers/promises";
import { compilerTimeout } from "../api/compile.ts";
import { ForkboxError } from "../errors.ts";
import type { MachineOptions } from "./options.ts";
import { createMachine, install, loadProgram } from "./setup.ts";
import { dieOf, HeldSignals } from "./signals.ts";
import { loadStorage, type Store } from "./storage/storage.ts";
import { runOnStandardStreams, warn } from "./streams.ts";

/** After a signal, how long our last messages wait for somebody to read stderr. */
const LAST_WORDS_MS = 1000;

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
  const machine = await createMachine(options);
  const store = await loadStorage(machine.fs, options);
  const path = await install(machine, program, wasm);
  const { ino, mtimeNs } = await machine.fs.stat(path);
  return storingAfter(store, async (signal) => {
    try {
      return await runOnStandardStreams(machine, path, args, { ...options, signal });
    } catch (error) {
      // The user knows the program by its path on the host.
      if (!(error instanceof ForkboxError) || error.path !== path) throw error;
      throw new ForkboxError(
        error.code,
        error.message.replace(path, () => program),
      );
    } finally {
      // Remove the installed program, unless the guest has changed it, so that it is not saved.
      const now = await machine.fs.lstat(path).catch(() => undefined);
      if (now?.ino === ino && now.mtimeNs === mtimeNs) await machine.fs.unlink(path);
    }
  });
}

/** `forkbox sh`. Returns the shell's exit status. */
export async function shell(options: ShellOptions): Promise<number> {
  const args = options.command === undefined ? [] : ["-c", options.command];
  const machine = await createMachine(options);
  return storingAfter(await loadStorage(machine.fs, options), (signal) =>
    runOnStandardStreams(machine, "/bin/sh", args, { ...options, signal }),
  );
}

/**
 * Runs the guest and then saves its files, even if a limit or a signal has ended the run. A signal
 * that arrives before this is called ends the process at once, so a half-loaded tree is never
 * saved.
 */
async function storingAfter(
  store: Store | undefined,
  runGuest: (signal?: AbortSignal) => Promise<number>,
): Promise<number> {
  if (!store) return runGuest();
  const held = new HeldSignals();
  const status = runGuest(held.signal);
  await Promise.allSettled([status]);
  const { warnings, failures } = await store();
  const signal = await held.release();

  const lines = [...warnings, ...failures];
  if (signal) {
    await Promise.race([Promise.all(lines.map(warn)), delay(LAST_WORDS_MS)]);
    dieOf(signal);
  }
  const lastFailure = failures.length > 0 ? lines.pop() : undefined;
  for (const line of lines) await warn(line);
  if (lastFailure) throw new ForkboxError("USAGE", lastFailure);
  return status;
}

/** Fills /bin when it is first needed: the host's half of assembly/fs/bin.ts. */

import * as platform from "#platform";
import { Errno } from "../abi/constants/errno.ts";
import { OpenFlag } from "../abi/constants/files.ts";
import { ROOT_ID } from "../abi/constants/process.ts";
import { ForkboxError } from "../errors.ts";
import type { Files } from "../kernel/files.ts";
import type { Init } from "../kernel/init.ts";
import { once } from "../platform/once.ts";
import { type BinaryFiles, unpack } from "../toolchain/files.ts";

const EXECUTABLE = 0o755;

/** Loads the programs of /bin. Each key lists all the names of one program, separated by spaces. */
const loadPrograms = once(async () => unpack(await platform.loadBin()));

export class Bin {
  /** Whether a process is waiting for /bin to be filled. */
  isAwaited = false;
  readonly #init: Init;
  readonly #files: Files;
  readonly #wake: () => void;
  readonly #fill = once(async () => this.#install(await loadPrograms()));

  constructor(init: Init, files: Files, wake: () => void) {
    this.#init = init;
    this.#files = files;
    this.#wake = wake;
  }

  /** Fills /bin for a blocked process. The kernel is told later, never while it is running. */
  async request(): Promise<void> {
    if (this.isAwaited) return;
    this.isAwaited = true;
    // Yield first, or a guest that retries in a loop could keep its time limit's timer from firing.
    await platform.yieldToEventLoop();
    await this.#fill().catch((error: unknown) =>
      this.#report(error instanceof ForkboxError ? -Errno.ENOMEM : -Errno.EIO),
    );
    this.isAwaited = false;
    this.#wake();
  }

  /**
   * Runs a file operation for the host. Init cannot block, so if the operation met the empty /bin
   * and either failed or returned a listing, this fills /bin and runs it again.
   */
  async filledFor<T>(action: () => T): Promise<T> {
    const { initMissedBin } = this.#init.kernel.exports;
    initMissedBin();
    try {
      const result = action();
      if (!(Array.isArray(result) && initMissedBin())) return result;
    } catch (error) {
      if (!initMissedBin()) throw error;
    }
    await this.fill();
    return action();
  }

  async fill(): Promise<void> {
    await this.#fill().catch((error: unknown) => {
      if (error instanceof ForkboxError) throw error;
      throw new ForkboxError("LOAD", `cannot load /bin: ${(error as Error).message}`);
    });
  }

  /** Writes the programs to /bin, without replacing files that the host has put there before. */
  #install(programs: BinaryFiles): void {
    const files = this.#files;
    for (const [names, wasm] of Object.entries(programs)) {
      const paths = names.split(" ").map((name) => `/bin/${name}`);
      const [first, ...others] = paths.filter((path) => !files.find(path, false));
      if (!first) continue;
      try {
        files.write(first, wasm, OpenFlag.O_CREAT, EXECUTABLE);
      } catch (error) {
        if (files.find(first, false)) files.remove(first, false);
        throw error;
      }
      files.chown(first, ROOT_ID, ROOT_ID);
      for (const path of others) files.link(first, path);
    }
    this.#report(0);
  }

  #report(error: number): void {
    this.#init.call(this.#init.kernel.exports.binFilled, () => [error]);
  }
}

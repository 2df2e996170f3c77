import * as platform from "#platform";
import { Signal } from "../abi/constants.ts";
import { IN_GUEST } from "../rewrite/runtime.ts";
import { MILLISECOND } from "./clock.ts";
import type { Kernel } from "./kernel.ts";
import type { Slot } from "./slot.ts";
import { signalForTrap } from "./traps.ts";

/** How long guests run before the event loop gets a turn. */
const BURST = 4 * MILLISECOND;
/** A longer delay overflows `setTimeout`. */
export const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** Runs a machine's threads, one at a time, on the caller's thread. */
export class Scheduler {
  switches = 0;
  readonly #kernel: Kernel;
  readonly #migrates: boolean;
  #wake: (() => void) | undefined;

  constructor(kernel: Kernel, migrates: boolean) {
    this.#kernel = kernel;
    this.#migrates = migrates;
  }

  /** Something outside has changed what can run. */
  wake(): void {
    this.#wake?.();
  }

  /** Runs until no process is left, or none can ever run again. */
  async run(awaitsOutside: () => boolean): Promise<void> {
    const { exports, clock } = this.#kernel;
    for (;;) {
      if (this.#burst()) {
        await platform.yieldToEventLoop();
        continue;
      }
      const deadline = exports.nextDeadline();
      if (exports.processCount() === 0 || (deadline === Infinity && !awaitsOutside())) return;
      await this.#sleep((deadline - clock.uptime()) / MILLISECOND);
    }
  }

  /** Returns whether there may be more to run. */
  #burst(): boolean {
    const { exports, clock } = this.#kernel;
    let now = clock.uptime();
    for (const end = now + BURST; now < end; ) {
      const space = exports.dispatch(now);
      if (space < 0) return false;
      this.switches++;
      const signal = this.#resume(space);
      now = clock.uptime();
      if (signal) exports.crash(signal);
      else exports.leave(now);
    }
    return true;
  }

  /** Runs the dispatched thread until it suspends. Returns the signal that a trap means, or 0. */
  #resume(space: number): number {
    const { exports, spaces } = this.#kernel;
    let slot: Slot;
    try {
      if (this.#migrates) spaces.migrate(space);
      slot = spaces.load(space);
    } catch (error) {
      // As when Linux runs out of memory.
      if (error instanceof RangeError) return Signal.SIGKILL;
      throw error;
    }
    try {
      slot.run(exports.dispatchedFuel(), exports.dispatchedStackLimit());
      return 0;
    } catch (error) {
      const signal = signalForTrap(error);
      if (signal === undefined || exports.fuel.value !== IN_GUEST) throw error;
      return signal;
    }
  }

  async #sleep(milliseconds: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      if (milliseconds === Infinity) return;
      timer = setTimeout(resolve, Math.min(Math.ceil(milliseconds), MAX_TIMEOUT_MS));
    });
    clearTimeout(timer);
    this.#wake = undefined;
  }
}

import * as platform from "#platform";
import { Signal } from "../abi/constants.ts";
import { IN_GUEST } from "../rewrite/runtime.ts";
import { MILLISECOND } from "./clock.ts";
import type { Kernel } from "./kernel.ts";
import type { Slot } from "./slot.ts";
import { describeTrap, STACK_TRACE_LIMIT } from "./traps.ts";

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
      if (withLongStackTraces(() => this.#burst())) {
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
      if (signal) exports.crash(signal, now);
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
      const trap = describeTrap(error);
      if (!trap || exports.fuel.value !== IN_GUEST) throw error;
      slot.saveGlobals();
      this.#kernel.lastTrap = trap;
      return trap.signal;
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

/** For backtraces. The setting is V8's, and global, so it is put back. */
function withLongStackTraces<T>(action: () => T): T {
  const usual = Error.stackTraceLimit;
  Reflect.set(Error, "stackTraceLimit", STACK_TRACE_LIMIT);
  try {
    return action();
  } finally {
    Reflect.set(Error, "stackTraceLimit", usual);
  }
}

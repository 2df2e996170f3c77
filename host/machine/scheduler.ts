import * as platform from "#platform";
import { Signal } from "../abi/constants.ts";
import { after } from "../platform/after.ts";
import { IN_GUEST } from "../rewrite/runtime.ts";
import { MILLISECOND, SECOND } from "./clock.ts";
import type { Kernel } from "./kernel.ts";
import type { Slot } from "./slot.ts";
import { describeTrap, STACK_TRACE_LIMIT } from "./traps.ts";

/** How long guests run before the event loop gets a turn. */
const BURST = 4 * MILLISECOND;

export interface Surroundings {
  /** Comes before each turn. Returns whether the machine may go on. If not, a `wake` will follow. */
  attend(): boolean;
  /** Nothing can run, and no timer is set. */
  onStandstill(): void;
  onFault(error: unknown): void;
}

/** Runs a machine's threads, one at a time, on the caller's thread. */
export class Scheduler {
  switches = 0;
  readonly #kernel: Kernel;
  readonly #surroundings: Surroundings;
  readonly #migrates: boolean;
  #isAwake = false;
  #isStopped = false;
  #cancelAlarm: (() => void) | undefined;

  constructor(kernel: Kernel, surroundings: Surroundings, migrates: boolean) {
    this.#kernel = kernel;
    this.#surroundings = surroundings;
    this.#migrates = migrates;
  }

  /** Something may be able to run. It does so after the event loop has had a turn. */
  wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    const { garbage } = this.#kernel;
    const pause = garbage.isExcessive ? garbage.awaitCollection() : platform.yieldToEventLoop();
    void pause.then(() => {
      this.#isAwake = false;
      this.#cancelAlarm?.();
      if (this.#isStopped) return;
      try {
        withLongStackTraces(() => this.#burst());
      } catch (error) {
        this.stop();
        this.#surroundings.onFault(error);
      }
    });
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancelAlarm?.();
  }

  #burst(): void {
    const { exports, clock, garbage } = this.#kernel;
    let now = clock.uptime();
    for (const end = now + BURST; this.#surroundings.attend(); ) {
      if (now >= end || garbage.isExcessive) return this.wake();
      const space = exports.dispatch(now);
      if (space < 0) return this.#rest();
      this.switches++;
      const signal = this.#resume(space);
      now = clock.uptime();
      if (signal) exports.crash(signal, now);
      else exports.leave(now);
    }
  }

  #rest(): void {
    const { exports, clock } = this.#kernel;
    // A process may have died of a signal in the last dispatch.
    if (!this.#surroundings.attend()) return;
    if (exports.hasRunnable()) return this.wake();
    const deadline = exports.nextDeadline();
    if (deadline === Infinity) this.#surroundings.onStandstill();
    else this.#cancelAlarm = after((deadline - clock.uptime()) / SECOND, () => this.wake());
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

import { PENDING } from "../abi/constants/host.ts";
import { Signal } from "../abi/constants/signals.ts";
import type { Tracer } from "../inspect/tracer.ts";
import { changeVariant } from "../kernel/change-variant.ts";
import { type CallArguments, importsForGuests, type KernelCall } from "../kernel/guest-imports.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { describeTrap, STACK_TRACE_LIMIT } from "../kernel/traps.ts";
import { isOutOfMemory } from "../memory/out-of-memory.ts";
import type { Tuning } from "../protocol/messages.ts";
import { IN_GUEST } from "../rewrite/runtime.ts";
import { FAST } from "../rewrite/variant.ts";
import type { Slot } from "../spaces/slot.ts";
import type { Schedule } from "./schedule.ts";

/**
 * The work counted for a system call, and the least counted for a run without one. Work is in units
 * of fuel, each of which is a nanosecond of virtual time.
 */
const CALL_WORK = 1000;
const LEAST_WORK = 16;

/**
 * Runs whichever thread a schedule has chosen, and passes its calls through the gate when needed.
 */
export class Processor {
  readonly kernel: Kernel;
  schedule: Schedule;
  switches = 0;
  /** `calls` and `work` are counted only while the gate is in place. */
  calls = 0;
  work = 0;
  /** Whether every call ends its run. */
  isStepping = false;
  /** True while the engine is making an instance asynchronously. No thread may run meanwhile. */
  isStalled = false;
  readonly #failedSlots = new WeakSet<Slot>();
  readonly #wake: () => void;
  #tracer: Tracer | undefined;
  readonly #tuning: Tuning;
  #isGated = false;
  /** The fuel that the running thread had when its work was last counted. */
  #fuel = 0;
  #hasCalled = false;

  constructor(kernel: Kernel, schedule: Schedule, tuning: Tuning, wake: () => void) {
    this.#wake = wake;
    this.kernel = kernel;
    this.schedule = schedule;
    this.#tuning = tuning;
    this.watch(undefined, false);
  }

  /**
   * Installs or removes the gate. It slows calls down, so only a trace, a pause or a seed turns it
   * on.
   */
  watch(tracer: Tracer | undefined, isPaused: boolean): void {
    const { exports, pool, clock } = this.kernel;
    this.#tracer = tracer;
    const isGated = Boolean(tracer) || isPaused || clock.isVirtual;
    if (isGated === this.#isGated) return;
    this.#isGated = isGated;
    const gate = (call: KernelCall, args: CallArguments) => this.#pass(call, args);
    pool.rebind(importsForGuests(exports, isGated ? gate : undefined));
  }

  /**
   * Runs a thread that is runnable until it suspends, unless a signal ends or stops it first.
   * Returns false if the processor has stalled, and the same choice has to be made again.
   */
  runThread(id: number, fuel: number): boolean {
    const { exports, clock } = this.kernel;
    const space = exports.dispatchThread(id, fuel, clock.uptime());
    if (space >= 0) this.run(space);
    return !this.isStalled;
  }

  /** Runs the thread that the kernel has dispatched. */
  run(space: number): void {
    const { exports, clock } = this.kernel;
    clock.startRun();
    const slot = this.#slotFor(space);
    if (slot && !slot.isReady) return this.#stallFor(slot);
    this.switches++;
    this.#fuel = exports.dispatchedFuel();
    this.#hasCalled = false;
    // A process that gets no slot is killed, as when Linux runs out of memory.
    const signal = slot ? this.#resume(slot) : Signal.SIGKILL;
    if (this.#isGated && !this.#hasCalled) this.#count(Math.max(this.#fuel, LEAST_WORK));
    const now = clock.uptime();
    if (signal) exports.crash(signal, now, clock.runTime(now));
    else exports.leave(now, clock.runTime(now));
    this.#tracer?.endRun();
  }

  /** Brings an address space into a slot. Returns undefined if the host has no memory for one. */
  #slotFor(space: number): Slot | undefined {
    const { exports, spaces } = this.kernel;
    try {
      if (this.#tuning.changeVariants) {
        const name = spaces.programOf(space).variant === FAST ? "stepping" : "fast";
        changeVariant(this.kernel, exports.currentCommand(), space, name);
      }
      if (this.#tuning.migrate) spaces.migrate(space);
      const slot = spaces.load(space);
      return !slot.isReady && this.#failedSlots.delete(slot) ? undefined : slot;
    } catch (error) {
      if (isOutOfMemory(error)) return undefined;
      throw error;
    }
  }

  #stallFor(slot: Slot): void {
    this.kernel.exports.undoDispatch();
    this.isStalled = true;
    void slot
      .makeReady()
      .catch(() => this.#failedSlots.add(slot))
      .then(() => {
        this.isStalled = false;
        this.#wake();
      });
  }

  /**
   * Runs the thread until it suspends, and returns 0. If it traps, returns the signal for the trap.
   */
  #resume(slot: Slot): number {
    const { exports } = this.kernel;
    try {
      slot.run(this.#fuel, exports.dispatchedStackLimit());
      return 0;
    } catch (error) {
      const trap = describeTrap(error);
      if (!trap || exports.fuel.value !== IN_GUEST) throw error;
      slot.saveGlobals();
      this.kernel.lastTrap = trap;
      return trap.signal;
    }
  }

  #pass(call: KernelCall, args: CallArguments): number {
    const { exports } = this.kernel;
    const fuel: number = exports.fuel.value;
    this.#count(Math.max(0, this.#fuel - fuel) + CALL_WORK);
    this.#fuel = fuel;
    this.#hasCalled = true;
    const verdict = this.schedule.judge(this, call.name, args);
    if (verdict === "postpone") return PENDING;
    this.calls++;
    const result = this.#tracer ? this.#tracer.trace(call, args) : call.make(...args);
    if (verdict === "suspend") exports.suspend();
    return result;
  }

  #count(work: number): void {
    this.work += work;
    this.schedule.onWork?.(this, work);
  }
}

/**
 * Runs `action` with longer stack traces, for backtraces. V8's setting is global, so it is
 * restored.
 */
export function withLongStackTraces<T>(action: () => T): T {
  const usual = Error.stackTraceLimit;
  Reflect.set(Error, "stackTraceLimit", STACK_TRACE_LIMIT);
  try {
    return action();
  } finally {
    Reflect.set(Error, "stackTraceLimit", usual);
  }
}

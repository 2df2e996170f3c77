import * as platform from "#platform";
import { after } from "../platform/after.ts";
import { withLongStackTraces } from "../schedules/processor.ts";
import { cpuMeter, MILLISECOND, SECOND } from "../time/clock.ts";
import type { World } from "./world.ts";

/** How long guests run before control returns to the event loop. */
const BURST = 4 * MILLISECOND;

/** Runs a machine on the caller's thread, in bursts, and sleeps when nothing can run. */
export class Scheduler {
  isPaused = false;
  readonly #world: World;
  #isAwake = false;
  #isStopped = false;
  #cancelAlarm: (() => void) | undefined;
  /** During a `step`: how many system calls had been made when it began. */
  #stepStart: number | undefined;

  constructor(world: World) {
    this.#world = world;
  }

  /** Schedules a burst, because something may be able to run. The event loop gets control first. */
  wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    const { garbage } = this.#world.kernel;
    const pause = garbage.isExcessive ? garbage.awaitCollection() : platform.yieldToEventLoop();
    void pause.then(() => {
      this.#isAwake = false;
      this.#cancelAlarm?.();
      if (this.#isStopped) return;
      try {
        withLongStackTraces(() => cpuMeter.measure(() => this.#burst()));
      } catch (error) {
        this.stop();
        this.#world.outside.onFault(error);
      }
    });
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancelAlarm?.();
  }

  setPaused(isPaused: boolean): void {
    this.#endStep(false);
    this.isPaused = isPaused;
    this.wake();
  }

  /** Lets a paused machine run until it has made a call, or cannot make one. */
  step(): void {
    const { processor } = this.#world;
    processor.isStepping = true;
    this.#stepStart = processor.calls;
  }

  #endStep(hasCalled: boolean): void {
    const { processor, outside } = this.#world;
    if (this.#stepStart === undefined) return;
    this.#stepStart = undefined;
    processor.isStepping = false;
    outside.outbox.post({ type: "stepped", hasCalled });
  }

  #burst(): void {
    const { kernel, processor, outside } = this.#world;
    const { clock, garbage } = kernel;
    clock.uptime();
    const realTime = () => (clock.isVirtual ? performance.now() * MILLISECOND : clock.latest);
    for (const end = realTime() + BURST; this.#mayRun(); ) {
      if (realTime() >= end || garbage.isExcessive) return this.wake();
      // Check `#mayRun` again: a signal may have killed a process in a dispatch that ran nothing.
      if (!processor.schedule.advance(processor) && this.#mayRun() && !this.#rest()) return;
    }
    if (outside.awaitsInput) this.#endStep(false);
  }

  #mayRun(): boolean {
    const { processor, outside } = this.#world;
    const isFree = outside.attend() && !processor.isStalled;
    if (!this.isPaused) return isFree;
    if (processor.calls > (this.#stepStart ?? Infinity)) this.#endStep(true);
    return isFree && (this.#stepStart !== undefined || outside.hasDoomedCommand);
  }

  /**
   * Called when no thread could run. Returns true if one may run now. Otherwise sets an alarm for
   * the next timer, or reports a standstill if there is none.
   */
  #rest(): boolean {
    const { kernel, outside } = this.#world;
    const { exports, clock } = kernel;
    if (exports.runnableCount() > 0) return true;
    const deadline = kernel.nextDeadline();
    if (deadline === Infinity) {
      if (outside.isBusy) return false;
      outside.onStandstill(this.#world.processor.switches);
      this.#endStep(false);
      return false;
    }
    // A virtual clock jumps to the next timer, unless a process is waiting for a person to type.
    if (clock.isVirtual && !outside.awaitsKeys) return kernel.skipToDeadline();
    this.#cancelAlarm = after((deadline - clock.uptime()) / SECOND, () => {
      if (clock.isVirtual && !this.#isAwake) kernel.skipToDeadline();
      this.wake();
    });
    return false;
  }
}

import * as platform from "#platform";
import { after } from "../platform/after.ts";
import { withLongStackTraces } from "../schedules/processor.ts";
import { cpuMeter, MILLISECOND, SECOND } from "../time/clock.ts";
import type { World } from "./world.ts";

/** How long guests run before the event loop gets a turn. */
const BURST = 4 * MILLISECOND;

/** Runs a machine on the caller's thread, in bursts, and sleeps when nothing can run. */
export class Scheduler {
  isPaused = false;
  readonly #world: World;
  #isAwake = false;
  #isStopped = false;
  #cancelAlarm: (() => void) | undefined;
  /** While a paused machine is let run: how many calls had been made before. */
  #stepStart: number | undefined;

  constructor(world: World) {
    this.#world = world;
  }

  /** Something may be able to run. It does so after the event loop has had a turn. */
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
      // A process may have died of a signal in a dispatch that found nothing to run.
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

  /** Nothing could run. Returns whether that has changed. */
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
    // Somebody who is asked to type must have the time for it.
    if (clock.isVirtual && !outside.awaitsKeys) return kernel.skipToDeadline();
    this.#cancelAlarm = after((deadline - clock.uptime()) / SECOND, () => {
      if (clock.isVirtual && !this.#isAwake) kernel.skipToDeadline();
      this.wake();
    });
    return false;
  }
}

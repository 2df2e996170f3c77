import { TICKS_PER_SECOND } from "../abi/time";
import { SECOND } from "../time/timespec";
import { Thread, ThreadState } from "./thread";

/** The unit of times() and of si_utime, in nanoseconds. */
export const CLOCK_TICK: i64 = SECOND / TICKS_PER_SECOND;

/** A process's resource usage, for getrusage. Time in the kernel counts as user time. */
export class Usage {
  cpuTime: i64 = 0;
  peakBytes: u32 = 0;
  waits: u32 = 0;
  preemptions: u32 = 0;

  recordRun(time: i64, thread: Thread, bytes: u32): void {
    this.cpuTime += time;
    this.peakBytes = max(this.peakBytes, bytes);
    if (thread.state === ThreadState.Blocked) this.waits++;
    else if (thread.turnLeft === 0) this.preemptions++;
  }

  add(other: Usage): Usage {
    this.cpuTime += other.cpuTime;
    this.peakBytes = max(this.peakBytes, other.peakBytes);
    this.waits += other.waits;
    this.preemptions += other.preemptions;
    return this;
  }
}

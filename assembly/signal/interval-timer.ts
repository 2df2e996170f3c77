// Timers that send a signal: alarm, setitimer and timer_create.
import { SI_KERNEL, SI_TIMER, SIGALRM, SIGPROF, SIGVTALRM } from "../abi/signals";
import {
  CLOCK_MONOTONIC,
  CLOCK_PROCESS_CPUTIME_ID,
  CLOCK_REALTIME,
  ITIMER_PROF,
  ITIMER_REAL,
  ITIMER_VIRTUAL,
} from "../abi/time";
import { charge, refund } from "../memory/budget";
import { isCpuClock, readClock, threadOfClock } from "../process/cpu-clock";
import { Process } from "../process/process";
import { Thread } from "../process/thread";
import { deadlineOn, uptime } from "../time/clock";
import { NEVER, Timer } from "../time/timer";
import { SignalInfo } from "./info";
import { sendToProcess } from "./send";

export const FIRST_POSIX_TIMER = ITIMER_PROF + 1;

const TIMER_BYTES = 256;

/** A timer that sends a signal. Its deadline is an uptime or, on a CPU clock, a CPU time. */
export class IntervalTimer extends Timer {
  interval: i64 = 0;
  /** The last signal sent. While it is pending, further expiries add to its overrun count. */
  private sent: SignalInfo | null = null;
  private deliveredOverrun: i32 = 0;
  private readonly clockThread: Thread | null;

  constructor(
    readonly process: Process,
    readonly id: i32,
    readonly clock: i32,
    /** The signal to send, or 0 for none. */
    readonly signal: i32,
    readonly value: u32,
  ) {
    super();
    this.clockThread = threadOfClock(clock);
  }

  get remaining(): i64 {
    if (this.deadline === NEVER) return 0;
    // Return at least 1, because 0 means that the timer is disarmed.
    return max(1, this.deadline - (isCpuClock(this.clock) ? readClock(this.clock) : uptime()));
  }

  /** The overrun count of the signal that was delivered last. */
  get overrun(): i32 {
    const sent = this.sent;
    return sent && !sent.link.list ? sent.overrun : this.deliveredOverrun;
  }

  /** Arms the timer, or disarms it if `time` is 0. */
  set(time: i64, interval: i64, isAbsolute: bool): void {
    this.cancel();
    this.deadline = NEVER;
    this.interval = time > 0 ? interval : 0;
    this.isDate = isAbsolute && this.clock === CLOCK_REALTIME;
    if (time === 0) return;
    if (!isCpuClock(this.clock)) this.start(deadlineOn(this.clock, time, isAbsolute));
    else this.deadline = isAbsolute ? time : time + max(readClock(this.clock), 0);
  }

  expireOnCpuClock(): void {
    const thread = this.clockThread;
    const now = thread ? thread.cpuTime : this.process.usage.cpuTime;
    if (now >= this.deadline) this.expire(now);
  }

  expire(now: i64): void {
    const missed = this.interval > 0 ? (now - this.deadline) / this.interval : 0;
    this.deadline = this.interval > 0 ? this.deadline + (missed + 1) * this.interval : NEVER;
    if (this.interval > 0 && !isCpuClock(this.clock)) this.start(this.deadline);
    if (this.signal !== 0) this.notify(missed);
  }

  destroy(): void {
    this.cancel();
    const sent = this.sent;
    if (sent && sent.link.list) this.process.pendingSignals.remove(sent);
    refund(TIMER_BYTES);
  }

  private notify(missed: i64): void {
    const pending = this.sent;
    if (pending && pending.link.list) {
      pending.overrun = i32(min(missed + 1 + pending.overrun, i64(i32.MAX_VALUE)));
      return;
    }
    this.deliveredOverrun = this.overrun;
    const info = new SignalInfo(this.signal, this.id < FIRST_POSIX_TIMER ? SI_KERNEL : SI_TIMER);
    info.timerId = this.id;
    info.value = this.value;
    info.overrun = i32(min(missed, i64(i32.MAX_VALUE)));
    this.sent = info;
    sendToProcess(this.process, info);
  }
}

/** The timers of one process. */
export class ProcessTimers {
  private readonly timers: Map<i32, IntervalTimer> = new Map<i32, IntervalTimer>();
  private readonly onCpuClocks: IntervalTimer[] = [];
  nextId: i32 = FIRST_POSIX_TIMER;

  constructor(private readonly process: Process) {}

  get count(): i32 {
    return this.timers.size;
  }

  /** Returns the timer with this id, or null. The timers of setitimer are created on first use. */
  find(id: i32): IntervalTimer | null {
    if (this.timers.has(id)) return this.timers.get(id);
    if (id === ITIMER_REAL) return this.add(id, CLOCK_MONOTONIC, SIGALRM, 0);
    if (u32(id) >= u32(FIRST_POSIX_TIMER)) return null;
    return this.add(id, CLOCK_PROCESS_CPUTIME_ID, id === ITIMER_VIRTUAL ? SIGVTALRM : SIGPROF, 0);
  }

  /** Returns null if memory is short. */
  add(id: i32, clock: i32, signal: i32, value: u32): IntervalTimer | null {
    if (!charge(TIMER_BYTES)) return null;
    const timer = new IntervalTimer(this.process, id, clock, signal, value);
    this.timers.set(id, timer);
    if (isCpuClock(clock)) this.onCpuClocks.push(timer);
    return timer;
  }

  delete(timer: IntervalTimer): void {
    timer.destroy();
    this.timers.delete(timer.id);
    if (isCpuClock(timer.clock)) this.onCpuClocks.splice(this.onCpuClocks.lastIndexOf(timer), 1);
  }

  deleteFrom(firstId: i32): void {
    const timers = this.timers.values();
    for (let i = timers.length - 1; i >= 0; i--)
      if (timers[i].id >= firstId) this.delete(timers[i]);
  }

  expireOnCpuClocks(): void {
    for (let i = 0; i < this.onCpuClocks.length; i++) this.onCpuClocks[i].expireOnCpuClock();
  }
}

// Timers, in a binary heap by deadline. Times are nanoseconds of uptime.

export const NEVER = i64.MAX_VALUE;

const timers: Timer[] = [];
let started: u64 = 0;

export abstract class Timer {
  deadline: i64 = NEVER;
  /** The timer's index in the heap, or -1 if it is not running. */
  position: i32 = -1;
  /** Breaks ties: timers with the same deadline expire in the order in which they were started. */
  serial: u64 = 0;
  /**
   * Whether the deadline is an absolute CLOCK_REALTIME time, which moves when that clock is set.
   */
  isDate: bool = false;

  abstract expire(now: i64): void;

  start(deadline: i64): void {
    this.cancel();
    this.deadline = deadline;
    this.serial = started++;
    settle(this, timers.push(this) - 1);
  }

  cancel(): void {
    if (this.position < 0) return;
    const last = timers.pop();
    if (last !== this) settle(last, this.position);
    this.position = -1;
  }
}

export function expireTimers(now: i64): void {
  while (timers.length > 0 && timers[0].deadline <= now) {
    const timer = timers[0];
    timer.cancel();
    timer.expire(now);
  }
}

export function expireTimersAt(now: f64): void {
  expireTimers(i64(now));
}

export function shiftDates(change: i64): void {
  const dates = timers.filter((timer: Timer): bool => timer.isDate);
  for (let i = 0; i < dates.length; i++) dates[i].start(dates[i].deadline - change);
}

export function nextDeadline(): f64 {
  if (timers.length === 0) return Infinity;
  // After 104 days an f64 cannot hold every nanosecond. Round up, because the timer would never
  // expire at a time that was rounded down.
  const deadline = f64(timers[0].deadline);
  return i64(deadline) < timers[0].deadline ? deadline * (1 + f64.EPSILON) : deadline;
}

function isEarlier(a: Timer, b: Timer): bool {
  return a.deadline < b.deadline || (a.deadline === b.deadline && a.serial < b.serial);
}

function put(timer: Timer, position: i32): void {
  timers[position] = timer;
  timer.position = position;
}

/** Puts `timer` into the hole at `start`, and moves it up or down to where it belongs. */
function settle(timer: Timer, start: i32): void {
  let hole = start;
  while (hole > 0 && isEarlier(timer, timers[(hole - 1) >> 1])) {
    put(timers[(hole - 1) >> 1], hole);
    hole = (hole - 1) >> 1;
  }
  for (let child = 2 * hole + 1; child < timers.length; child = 2 * hole + 1) {
    if (child + 1 < timers.length && isEarlier(timers[child + 1], timers[child])) child++;
    if (!isEarlier(timers[child], timer)) break;
    put(timers[child], hole);
    hole = child;
  }
  put(timer, hole);
}

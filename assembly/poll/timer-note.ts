// EVFILT_TIMER.
import { EINVAL } from "../abi/errno";
import {
  EV_CLEAR,
  EV_ONESHOT,
  Kevent,
  NOTE_ABSTIME,
  NOTE_MSECONDS,
  NOTE_NSECONDS,
  NOTE_SECONDS,
  NOTE_USECONDS,
} from "../abi/poll";
import { CLOCK_REALTIME } from "../abi/time";
import { deadlineOn, uptime } from "../time/clock";
import { Timer } from "../time/timer";
import { LONGEST_TIME, SECOND } from "../time/timespec";
import { Note } from "./note";

class NoteTimer extends Timer {
  hasExpired: bool = false;

  constructor(readonly note: Note) {
    super();
  }

  expire(_now: i64): void {
    this.hasExpired = true;
    this.note.activate();
  }
}

/** The nanoseconds in the unit that the flags name, or 0 if they name no single one. */
function timerUnit(flags: u32): i64 {
  switch (flags & ~NOTE_ABSTIME) {
    case NOTE_SECONDS:
      return SECOND;
    case 0:
    case NOTE_MSECONDS:
      return SECOND / 1000;
    case NOTE_USECONDS:
      return 1000;
    case NOTE_NSECONDS:
      return 1;
    default:
      return 0;
  }
}

/**
 * The timer restarts only when its event is collected, so a short period costs nothing meanwhile.
 */
export class TimerNote extends Note {
  private timer: NoteTimer | null = null;
  /** 0 if it expires once. */
  private period: i64 = 0;

  attach(change: Kevent): i32 {
    this.flags |= EV_CLEAR;
    return this.modify(change);
  }

  modify(change: Kevent): i32 {
    const unit = timerUnit(change.filterFlags);
    if (unit === 0 || change.data < 0) return -EINVAL;
    const time = min(change.data, LONGEST_TIME / unit) * unit;
    const isAbsolute = (change.filterFlags & NOTE_ABSTIME) !== 0;
    this.period = isAbsolute || this.flags & EV_ONESHOT ? 0 : max(time, unit);
    this.detach();
    const timer = new NoteTimer(this);
    this.timer = timer;
    timer.start(deadlineOn(CLOCK_REALTIME, time, isAbsolute));
    return 0;
  }

  detach(): void {
    const timer = this.timer;
    if (timer) timer.cancel();
  }

  hasEvent(): bool {
    return this.timer!.hasExpired;
  }

  protected take(event: Kevent): void {
    const timer = this.timer!;
    timer.hasExpired = false;
    event.data = 1;
    if (this.period === 0) return;
    event.data += max(uptime() - timer.deadline, 0) / this.period;
    timer.start(timer.deadline + event.data * this.period);
  }
}

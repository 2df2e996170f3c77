// EVFILT_PROC and EVFILT_SIGNAL.
import { EINVAL, ESRCH } from "../abi/errno";
import { EV_CLEAR, EV_EOF, EV_ONESHOT, Kevent, NOTE_EXEC, NOTE_EXIT, NOTE_FORK } from "../abi/poll";
import { currentProcess } from "../cpu/context";
import { Observer } from "../process/observer";
import { Process } from "../process/process";
import { findProcess } from "../process/table";
import { Thread } from "../process/thread";
import { isSignal } from "../signal/numbers";
import { Note } from "./note";

/** Passes what happens to a process on to a note. */
class NoteObserver extends Observer {
  constructor(readonly note: ObservingNote) {
    super();
  }

  forked(_parent: Process, _child: Process): void {
    this.note.changed(NOTE_FORK, 0);
  }

  executed(_process: Process): void {
    this.note.changed(NOTE_EXEC, 0);
  }

  exited(_process: Process, waitStatus: i32): void {
    this.note.changed(NOTE_EXIT, waitStatus);
  }

  signalSent(_target: Thread, signal: i32): void {
    this.note.signalled(signal);
  }
}

abstract class ObservingNote extends Note {
  private observer: NoteObserver | null = null;

  changed(_how: u32, _waitStatus: i32): void {}

  signalled(_signal: i32): void {}

  protected observe(process: Process): void {
    const observer = new NoteObserver(this);
    this.observer = observer;
    this.flags |= EV_CLEAR;
    process.observers.append(observer.link, observer);
  }

  detach(): void {
    const observer = this.observer;
    if (observer) observer.link.leave();
  }
}

export class ProcessNote extends ObservingNote {
  private wanted: u32 = 0;
  private happened: u32 = 0;
  private hasExited: bool = false;
  private waitStatus: i32 = 0;

  attach(change: Kevent): i32 {
    const process = findProcess(this.ident);
    if (!process) return -ESRCH;
    const error = this.modify(change);
    if (error < 0) return error;
    this.observe(process);
    if (process.isZombie) this.changed(NOTE_EXIT, process.waitStatus);
    return 0;
  }

  modify(change: Kevent): i32 {
    if (change.filterFlags & ~(NOTE_EXIT | NOTE_FORK | NOTE_EXEC)) return -EINVAL;
    this.wanted = change.filterFlags;
    return 0;
  }

  changed(how: u32, waitStatus: i32): void {
    this.happened |= how & this.wanted;
    if (how === NOTE_EXIT) {
      this.hasExited = true;
      this.waitStatus = waitStatus;
      this.flags |= EV_ONESHOT;
    }
    this.activate();
  }

  isStale(): bool {
    return this.hasExited && !this.happened;
  }

  hasEvent(): bool {
    return this.happened !== 0;
  }

  protected take(event: Kevent): void {
    event.filterFlags = this.happened;
    if (this.happened & NOTE_EXIT) event.data = this.waitStatus;
    if (this.hasExited) event.flags |= EV_EOF;
    this.happened = 0;
  }
}

export class SignalNote extends ObservingNote {
  private count: i64 = 0;

  attach(_change: Kevent): i32 {
    if (!isSignal(this.ident)) return -EINVAL;
    this.observe(currentProcess());
    return 0;
  }

  signalled(signal: i32): void {
    if (u32(signal) !== this.ident) return;
    this.count++;
    this.activate();
  }

  hasEvent(): bool {
    return this.count > 0;
  }

  protected take(event: Kevent): void {
    event.data = this.count;
    this.count = 0;
  }
}

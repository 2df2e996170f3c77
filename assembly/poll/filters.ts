import {
  EVFILT_PROC,
  EVFILT_READ,
  EVFILT_SIGNAL,
  EVFILT_TIMER,
  EVFILT_WRITE,
  Kevent,
} from "../abi/poll";
import { FileNote } from "./file-note";
import { Kqueue } from "./kqueue";
import { Note } from "./note";
import { ProcessNote, SignalNote } from "./process-notes";
import { TimerNote } from "./timer-note";

/** A note that is not yet attached, or null for an unknown filter. */
export function newNote(queue: Kqueue, change: Kevent): Note | null {
  switch (change.filter) {
    case EVFILT_READ:
    case EVFILT_WRITE:
      return new FileNote(queue, change);
    case EVFILT_PROC:
      return new ProcessNote(queue, change);
    case EVFILT_SIGNAL:
      return new SignalNote(queue, change);
    case EVFILT_TIMER:
      return new TimerNote(queue, change);
    default:
      return null;
  }
}

import {
  EV_ADD,
  EV_CLEAR,
  EV_DISABLE,
  EV_DISPATCH,
  EV_ENABLE,
  EV_ONESHOT,
  Kevent,
} from "../abi/poll";
import { Link } from "../lib/list";
import { UserPointer } from "../memory/user";
import { Kqueue } from "./kqueue";

/** One thing that a kqueue watches. Each filter is a subclass. */
export abstract class Note {
  readonly ident: u32;
  readonly filter: i16;
  /** Which of EV_ONESHOT, EV_CLEAR and EV_DISPATCH apply to this note. */
  flags: u16;
  isEnabled: bool = true;
  /** Links the note into its kqueue's active list while it may have an event. */
  readonly activeLink: Link<Note> = new Link<Note>();
  private userData: UserPointer = 0;
  private readonly extension2: u64;
  private readonly extension3: u64;

  constructor(
    readonly queue: Kqueue,
    change: Kevent,
  ) {
    this.ident = change.ident;
    this.filter = change.filter;
    this.flags = change.flags & (EV_ONESHOT | EV_CLEAR | EV_DISPATCH);
    this.extension2 = change.extension2;
    this.extension3 = change.extension3;
  }

  /** Starts to watch. Returns 0 or an error. */
  abstract attach(change: Kevent): i32;

  /** Stops watching. It is also called after a failed `attach`. */
  abstract detach(): void;

  abstract hasEvent(): bool;

  /** Fills in the filter's own fields of an event, and resets what the note has accumulated. */
  protected abstract take(event: Kevent): void;

  /** Handles EV_ADD for a note that already exists. Returns 0 or an error. */
  modify(_change: Kevent): i32 {
    return 0;
  }

  /** Whether the watched object is gone, so that the note should be dropped. */
  isStale(): bool {
    return false;
  }

  update(change: Kevent): void {
    this.userData = change.userData;
    if (change.flags & (EV_ADD | EV_ENABLE)) this.isEnabled = true;
    if (change.flags & EV_DISABLE && !(change.flags & EV_ENABLE)) this.isEnabled = false;
    if (this.isEnabled) this.activate();
    else this.activeLink.leave();
  }

  /** Puts the note on the active list, if it is enabled, because it may have an event now. */
  activate(): void {
    if (this.isEnabled && !this.activeLink.list) this.queue.enqueue(this);
  }

  report(event: Kevent): void {
    event.ident = this.ident;
    event.filter = this.filter;
    event.flags = this.flags;
    event.userData = this.userData;
    event.extension2 = this.extension2;
    event.extension3 = this.extension3;
    this.take(event);
  }
}

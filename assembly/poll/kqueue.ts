// FreeBSD's kqueue. Each thing that it watches is a note (FreeBSD's knote). A note joins the active
// list when its object may have changed, and only that list is searched for events. So the cost of
// a wait depends on how many notes are active, and not on how many there are.
import { EBADF, EINVAL, ELOOP, ENOENT, ENOMEM } from "../abi/errno";
import { O_RDWR, S_IFIFO } from "../abi/files";
import {
  EV_ADD,
  EV_CLEAR,
  EV_DELETE,
  EV_DISABLE,
  EV_DISPATCH,
  EV_ENABLE,
  EV_ONESHOT,
  EV_RECEIPT,
  Kevent,
  POLLIN,
} from "../abi/poll";
import { Inode } from "../file/inode";
import { OpenFile } from "../file/open-file";
import { chargeFuel } from "../fuel";
import { List } from "../lib/list";
import { WaitQueue } from "../lib/wait-queue";
import { charge, refund } from "../memory/budget";
import { blankStruct, UserPointer, writeStruct } from "../memory/user";
import { POLL_COST } from "./events";
import { namesClosedDescriptor } from "./file-note";
import { newNote } from "./filters";
import { Note } from "./note";

const KQUEUE_BYTES = 1024;
const NOTE_BYTES = 512;
const CHANGE_COST: u32 = 200;
const MAX_HEIGHT = 4;
const CHANGE_FLAGS: u16 =
  EV_ADD | EV_DELETE | EV_ENABLE | EV_DISABLE | EV_ONESHOT | EV_CLEAR | EV_RECEIPT | EV_DISPATCH;
/**
 * Output flags such as EV_EOF. They are ignored on input, so an event can be reused as a change.
 */
const EVENT_FLAGS: u16 = 0xf000;

function keyOf(ident: u32, filter: i16): u64 {
  return (u64(u16(filter)) << 32) | ident;
}

export class Kqueue extends OpenFile {
  readonly readable: WaitQueue = new WaitQueue();
  /** How many notes of other kqueues watch this kqueue. */
  watchers: i32 = 0;
  /**
   * Greater than the height of each kqueue that this one watches. That rules out cycles, and
   * MAX_HEIGHT rules out deep chains.
   */
  private height: i32 = 0;
  private readonly notes: Map<u64, Note> = new Map<u64, Note>();
  private readonly active: List<Note> = new List<Note>();

  private constructor() {
    super(new Inode(S_IFIFO | 0o600), O_RDWR);
  }

  /** Returns null if memory is short. */
  static create(): Kqueue | null {
    return charge(KQUEUE_BYTES) ? new Kqueue() : null;
  }

  /** Returns 0 or an error. */
  apply(change: Kevent): i32 {
    chargeFuel(CHANGE_COST);
    if (change.flags & ~(CHANGE_FLAGS | EVENT_FLAGS)) return -EINVAL;
    if (namesClosedDescriptor(change)) return -EBADF;
    const note = this.find(keyOf(change.ident, change.filter));
    if (!note) return this.add(change);
    if (change.flags & EV_DELETE) {
      this.drop(note);
      return 0;
    }
    const error = change.flags & EV_ADD ? note.modify(change) : 0;
    if (error === 0) note.update(change);
    return error;
  }

  /** Writes at most `capacity` events to a range that has been checked. Returns their number. */
  collect(to: UserPointer, capacity: i32): i32 {
    let count = 0;
    // A level-triggered note goes back to the end of the list, so count to avoid visiting it twice.
    for (let left = this.active.length; left > 0 && count < capacity; left--) {
      const note = this.active.first!.item;
      if (!this.confirm(note)) continue;
      const event = blankStruct<Kevent>();
      note.report(event);
      writeStruct(to + count++ * offsetof<Kevent>(), event);
      note.activeLink.leave();
      if (note.flags & EV_ONESHOT) this.drop(note);
      else if (note.flags & EV_DISPATCH) note.isEnabled = false;
      else if (!(note.flags & EV_CLEAR)) this.active.append(note.activeLink, note);
    }
    return count;
  }

  countEvents(): i32 {
    const notes = this.active.toArray();
    for (let i = 0; i < notes.length; i++) this.confirm(notes[i]);
    return this.active.length;
  }

  enqueue(note: Note): void {
    this.active.append(note.activeLink, note);
    this.readable.wakeAll();
  }

  /** Prepares to watch another kqueue. Returns 0 or an error. */
  nest(inner: Kqueue): i32 {
    if (inner.height >= this.height) {
      if (inner === this || this.watchers > 0 || inner.height === MAX_HEIGHT) return -ELOOP;
      this.height = inner.height + 1;
    }
    inner.watchers++;
    return 0;
  }

  poll(): i32 {
    for (let note = this.active.peek(); note; note = this.active.peek()) {
      if (this.confirm(note)) return POLLIN;
    }
    return 0;
  }

  queueFor(_event: i32): WaitQueue | null {
    return this.readable;
  }

  isInherited(): bool {
    return false;
  }

  protected close(): void {
    const notes = this.notes.values();
    for (let i = 0; i < notes.length; i++) this.drop(notes[i]);
    refund(KQUEUE_BYTES);
  }

  private find(key: u64): Note | null {
    if (!this.notes.has(key)) return null;
    const note = this.notes.get(key);
    if (!note.isStale()) return note;
    this.drop(note);
    return null;
  }

  private add(change: Kevent): i32 {
    const note = newNote(this, change);
    if (!note) return -EINVAL;
    if (!(change.flags & EV_ADD)) return -ENOENT;
    if (!charge(NOTE_BYTES)) return -ENOMEM;
    this.notes.set(keyOf(note.ident, note.filter), note);
    const error = note.attach(change);
    if (error < 0) this.drop(note);
    else note.update(change);
    return error;
  }

  /** Returns whether an active note really has an event, and deactivates it if not. */
  private confirm(note: Note): bool {
    chargeFuel(POLL_COST);
    if (note.isStale()) this.drop(note);
    else if (note.hasEvent()) return true;
    note.activeLink.leave();
    return false;
  }

  private drop(note: Note): void {
    note.detach();
    note.activeLink.leave();
    this.notes.delete(keyOf(note.ident, note.filter));
    refund(NOTE_BYTES);
  }
}

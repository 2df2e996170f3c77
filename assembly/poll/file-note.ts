// EVFILT_READ and EVFILT_WRITE.
import { EBADF, EINVAL } from "../abi/errno";
import {
  EV_EOF,
  EVFILT_READ,
  EVFILT_WRITE,
  Kevent,
  POLLERR,
  POLLHUP,
  POLLIN,
  POLLOUT,
  POLLRDHUP,
} from "../abi/poll";
import { fileAt } from "../file/io";
import { OpenFile } from "../file/open-file";
import { currentFiles, Tenure } from "../file/table";
import { PipeEnd } from "../ipc/pipe";
import { Waiter } from "../lib/wait-queue";
import { Socket } from "../net/socket";
import { bytesToRead } from "./events";
import { Kqueue } from "./kqueue";
import { Note } from "./note";

export function namesClosedDescriptor(change: Kevent): bool {
  const isForFile = change.filter === EVFILT_READ || change.filter === EVFILT_WRITE;
  return isForFile && !fileAt(change.ident);
}

class NoteWaiter extends Waiter {
  constructor(readonly note: Note) {
    super();
  }

  notify(): void {
    this.note.activate();
  }
}

/** Watches a descriptor. It takes no reference to the file, so that a close really closes it. */
export class FileNote extends Note {
  private tenure: Tenure | null = null;
  private file: OpenFile | null = null;
  private waiter: NoteWaiter | null = null;

  private get reads(): bool {
    return this.filter === EVFILT_READ;
  }

  private get endEvents(): i32 {
    return POLLHUP | (this.reads ? POLLRDHUP : POLLERR);
  }

  attach(change: Kevent): i32 {
    const file = fileAt(this.ident);
    if (!file) return -EBADF;
    if (change.filterFlags) return -EINVAL;
    if (file instanceof Kqueue) {
      const error = this.reads ? this.queue.nest(file as Kqueue) : -EINVAL;
      if (error < 0) return error;
    }
    this.file = file;
    this.tenure = currentFiles().tenureOf(this.ident);
    const changes = file.queueFor(this.reads ? POLLIN : POLLOUT);
    if (!changes) return 0;
    const waiter = new NoteWaiter(this);
    this.waiter = waiter;
    changes.add(waiter);
    return 0;
  }

  detach(): void {
    const file = this.file;
    if (file && file instanceof Kqueue) (file as Kqueue).watchers--;
    const waiter = this.waiter;
    if (waiter) waiter.link.leave();
  }

  isStale(): bool {
    return this.tenure!.isOver;
  }

  hasEvent(): bool {
    return (this.file!.poll() & ((this.reads ? POLLIN : POLLOUT) | POLLERR | this.endEvents)) !== 0;
  }

  protected take(event: Kevent): void {
    const file = this.file!;
    event.data = this.reads ? amountToRead(file) : roomToWrite(file);
    if (!(file.poll() & this.endEvents)) return;
    event.flags |= EV_EOF;
    if (file instanceof Socket) event.filterFlags = -(file as Socket).pendingError;
  }
}

function amountToRead(file: OpenFile): i64 {
  if (file instanceof Kqueue) return (file as Kqueue).countEvents();
  return file instanceof Socket ? (file as Socket).waitingInput() : bytesToRead(file);
}

function roomToWrite(file: OpenFile): i64 {
  if (file instanceof Socket) return (file as Socket).room();
  return file instanceof PipeEnd ? (file as PipeEnd).pipe.room : 0;
}

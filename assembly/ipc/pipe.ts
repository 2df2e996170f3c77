import { EAGAIN, EINVAL, ENXIO, EPIPE } from "../abi/errno";
import { O_ACCMODE, O_NONBLOCK, O_WRONLY, PIPE_BUF } from "../abi/files";
import { PENDING } from "../abi/host";
import { POLLERR, POLLHUP, POLLIN, POLLOUT } from "../abi/poll";
import { blockOn, restartCall } from "../cpu/block";
import { Inode } from "../file/inode";
import { Opened, OpenFile } from "../file/open-file";
import { currentFiles } from "../file/table";
import { WaitQueue } from "../lib/wait-queue";
import { Transfer } from "../memory/transfer";
import { ByteQueue } from "./byte-queue";

const PIPE_CAPACITY: u32 = 64 << 10;

let lastSerial: u64 = 0;

/** A pipe. If it has a name in a directory, it is a FIFO. */
export class Pipe extends Inode {
  /** The number by which reports name the pipe, as in "pipe 1". */
  readonly serial: u64 = ++lastSerial;
  readonly bytes: ByteQueue = new ByteQueue();
  readonly readable: WaitQueue = new WaitQueue();
  readonly writable: WaitQueue = new WaitQueue();
  readers: i32 = 0;
  writers: i32 = 0;
  /**
   * How often each end has been opened. With these counts, a blocked open notices a peer that
   * opened and closed the FIFO before the blocked thread ran again.
   */
  readerOpenings: u32 = 0;
  writerOpenings: u32 = 0;
  readonly opened: WaitQueue = new WaitQueue();

  get room(): u32 {
    return PIPE_CAPACITY - this.bytes.length;
  }

  /** Opens one end of a FIFO without blocking. `PipeEnd.finishOpening` waits for the other end. */
  open(flags: i32): Opened {
    const access = flags & O_ACCMODE;
    if (access === O_ACCMODE) return new Opened(null, -EINVAL);
    const isLonely = access === O_WRONLY && (flags & O_NONBLOCK) !== 0 && this.readers === 0;
    return isLonely ? new Opened(null, -ENXIO) : new Opened(new PipeEnd(this, flags));
  }
}

export class PipeEnd extends OpenFile {
  /** How many opens of the other end had already been closed when this end was opened. */
  private missedOpenings: u32 = 0;

  constructor(
    readonly pipe: Pipe,
    flags: i32,
  ) {
    super(pipe, flags);
    if (this.isReadable) {
      pipe.readers++;
      pipe.readerOpenings++;
    }
    if (this.isWritable) {
      pipe.writers++;
      pipe.writerOpenings++;
    }
    this.missedOpenings = this.peerOpenings - (this.isReadable ? pipe.writers : pipe.readers);
    pipe.opened.wakeAll();
  }

  /** Whether the other end has been open at any time since this one was opened. */
  get hasMetPeer(): bool {
    return this.peerOpenings !== this.missedOpenings;
  }

  private get peerOpenings(): u32 {
    return this.isReadable ? this.pipe.writerOpenings : this.pipe.readerOpenings;
  }

  /**
   * Opening a FIFO waits until its other end has been opened too. The end that waits already has its
   * descriptor, so that the other side can see it, and so that the death of its process closes it.
   */
  finishOpening(fd: i32): i32 {
    if (this.hasMetPeer || this.flags & O_NONBLOCK) return fd;
    if (blockOn(this.pipe.opened, false) === PENDING) return PENDING;
    // A signal has interrupted the wait.
    currentFiles().close(fd);
    return restartCall();
  }

  read(transfer: Transfer): i32 {
    const pipe = this.pipe;
    if (pipe.bytes.length === 0) return pipe.writers > 0 && transfer.total > 0 ? -EAGAIN : 0;
    pipe.writable.wakeAll();
    return pipe.bytes.drain(transfer);
  }

  write(transfer: Transfer): i32 {
    const pipe = this.pipe;
    if (transfer.remaining === 0) return 0;
    if (pipe.readers === 0) return -EPIPE;
    if (pipe.room < (transfer.total <= PIPE_BUF ? transfer.remaining : 1)) return -EAGAIN;
    const error = pipe.bytes.fill(transfer, min(transfer.remaining, pipe.room));
    pipe.readable.wakeAll();
    return error < 0 || transfer.remaining === 0 ? error : -EAGAIN;
  }

  poll(): i32 {
    const pipe = this.pipe;
    let events = 0;
    if (this.isReadable && pipe.bytes.length > 0) events |= POLLIN;
    if (this.isReadable && pipe.writers === 0 && this.hasMetPeer) events |= POLLHUP;
    if (this.isWritable && pipe.room >= PIPE_BUF) events |= POLLOUT;
    if (this.isWritable && pipe.readers === 0) events |= POLLERR;
    return events;
  }

  queueFor(event: i32): WaitQueue | null {
    return event === POLLIN ? this.pipe.readable : this.pipe.writable;
  }

  available(): i32 {
    return this.pipe.bytes.length;
  }

  protected close(): void {
    const pipe = this.pipe;
    if (this.isReadable && --pipe.readers === 0) pipe.writable.wakeAll();
    if (this.isWritable && --pipe.writers === 0) pipe.readable.wakeAll();
    if (pipe.readers + pipe.writers === 0) pipe.bytes.clear();
  }
}

import { WaitQueue } from "../cpu/wait-queue";
import { EAGAIN, EPIPE } from "../errno";
import { POLLERR, POLLHUP, POLLIN, POLLOUT } from "../fd/flags";
import { OpenFile } from "../fd/open-file";
import { Inode } from "../fs/inode";
import { Transfer } from "../memory/transfer";
import { ByteQueue } from "./byte-queue";

const PIPE_CAPACITY: u32 = 64 << 10;
/** A write of at most this much is never mixed with another. */
const PIPE_BUF: u32 = 4096;

export class Pipe extends Inode {
  readonly bytes: ByteQueue = new ByteQueue();
  readonly readable: WaitQueue = new WaitQueue();
  readonly writable: WaitQueue = new WaitQueue();
  readers: i32 = 0;
  writers: i32 = 0;

  get room(): u32 {
    return PIPE_CAPACITY - this.bytes.length;
  }
}

export class PipeEnd extends OpenFile {
  constructor(
    readonly pipe: Pipe,
    flags: i32,
  ) {
    super(pipe, flags);
    if (this.isReadable) pipe.readers++;
    if (this.isWritable) pipe.writers++;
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
    if (this.isReadable && pipe.writers === 0) events |= POLLHUP;
    if (this.isWritable && pipe.room >= PIPE_BUF) events |= POLLOUT;
    if (this.isWritable && pipe.readers === 0) events |= POLLERR;
    return events;
  }

  queueFor(event: i32): WaitQueue | null {
    return event === POLLIN ? this.pipe.readable : this.pipe.writable;
  }

  protected close(): void {
    const pipe = this.pipe;
    if (this.isReadable && --pipe.readers === 0) pipe.writable.wakeAll();
    if (this.isWritable && --pipe.writers === 0) pipe.readable.wakeAll();
    if (pipe.readers + pipe.writers === 0) pipe.bytes.clear();
  }
}

// Ports carry bytes between the kernel and the host, such as the first process's fds 0 to 2.
import { EAGAIN, ENOMEM } from "../abi/errno";
import { S_IFIFO } from "../abi/files";
import { PORT_CHUNK_BYTES } from "../abi/host";
import { POLLERR, POLLHUP, POLLIN, POLLOUT } from "../abi/poll";
import { Inode } from "../file/inode";
import { OpenFile } from "../file/open-file";
import { requestInput, sendOutput, wantsOutput } from "../host";
import { ByteQueue } from "../ipc/byte-queue";
import { WaitQueue } from "../lib/wait-queue";
import { Transfer } from "../memory/transfer";

export const chunk = heap.alloc(PORT_CHUNK_BYTES);

/** What the host can do to a port. */
export interface Port {
  receive(transfer: Transfer): void;
  /** Called when the host accepts output again. */
  resume(): void;
  /** Called when the host has no more input, or accepts no more output. Writes then get `error`. */
  end(error: i32): void;
}

export const ports = new Map<i32, Port>();

export function findPort(id: i32): Port | null {
  return ports.has(id) ? ports.get(id) : null;
}

/** A port that processes read and write as a file. */
export abstract class PortFile extends OpenFile implements Port {
  protected readonly input: ByteQueue = new ByteQueue();
  protected readonly changed: WaitQueue = new WaitQueue();
  /** Whether the port is waiting for the host to send input or to accept more output. */
  protected isWaiting: bool = false;
  protected hasEnded: bool = false;
  protected writeError: i32 = 0;

  constructor(
    readonly id: i32,
    inode: Inode,
    flags: i32,
  ) {
    super(inode, flags);
    ports.set(id, this);
  }

  abstract receive(transfer: Transfer): void;

  resume(): void {
    this.isWaiting = false;
    this.changed.wakeAll();
  }

  end(error: i32): void {
    this.hasEnded = true;
    this.writeError = error;
    this.resume();
  }

  queueFor(_event: i32): WaitQueue | null {
    return this.changed;
  }

  protected close(): void {
    this.input.clear();
    ports.delete(this.id);
  }
}

/** A one-way port that behaves like one end of a pipe, with the host at the other end. */
export class PipePort extends PortFile {
  private isShortOfMemory: bool = false;

  constructor(id: i32, flags: i32) {
    super(id, new Inode(S_IFIFO | 0o600), flags);
  }

  read(transfer: Transfer): i32 {
    if (this.isShortOfMemory) {
      this.isShortOfMemory = false;
      return -ENOMEM;
    }
    return transfer.total > 0 && !this.poll() ? -EAGAIN : this.input.drain(transfer);
  }

  write(transfer: Transfer): i32 {
    while (transfer.remaining > 0) {
      if (this.hasEnded) return this.writeError;
      if (this.isWaiting) return -EAGAIN;
      const length = min(transfer.remaining, PORT_CHUNK_BYTES);
      const error = transfer.fromGuest(chunk, length);
      if (error < 0) return error;
      const taken = sendOutput(this.id, chunk, length);
      if (taken < i32(length)) {
        // As on a full disk, the caller gets a short count if anything at all was written.
        transfer.moved -= length - max(taken, 0);
        return min(taken, 0);
      }
      this.isWaiting = !wantsOutput(this.id);
    }
    return 0;
  }

  poll(): i32 {
    if (this.isWritable) return this.hasEnded ? POLLERR : this.isWaiting ? 0 : POLLOUT;
    if (this.input.length > 0 || this.isShortOfMemory) return POLLIN;
    if (this.hasEnded) return POLLHUP;
    // Request input only on demand, so that a program which reads none leaves it for the next.
    if (!this.isWaiting) requestInput(this.id);
    this.isWaiting = true;
    return 0;
  }

  available(): i32 {
    return this.input.length;
  }

  receive(transfer: Transfer): void {
    this.isShortOfMemory = this.input.fill(transfer, transfer.remaining) < 0;
    this.resume();
  }
}

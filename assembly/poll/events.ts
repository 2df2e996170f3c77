// What poll, select, kqueue and WASI's poll_oneoff share: checking files for readiness, and
// waiting.
import { POLLERR, POLLHUP, POLLIN, POLLOUT, POLLRDHUP, POLLRDNORM, POLLWRNORM } from "../abi/poll";
import { watch } from "../cpu/block";
import { OpenFile } from "../file/open-file";
import { WaitQueue } from "../lib/wait-queue";

/** With any of these, a read or a write would not wait. */
export const READ_EVENTS = POLLIN | POLLHUP | POLLERR;
export const WRITE_EVENTS = POLLOUT | POLLERR;

/** The fuel charged for polling one file. */
export const POLL_COST: u32 = 30;

/** Returns the ready events, with POLLRDNORM and POLLWRNORM as synonyms of POLLIN and POLLOUT. */
export function eventsOf(file: OpenFile): i32 {
  const events = file.poll();
  return events | (events & POLLIN ? POLLRDNORM : 0) | (events & POLLOUT ? POLLWRNORM : 0);
}

/** How many bytes a read would find, or 0 if the file cannot tell. */
export function bytesToRead(file: OpenFile): i64 {
  return max(file.available(), 0);
}

/** Watches each queue once, however often a call names its file. */
export class Watchlist {
  private readonly queues: Set<WaitQueue> = new Set<WaitQueue>();

  add(file: OpenFile, events: i32): void {
    const reads = (events & (POLLIN | POLLRDNORM | POLLRDHUP)) !== 0;
    const writes = (events & (POLLOUT | POLLWRNORM)) !== 0;
    // A caller that asks for neither must still be woken by a hang-up or an error.
    if (reads || !writes || !file.isWritable) this.addQueue(file.queueFor(POLLIN));
    if (writes || !reads || !file.isReadable) this.addQueue(file.queueFor(POLLOUT));
  }

  private addQueue(queue: WaitQueue | null): void {
    if (!queue || this.queues.has(queue)) return;
    this.queues.add(queue);
    watch(queue);
  }
}

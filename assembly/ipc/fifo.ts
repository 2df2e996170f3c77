// Opening a FIFO waits until its other end has been opened too. The end that waits already has its
// descriptor, so that the other side can see it, and so that the death of its process closes it.
import { blockOn, restartCall } from "../cpu/block";
import { current, currentProcess, PENDING } from "../cpu/context";
import { EBADF } from "../errno";
import { O_NONBLOCK } from "../fd/flags";
import { fileAt } from "../fd/io";
import { PipeEnd } from "./pipe";

/** Returns `fd` once its peer has come. An interrupted wait closes it. */
export function awaitPeer(fd: i32): i32 {
  const file = fileAt(fd);
  if (!file || !(file instanceof PipeEnd)) return -EBADF;
  const end = file as PipeEnd;
  if (end.hasMetPeer || end.flags & O_NONBLOCK) return fd;
  // Progress 0 would mean that there is no descriptor yet.
  current.call.progress = fd + 1;
  if (blockOn(end.pipe.opened, false) === PENDING) return PENDING;
  current.call.progress = 0;
  currentProcess().files.close(fd);
  return restartCall();
}

/** Whether an earlier attempt at this `open` got as far as `awaitPeer`. */
export function isAwaitingPeer(): bool {
  return current.call.isRetry && current.call.progress > 0;
}

export function resumeAwaitingPeer(): i32 {
  return awaitPeer(current.call.progress - 1);
}

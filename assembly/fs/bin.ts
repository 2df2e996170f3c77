// /bin is empty until a process first reaches it. Only then does the host fetch the shell and the
// tools, so that a program which needs none of them does not pay for them.
import { blockForHost } from "../cpu/block";
import { current, currentProcess } from "../cpu/context";
import { Inode } from "../file/inode";
import { requestBin } from "../host";
import { WaitQueue } from "../lib/wait-queue";
import { initProcess } from "../process/table";
import { Directory } from "./directory";

/** The /bin directory while it is still empty, and null once it is filled. */
let emptyBin: Directory | null = null;
/** The error of the last attempt to fill /bin, or 0. */
let failure: i32 = 0;
let wasMissedByInit = false;
const waiters = new WaitQueue();

export function fillOnDemand(bin: Directory): void {
  emptyBin = bin;
}

/**
 * Blocks a lookup that reaches the empty /bin until the host fills it. Returns 0 if the lookup may
 * use `inode`, and otherwise PENDING or an error.
 */
export function awaitContent(inode: Inode | null): i32 {
  if (!emptyBin || inode !== emptyBin) return 0;
  if (currentProcess() === initProcess()) {
    wasMissedByInit = true;
    return 0;
  }
  if (failure < 0 && current.call.isRetry) return failure;
  failure = 0;
  requestBin();
  return blockForHost(waiters);
}

/** Whether a lookup by init, which cannot block, has found /bin empty since the last call. */
export function initMissedBin(): bool {
  const wasMissed = wasMissedByInit;
  wasMissedByInit = false;
  return wasMissed;
}

/** The host calls this with 0 when it has filled /bin, or with an error if it could not. */
export function binFilled(error: i32): void {
  if (error === 0) emptyBin = null;
  failure = error;
  waiters.wakeAll();
}

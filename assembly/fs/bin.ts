// /bin is empty until a process first reaches it. Only then does the host fetch the shell and the
// tools, so that a program which needs none of them does not pay for them.
import { blockForHost } from "../cpu/block";
import { current, currentProcess } from "../cpu/context";
import { Inode } from "../file/inode";
import { requestBin } from "../host";
import { WaitQueue } from "../lib/wait-queue";
import { initProcess } from "../process/table";
import { Directory } from "./directory";

/** Null once it is filled. */
let emptyBin: Directory | null = null;
/** How the last attempt to fill it has failed. */
let failure: i32 = 0;
let wasMissedByInit = false;
const waiters = new WaitQueue();

export function fillOnDemand(bin: Directory): void {
  emptyBin = bin;
}

/** Returns 0 if a lookup may use `inode`, and otherwise PENDING or an error. */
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

/** Init cannot wait, so it finds /bin empty. Whether it has, since this was last asked. */
export function initMissedBin(): bool {
  const wasMissed = wasMissedByInit;
  wasMissedByInit = false;
  return wasMissed;
}

/** The host has filled it, or has failed to with `error`. */
export function binFilled(error: i32): void {
  if (error === 0) emptyBin = null;
  failure = error;
  waiters.wakeAll();
}

import { PENDING } from "../abi/host";
import { WAIT_CODE_SHIFT } from "../abi/process";
// Ending a process: releasing what it holds, and leaving a zombie for its parent to reap.

import { wake } from "../cpu/block";
import { isControlledByParent } from "./groups";
import { announceExit, announceExiting } from "./observer";
import { Process } from "./process";
import { initProcess } from "./table";
import { Thread } from "./thread";
import { endThreadsBut } from "./threads";
import { reportToParent } from "./wait";

// Wait statuses are encoded as on Linux.
export function exitedWith(code: i32): i32 {
  return (code & 0xff) << WAIT_CODE_SHIFT;
}

export function killedBy(signal: i32): i32 {
  return signal;
}

/** Ends the caller's process. It has the signature that `suspendThen` needs. */
export function exitCaller(caller: Thread, waitStatus: i32): i32 {
  exitProcess(caller.process, waitStatus);
  return PENDING;
}

/**
 * Turns `process`, which must be the current one, into a zombie and tells its parent. All its
 * threads must have saved their frames.
 */
export function exitProcess(process: Process, waitStatus: i32): void {
  announceExiting(process, waitStatus);
  endThreadsBut(process, null);
  process.isZombie = true;
  process.isStopped = false;

  const session = process.group.session;
  if (session.id === process.pid && session.terminal) session.terminal!.sessionLeaderExited();
  returnBorrowedMemory(process);
  releaseResources(process);
  process.invocation = process.invocation.remains();
  process.errnoOwner = null;

  giveChildrenToInit(process);
  if (isControlledByParent(process)) process.group.hangUpIfOrphaned();
  announceExit(process, waitStatus);
  reportToParent(process, waitStatus);
}

export function releaseResources(process: Process): void {
  const timers = process.timers;
  if (timers) timers.deleteFrom(0);
  process.pendingSignals.discard(~u64(0));
  process.files.release();
  process.cwd.release();
  process.space.release();
}

/** If `process` is a child of vfork, wakes the parent thread that lent it its memory. */
export function returnBorrowedMemory(process: Process): void {
  const lender = process.lender;
  if (!lender) return;
  process.lender = null;
  lender.borrower = null;
  wake(lender);
}

function giveChildrenToInit(process: Process): void {
  for (let orphan = process.children.peek(); orphan; orphan = process.children.peek()) {
    const wasControlled = isControlledByParent(orphan);
    initProcess().adopt(orphan);
    orphan.changedLink.leave();
    if (orphan.isZombie) reportToParent(orphan, orphan.waitStatus);
    else if (wasControlled) orphan.group.hangUpIfOrphaned();
  }
}

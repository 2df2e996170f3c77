import { blockOn } from "../cpu/block";
import { ECHILD } from "../errno";
import { processEnded } from "../host";
import { NOTHING_TO_REPORT, Process } from "./process";
import { findProcess, INIT_PID, removeProcess } from "./table";

export const WNOHANG = 1;
export const WUNTRACED = 2;
export const WCONTINUED = 8;
export const CONTINUED_STATUS = 0xffff;

export function stoppedBy(signal: i32): i32 {
  return (signal << 8) | 0x7f;
}

/** Tells the parent that a child has ended, stopped or continued. Init reaps at once. */
export function reportToParent(child: Process, waitStatus: i32): void {
  const parent = child.parent!;
  child.waitStatus = waitStatus;
  if (parent.pid !== INIT_PID) {
    parent.changedChildren.append(child.changedLink, child);
    parent.childChanged.wakeAll();
  } else if (child.isZombie) {
    removeProcess(child);
    processEnded(child.pid, waitStatus);
  }
}

function hasNews(child: Process, options: i32): bool {
  if (child.waitStatus === NOTHING_TO_REPORT) return false;
  return child.isZombie || (options & (child.isStopped ? WUNTRACED : WCONTINUED)) !== 0;
}

/** A child with news, among those that `pid` selects. All processes are in one group. */
export function findNews(parent: Process, pid: i32, options: i32): Process | null {
  if (pid > 0) {
    const child = findProcess(pid);
    return child && child.parent === parent && hasNews(child, options) ? child : null;
  }
  if (pid < -1) return null;
  for (let link = parent.changedChildren.first; link; link = link!.next) {
    const child = link.item;
    if (hasNews(child, options)) return child;
  }
  return null;
}

/** What wait returns when no child has news. */
export function awaitNews(parent: Process, pid: i32, options: i32): i32 {
  const child = findProcess(pid);
  const hasChild = child
    ? child.parent === parent
    : pid <= 0 && pid >= -1 && parent.children.length > 0;
  if (!hasChild) return -ECHILD;
  return options & WNOHANG ? 0 : blockOn(parent.childChanged);
}

/** The parent has heard the child's news. That is the end of a zombie. */
export function consumeNews(child: Process): void {
  child.waitStatus = NOTHING_TO_REPORT;
  child.changedLink.leave();
  if (child.isZombie) removeProcess(child);
}

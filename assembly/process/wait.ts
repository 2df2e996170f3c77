// How a parent learns that a child has ended, stopped or continued. The names in this file call
// such a change of state "news" until the parent has waited for it.
import { ECHILD } from "../abi/errno";
import {
  CONTINUED_STATUS,
  INIT_PID,
  WAIT_CODE_SHIFT,
  WAIT_SIGNAL_MASK,
  WCONTINUED,
  WEXITED,
  WNOHANG,
  WUNTRACED,
} from "../abi/process";
import {
  CLD_CONTINUED,
  CLD_EXITED,
  CLD_KILLED,
  CLD_STOPPED,
  SA_NOCLDSTOP,
  SA_NOCLDWAIT,
  SIG_IGN,
  SIGCHLD,
  SIGCONT,
} from "../abi/signals";
import { blockOn } from "../cpu/block";
import { chargeFuel } from "../fuel";
import { SignalInfo } from "../signal/info";
import { sendToProcess } from "../signal/send";
import { NOTHING_TO_REPORT, Process } from "./process";
import { findProcess, removeProcess } from "./table";
import { CLOCK_TICK } from "./usage";

export function stoppedBy(signal: i32): i32 {
  return (signal << WAIT_CODE_SHIFT) | WAIT_SIGNAL_MASK;
}

/**
 * Records a child's new wait status, signals the parent and wakes it from wait. A zombie is reaped
 * at once if its parent is init, ignores SIGCHLD or has set SA_NOCLDWAIT.
 */
export function reportToParent(child: Process, waitStatus: i32): void {
  const parent = child.parent!;
  child.waitStatus = waitStatus;
  if (parent.pid === INIT_PID) {
    if (child.isZombie) removeProcess(child);
    return;
  }

  const action = parent.signalActions.get(SIGCHLD);
  const isIgnored = action.handler === SIG_IGN;
  const signal = child.isZombie ? child.exitSignal : action.flags & SA_NOCLDSTOP ? 0 : SIGCHLD;
  if (signal && !(signal === SIGCHLD && isIgnored))
    sendToProcess(parent, describeNews(child, signal));
  if (child.isZombie && (isIgnored || action.flags & SA_NOCLDWAIT)) removeProcess(child);
  else keepNews(parent, child);
  parent.childChanged.wakeAll();
}

/**
 * Inserts the child into `changedChildren` in pid order. As on Linux, wait then finds the oldest
 * child that has changed, and not the one that changed first.
 */
function keepNews(parent: Process, child: Process): void {
  const list = parent.changedChildren;
  child.changedLink.leave();
  // Children mostly end oldest first or youngest first, so check both ends before searching.
  const eldest = list.peek();
  let before = list.last;
  if (eldest && child.pid < eldest.pid) before = null;
  while (before && before.item.pid > child.pid) before = before.previous;
  child.changedLink.join(list, child, before, before ? before.next : list.first);
}

export function describeNews(child: Process, signal: i32): SignalInfo {
  const status = child.waitStatus;
  let code = status & WAIT_SIGNAL_MASK ? CLD_KILLED : CLD_EXITED;
  if (!child.isZombie) code = status === CONTINUED_STATUS ? CLD_CONTINUED : CLD_STOPPED;
  const info = new SignalInfo(signal, code).from(child);
  info.status =
    code === CLD_CONTINUED ? SIGCONT : code === CLD_KILLED ? status : status >> WAIT_CODE_SHIFT;
  info.userTicks = child.usage.cpuTime / CLOCK_TICK;
  return info;
}

/**
 * Whether `child` matches `wanted`: a pid, -1 for any child, or a negated group id. -1 is not
 * ambiguous, because group 1 holds only init.
 */
function isWanted(child: Process, wanted: i32): bool {
  chargeFuel(1);
  return wanted === -1 || wanted === child.pid || wanted === -child.group.id;
}

function hasNews(child: Process, options: i32): bool {
  if (child.waitStatus === NOTHING_TO_REPORT) return false;
  const kind = child.isZombie
    ? WEXITED
    : child.waitStatus === CONTINUED_STATUS
      ? WCONTINUED
      : WUNTRACED;
  return (options & kind) !== 0;
}

function childOf(parent: Process, pid: i32): Process | null {
  const child = findProcess(pid);
  return child && child.parent === parent ? child : null;
}

export function findNews(parent: Process, wanted: i32, options: i32): Process | null {
  if (wanted > 0) {
    const child = childOf(parent, wanted);
    return child && hasNews(child, options) ? child : null;
  }
  for (let link = parent.changedChildren.first; link; link = link!.next) {
    if (isWanted(link.item, wanted) && hasNews(link.item, options)) return link.item;
  }
  return null;
}

/**
 * Call this when `findNews` finds no child. Returns -ECHILD if no live child matches, and 0 with
 * WNOHANG. Otherwise it blocks.
 */
export function awaitNews(parent: Process, wanted: i32, options: i32): i32 {
  if (!mayGetNews(parent, wanted)) return -ECHILD;
  return options & WNOHANG ? 0 : blockOn(parent.childChanged);
}

function mayGetNews(parent: Process, wanted: i32): bool {
  if (wanted > 0) {
    const child = childOf(parent, wanted);
    return child !== null && !child.isZombie;
  }
  for (let link = parent.children.first; link; link = link!.next) {
    if (isWanted(link.item, wanted) && !link.item.isZombie) return true;
  }
  return false;
}

/** Marks the child's status as collected by wait. If the child is a zombie, this reaps it. */
export function consumeNews(child: Process): void {
  child.waitStatus = NOTHING_TO_REPORT;
  child.changedLink.leave();
  if (!child.isZombie) return;
  child.parent!.childrenUsage.add(child.usage).add(child.childrenUsage);
  removeProcess(child);
}

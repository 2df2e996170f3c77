// The calls that send signals.
import { EAGAIN, EINVAL, EPERM, ESRCH } from "../../abi/errno";
import { INIT_PID, RLIMIT_SIGPENDING } from "../../abi/process";
import { SI_ASYNCIO, SI_QUEUE, SI_TKILL, SI_USER, SIGCONT } from "../../abi/signals";
import { current, currentProcess } from "../../cpu/context";
import { chargeFuel } from "../../fuel";
import { findGroup } from "../../process/groups";
import { Process } from "../../process/process";
import { allProcesses, findProcess } from "../../process/table";
import { SignalInfo } from "../../signal/info";
import { FIRST_REALTIME_SIGNAL, isSignal } from "../../signal/numbers";
import { sendToProcess, sendToThread } from "../../signal/send";

const SEND_COST: u32 = 100;

function maySignal(sender: Process, target: Process, signal: i32): bool {
  const from = sender.credentials;
  const to = target.credentials;
  if (from.isSuperUser || sender.pid === INIT_PID) return true;
  if (target.pid === INIT_PID) return false;
  if (signal === SIGCONT && sender.group.session === target.group.session) return true;
  const isRealOwner = from.uid === to.uid || from.uid === to.savedUid;
  return isRealOwner || from.effectiveUid === to.uid || from.effectiveUid === to.savedUid;
}

/** Sends a signal if the caller is allowed to. Signal 0 only makes the checks. */
function send(target: Process | null, signal: i32, code: i32, value: u32): i32 {
  if (!target) return -ESRCH;
  if (signal !== 0 && !isSignal(signal)) return -EINVAL;
  if (!maySignal(currentProcess(), target, signal)) return -EPERM;
  if (signal === 0) return 0;
  chargeFuel(SEND_COST);
  const isFull = u64(target.pendingSignals.count) >= target.limits.soft(RLIMIT_SIGPENDING);
  if (isFull && signal >= FIRST_REALTIME_SIGNAL && code !== SI_USER) return -EAGAIN;
  const info = new SignalInfo(signal, code).from(currentProcess());
  info.value = value;
  sendToProcess(target, info);
  return 0;
}

function targetsOf(pid: i32): Process[] {
  if (pid === -1) {
    return allProcesses().filter(
      (each: Process) => each.pid !== INIT_PID && each !== currentProcess(),
    );
  }
  const group = pid === 0 ? currentProcess().group : findGroup(-pid);
  return group ? group.members.toArray() : [];
}

/** With several targets, kill succeeds if at least one of them could be signalled. */
export function sys_kill(pid: i32, signal: i32): i32 {
  if (pid > 0) return send(findProcess(pid), signal, SI_USER, 0);
  const targets = targetsOf(pid);
  let result = -ESRCH;
  for (let i = 0; i < targets.length; i++) {
    const error = send(targets[i], signal, SI_USER, 0);
    if (result !== 0) result = error;
  }
  return result;
}

export function sys_sigqueue(pid: i32, signal: i32, value: u32): i32 {
  return send(findProcess(pid), signal, SI_QUEUE, value);
}

/** libc uses this to signal its own process when an asynchronous I/O request has finished. */
export function sys_sigqueue_io(signal: i32, value: u32): i32 {
  return send(currentProcess(), signal, SI_ASYNCIO, value);
}

export function sys_raise(signal: i32): i32 {
  if (signal === 0) return 0;
  if (!isSignal(signal)) return -EINVAL;
  sendToThread(current, new SignalInfo(signal, SI_TKILL).from(currentProcess()));
  return 0;
}

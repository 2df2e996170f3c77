import { EAGAIN, EFAULT, EINVAL, ENOTSUP, EPERM, ESRCH, ETIMEDOUT } from "../../abi/errno";
import {
  FUTEX_INTERRUPTIBLE,
  FUTEX_RESERVED,
  MAX_PRIORITY,
  SCHED_BATCH,
  SCHED_FIFO,
  SCHED_IDLE,
  SCHED_OTHER,
  SCHED_RR,
} from "../../abi/process";
import { SI_TKILL } from "../../abi/signals";
import { CLOCK_MONOTONIC, CLOCK_REALTIME } from "../../abi/time";
import { wake } from "../../cpu/block";
import { current, currentProcess, suspendThen } from "../../cpu/context";
import { hasTimedOut } from "../../cpu/timeout";
import { isUserRange, readU32, UserPointer, writeNumber } from "../../memory/user";
import { waitOnFutex, wakeFutex } from "../../process/futex";
import { findThread } from "../../process/table";
import { Thread } from "../../process/thread";
import { createThread, exitThread } from "../../process/threads";
import { SignalInfo } from "../../signal/info";
import { isSignal } from "../../signal/numbers";
import { sendToThread } from "../../signal/send";
import { readTimespec } from "../../time/timespec";

export function sys_thread_create(settings: UserPointer): i32 {
  return currentProcess().space.stackTop ? suspendThen(createThread, settings) : -ENOTSUP;
}

export function sys_thread_exit(done: UserPointer): i32 {
  return suspendThen(exitThread, done);
}

export function sys_gettid(): i32 {
  return current.id;
}

function sibling(id: i32): Thread | null {
  const thread = findThread(id);
  return thread && thread.id === id && thread.process === currentProcess() ? thread : null;
}

export function sys_thread_kill(id: i32, signal: i32): i32 {
  if (signal !== 0 && !isSignal(signal)) return -EINVAL;
  const thread = sibling(id);
  if (!thread) return -ESRCH;
  if (signal !== 0) sendToThread(thread, new SignalInfo(signal, SI_TKILL).from(thread.process));
  return 0;
}

/**
 * Supports pthread_cancel. While `isOn`, the thread's calls fail with EINTR instead of blocking.
 */
export function sys_thread_interrupt(id: i32, isOn: i32): i32 {
  const thread = sibling(id);
  if (!thread) return -ESRCH;
  thread.isInterrupted = isOn !== 0;
  wake(thread);
  return 0;
}

/** `head` is where libc keeps the first node of the list. */
export function sys_set_robust_list(head: UserPointer): i32 {
  current.robustList = head;
  return 0;
}

/** Blocks if the word equals `expected`, until a wake-up or until `clock` reaches the deadline. */
export function sys_futex_wait(
  address: UserPointer,
  expected: u32,
  clock: i32,
  deadline: UserPointer,
  flags: i32,
): i32 {
  if (current.call.wasChosen) return 0;
  if (address % sizeof<u32>() !== 0 || flags & FUTEX_RESERVED) return -EINVAL;
  if (clock !== CLOCK_REALTIME && clock !== CLOCK_MONOTONIC) return -EINVAL;
  const word = readU32(address);
  const time = deadline ? readTimespec(deadline) : 0;
  if (word < 0 || time < 0) return i32(min(word, time));
  if (u32(word) !== expected) return -EAGAIN;
  if (deadline && hasTimedOut(clock, time, true)) return -ETIMEDOUT;
  current.call.ignoresInterruption = !(flags & FUTEX_INTERRUPTIBLE);
  return waitOnFutex(address, !deadline);
}

export function sys_futex_wake(address: UserPointer, count: i32): i32 {
  return isUserRange(address, sizeof<u32>()) ? wakeFutex(address, count) : -EFAULT;
}

// Scheduling policies are stored and inherited, but the scheduler ignores them. Id 0 is the caller.

/** Returns the policy. */
export function sys_sched_get(id: i32, priority: UserPointer): i32 {
  const thread = id === 0 ? current : findThread(id);
  if (!thread) return id < 0 ? -EINVAL : -ESRCH;
  return writeNumber<i32>(priority, thread.priority) || thread.policy;
}

export function sys_sched_set(id: i32, policy: i32, priority: i32): i32 {
  const thread = id === 0 ? current : findThread(id);
  if (!thread) return id < 0 ? -EINVAL : -ESRCH;
  const isRealTime = policy === SCHED_FIFO || policy === SCHED_RR;
  const isOrdinary = policy === SCHED_OTHER || policy === SCHED_BATCH || policy === SCHED_IDLE;
  if (isRealTime ? priority < 1 || priority > MAX_PRIORITY : !isOrdinary || priority !== 0)
    return -EINVAL;
  const user = currentProcess().credentials;
  if (!thread.process.mayBeAdjustedBy(user) || (priority > thread.priority && !user.isSuperUser))
    return -EPERM;
  thread.policy = policy;
  thread.priority = priority;
  return 0;
}

// Starting and ending threads. libc owns their stacks, and builds the rest of pthreads on futexes.

import { EAGAIN, EFAULT } from "../abi/errno";
import { Entry, Limit, PENDING } from "../abi/host";
import { HAS_WAITERS, OWNER_DIED, RobustNode, ThreadSettings } from "../abi/process";
import { makeRunnable } from "../cpu/run-queue";
import { reportLimit } from "../lib/limit";
import { charge, refund } from "../memory/budget";
import { readStruct, readU32, writeNumber } from "../memory/user";
import { alertSomeThread } from "../signal/send";
import { exitCaller, exitedWith } from "./exit";
import { wakeFutex } from "./futex";
import { machineLimits } from "./limits";
import { Process } from "./process";
import { addThreadId, extraThreadCount, removeThreadId } from "./table";
import { costOfGlobals, Thread } from "./thread";

const THREAD_BYTES: u32 = 2048;

function costOf(thread: Thread): u32 {
  return THREAD_BYTES + costOfGlobals(thread.globals.length);
}

/** Starts a thread, and returns its id or an error. The caller's frames must be saved. */
export function createThread(caller: Thread, settingsAddress: i32): i32 {
  const process = caller.process;
  const settings = readStruct<ThreadSettings>(settingsAddress);
  if (!settings) return -EFAULT;
  if (extraThreadCount() >= machineLimits.threads) {
    reportLimit(Limit.Threads);
    return -EAGAIN;
  }
  if (!charge(costOf(caller))) return -EAGAIN;
  const thread = new Thread(process);
  if (!thread.frames.pushEntry(Entry.Libc)) {
    refund(costOf(caller));
    return -EAGAIN;
  }
  thread.inherit(caller);
  thread.signals.alternateStackSize = 0;
  thread.stackPointer = settings.stackPointer;
  thread.stackBottom = settings.stackBottom;
  thread.stackTop = settings.stackPointer;
  thread.threadLocals = settings.threadLocals;
  process.errnoAddress = settings.errno;
  process.errnoOwner = caller;

  addThreadId(thread);
  process.addThread(thread);
  makeRunnable(thread);
  return thread.id;
}

/**
 * Ends the calling thread, and the process too if this was its last thread. Otherwise clears and
 * wakes the futex at `done`, which tells libc that the thread's stack is free.
 */
export function exitThread(caller: Thread, done: i32): i32 {
  const process = caller.process;
  if (process.threads.length === 1) return exitCaller(caller, exitedWith(0));
  endThread(caller);
  if (done && writeNumber<u32>(done, 0) === 0) wakeFutex(done, i32.MAX_VALUE);
  // This thread may have been chosen to take a pending signal, so alert another.
  alertSomeThread(process, process.pendingSignals.signals);
  return PENDING;
}

/** Ends all threads of the process except `survivor`. The process must be the current one. */
export function endThreadsBut(process: Process, survivor: Thread | null): void {
  for (let link = process.threads.first; link; ) {
    const thread = link.item;
    link = link.next;
    if (thread !== survivor) endThread(thread);
  }
}

function endThread(thread: Thread): void {
  abandonRobustMutexes(thread);
  becomeFirstThread(thread);
  thread.destroy();
}

/** Releases the thread's own id and its charge to the budget, and gives it the pid as its id. */
export function becomeFirstThread(thread: Thread): void {
  if (thread.id === thread.process.pid) return;
  removeThreadId(thread);
  refund(costOf(thread));
  thread.id = thread.process.pid;
}

/** Bounds the walk of the list, which is in guest memory and could contain a cycle. */
const MAX_ROBUST_MUTEXES = 2048;

/**
 * Marks each robust mutex that the thread holds with OWNER_DIED, and wakes one of its waiters. A
 * node of the list is the address of the next node, followed by a mutex's word.
 */
export function abandonRobustMutexes(thread: Thread): void {
  let node = thread.robustList ? readU32(thread.robustList) : 0;
  thread.robustList = 0;
  for (let count = 0; node > 0 && count < MAX_ROBUST_MUTEXES; count++) {
    const address = u32(node) + u32(offsetof<RobustNode>("word"));
    const word = readU32(address);
    if (word >= 0 && (u32(word) & (OWNER_DIED - 1)) === u32(thread.id)) {
      writeNumber<u32>(address, (u32(word) & HAS_WAITERS) | OWNER_DIED);
      wakeFutex(address, 1);
    }
    node = readU32(u32(node));
  }
}

/** Swaps errno at a context switch, because wasi-libc keeps it at one address for all threads. */
export function switchErrno(thread: Thread): void {
  const process = thread.process;
  const owner = process.errnoOwner;
  if (!owner || owner === thread) return;
  owner.errno = u32(readU32(process.errnoAddress));
  writeNumber<u32>(process.errnoAddress, thread.errno);
  process.errnoOwner = thread;
}

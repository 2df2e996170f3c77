// The kernel's half of a context switch. The host calls `dispatch`, runs the thread that it names,
// and reports back through `leave` or `crash`.

import { EFAULT, EINPROGRESS, ENOMEM } from "../abi/errno";
import { Cause, Limit, MAX_RUN_FUEL, PENDING } from "../abi/host";
import { RLIMIT_STACK } from "../abi/process";
import { SIGKILL, SIGSEGV } from "../abi/signals";
import { takeFuel } from "../fuel";
import { reportLimit } from "../lib/limit";
import { exitedWith, exitProcess, killedBy } from "../process/exit";
import { enforceCpuLimit } from "../process/limits";
import { awaitLoad } from "../process/loading";
import { announceResult } from "../process/observer";
import { Process } from "../process/process";
import { findThread } from "../process/table";
import { Thread, ThreadState } from "../process/thread";
import { switchErrno } from "../process/threads";
import { actOnSignals, deliverableSignals } from "../signal/deliver";
import { dieWithReport, fault, overflowStack } from "../signal/fault";
import { expireTimers } from "../time/timer";
import { current, DeferredCall, setCurrent } from "./context";
import { abandonRun, beginRun, endRun } from "./frames";
import { continueTurn, firstRunnable, makeRunnable, markRunning, runnableCount } from "./run-queue";

/**
 * Saved frames hold the locals that native code would spill to its stack. Their size is limited
 * separately, to this multiple of RLIMIT_STACK.
 */
const FRAME_BYTES_PER_STACK_BYTE: u64 = 2;

/** Extra room for frames, so that a handler on the alternate stack can run after an overflow. */
const HANDLER_FRAME_BYTES: u64 = 2 << 20;

let sliceFuel: i32 = 0;
let jitter: u32 = 0;
/** The uptime at which the current thread was dispatched. */
export let runStart: i64 = 0;

export function setSliceFuel(fuel: i32): void {
  sliceFuel = fuel;
}

/** Chooses the next thread. Returns the id of its address space, or -1 if none can run. */
export function dispatch(now: f64): i32 {
  runStart = i64(now);
  expireTimers(runStart);
  for (let thread = firstRunnable(); thread; thread = firstRunnable()) {
    if (!switchTo(thread)) continue;
    return begin(thread, thread.turnLeft > 0 ? thread.turnLeft : turnLength(thread.process));
  }
  return -1;
}

/**
 * Like `dispatch`, but the host chooses the thread and its fuel. Returns -1 if the thread cannot
 * run after all, as when a signal ends or stops it.
 */
export function dispatchThread(id: i32, fuel: i32, now: f64): i32 {
  runStart = i64(now);
  const thread = findThread(id)!;
  return switchTo(thread) ? begin(thread, fuel) : -1;
}

/** Makes `thread` current and delivers its signals. Returns whether it can still run. */
function switchTo(thread: Thread): bool {
  markRunning(thread);
  setCurrent(thread);
  thread.call.stopWatching();
  thread.process.space.enter();
  switchErrno(thread);
  actOnSignals(thread);
  return thread.state === ThreadState.Running;
}

function begin(thread: Thread, turn: i32): i32 {
  // If a signal is still pending, the blocked call gets one more try first. With zero fuel the
  // thread suspends right after that call, and the handler can start.
  const handlerWaits = deliverableSignals(thread) !== 0;
  thread.runFuel = handlerWaits ? 0 : min(turn, MAX_RUN_FUEL);
  thread.turnLeft = turn - thread.runFuel;
  thread.runStackLimit = thread.process.space.stackTop ? thread.fixedStackLimit : 0;
  beginRun(thread.frames);
  return thread.process.space.id;
}

/**
 * Returns the fuel for a new turn. Threads that share memory get short turns of uneven length, so
 * that their races show. A context switch may have to compare every shared page, so large shared
 * mappings make the turns longer again.
 */
function turnLength(process: Process): i32 {
  const sharedBytes = process.space.sharedBytes;
  if ((process.threads.length === 1 && sharedBytes === 0) || runnableCount() === 0)
    return sliceFuel;
  jitter = jitter * 1_664_525 + 1_013_904_223;
  const switchCost = i32(min(u64(sharedBytes), u64(sliceFuel) << 4));
  return switchCost + (sliceFuel >> 5) + i32((jitter >>> 8) % (u32(sliceFuel >> 3) + 1));
}

/** Undoes `dispatch` when the host cannot run the thread yet. The thread keeps its turn. */
export function undoDispatch(): void {
  current.turnLeft += current.runFuel;
  continueTurn(current);
}

export function dispatchedFuel(): i32 {
  return current.runFuel;
}

export function dispatchedStackLimit(): u32 {
  return current.runStackLimit || current.process.space.stackLimit;
}

/**
 * Ends a run, after the current thread has saved its frames or returned from its last one. Charges
 * `runTime` to it, finishes any deferred call, and requeues the thread if it can still run.
 */
export function leave(now: f64, runTime: f64): void {
  const thread = current;
  takeFuel();
  const deferred = thread.deferredCall;
  thread.deferredCall = null;
  if (!thread.call.isRetry) thread.call.reset();
  account(thread, i64(now), i64(runTime));
  const isSaved = endRun(thread.frames);
  const error = isSaved ? fitStack(thread) : 0;
  if (!isSaved) dieWithReport(thread, SIGSEGV, Cause.StackDenied);
  else if (error)
    overflowStack(thread, error === -ENOMEM ? Cause.StackDenied : Cause.StackOverflow);
  else if (thread.frames.depth === 0) exitProcess(thread.process, exitedWith(0));
  else if (deferred) finishCall(thread, deferred);

  if (thread.state !== ThreadState.Running) return;
  if (thread.turnLeft > 0) continueTurn(thread);
  else makeRunnable(thread);
}

/**
 * Ends a run in which the current thread trapped, and raises `signal` for the fault. SIGKILL means
 * that the host had no memory to run the thread in.
 */
export function crash(signal: i32, now: f64, runTime: f64): void {
  const thread = current;
  takeFuel();
  thread.deferredCall = null;
  thread.call.reset();
  account(thread, i64(now), i64(runTime));
  abandonRun(thread.frames);
  if (signal === SIGKILL) {
    reportLimit(Limit.HostMemory);
    exitProcess(thread.process, killedBy(signal));
  } else {
    const mayBeNull = signal === SIGSEGV && thread.process.wasDeniedMemory;
    fault(thread, signal, mayBeNull ? Cause.TrapAfterDenial : Cause.Trap);
  }
  if (thread.state !== ThreadState.Dead) makeRunnable(thread);
}

function account(thread: Thread, now: i64, runTime: i64): void {
  const process = thread.process;
  thread.cpuTime += runTime;
  process.usage.recordRun(runTime, thread, process.space.size);
  process.command.recordRun(runTime);
  runStart = now;
  const timers = process.timers;
  if (timers) timers.expireOnCpuClocks();
  enforceCpuLimit(process);
}

/** Grows the stack if need be. Returns 0, -EFAULT if it has overflowed, or -ENOMEM. */
function fitStack(thread: Thread): i32 {
  const process = thread.process;
  const maxFrameBytes = process.limits.soft(RLIMIT_STACK) * FRAME_BYTES_PER_STACK_BYTE;
  const spare = thread.signals.isOnAlternateStack(thread.stackPointer) ? HANDLER_FRAME_BYTES : 0;
  if (thread.frames.depth > maxFrameBytes + spare) return -EFAULT;
  if (thread.runStackLimit) return thread.stackPointer >= i32(thread.runStackLimit) ? 0 : -EFAULT;
  if (!process.space.stackTop || thread.stackPointer >= i32(process.space.stackLimit)) return 0;
  // Give the thread a turn to continue, so that growing the stack does not change who runs next.
  thread.turnLeft = thread.runFuel;
  return process.growStack(thread.stackPointer);
}

function finishCall(thread: Thread, call: DeferredCall): void {
  const result = call.finish(thread);
  // Only exec returns EINPROGRESS. It is made again once the host has loaded the program.
  if (result === -EINPROGRESS) {
    awaitLoad();
    return;
  }
  announceResult(thread, result);
  if (result === PENDING) return;
  // The stub will not retry this call, so it will not call `endRetry`. Reset the state here.
  thread.call.reset();
  thread.frames.setCallResult(result);
}

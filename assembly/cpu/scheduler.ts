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

/** Saved frames hold what a native stack would keep of registers, and get a limit of their own. */
const FRAME_BYTES_PER_STACK_BYTE: u64 = 2;

/** Room for a handler on the alternate stack, on top of frames that have overflowed. */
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

/** For a host that makes the choices itself. Returns -1 if a signal ends or stops the thread. */
export function dispatchThread(id: i32, fuel: i32, now: f64): i32 {
  runStart = i64(now);
  const thread = findThread(id)!;
  return switchTo(thread) ? begin(thread, fuel) : -1;
}

/** Returns whether the thread can still run once it has acted on its signals. */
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
  // A handler waits for the blocked call to be tried once more. No fuel brings us back after that.
  const handlerWaits = deliverableSignals(thread) !== 0;
  thread.runFuel = handlerWaits ? 0 : min(turn, MAX_RUN_FUEL);
  thread.turnLeft = turn - thread.runFuel;
  thread.runStackLimit = thread.process.space.stackTop ? thread.fixedStackLimit : 0;
  beginRun(thread.frames);
  return thread.process.space.id;
}

/**
 * Threads that share memory get short and uneven turns, so that their races show. A switch may have
 * to compare all that is mapped, so large mappings make the turns longer again.
 */
function turnLength(process: Process): i32 {
  const sharedBytes = process.space.sharedBytes;
  if ((process.threads.length === 1 && sharedBytes === 0) || runnableCount() === 0)
    return sliceFuel;
  jitter = jitter * 1_664_525 + 1_013_904_223;
  const switchCost = i32(min(u64(sharedBytes), u64(sliceFuel) << 4));
  return switchCost + (sliceFuel >> 5) + i32((jitter >>> 8) % (u32(sliceFuel >> 3) + 1));
}

/** The host cannot run the dispatched thread yet. It keeps its turn. */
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

/** The current thread has saved its frames, or has none left. It has run for `runTime`. */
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

/** The current thread has trapped. SIGKILL means that the host has no memory to run it in. */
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
  // Whether the stack was big enough should not change who runs next.
  thread.turnLeft = thread.runFuel;
  return process.growStack(thread.stackPointer);
}

function finishCall(thread: Thread, call: DeferredCall): void {
  const result = call.finish(thread);
  // The call is exec, which is made again once the host has loaded the program.
  if (result === -EINPROGRESS) {
    awaitLoad();
    return;
  }
  announceResult(thread, result);
  if (result === PENDING) return;
  // The stub will not try the call again, and so will not report its end.
  thread.call.reset();
  thread.frames.setCallResult(result);
}

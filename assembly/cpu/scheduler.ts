// The kernel's half of a context switch. The host calls `dispatch`, runs the thread that it names,
// and reports back through `leave` or `crash`.
import { exitedWith, exitProcess, killedBy } from "../process/exit";
import { MAX_FRAME_BYTES, MAX_STACK_BYTES } from "../process/limits";
import { Thread, ThreadState } from "../process/thread";
import { actOnSignals } from "../signal/deliver";
import { SIGSEGV } from "../signal/numbers";
import { expireTimers } from "../time/timer";
import { current, PENDING, setCurrent } from "./context";
import { beginRun, endRun } from "./frames";
import { continueTurn, makeRunnable, takeRunnable } from "./run-queue";

let sliceFuel: i32 = 0;
let runFuel: i32 = 0;
/** The uptime at which the current thread was dispatched. */
export let runStart: i64 = 0;

export function setSliceFuel(fuel: i32): void {
  sliceFuel = fuel;
}

/** Chooses the next thread. Returns the id of its address space, or -1 if none can run. */
export function dispatch(now: f64): i32 {
  runStart = i64(now);
  expireTimers(runStart);
  for (let thread = takeRunnable(); thread; thread = takeRunnable()) {
    setCurrent(thread);
    thread.call.stopWatching();
    actOnSignals(thread);
    if (thread.state !== ThreadState.Running) continue;
    runFuel = thread.turnLeft > 0 ? thread.turnLeft : sliceFuel;
    thread.turnLeft = 0;
    beginRun(thread.frames);
    return thread.process.space.id;
  }
  return -1;
}

export function dispatchedFuel(): i32 {
  return runFuel;
}

export function dispatchedStackLimit(): u32 {
  return current.process.space.stackLimit;
}

/** The current thread has saved its frames, or has none left. */
export function leave(now: f64): void {
  const thread = current;
  const process = thread.process;
  process.cpuTime += i64(now) - runStart;
  if (!endRun(thread.frames) || thread.frames.depth > MAX_FRAME_BYTES || !growStack(thread)) {
    exitProcess(process, killedBy(SIGSEGV));
  } else if (thread.frames.depth === 0) {
    exitProcess(process, exitedWith(0));
  } else {
    finishCall(thread);
  }
  if (thread.state !== ThreadState.Running) return;
  if (thread.turnLeft > 0) continueTurn(thread);
  else makeRunnable(thread);
}

/** The current thread has trapped. */
export function crash(signal: i32): void {
  exitProcess(current.process, killedBy(signal));
}

function growStack(thread: Thread): bool {
  const space = thread.process.space;
  if (!space.stackTop || thread.stackPointer >= i32(space.stackLimit)) return true;
  // Whether the stack was big enough should not change who runs next.
  thread.turnLeft = runFuel;
  return space.growStack(thread.stackPointer, MAX_STACK_BYTES);
}

function finishCall(thread: Thread): void {
  const finish = thread.finishCall;
  if (!finish) return;
  thread.finishCall = null;
  const result = finish(thread);
  if (result !== PENDING) thread.frames.setCallResult(result);
}

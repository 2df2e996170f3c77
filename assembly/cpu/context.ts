// Which thread is running, and how a system call makes it suspend.
import { PENDING } from "../abi/host";
import { takeFuel } from "../fuel";
import { setCurrentSpace } from "../memory/user";
import { Process } from "../process/process";
import { Thread } from "../process/thread";

/** The running thread. It is set before any guest runs. */
export let current: Thread = changetype<Thread>(0);

/** Makes `thread` the running thread. Call this again if its process gets a new address space. */
export function setCurrent(thread: Thread): void {
  current = thread;
  setCurrentSpace(thread.process.space);
}

export function currentProcess(): Process {
  return current.process;
}

/**
 * Makes the current thread save its frames when this system call returns. The thread keeps the rest
 * of its turn.
 */
export function suspend(): void {
  const left = takeFuel();
  if (left >= 0) current.turnLeft = max(current.turnLeft, left);
}

/**
 * The second half of a system call that needs the thread's saved frames, such as fork or longjmp.
 */
export abstract class DeferredCall {
  /** Runs once the frames are saved. Returns the call's result, or PENDING to leave the frames alone. */
  abstract finish(thread: Thread): i32;
}

/** Suspends the current thread, and then finishes `call`. The system call must return what this returns. */
export function defer(call: DeferredCall): i32 {
  current.deferredCall = call;
  suspend();
  return PENDING;
}

class DeferredFunction extends DeferredCall {
  constructor(
    private readonly action: (thread: Thread, argument: i32) => i32,
    private readonly argument: i32,
  ) {
    super();
  }

  finish(thread: Thread): i32 {
    return this.action(thread, this.argument);
  }
}

/** Like `defer`, for a second half that is a plain function with one integer argument. */
export function suspendThen(finish: (thread: Thread, argument: i32) => i32, argument: i32): i32 {
  return defer(new DeferredFunction(finish, argument));
}

// The code that the rewriter adds saves and restores the thread's mutable globals through these.

export function getGlobal(index: i32): u64 {
  return current.globals[index];
}

export function setGlobal(index: i32, word: u64): void {
  current.globals[index] = word;
}

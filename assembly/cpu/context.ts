// Which thread is running, and how a system call makes it suspend.
import { PENDING } from "../abi/host";
import { takeFuel } from "../fuel";
import { setCurrentSpace } from "../memory/user";
import { Process } from "../process/process";
import { Thread } from "../process/thread";

/** Set before any guest runs. */
export let current: Thread = changetype<Thread>(0);

/** It must be called again when the thread's process gets another address space. */
export function setCurrent(thread: Thread): void {
  current = thread;
  setCurrentSpace(thread.process.space);
}

export function currentProcess(): Process {
  return current.process;
}

/** Makes the current thread save its frames when this call returns. It keeps its turn. */
export function suspend(): void {
  const left = takeFuel();
  if (left >= 0) current.turnLeft = max(current.turnLeft, left);
}

/** The second half of a call that needs the thread's frames as data, such as fork or longjmp. */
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

/** `defer`, for a second half that needs only one number. */
export function suspendThen(finish: (thread: Thread, argument: i32) => i32, argument: i32): i32 {
  return defer(new DeferredFunction(finish, argument));
}

// The current thread's mutable globals, for the rewriter's code.

export function getGlobal(index: i32): u64 {
  return current.globals[index];
}

export function setGlobal(index: i32, word: u64): void {
  current.globals[index] = word;
}

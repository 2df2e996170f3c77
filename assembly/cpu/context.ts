// Who is running, and on how much fuel.
import { Process } from "../process/process";
import { Thread } from "../process/thread";

/** The result of a call that has not finished. Unless it is replaced, the call will run again. */
export const PENDING = i32.MIN_VALUE;

const SUSPENDING = -1;
const BYTES_PER_FUEL: u32 = 8;
const COPY_COST: u32 = 20;

/** The guest lends its fuel here for a system call. If it comes back negative, the guest unwinds. */
export let fuel: i32 = SUSPENDING;

/** Set before any guest runs. */
export let current: Thread = changetype<Thread>(0);

export function setCurrent(thread: Thread): void {
  current = thread;
}

export function currentProcess(): Process {
  return current.process;
}

/** Between runs there is nobody to charge or to suspend. */
export function forgetFuel(): void {
  fuel = SUSPENDING;
}

/** Makes the caller pay for work that the kernel does. */
export function chargeFuel(cost: u32): void {
  if (fuel > 0) fuel -= min(cost, u32(fuel));
}

export function chargeBytes(bytes: u32): void {
  chargeFuel(COPY_COST + bytes / BYTES_PER_FUEL);
}

/** Makes the current thread save its frames when this call returns. It keeps its turn. */
export function suspend(): void {
  if (fuel < 0) return;
  current.turnLeft = max(current.turnLeft, fuel);
  fuel = SUSPENDING;
}

/**
 * For a call that works on the thread's frames, or must not run beneath them: `finish` runs once
 * they are saved, and gives the call's result, or PENDING to leave the frames alone.
 */
export function suspendThen(
  finish: (thread: Thread, argument: i32) => i32,
  argument: i32 = 0,
): i32 {
  current.finishCall = finish;
  current.finishArgument = argument;
  suspend();
  return PENDING;
}

// The current thread's mutable globals, for the rewriter's code.

export function getGlobal(index: i32): u64 {
  return current.globals[index];
}

export function setGlobal(index: i32, word: u64): void {
  current.globals[index] = word;
}

// Running a signal handler. The kernel writes a context to the guest's stack, and pushes a frame
// that calls libc with that context on top of the interrupted frames. The context holds all that is
// needed to return, so the kernel has nothing to clean up if a handler leaves by siglongjmp.
import { Cause, Entry, PENDING, RED_ZONE } from "../abi/host";
import { STACK_ALIGNMENT } from "../abi/program";
import {
  SA_NODEFER,
  SA_ONSTACK,
  SA_RESETHAND,
  SIG_DFL,
  SIGSEGV,
  SignalContext,
} from "../abi/signals";
import { alignDown } from "../lib/bytes";
import { blankStruct, readStruct, UserPointer, writeStruct } from "../memory/user";
import { exitCaller, killedBy } from "../process/exit";
import { Thread } from "../process/thread";
import { SignalAction } from "./actions";
import { dieWithReport } from "./fault";
import { SIGNAL_INFO_BYTES, SignalInfo } from "./info";
import { bit, FAULTS, isSignal } from "./numbers";

/** Sets the thread up to run a signal's handler. Returns false if the stack has no room. */
export function enterHandler(thread: Thread, info: SignalInfo, fault: i32 = 0): bool {
  const process = thread.process;
  const signals = thread.signals;
  const action = process.signalActions.get(info.signal);
  const blockedMeanwhile = signals.mask | action.mask;
  signals.returnMask();

  const context = blankStruct<SignalContext>();
  context.trampoline = action.trampoline;
  context.handler = action.handler;
  context.flags = action.flags;
  context.stackPointer = thread.stackPointer;
  context.frameDepth = thread.frames.depth;
  context.fault = fault;
  context.mask = signals.mask;

  const size = offsetof<SignalContext>() + SIGNAL_INFO_BYTES;
  const address = alignDown(stackFor(thread, action) - u32(size), STACK_ALIGNMENT);
  if (i32(address) < i32(process.space.stackLimit) && process.growStack(address) < 0) return false;
  if (writeStruct(address, context) < 0) return false;
  if (info.write(address + offsetof<SignalContext>()) < 0) return false;
  thread.stackPointer = address;

  signals.mask = blockedMeanwhile | (action.flags & SA_NODEFER ? 0 : bit(info.signal));
  if (action.flags & SA_RESETHAND) {
    const reset = new SignalAction(SIG_DFL, action.flags, action.mask);
    process.signalActions = process.signalActions.with(info.signal, reset);
  }
  return thread.frames.pushEntry(Entry.Libc);
}

function stackFor(thread: Thread, action: SignalAction): u32 {
  const signals = thread.signals;
  const switches = (action.flags & SA_ONSTACK) !== 0 && signals.alternateStackSize > 0;
  if (switches && !signals.isOnAlternateStack(thread.stackPointer)) {
    return signals.alternateStack + signals.alternateStackSize;
  }
  return thread.stackPointer - RED_ZONE;
}

/**
 * Implements sigreturn: restores the state that the signal interrupted. The context comes from
 * guest memory, but a forged one can harm only its own process.
 */
export function leaveHandler(thread: Thread, address: i32): i32 {
  const context = readStruct<SignalContext>(address as UserPointer);
  if (!context || !thread.frames.unwindTo(context.frameDepth)) {
    return exitCaller(thread, killedBy(SIGSEGV));
  }
  if (context.fault) {
    dieWithReport(
      thread,
      bit(context.fault) & FAULTS && isSignal(context.fault) ? context.fault : SIGSEGV,
      Cause.HandlerReturned,
    );
    return PENDING;
  }
  thread.stackPointer = context.stackPointer;
  thread.signals.mask = context.mask;
  return PENDING;
}

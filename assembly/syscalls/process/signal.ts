// The calls that set signal actions and masks, and that wait for signals.
import { EAGAIN, EFAULT, EINVAL, ENOMEM, ENOTSUP, EPERM } from "../../abi/errno";
import {
  AlternateStack,
  MINSIGSTKSZ,
  SIG_BLOCK,
  SIG_IGN,
  SIG_SETMASK,
  SIG_UNBLOCK,
  Sigaction,
  SS_DISABLE,
  SS_ONSTACK,
} from "../../abi/signals";
import { CLOCK_MONOTONIC } from "../../abi/time";
import { block, blockWithMask } from "../../cpu/block";
import { current, currentProcess, suspend, suspendThen } from "../../cpu/context";
import { hasTimedOut } from "../../cpu/timeout";
import {
  blankStruct,
  isUserRange,
  readStruct,
  readU64,
  UserPointer,
  writeNumber,
  writeStruct,
} from "../../memory/user";
import { SignalAction } from "../../signal/actions";
import { deliverableSignals, pendingSignals, takeSignal } from "../../signal/deliver";
import { leaveHandler } from "../../signal/handler";
import { bit, isSignal, SignalSet, UNBLOCKABLE } from "../../signal/numbers";
import { alertSomeThread, discardPending } from "../../signal/send";
import { readTimespec } from "../../time/timespec";

export function sys_sigaction(
  signal: i32,
  from: UserPointer,
  to: UserPointer,
  trampoline: u32,
): i32 {
  if (!isSignal(signal) || (from && bit(signal) & UNBLOCKABLE)) return -EINVAL;
  const process = currentProcess();
  const old = process.signalActions.get(signal);
  if (from) {
    const wanted = readStruct<Sigaction>(from);
    if (!wanted) return -EFAULT;
    // To run a handler the kernel must know where the stack is. In a stock WASI program it does
    // not.
    if (wanted.handler > SIG_IGN && !process.space.stackTop) return -ENOTSUP;
    const action = new SignalAction(
      wanted.handler,
      wanted.flags,
      wanted.mask & ~UNBLOCKABLE,
      trampoline,
    );
    process.signalActions = process.signalActions.with(signal, action);
    discardPending(process, bit(signal) & process.signalActions.ignored);
  }
  if (!to) return 0;
  const previous = blankStruct<Sigaction>();
  previous.handler = old.handler;
  previous.flags = old.flags;
  previous.mask = old.mask;
  return writeStruct(to, previous);
}

export function sys_sigreturn(context: UserPointer): i32 {
  return currentProcess().space.stackTop ? suspendThen(leaveHandler, context) : -ENOTSUP;
}

function isSet(address: UserPointer): bool {
  return isUserRange(address, sizeof<SignalSet>());
}

export function sys_sigprocmask(how: u32, from: UserPointer, to: UserPointer): i32 {
  const signals = current.signals;
  const old = signals.mask;
  if (from) {
    if (!isSet(from)) return -EFAULT;
    if (how > SIG_SETMASK) return -EINVAL;
    const set = readU64(from);
    signals.mask = how === SIG_BLOCK ? old | set : how === SIG_UNBLOCK ? old & ~set : set;
    if (deliverableSignals(current)) suspend();
    // This thread may have been chosen to take a signal that it now blocks, so alert another.
    alertSomeThread(current.process, current.process.pendingSignals.signals & signals.mask & ~old);
  }
  return to ? writeNumber<SignalSet>(to, old) : 0;
}

export function sys_sigpending(to: UserPointer): i32 {
  return writeNumber<SignalSet>(to, pendingSignals(current) & current.signals.mask);
}

export function sys_pause(): i32 {
  current.call.awaitsSignal = true;
  return block(false);
}

export function sys_sigsuspend(mask: UserPointer): i32 {
  if (!isSet(mask)) return -EFAULT;
  current.call.awaitsSignal = true;
  return blockWithMask(readU64(mask));
}

export function sys_sigtimedwait(set: UserPointer, info: UserPointer, timeout: UserPointer): i32 {
  if (!isSet(set)) return -EFAULT;
  const time = timeout ? readTimespec(timeout) : 0;
  if (time < 0) return i32(time);
  const wanted = readU64(set) & ~UNBLOCKABLE;
  if (pendingSignals(current) & wanted) {
    const taken = takeSignal(current, wanted);
    return (info ? taken.write(info) : 0) || taken.signal;
  }
  if (timeout && hasTimedOut(CLOCK_MONOTONIC, time, false)) return -EAGAIN;
  current.signals.awaited = wanted;
  current.call.awaitsSignal = true;
  return block(false);
}

/** The kernel's copy of the stack pointer is stale during a call, so libc passes it. */
export function sys_sigaltstack(from: UserPointer, to: UserPointer, stackPointer: u32): i32 {
  const signals = current.signals;
  const old = blankStruct<AlternateStack>();
  old.size = signals.alternateStackSize;
  old.address = old.size ? signals.alternateStack : 0;
  old.flags = !old.size ? SS_DISABLE : signals.isOnAlternateStack(stackPointer) ? SS_ONSTACK : 0;
  if (from) {
    const wanted = readStruct<AlternateStack>(from);
    if (!wanted) return -EFAULT;
    if (old.flags === SS_ONSTACK) return -EPERM;
    if (u32(wanted.flags) > u32(SS_DISABLE)) return -EINVAL;
    if (wanted.flags !== SS_DISABLE && wanted.size < MINSIGSTKSZ) return -ENOMEM;
    signals.alternateStack = wanted.address;
    signals.alternateStackSize = wanted.flags === SS_DISABLE ? 0 : wanted.size;
  }
  return to ? writeStruct(to, old) : 0;
}

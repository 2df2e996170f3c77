// Linux's signal numbers, and sets of them.
import {
  SIGBUS,
  SIGCHLD,
  SIGCONT,
  SIGFPE,
  SIGILL,
  SIGKILL,
  SIGRTMAX,
  SIGSEGV,
  SIGSTOP,
  SIGSYS,
  SIGTRAP,
  SIGTSTP,
  SIGTTIN,
  SIGTTOU,
  SIGURG,
  SIGWINCH,
} from "../abi/signals";

export const FIRST_REALTIME_SIGNAL = 32;

export type SignalSet = u64;

export function bit(signal: i32): SignalSet {
  return u64(1) << u64(signal - 1);
}

/** Returns the signal of `set` to deliver first. As on Linux: faults first, then by number. */
export function firstToDeliver(set: SignalSet): i32 {
  return i32(ctz(set & FAULTS ? set & FAULTS : set)) + 1;
}

export function isSignal(value: i32): bool {
  return value >= 1 && value <= SIGRTMAX;
}

export const UNBLOCKABLE = bit(SIGKILL) | bit(SIGSTOP);
export const FAULTS =
  bit(SIGILL) | bit(SIGTRAP) | bit(SIGBUS) | bit(SIGFPE) | bit(SIGSEGV) | bit(SIGSYS);

// What signals do by default. All others end the process.
export const IGNORED_BY_DEFAULT = bit(SIGCHLD) | bit(SIGCONT) | bit(SIGURG) | bit(SIGWINCH);
export const STOP_SIGNALS = bit(SIGSTOP) | bit(SIGTSTP) | bit(SIGTTIN) | bit(SIGTTOU);

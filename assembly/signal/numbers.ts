// Linux's signal numbers, and sets of them.

export const SIGHUP = 1;
export const SIGINT = 2;
export const SIGQUIT = 3;
export const SIGILL = 4;
export const SIGTRAP = 5;
export const SIGABRT = 6;
export const SIGBUS = 7;
export const SIGFPE = 8;
export const SIGKILL = 9;
export const SIGUSR1 = 10;
export const SIGSEGV = 11;
export const SIGUSR2 = 12;
export const SIGPIPE = 13;
export const SIGALRM = 14;
export const SIGTERM = 15;
export const SIGSTKFLT = 16;
export const SIGCHLD = 17;
export const SIGCONT = 18;
export const SIGSTOP = 19;
export const SIGTSTP = 20;
export const SIGTTIN = 21;
export const SIGTTOU = 22;
export const SIGURG = 23;
export const SIGXCPU = 24;
export const SIGXFSZ = 25;
export const SIGVTALRM = 26;
export const SIGPROF = 27;
export const SIGWINCH = 28;
export const SIGIO = 29;
export const SIGPWR = 30;
export const SIGSYS = 31;
export const FIRST_REALTIME_SIGNAL = 32;
export const LAST_SIGNAL = 64;

export type SignalSet = u64;

export function bit(signal: i32): SignalSet {
  return u64(1) << u64(signal - 1);
}

/** As on Linux: faults first, and then by number. */
export function firstToDeliver(set: SignalSet): i32 {
  return i32(ctz(set & FAULTS ? set & FAULTS : set)) + 1;
}

export function isSignal(value: i32): bool {
  return value >= 1 && value <= LAST_SIGNAL;
}

export const UNBLOCKABLE = bit(SIGKILL) | bit(SIGSTOP);
export const FAULTS =
  bit(SIGILL) | bit(SIGTRAP) | bit(SIGBUS) | bit(SIGFPE) | bit(SIGSEGV) | bit(SIGSYS);

// What signals do by default. All others end the process.
export const IGNORED_BY_DEFAULT = bit(SIGCHLD) | bit(SIGCONT) | bit(SIGURG) | bit(SIGWINCH);
export const STOP_SIGNALS = bit(SIGSTOP) | bit(SIGTSTP) | bit(SIGTTIN) | bit(SIGTTOU);

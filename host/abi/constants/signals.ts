/** Signals, with Linux's numbers. */
import { nameOf } from "../name-of.ts";
import type { ConstantGroup } from "../types.ts";

export const Signal = {
  SIGHUP: 1,
  SIGINT: 2,
  SIGQUIT: 3,
  SIGILL: 4,
  SIGTRAP: 5,
  SIGABRT: 6,
  SIGBUS: 7,
  SIGFPE: 8,
  SIGKILL: 9,
  SIGUSR1: 10,
  SIGSEGV: 11,
  SIGUSR2: 12,
  SIGPIPE: 13,
  SIGALRM: 14,
  SIGTERM: 15,
  SIGSTKFLT: 16,
  SIGCHLD: 17,
  SIGCONT: 18,
  SIGSTOP: 19,
  SIGTSTP: 20,
  SIGTTIN: 21,
  SIGTTOU: 22,
  SIGURG: 23,
  SIGXCPU: 24,
  SIGXFSZ: 25,
  SIGVTALRM: 26,
  SIGPROF: 27,
  SIGWINCH: 28,
  SIGIO: 29,
  SIGPWR: 30,
  SIGSYS: 31,
} as const;

export type SignalName = keyof typeof Signal;

export const signalName = (signal: number): string => nameOf(Signal, signal) ?? `SIG${signal}`;

/** As in glibc, the two realtime signals beneath it are not the program's. */
export const SIGRTMIN = 34;

/** The last signal. */
export const SIGRTMAX = 64;

export const Disposition = {
  SIG_DFL: 0,
  SIG_IGN: 1,
} as const;

export const MaskChange = {
  SIG_BLOCK: 0,
  SIG_UNBLOCK: 1,
  SIG_SETMASK: 2,
} as const;

export const ActionFlag = {
  SA_NOCLDSTOP: 0x1,
  SA_NOCLDWAIT: 0x2,
  SA_SIGINFO: 0x4,
  SA_ONSTACK: 0x08000000,
  SA_RESTART: 0x10000000,
  SA_INTERRUPT: 0x20000000,
  SA_NODEFER: 0x40000000,
  SA_RESETHAND: 0x80000000,
} as const;

export const StackFlag = {
  SS_ONSTACK: 1,
  SS_DISABLE: 2,
} as const;

export const StackSize = {
  MINSIGSTKSZ: 2048,
  SIGSTKSZ: 8192,
} as const;

export const NotifyMethod = {
  SIGEV_SIGNAL: 0,
  SIGEV_NONE: 1,
  SIGEV_THREAD: 2,
} as const;

/** Values of si_code for any signal. */
export const SenderCode = {
  SI_USER: 0,
  SI_KERNEL: 0x80,
  SI_QUEUE: -1,
  SI_TIMER: -2,
  SI_MESGQ: -3,
  SI_ASYNCIO: -4,
  SI_SIGIO: -5,
  SI_TKILL: -6,
} as const;

/** Values of si_code for SIGCHLD. */
export const ChildCode = {
  CLD_EXITED: 1,
  CLD_KILLED: 2,
  CLD_DUMPED: 3,
  CLD_TRAPPED: 4,
  CLD_STOPPED: 5,
  CLD_CONTINUED: 6,
} as const;

/** Values of si_code for faults. */
export const FaultCode = {
  ILL_ILLOPC: 1,
  ILL_ILLOPN: 2,
  ILL_ILLADR: 3,
  ILL_ILLTRP: 4,
  ILL_PRVOPC: 5,
  ILL_PRVREG: 6,
  ILL_COPROC: 7,
  ILL_BADSTK: 8,
  FPE_INTDIV: 1,
  FPE_INTOVF: 2,
  FPE_FLTDIV: 3,
  FPE_FLTOVF: 4,
  FPE_FLTUND: 5,
  FPE_FLTRES: 6,
  FPE_FLTINV: 7,
  FPE_FLTSUB: 8,
  SEGV_MAPERR: 1,
  SEGV_ACCERR: 2,
  BUS_ADRALN: 1,
  BUS_ADRERR: 2,
  BUS_OBJERR: 3,
  TRAP_BRKPT: 1,
  TRAP_TRACE: 2,
} as const;

export const SIGNAL_CONSTANTS: readonly ConstantGroup[] = [
  { tables: { Signal }, wasiLibc: "signal.h" },
  {
    tables: {
      RealtimeSignals: { SIGRTMIN, SIGRTMAX },
      StackFlag,
      NotifyMethod,
      SenderCode,
      ChildCode,
      FaultCode,
    },
  },
  { tables: { Disposition }, type: "u32", cType: "__sighandler_t" },
  { tables: { MaskChange, ActionFlag, StackSize }, type: "u32" },
];

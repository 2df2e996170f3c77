/** Signals. */
import type { Structure } from "../types.ts";

export const GuestSignalSet = {
  c: "sigset_t",
  header: "signal.h",
  fields: {
    /** Bit N-1 stands for signal N. */
    signals: ["u64", "unsigned long long __bits"],
  },
} as const satisfies Structure;

export const GuestSignalInfo = {
  c: "siginfo_t",
  header: "signal.h",
  fields: {
    signal: ["i32", "int si_signo"],
    errno: ["i32", "int si_errno"],
    code: ["i32", "int si_code"],
    pid: ["i32", "pid_t si_pid"],
    uid: ["u32", "uid_t si_uid"],
    status: ["i32", "int si_status"],
    value: ["u32", "union sigval si_value"],
    address: ["u32", "void *si_addr"],
    timerId: ["i32", "int si_timerid"],
    overrun: ["i32", "int si_overrun"],
    band: ["i32", "long si_band"],
    fd: ["i32", "int si_fd"],
    userTicks: ["i64", "clock_t si_utime"],
    systemTicks: ["i64", "clock_t si_stime"],
  },
} as const satisfies Structure;

export const Sigaction = {
  c: "struct sigaction",
  header: "signal.h",
  fields: {
    handler: [
      "u32",
      "union { __sighandler_t __plain; void (*__with_info)(int, siginfo_t *, void *); } __handler",
    ],
    flags: ["u32", "int sa_flags"],
    mask: ["u64", "sigset_t sa_mask"],
    restorer: ["u32", "void (*sa_restorer)(void)"],
  },
} as const satisfies Structure;

export const AlternateStack = {
  c: "stack_t",
  header: "signal.h",
  tag: "sigaltstack",
  fields: {
    address: ["u32", "void *ss_sp"],
    flags: ["i32", "int ss_flags"],
    size: ["u32", "size_t ss_size"],
  },
} as const satisfies Structure;

export const Sigevent = {
  c: "struct sigevent",
  header: "signal.h",
  fields: {
    value: ["u32", "union sigval sigev_value"],
    signal: ["i32", "int sigev_signo"],
    notification: ["i32", "int sigev_notify"],
  },
  tail: {
    function: ["u32", "void (*sigev_notify_function)(union sigval)"],
    attributes: ["u32", "pthread_attr_t *sigev_notify_attributes"],
  },
} as const satisfies Structure;

/** What the kernel puts on the stack for a handler. */
export const SignalContext = {
  c: "struct signal_context",
  header: "signal.h",
  fields: {
    trampoline: ["u32", "void (*trampoline)(void *)"],
    handler: ["u32", "void *handler"],
    flags: ["u32", "unsigned flags"],
    stackPointer: ["i32", "unsigned long stack_pointer"],
    frameDepth: ["u32", "unsigned frame_depth"],
    /** The signal number if the signal comes from a fault, which cannot be resumed. Otherwise 0. */
    fault: ["i32", "int fault"],
    mask: ["u64", "sigset_t mask"],
  },
  tail: {
    info: [GuestSignalInfo, "siginfo_t info"],
  },
} as const satisfies Structure;

export const SIGNAL_STRUCTURES = {
  GuestSignalSet,
  GuestSignalInfo,
  Sigaction,
  AlternateStack,
  Sigevent,
  SignalContext,
};

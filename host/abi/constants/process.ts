/** Processes and threads. The numbers are Linux's, unless a comment says otherwise. */
import type { ConstantGroup } from "../types.ts";

/** FreeBSD's values. */
export const RforkFlag = {
  /** Copy the descriptor table. Without this or RFCFDG, share it. */
  RFFDG: 0x4,
  /** Make a process. */
  RFPROC: 0x10,
  /** Lend the memory, and wait until the child is done with it. */
  RFMEM: 0x20,
  /** Give the child to init. */
  RFNOWAIT: 0x40,
  /** Start with an empty descriptor table. */
  RFCFDG: 0x1000,
  RFTHREAD: 0x2000,
  RFSIGSHARE: 0x4000,
  RFLINUXTHPN: 0x10000,
  /** Send the signal in the next eight bits, and not SIGCHLD. */
  RFTSIGZMB: 0x80000,
} as const;

export const RFTSIGSHIFT = 20;

export const WaitOption = {
  WNOHANG: 1,
  WUNTRACED: 2,
  WEXITED: 4,
  WCONTINUED: 8,
  WNOWAIT: 0x1000000,
} as const;

export const IdType = {
  P_ALL: 0,
  P_PID: 1,
  P_PGID: 2,
} as const;

/** The low seven bits of a wait status hold the fatal signal: 0 after an exit, all set after a stop. */
export const WAIT_SIGNAL_MASK = 0x7f;

/** No process dumps core, so this bit is never set. */
export const WAIT_CORE_FLAG = 0x80;

/** The second byte holds the exit status, or the signal that stopped the process. */
export const WAIT_CODE_SHIFT = 8;

export const CONTINUED_STATUS = 0xffff;

export const ResourceLimit = {
  RLIMIT_CPU: 0,
  RLIMIT_FSIZE: 1,
  RLIMIT_DATA: 2,
  RLIMIT_STACK: 3,
  RLIMIT_CORE: 4,
  RLIMIT_RSS: 5,
  RLIMIT_NPROC: 6,
  RLIMIT_NOFILE: 7,
  RLIMIT_MEMLOCK: 8,
  RLIMIT_AS: 9,
  RLIMIT_LOCKS: 10,
  RLIMIT_SIGPENDING: 11,
  RLIMIT_MSGQUEUE: 12,
  RLIMIT_NICE: 13,
  RLIMIT_RTPRIO: 14,
  RLIMIT_RTTIME: 15,
  RLIMIT_NLIMITS: 16,
} as const;

export const NoLimit = {
  RLIM_INFINITY: 0xffff_ffff_ffff_ffffn,
} as const;

export const UsageOf = {
  RUSAGE_CHILDREN: -1,
  RUSAGE_SELF: 0,
  RUSAGE_THREAD: 1,
} as const;

export const PriorityOf = {
  PRIO_PROCESS: 0,
  PRIO_PGRP: 1,
  PRIO_USER: 2,
} as const;

export const NicenessRange = {
  PRIO_MIN: -20,
  PRIO_MAX: 20,
} as const;

export const SchedulingPolicy = {
  SCHED_OTHER: 0,
  SCHED_FIFO: 1,
  SCHED_RR: 2,
  SCHED_BATCH: 3,
  SCHED_IDLE: 5,
} as const;

export const Priorities = {
  /** The priorities of SCHED_FIFO and SCHED_RR. */
  MIN_PRIORITY: 1,
  MAX_PRIORITY: 99,
  /** getpriority returns this plus 1, minus the niceness, so that no result is negative. */
  NICEST: 19,
} as const;

export const INIT_PID = 1;

export const ROOT_ID = 0;

export const GroupLimit = {
  NGROUPS_MAX: 32,
} as const;

export const ArgumentLimit = {
  /** The most bytes for the arguments and the environment together, pointers included. */
  MAX_ARGUMENT_BYTES: 0x20_0000,
} as const;

/** What sysctl and sysconf ask the kernel for. */
export const Setting = {
  MaxProcesses: 0,
  MaxProcessesPerUser: 1,
  Memory: 2,
  FreeMemory: 3,
} as const;

/** The flags of futex_wait, which are our own. */
export const FutexFlag = {
  FUTEX_INTERRUPTIBLE: 1,
  /** These bits must be 0. */
  FUTEX_RESERVED: 0xe,
  /** These hold a FutexPurpose. Only a deadlock's report reads them. */
  FUTEX_PURPOSE_MASK: 0xf0,
  /** The bits from here up hold the id of the thread that is waited for, or 0. */
  FUTEX_PEER_SHIFT: 8,
} as const;

/** What a sleep is for, so that the report of a deadlock can say it. */
export const FutexPurpose = {
  FOR_LIBC: 0x10,
  FOR_MUTEX: 0x20,
  FOR_CONDITION: 0x30,
  FOR_SEMAPHORE: 0x40,
  FOR_JOIN: 0x50,
  FOR_RWLOCK: 0x60,
  FOR_BARRIER: 0x70,
  FOR_ONCE: 0x80,
} as const;

/** The word of a mutex is as on Linux: the owner's id, and two flags. */
export const LockFlag = {
  /** Its release must wake someone. */
  HAS_WAITERS: 0x8000_0000,
  /** The kernel sets this in a robust mutex. */
  OWNER_DIED: 0x4000_0000,
} as const;

export const PROCESS_CONSTANTS: readonly ConstantGroup[] = [
  {
    tables: {
      RforkFlag,
      WaitOption,
      WaitStatus: { WAIT_SIGNAL_MASK, WAIT_CORE_FLAG, WAIT_CODE_SHIFT, CONTINUED_STATUS },
      ResourceLimit,
      UsageOf,
      NicenessRange,
      SchedulingPolicy,
      Priorities,
      InitProcess: { INIT_PID },
      FutexFlag,
      FutexPurpose,
    },
  },
  { tables: { RforkSignal: { RFTSIGSHIFT } }, only: "kernel" },
  { tables: { IdType }, cEnum: "idtype_t" },
  { tables: { NoLimit }, type: "u64" },
  { tables: { PriorityOf, SuperUser: { ROOT_ID }, ArgumentLimit, LockFlag }, type: "u32" },
  { tables: { GroupLimit }, type: "u32", wasiLibc: "limits.h" },
  { tables: { Setting }, isEnum: true },
];

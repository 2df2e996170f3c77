/** Processes and threads. */
import type { Structure } from "../types.ts";
import { Timeval } from "./time.ts";

export const Rlimit = {
  c: "struct rlimit",
  header: "sys/resource.h",
  fields: {
    soft: ["u64", "rlim_t rlim_cur"],
    hard: ["u64", "rlim_t rlim_max"],
  },
} as const satisfies Structure;

export const Rusage = {
  c: "struct rusage",
  header: "sys/resource.h",
  fields: {
    user: [Timeval, "struct timeval ru_utime"],
    system: [Timeval, "struct timeval ru_stime"],
    peakKibibytes: ["u32", "long ru_maxrss"],
    waits: ["u32", "long ru_nvcsw"],
    preemptions: ["u32", "long ru_nivcsw"],
    /** This counter and the rest are always 0. */
    ixrss: ["u32", "long ru_ixrss"],
    idrss: ["u32", "long ru_idrss"],
    isrss: ["u32", "long ru_isrss"],
    minflt: ["u32", "long ru_minflt"],
    majflt: ["u32", "long ru_majflt"],
    nswap: ["u32", "long ru_nswap"],
    inblock: ["u32", "long ru_inblock"],
    oublock: ["u32", "long ru_oublock"],
    msgsnd: ["u32", "long ru_msgsnd"],
    msgrcv: ["u32", "long ru_msgrcv"],
    nsignals: ["u32", "long ru_nsignals"],
  },
} as const satisfies Structure;

/** What getresuid and getresgid fill in. To libc it is an array. */
export const ThreeIds = {
  fields: {
    real: ["u32"],
    effective: ["u32"],
    saved: ["u32"],
  },
} as const satisfies Structure;

/** What libc tells the kernel about a new thread. */
export const ThreadSettings = {
  c: "struct thread_settings",
  header: "stdint.h",
  fields: {
    /** The top of the stack, where the thread finds the structure for `Entry.Libc`. */
    stackPointer: ["u32", "void *stack_pointer"],
    stackBottom: ["u32", "void *stack_bottom"],
    threadLocals: ["u32", "void *thread_locals"],
    errno: ["u32", "int *errno_address"],
  },
} as const satisfies Structure;

/** A mutex in the list that the kernel walks when the mutex's owner ends. */
export const RobustNode = {
  c: "struct robust_node",
  header: "stdatomic.h",
  fields: {
    next: ["u32", "struct robust_node *next"],
    word: ["u32", "atomic_uint word"],
  },
} as const satisfies Structure;

/** What process_list says of one process. */
export const ProcessRecord = {
  c: "ProcessRecord",
  header: "stdint.h",
  fields: {
    pid: ["i32", "int32_t pid"],
    parent: ["i32", "int32_t parent"],
    group: ["i32", "int32_t group"],
    session: ["i32", "int32_t session"],
    uid: ["u32", "uint32_t uid"],
    effectiveUid: ["u32", "uint32_t effective_uid"],
    gid: ["u32", "uint32_t gid"],
    effectiveGid: ["u32", "uint32_t effective_gid"],
    /** The device number of its terminal, or 0. */
    terminal: ["u32", "uint32_t terminal"],
    /** That terminal's foreground group, or -1. */
    foreground: ["i32", "int32_t foreground"],
    /** The letter R, S, T or Z. */
    state: ["i32", "int32_t state"],
    niceness: ["i32", "int32_t niceness"],
    threads: ["i32", "int32_t threads"],
    bytes: ["u32", "uint32_t bytes"],
    /** In nanoseconds, as is the age. */
    cpuTime: ["i64", "int64_t cpu_time"],
    age: ["i64", "int64_t age"],
  },
} as const satisfies Structure;

export const PROCESS_STRUCTURES = {
  Rlimit,
  Rusage,
  ThreeIds,
  ThreadSettings,
  RobustNode,
  ProcessRecord,
};

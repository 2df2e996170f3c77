import type { SyscallTable } from "../types.ts";

const THREE_IDS = { real: "int", effective: "int", saved: "int" } as const;

export const PROCESS_CALLS: SyscallTable = {
  // Starting and waiting
  fork: {},
  vfork: {},
  rfork: { flags: "int" },
  execveat: { directory: "fd", path: "string", args: "in", environment: "in", flags: "int" },
  wait4: { pid: "int", status: "out", options: "int", usage: "out" },
  waitid: { type: "int", id: "int", info: "out", options: "int" },

  // Threads
  thread_create: { settings: "in" },
  thread_exit: { done: "out" },
  thread_kill: { id: "int", signal: "int" },
  thread_interrupt: { id: "int", isOn: "int" },
  gettid: {},
  set_robust_list: { head: "in" },
  futex_wait: { word: "in", expected: "int", clock: "int", deadline: "in", flags: "int" },
  futex_wake: { word: "in", count: "int" },
  sched_get: { id: "int", priority: "out" },
  sched_set: { id: "int", policy: "int", priority: "int" },

  // Listing
  process_list: { records: "out", capacity: "size", recordSize: "size" },
  process_arguments: { pid: "int", text: "out", size: "size" },

  // Libraries
  link_table: {},
  library_load: { fd: "fd", address: "out", message: "out", size: "size" },

  // Ids
  getpid: {},
  getppid: {},
  getpgid: { pid: "int" },
  setpgid: { pid: "int", group: "int" },
  getsid: { pid: "int" },
  setsid: {},
  getresuid: { ids: "out" },
  getresgid: { ids: "out" },
  setresuid: THREE_IDS,
  setresgid: THREE_IDS,
  getgroups: { size: "int", groups: "out" },
  setgroups: { count: "size", groups: "in" },

  // Resources
  check_range: { address: "in", size: "size" },
  getrlimit: { resource: "int", limit: "out" },
  setrlimit: { resource: "int", limit: "in" },
  getrusage: { who: "int", usage: "out" },
  getpriority: { which: "int", who: "int" },
  setpriority: { which: "int", who: "int", niceness: "int" },
  getsetting: { setting: "int", value: "out" },
  setsetting: { setting: "int", value: "long" },

  // Signals and jumps
  kill: { pid: "int", signal: "int" },
  raise: { signal: "int" },
  sigqueue: { pid: "int", signal: "int", value: "int" },
  sigqueue_io: { signal: "int", value: "int" },
  sigaction: { signal: "int", action: "in", old: "out", trampoline: "int" },
  sigreturn: { context: "in" },
  sigprocmask: { how: "int", set: "in", old: "out" },
  sigpending: { set: "out" },
  sigaltstack: { stack: "in", old: "out", stackPointer: "in" },
  pause: {},
  sigsuspend: { mask: "in" },
  sigtimedwait: { set: "in", info: "out", timeout: "in" },
  setjmp: { buffer: "out" },
  sigsetjmp: { buffer: "out", savesMask: "int" },
  longjmp: { buffer: "in", value: "int" },

  // Time
  clock_gettime: { clock: "int", time: "out" },
  clock_settime: { clock: "int", time: "in" },
  clock_getres: { clock: "int", resolution: "out" },
  clock_nanosleep: { clock: "int", flags: "int", request: "in", remaining: "out" },
  timer_create: { clock: "int", event: "in" },
  timer_settime: { timer: "int", flags: "int", setting: "in", old: "out" },
  timer_gettime: { timer: "int", setting: "out" },
  timer_getoverrun: { timer: "int" },
  timer_delete: { timer: "int" },
};

import type { SyscallTable } from "./types.ts";

/**
 * The import module `forkbox`: what WASI lacks. A call returns its result, or a negated errno.
 * The kernel exports each row as `sys_<name>`, and C sees it as `__sys_<name>`.
 * Compiled programs depend on these rows, so a row is never changed or removed.
 */
export const FORKBOX_CALLS: SyscallTable = {
  // Processes
  fork: {},
  wait4: { pid: "int", status: "out", options: "int", usage: "out" },
  getpid: {},
  getppid: {},

  // Signals
  kill: { pid: "int", signal: "int" },
  pause: {},

  // Time
  clock_gettime: { clock: "int", time: "out" },
  clock_getres: { clock: "int", resolution: "out" },
  clock_nanosleep: { clock: "int", flags: "int", request: "in", remaining: "out" },

  // Descriptors
  pipe2: { fds: "out", flags: "int" },
  dup3: { from: "fd", to: "fd", flags: "int" },
  fcntl: { fd: "fd", command: "int", argument: "int" },

  // Files
  openat: { directory: "fd", path: "string", flags: "int", mode: "int" },
  fstatat: { directory: "fd", path: "string", stat: "out", flags: "int" },
  mkdirat: { directory: "fd", path: "string", mode: "int" },
  unlinkat: { directory: "fd", path: "string", flags: "int" },
  chdir: { path: "string" },
  getcwd: { buffer: "out", size: "size" },
};

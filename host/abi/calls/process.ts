import type { SyscallTable } from "../types.ts";

export const PROCESS_CALLS: SyscallTable = {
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
};

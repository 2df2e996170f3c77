import type { SyscallTable } from "../types.ts";

export const FILE_CALLS: SyscallTable = {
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

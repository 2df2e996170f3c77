import type { SyscallTable } from "../types.ts";

export const FILE_CALLS: SyscallTable = {
  // Descriptors
  pipe2: { fds: "out", flags: "int" },
  dup3: { from: "fd", to: "fd", flags: "int" },
  fcntl: { fd: "fd", command: "int", argument: "int" },
  flock: { fd: "fd", operation: "int" },

  // Names
  openat: { directory: "fd", path: "string", flags: "int", mode: "int" },
  mkdirat: { directory: "fd", path: "string", mode: "int" },
  mknodat: { directory: "fd", path: "string", mode: "int", device: "long" },
  symlinkat: { target: "string", directory: "fd", path: "string" },
  readlinkat: { directory: "fd", path: "string", buffer: "out", size: "size" },
  linkat: { directory: "fd", path: "string", newDirectory: "fd", newPath: "string", flags: "int" },
  renameat2: {
    directory: "fd",
    path: "string",
    newDirectory: "fd",
    newPath: "string",
    flags: "int",
  },
  unlinkat: { directory: "fd", path: "string", flags: "int" },
  chdir: { path: "string" },
  fchdir: { fd: "fd" },
  getcwd: { buffer: "out", size: "size" },

  // Attributes
  fstatat: { directory: "fd", path: "string", stat: "out", flags: "int" },
  fstatvfsat: { directory: "fd", path: "string", stat: "out", flags: "int" },
  faccessat: { directory: "fd", path: "string", wanted: "int", flags: "int" },
  fchmodat: { directory: "fd", path: "string", mode: "int", flags: "int" },
  fchownat: { directory: "fd", path: "string", uid: "int", gid: "int", flags: "int" },
  utimensat: { directory: "fd", path: "string", times: "in", flags: "int" },
  umask: { mask: "int" },
};

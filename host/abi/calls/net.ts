import type { SyscallTable } from "../types.ts";

const SOCKET_KIND = { family: "int", type: "int", protocol: "int" } as const;
const OPTION = { fd: "fd", level: "int", name: "int" } as const;

export const NET_CALLS: SyscallTable = {
  // Waiting
  ppoll: { entries: "out", count: "size", timeout: "in", mask: "in" },
  pselect: {
    limit: "int",
    readers: "out",
    writers: "out",
    exceptional: "out",
    timeout: "in",
    mask: "in",
    remaining: "out",
  },
  kqueue1: { flags: "int" },
  kevent: {
    queue: "fd",
    changes: "in",
    changeCount: "int",
    events: "out",
    capacity: "int",
    timeout: "in",
  },

  // Sockets
  socket: SOCKET_KIND,
  socketpair: { ...SOCKET_KIND, fds: "out" },
  bind: { fd: "fd", address: "in", length: "size" },
  connect: { fd: "fd", address: "in", length: "size" },
  listen: { fd: "fd", backlog: "int" },
  accept4: { fd: "fd", address: "out", length: "out", flags: "int" },
  shutdown: { fd: "fd", how: "int" },
  getsockname: { fd: "fd", address: "out", length: "out" },
  getpeername: { fd: "fd", address: "out", length: "out" },
  getsockopt: { ...OPTION, value: "out", length: "out" },
  setsockopt: { ...OPTION, value: "in", length: "size" },
  sendmsg: { fd: "fd", message: "in", flags: "int" },
  recvmsg: { fd: "fd", message: "out", flags: "int" },
};

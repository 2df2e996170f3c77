import type { SyscallTable } from "../types.ts";

export const IPC_CALLS: SyscallTable = {
  // Shared mappings
  map_shared: { address: "out", size: "size", protection: "int", fd: "fd", offset: "long" },
  unmap_shared: { address: "in", size: "size" },
  protect_shared: { address: "in", size: "size", protection: "int" },
  sync_shared: { address: "in", size: "size" },

  // POSIX message queues
  mq_open: { name: "string", flags: "int", mode: "int", attributes: "in" },
  mq_unlink: { name: "string" },
  mq_send: { fd: "fd", message: "in", length: "size", priority: "int", deadline: "in" },
  mq_receive: { fd: "fd", buffer: "out", size: "size", priority: "out", deadline: "in" },
  mq_attributes: { fd: "fd", wanted: "in", old: "out" },
  mq_notify: { fd: "fd", event: "in" },

  // System V
  shm_get: { key: "int", size: "size", flags: "int" },
  shm_attach: { id: "int", address: "out", flags: "int" },
  shm_attached_size: { address: "in" },
  shm_control: { id: "int", command: "int", status: "out" },
  sem_get: { key: "int", count: "int", flags: "int" },
  sem_operate: { id: "int", operations: "in", count: "size", timeout: "in" },
  sem_control: { id: "int", index: "int", command: "int", argument: "int" },
  msg_get: { key: "int", flags: "int" },
  msg_send: { id: "int", message: "in", length: "size", flags: "int" },
  msg_receive: { id: "int", buffer: "out", size: "size", type: "int", flags: "int" },
  msg_control: { id: "int", command: "int", status: "out" },
};

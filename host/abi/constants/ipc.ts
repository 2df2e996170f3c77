/** Mappings, message queues and System V's objects, with Linux's numbers. */
import type { ConstantGroup } from "../types.ts";

export const Protection = {
  PROT_WRITE: 2,
} as const;

/** What map_shared takes in place of a descriptor. */
export const Anonymous = {
  ANONYMOUS_FD: -1,
} as const;

export const QueueLimit = {
  MQ_PRIO_MAX: 32768,
} as const;

/** What the kernel puts in the word on which a SIGEV_THREAD subscriber of mq_notify sleeps. */
export const NotifyOutcome = {
  /** The word starts as this. */
  Subscribed: 0,
  Notified: 1,
  Withdrawn: 2,
} as const;

export const IpcKey = {
  IPC_PRIVATE: 0,
} as const;

export const IpcFlag = {
  IPC_CREAT: 0o1000,
  IPC_EXCL: 0o2000,
  IPC_NOWAIT: 0o4000,
} as const;

export const IpcCommand = {
  IPC_RMID: 0,
  IPC_SET: 1,
  IPC_STAT: 2,
} as const;

export const ReceiveFlag = {
  MSG_NOERROR: 0o10000,
  MSG_EXCEPT: 0o20000,
} as const;

export const SemaphoreFlag = {
  SEM_UNDO: 0x1000,
} as const;

export const SemaphoreCommand = {
  GETPID: 11,
  GETVAL: 12,
  GETALL: 13,
  GETNCNT: 14,
  GETZCNT: 15,
  SETVAL: 16,
  SETALL: 17,
} as const;

export const SegmentMode = {
  SHM_R: 0o400,
  SHM_W: 0o200,
  /** A mode bit that marks a segment to be destroyed when its last mapping is removed. */
  SHM_DEST: 0o1000,
} as const;

export const AttachFlag = {
  SHM_RDONLY: 0o10000,
  SHM_RND: 0o20000,
  SHM_REMAP: 0o40000,
  SHM_EXEC: 0o100000,
} as const;

export const IPC_CONSTANTS: readonly ConstantGroup[] = [
  { tables: { Protection }, wasiLibc: "sys/mman.h" },
  {
    tables: {
      Anonymous,
      IpcFlag,
      IpcCommand,
      ReceiveFlag,
      SemaphoreFlag,
      SemaphoreCommand,
      AttachFlag,
    },
  },
  { tables: { QueueLimit, SegmentMode }, type: "u32" },
  { tables: { NotifyOutcome }, isEnum: true },
  { tables: { IpcKey }, cType: "key_t" },
];

/** Message queues and System V's objects. */
import type { Structure } from "../types.ts";

export const QueueAttributes = {
  c: "struct mq_attr",
  header: "mqueue.h",
  fields: {
    flags: ["i32", "long mq_flags"],
    capacity: ["i32", "long mq_maxmsg"],
    messageSize: ["i32", "long mq_msgsize"],
    count: ["i32", "long mq_curmsgs"],
  },
} as const satisfies Structure;

/** Each kind's status begins with this. */
export const IpcStatus = {
  c: "struct ipc_perm",
  header: "sys/ipc.h",
  fields: {
    key: ["i32", "key_t __key"],
    uid: ["u32", "uid_t uid"],
    gid: ["u32", "gid_t gid"],
    creatorUid: ["u32", "uid_t cuid"],
    creatorGid: ["u32", "gid_t cgid"],
    mode: ["u32", "mode_t mode"],
  },
} as const satisfies Structure;

export const QueueStatus = {
  c: "struct msqid_ds",
  header: "sys/msg.h",
  fields: {
    base: [IpcStatus, "struct ipc_perm msg_perm"],
    sent: ["i64", "time_t msg_stime"],
    received: ["i64", "time_t msg_rtime"],
    changed: ["i64", "time_t msg_ctime"],
    bytes: ["u32", "msglen_t msg_cbytes"],
    count: ["u32", "msgqnum_t msg_qnum"],
    capacity: ["u32", "msglen_t msg_qbytes"],
    lastSender: ["i32", "pid_t msg_lspid"],
    lastReceiver: ["i32", "pid_t msg_lrpid"],
  },
} as const satisfies Structure;

export const SegmentStatus = {
  c: "struct shmid_ds",
  header: "sys/shm.h",
  fields: {
    base: [IpcStatus, "struct ipc_perm shm_perm"],
    attached: ["i64", "time_t shm_atime"],
    detached: ["i64", "time_t shm_dtime"],
    changed: ["i64", "time_t shm_ctime"],
    size: ["u32", "size_t shm_segsz"],
    creator: ["i32", "pid_t shm_cpid"],
    lastUser: ["i32", "pid_t shm_lpid"],
    mappings: ["u32", "shmatt_t shm_nattch"],
  },
} as const satisfies Structure;

export const SetStatus = {
  c: "struct semid_ds",
  header: "sys/sem.h",
  fields: {
    base: [IpcStatus, "struct ipc_perm sem_perm"],
    operated: ["i64", "time_t sem_otime"],
    changed: ["i64", "time_t sem_ctime"],
    count: ["u32", "unsigned long sem_nsems"],
  },
} as const satisfies Structure;

export const SemaphoreOperation = {
  c: "struct sembuf",
  header: "sys/sem.h",
  fields: {
    index: ["u16", "unsigned short sem_num"],
    change: ["i16", "short sem_op"],
    flags: ["i16", "short sem_flg"],
  },
} as const satisfies Structure;

export const IPC_STRUCTURES = {
  QueueAttributes,
  IpcStatus,
  QueueStatus,
  SegmentStatus,
  SetStatus,
  SemaphoreOperation,
};

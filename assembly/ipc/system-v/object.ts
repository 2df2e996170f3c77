// System V IPC. Its three kinds of object live until they are removed, and are found by a key or an id:
//   object.ts   what they have in common: keys, ids, owners and permissions
//   segment.ts, semaphores.ts, queue.ts   shared memory, semaphore sets and message queues
import { EACCES, EEXIST, EFAULT, EINVAL, ENOENT, ENOMEM, ENOSPC, EPERM } from "../../abi/errno";
import { IPC_CREAT, IPC_EXCL, IPC_PRIVATE, IPC_RMID, IPC_SET, IpcStatus } from "../../abi/ipc";
import { currentProcess } from "../../cpu/context";
import { chargeStorage, refundStorage } from "../../memory/storage";
import { readStruct, UserPointer } from "../../memory/user";
import { realTime } from "../../time/clock";
import { SECOND } from "../../time/timespec";

const MODE_BITS: u32 = 0o777;
const OBJECT_BYTES = 1024;
const NO_ID = u32.MAX_VALUE;

export function secondsNow(): i64 {
  return realTime() / SECOND;
}

export abstract class IpcObject {
  id: i32 = 0;
  key: i32 = IPC_PRIVATE;
  mode: u32 = 0;
  changed: i64 = secondsNow();
  private readonly creatorUid: u32 = currentProcess().credentials.effectiveUid;
  private readonly creatorGid: u32 = currentProcess().credentials.effectiveGid;
  private uid: u32 = currentProcess().credentials.effectiveUid;
  private gid: u32 = currentProcess().credentials.effectiveGid;

  /** What the object is charged to the budget in addition to OBJECT_BYTES. */
  get extraBytes(): i32 {
    return 0;
  }

  /** Whether the caller has the access in `wanted`, a mask of R_OK, W_OK and X_OK. */
  permits(wanted: u32): bool {
    const user = currentProcess().credentials;
    const isMember = user.isInGroup(this.gid) || user.isInGroup(this.creatorGid);
    const granted = this.mode >> (this.isOwn() ? 6 : isMember ? 3 : 0);
    return user.isSuperUser || (granted & wanted) === wanted;
  }

  mayBeControlled(): bool {
    return this.isOwn() || currentProcess().credentials.isSuperUser;
  }

  describe(status: IpcStatus): void {
    status.key = this.key;
    status.uid = this.uid;
    status.gid = this.gid;
    status.creatorUid = this.creatorUid;
    status.creatorGid = this.creatorGid;
    status.mode = this.mode;
  }

  /** Implements IPC_SET. Returns 0 or an error. */
  configure(from: UserPointer): i32 {
    const status = readStruct<IpcStatus>(from);
    if (!status) return -EFAULT;
    if (!this.mayBeControlled()) return -EPERM;
    if (status.uid === NO_ID || status.gid === NO_ID) return -EINVAL;
    this.uid = status.uid;
    this.gid = status.gid;
    this.mode = (this.mode & ~MODE_BITS) | (status.mode & MODE_BITS);
    this.changed = secondsNow();
    return 0;
  }

  /** Implements IPC_RMID. The caller has checked the permission. */
  abstract remove(): void;

  private isOwn(): bool {
    const uid = currentProcess().credentials.effectiveUid;
    return uid === this.uid || uid === this.creatorUid;
  }
}

/** The objects of one kind. */
export class IpcTable<T extends IpcObject> {
  private readonly byId: Map<i32, T> = new Map<i32, T>();
  private readonly byKey: Map<i32, T> = new Map<i32, T>();
  private nextId: i32 = 0;

  constructor(private readonly capacity: i32) {}

  withId(id: i32): T | null {
    return this.byId.has(id) ? this.byId.get(id) : null;
  }

  withKey(key: i32): T | null {
    return this.byKey.has(key) ? this.byKey.get(key) : null;
  }

  /** Adds an object, and returns its id or an error. No id is reused until the ids wrap around. */
  add(object: T, key: i32, flags: i32): i32 {
    if (this.byId.size >= this.capacity) return -ENOSPC;
    if (!chargeStorage(OBJECT_BYTES + object.extraBytes)) return -ENOMEM;
    do {
      object.id = this.nextId;
      this.nextId = (this.nextId + 1) & i32.MAX_VALUE;
    } while (this.byId.has(object.id));
    object.key = key;
    object.mode = flags & MODE_BITS;
    this.byId.set(object.id, object);
    if (key !== IPC_PRIVATE) this.byKey.set(key, object);
    return object.id;
  }

  forgetKey(object: T): void {
    this.byKey.delete(object.key);
    object.key = IPC_PRIVATE;
  }

  delete(object: T): void {
    this.forgetKey(object);
    this.byId.delete(object.id);
    refundStorage(OBJECT_BYTES + object.extraBytes);
  }
}

/** Checks a `get` call whose key names no object. Returns 0 if it should create one, or -ENOENT. */
export function checkCreation(key: i32, flags: i32): i32 {
  return key === IPC_PRIVATE || flags & IPC_CREAT ? 0 : -ENOENT;
}

/** Checks a `get` call whose key names an existing object. Returns its id, or an error. */
export function reopen(object: IpcObject, flags: i32, isLargeEnough: bool): i32 {
  if (flags & IPC_CREAT && flags & IPC_EXCL) return -EEXIST;
  if (!isLargeEnough) return -EINVAL;
  return object.permits(((flags >> 6) | (flags >> 3) | flags) & 7) ? object.id : -EACCES;
}

/** The commands that are the same for every kind. */
export function control(object: IpcObject, command: i32, argument: UserPointer): i32 {
  if (command === IPC_SET) return object.configure(argument);
  if (command !== IPC_RMID) return -EINVAL;
  if (!object.mayBeControlled()) return -EPERM;
  object.remove();
  return 0;
}

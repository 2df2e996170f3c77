// System V semaphores. POSIX semaphores are in libc, built on futexes.
import { E2BIG, EACCES, EAGAIN, EFAULT, EFBIG, EIDRM, EINVAL, ERANGE } from "../../abi/errno";
import { R_OK, W_OK } from "../../abi/files";
import { GETALL, GETNCNT, GETPID, GETVAL, GETZCNT, IPC_STAT, SETALL, SETVAL } from "../../abi/ipc";
import { CLOCK_MONOTONIC } from "../../abi/time";
import { current } from "../../cpu/context";
import { hasTimedOut } from "../../cpu/timeout";
import { servedResult, wasServed } from "../../ipc/request";
import { checkCreation, control, reopen } from "../../ipc/system-v/object";
import {
  Batch,
  MUST_WAIT,
  SEMVMX,
  SemaphoreSet,
  semaphoreSets,
} from "../../ipc/system-v/semaphores";
import { copyIn, copyOut, UserPointer } from "../../memory/user";
import { readTimespec } from "../../time/timespec";

const SEMMSL: u32 = 32_000;
const SEMOPM: u32 = 500;

export function sys_sem_get(key: i32, count: i32, flags: i32): i32 {
  if (u32(count) > SEMMSL) return -EINVAL;
  const found = semaphoreSets.withKey(key);
  if (found) return reopen(found, flags, count <= found.count);
  const error = checkCreation(key, flags);
  if (error < 0) return error;
  return count === 0 ? -EINVAL : semaphoreSets.add(new SemaphoreSet(count), key, flags);
}

export function sys_sem_operate(
  id: i32,
  operations: UserPointer,
  count: u32,
  timeout: UserPointer,
): i32 {
  if (wasServed()) return servedResult();
  if (count === 0) return -EINVAL;
  if (count > SEMOPM) return -E2BIG;
  const batch = new Batch(count);
  if (copyIn(changetype<usize>(batch.bytes), operations, batch.bytes.byteLength) < 0)
    return -EFAULT;
  const time = timeout ? readTimespec(timeout) : 0;
  if (time < 0) return i32(time);
  const set = semaphoreSets.withId(id);
  if (!set) return current.call.isRetry ? -EIDRM : -EINVAL;
  for (let i = 0; i < batch.length; i++) if (i32(batch.at(i).index) >= set.count) return -EFBIG;
  if (!set.permits(batch.alters ? W_OK : R_OK)) return -EACCES;

  const result = set.operate(batch);
  if (result !== MUST_WAIT) return result;
  if (timeout && hasTimedOut(CLOCK_MONOTONIC, time, false)) return -EAGAIN;
  current.call.ignoresInterruption = true;
  return batch.wait(set.waiting, false);
}

/** `argument` is a value or a pointer, depending on the command. */
export function sys_sem_control(id: i32, index: i32, command: i32, argument: u32): i32 {
  const set = semaphoreSets.withId(id);
  if (!set) return -EINVAL;
  if (command !== IPC_STAT && (command < GETPID || command > SETALL)) {
    return control(set, command, argument);
  }
  if (!set.permits(command === SETVAL || command === SETALL ? W_OK : R_OK)) return -EACCES;
  if (command === IPC_STAT) return set.writeStatus(argument);
  if (command === GETALL) return copyOut(argument, set.values.dataStart, set.values.byteLength);
  if (command === SETALL) return setAll(set, argument);

  if (u32(index) >= u32(set.count)) return -EINVAL;
  if (command === GETVAL) return set.values[index];
  if (command === GETPID) return set.lastUsers[index];
  if (command === GETNCNT || command === GETZCNT)
    return set.countWaiting(index, command === GETZCNT);
  if (argument > u32(SEMVMX)) return -ERANGE;
  set.assign(index, new Uint16Array(1).fill(argument));
  return 0;
}

function setAll(set: SemaphoreSet, from: UserPointer): i32 {
  const values = new Uint16Array(set.count);
  if (copyIn(values.dataStart, from, values.byteLength) < 0) return -EFAULT;
  for (let i = 0; i < values.length; i++) if (i32(values[i]) > SEMVMX) return -ERANGE;
  set.assign(0, values);
  return 0;
}

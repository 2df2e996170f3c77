import { EBADF, EFAULT, EINVAL, ENOMEM } from "../../abi/errno";
import { O_CLOEXEC } from "../../abi/files";
import { EV_ERROR, EV_RECEIPT, Kevent } from "../../abi/poll";
import { blockOn } from "../../cpu/block";
import { current } from "../../cpu/context";
import { hasRunOut, readTimeout } from "../../cpu/timeout";
import { fileAt } from "../../file/io";
import { currentFiles } from "../../file/table";
import { isUserRange, readStruct, UserPointer, writeStruct } from "../../memory/user";
import { Kqueue } from "../../poll/kqueue";

export function sys_kqueue1(flags: i32): i32 {
  if (flags & ~O_CLOEXEC) return -EINVAL;
  const queue = Kqueue.create();
  return queue ? currentFiles().add(queue, flags !== 0) : -ENOMEM;
}

function isKeventArray(address: UserPointer, count: i32): bool {
  const bytes = u64(count) * offsetof<Kevent>();
  return count === 0 || (bytes <= u64(i32.MAX_VALUE) && isUserRange(address, u32(bytes)));
}

/**
 * Applies a change list. Errors and EV_RECEIPT results are written to `events` while there is room.
 * Returns the number of events written, or an error.
 */
function applyChanges(
  queue: Kqueue,
  changes: UserPointer,
  count: i32,
  events: UserPointer,
  capacity: i32,
): i32 {
  let reported = 0;
  for (let i = 0; i < count; i++) {
    const change = readStruct<Kevent>(changes + i * offsetof<Kevent>())!;
    const error = queue.apply(change);
    if (error === 0 && !(change.flags & EV_RECEIPT)) continue;
    if (reported === capacity) return error < 0 ? error : reported;
    change.flags = EV_ERROR;
    change.data = -error;
    writeStruct(events + reported++ * offsetof<Kevent>(), change);
  }
  return reported;
}

export function sys_kevent(
  fd: i32,
  changes: UserPointer,
  changeCount: i32,
  events: UserPointer,
  capacity: i32,
  timespec: UserPointer,
): i32 {
  const file = fileAt(fd);
  if (!file || !(file instanceof Kqueue)) return -EBADF;
  const queue = file as Kqueue;
  if (changeCount < 0 || capacity < 0) return -EINVAL;
  if (!isKeventArray(changes, changeCount) || !isKeventArray(events, capacity)) return -EFAULT;
  const timeout = readTimeout(timespec);
  if (timeout < 0) return i32(timeout);
  if (!current.call.isRetry) {
    const reported = applyChanges(queue, changes, changeCount, events, capacity);
    if (reported !== 0 || capacity === 0) return reported;
  }
  const count = queue.collect(events, capacity);
  return count > 0 || hasRunOut(timeout) ? count : blockOn(queue.readable, false);
}

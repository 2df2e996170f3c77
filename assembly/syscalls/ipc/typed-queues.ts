// System V message queues. As on Linux, a signal handler ends a wait even with SA_RESTART.
import { EACCES, EAGAIN, EFAULT, EIDRM, EINVAL, ENOMEM, ENOMSG } from "../../abi/errno";
import { R_OK, W_OK } from "../../abi/files";
import { IPC_NOWAIT, IPC_STAT } from "../../abi/ipc";
import { blockOn } from "../../cpu/block";
import { current } from "../../cpu/context";
import { QueuedMessage } from "../../ipc/message";
import { servedResult, wasServed } from "../../ipc/request";
import { checkCreation, control, reopen } from "../../ipc/system-v/object";
import { queues, TypedQueue, TypedReceiver } from "../../ipc/system-v/queue";
import { isUserRange, readU32, UserPointer } from "../../memory/user";

const MSGMAX: u32 = 8192;
/** A message in the guest begins with its type. */
const TYPE_BYTES: u32 = sizeof<i32>();

export function sys_msg_get(key: i32, flags: i32): i32 {
  const found = queues.withKey(key);
  if (found) return reopen(found, flags, true);
  return checkCreation(key, flags) || queues.add(new TypedQueue(), key, flags);
}

export function sys_msg_send(id: i32, buffer: UserPointer, length: u32, flags: i32): i32 {
  if (length > MSGMAX) return -EINVAL;
  if (!isUserRange(buffer, TYPE_BYTES + length)) return -EFAULT;
  const type = i32(readU32(buffer));
  if (type < 1) return -EINVAL;
  const queue = queues.withId(id);
  if (!queue) return current.call.isRetry ? -EIDRM : -EINVAL;
  if (!queue.permits(W_OK)) return -EACCES;
  if (!queue.hasRoomFor(length)) {
    return flags & IPC_NOWAIT ? -EAGAIN : blockOn(queue.writable, false);
  }
  const message = QueuedMessage.read(type, buffer + TYPE_BYTES, length);
  if (!message) return -ENOMEM;
  queue.send(message);
  return 0;
}

export function sys_msg_receive(
  id: i32,
  buffer: UserPointer,
  size: u32,
  type: i32,
  flags: i32,
): i32 {
  if (wasServed()) return servedResult();
  if (i32(size) < 0) return -EINVAL;
  const queue = queues.withId(id);
  if (!queue) return current.call.isRetry ? -EIDRM : -EINVAL;
  if (!queue.permits(R_OK)) return -EACCES;
  if (!isUserRange(buffer, TYPE_BYTES)) return -EFAULT;
  const receiver = new TypedReceiver(buffer, size, type, flags);
  const result = queue.receive(receiver);
  return result !== -ENOMSG || flags & IPC_NOWAIT ? result : receiver.wait(queue.receivers, false);
}

export function sys_msg_control(id: i32, command: i32, status: UserPointer): i32 {
  const queue = queues.withId(id);
  if (!queue) return -EINVAL;
  if (command !== IPC_STAT) return control(queue, command, status);
  return queue.permits(R_OK) ? queue.writeStatus(status) : -EACCES;
}

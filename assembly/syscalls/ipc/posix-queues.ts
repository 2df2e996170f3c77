import {
  EACCES,
  EAGAIN,
  EBADF,
  EBUSY,
  EEXIST,
  EFAULT,
  EINVAL,
  EMSGSIZE,
  ENAMETOOLONG,
  ENOENT,
  ENOMEM,
  ENOSPC,
  ETIMEDOUT,
} from "../../abi/errno";
import {
  NAME_MAX,
  O_ACCMODE,
  O_CREAT,
  O_EXCL,
  O_NONBLOCK,
  O_RDONLY,
  O_WRONLY,
  R_OK,
  S_IFREG,
  W_OK,
} from "../../abi/files";
import { MQ_PRIO_MAX, QueueAttributes } from "../../abi/ipc";
import { SIGEV_NONE, SIGEV_SIGNAL, SIGEV_THREAD, Sigevent } from "../../abi/signals";
import { CLOCK_REALTIME } from "../../abi/time";
import { blockOn } from "../../cpu/block";
import { currentProcess } from "../../cpu/context";
import { hasTimedOut } from "../../cpu/timeout";
import { chargeName, refundName } from "../../file/inode";
import { fileAt } from "../../file/io";
import { currentFiles } from "../../file/table";
import { modeForNewFile } from "../../fs/names";
import { actsAsOwner, isPrivileged, mayAccess } from "../../fs/permission";
import { QueuedMessage, Receiver } from "../../ipc/message";
import { OpenQueue, PosixQueue } from "../../ipc/posix-queue";
import { servedResult, wasServed } from "../../ipc/request";
import { SignalSubscription, Subscription, ThreadSubscription } from "../../ipc/subscription";
import {
  blankStruct,
  isUserRange,
  readString,
  readStruct,
  UserPointer,
  UserString,
  writeStruct,
} from "../../memory/user";
import { isSignal } from "../../signal/numbers";
import { readTimespec } from "../../time/timespec";

// Linux's defaults, which are also its limits for all but the super user.
const USUAL_CAPACITY = 10;
const USUAL_MESSAGE_SIZE = 8192;
const USUAL_MAX_QUEUES = 256;
const MAX_CAPACITY = 65_536;
const MAX_MESSAGE_SIZE = 16 << 20;

const queues = new Map<string, PosixQueue>();

/** Reads a queue's name, which must be a slash followed by a valid file name. */
function readName(from: UserPointer): UserString {
  const name = readString(from);
  const text = name.text;
  if (name.error < 0) return name;
  if (!text.startsWith("/")) return new UserString("", -EINVAL);
  if (text.length === 1) return new UserString("", -ENOENT);
  if (text.includes("/", 1) || text === "/." || text === "/..") return new UserString("", -EACCES);
  return text.length - 1 > NAME_MAX ? new UserString("", -ENAMETOOLONG) : name;
}

function queueAt(fd: i32): OpenQueue | null {
  const file = fileAt(fd);
  return file && file instanceof OpenQueue ? (file as OpenQueue) : null;
}

export function sys_mq_open(path: UserPointer, flags: i32, mode: u32, wanted: UserPointer): i32 {
  const name = readName(path);
  if (name.error < 0) return name.error;
  const files = currentFiles();
  const fd = files.reserve();
  if (fd < 0) return fd;
  const error = queues.has(name.text)
    ? checkOpening(queues.get(name.text), flags)
    : flags & O_CREAT
      ? create(name.text, mode, wanted)
      : -ENOENT;
  if (error < 0) return error;
  return files.put(
    fd,
    new OpenQueue(queues.get(name.text), flags & (O_ACCMODE | O_NONBLOCK)),
    true,
  );
}

function checkOpening(queue: PosixQueue, flags: i32): i32 {
  const access = flags & O_ACCMODE;
  if (flags & O_CREAT && flags & O_EXCL) return -EEXIST;
  if (access === O_ACCMODE) return -EINVAL;
  const wanted = (access === O_WRONLY ? 0 : R_OK) | (access === O_RDONLY ? 0 : W_OK);
  return mayAccess(queue, wanted) ? 0 : -EACCES;
}

function create(name: string, mode: u32, wanted: UserPointer): i32 {
  let capacity = USUAL_CAPACITY;
  let messageSize = USUAL_MESSAGE_SIZE;
  if (wanted) {
    const attributes = readStruct<QueueAttributes>(wanted);
    if (!attributes) return -EFAULT;
    capacity = attributes.capacity;
    messageSize = attributes.messageSize;
  }
  const isFree = isPrivileged();
  if (capacity <= 0 || capacity > (isFree ? MAX_CAPACITY : USUAL_CAPACITY)) return -EINVAL;
  if (messageSize <= 0 || messageSize > (isFree ? MAX_MESSAGE_SIZE : USUAL_MESSAGE_SIZE))
    return -EINVAL;
  if ((!isFree && queues.size >= USUAL_MAX_QUEUES) || !chargeName()) return -ENOSPC;
  const queue = new PosixQueue(modeForNewFile(S_IFREG, mode), capacity, messageSize);
  queue.links = 1;
  queues.set(name, queue);
  return 0;
}

export function sys_mq_unlink(path: UserPointer): i32 {
  const name = readName(path);
  if (name.error < 0) return name.error;
  if (!queues.has(name.text)) return -ENOENT;
  const queue = queues.get(name.text);
  if (!actsAsOwner(queue)) return -EACCES;
  queues.delete(name.text);
  refundName();
  queue.unlink();
  return 0;
}

/** Returns 0 if the call should block, and otherwise -EAGAIN or -ETIMEDOUT. */
function checkWaiting(file: OpenQueue, deadline: UserPointer): i32 {
  if (file.flags & O_NONBLOCK) return -EAGAIN;
  return deadline && hasTimedOut(CLOCK_REALTIME, readTimespec(deadline), true) ? -ETIMEDOUT : 0;
}

/** As on Linux, a bad deadline is an error even for a call that would not wait. */
function checkDeadline(deadline: UserPointer): i32 {
  return deadline ? i32(min(readTimespec(deadline), 0)) : 0;
}

export function sys_mq_send(
  fd: i32,
  buffer: UserPointer,
  length: u32,
  priority: u32,
  deadline: UserPointer,
): i32 {
  const error = priority < MQ_PRIO_MAX ? checkDeadline(deadline) : -EINVAL;
  if (error < 0) return error;
  const file = queueAt(fd);
  if (!file || !file.isWritable) return -EBADF;
  const queue = file.queue;
  if (length > queue.messageSize) return -EMSGSIZE;
  if (length > 0 && !isUserRange(buffer, length)) return -EFAULT;
  if (queue.isFull) return checkWaiting(file, deadline) || blockOn(queue.writable);
  const message = QueuedMessage.read(priority, buffer, length);
  if (!message) return -ENOMEM;
  queue.send(message);
  return 0;
}

export function sys_mq_receive(
  fd: i32,
  buffer: UserPointer,
  size: u32,
  priority: UserPointer,
  deadline: UserPointer,
): i32 {
  if (wasServed()) return servedResult();
  const error = checkDeadline(deadline);
  if (error < 0) return error;
  const file = queueAt(fd);
  if (!file || !file.isReadable) return -EBADF;
  const queue = file.queue;
  if (size < queue.messageSize) return -EMSGSIZE;
  if (priority && !isUserRange(priority, sizeof<u32>())) return -EFAULT;
  const receiver = new Receiver(buffer, size, priority);
  if (queue.messages.length > 0) return queue.receive(receiver);
  return checkWaiting(file, deadline) || receiver.wait(queue.receivers, true);
}

/** Either pointer may be 0. Only the flags can be changed. */
export function sys_mq_attributes(fd: i32, wanted: UserPointer, old: UserPointer): i32 {
  const change = wanted ? readStruct<QueueAttributes>(wanted) : null;
  if (wanted && !change) return -EFAULT;
  if (change && change.flags & ~O_NONBLOCK) return -EINVAL;
  const file = queueAt(fd);
  if (!file) return -EBADF;
  const attributes = blankStruct<QueueAttributes>();
  attributes.flags = file.flags & O_NONBLOCK;
  attributes.capacity = file.queue.capacity;
  attributes.messageSize = file.queue.messageSize;
  attributes.count = file.queue.messages.length;
  if (change) file.setFlags(change.flags);
  return old ? writeStruct(old, attributes) : 0;
}

/** Returns null if the event is not valid. */
function subscriptionTo(event: Sigevent): Subscription | null {
  if (event.notification === SIGEV_THREAD) return new ThreadSubscription(event.value);
  if (event.notification === SIGEV_NONE) return new Subscription();
  if (event.notification !== SIGEV_SIGNAL) return null;
  if (event.signal === 0) return new Subscription();
  return isSignal(event.signal) ? new SignalSubscription(event.signal, event.value) : null;
}

export function sys_mq_notify(fd: i32, request: UserPointer): i32 {
  const event = request ? readStruct<Sigevent>(request) : null;
  if (request && !event) return -EFAULT;
  const subscription = event ? subscriptionTo(event) : null;
  if (event && !subscription) return -EINVAL;
  const file = queueAt(fd);
  if (!file) return -EBADF;
  const queue = file.queue;
  const old = queue.subscription;
  if (!subscription) {
    if (old && old.process === currentProcess()) queue.unsubscribe();
    return 0;
  }
  if (old && !old.process.isZombie) return -EBUSY;
  queue.subscription = subscription;
  return 0;
}

import { block } from "../../cpu/block";
import { current } from "../../cpu/context";
import { EBADF, EFAULT, EINVAL } from "../../errno";
import { POLLERR, POLLHUP, POLLIN, POLLOUT, POLLRDHUP } from "../../file/flags";
import { fileAt } from "../../file/io";
import { chargeFuel } from "../../fuel";
import { blankStruct, isUserRange, readStruct, UserPointer, writeStruct } from "../../memory/user";
import { bytesToRead, POLL_COST, Watchlist } from "../../poll/events";
import { CLOCK_MONOTONIC, deadlineOn, uptime } from "../../time/clock";
import { LONGEST_TIME } from "../../time/timespec";
import { answer, errnoOf } from "../wasi/result";

const MAX_SUBSCRIPTIONS: u32 = 1 << 16;

const CLOCK: u8 = 0;
const FD_READ: u8 = 1;
const FD_WRITE: u8 = 2;

const CLOCK_ABSTIME: u16 = 1;
const FD_HANGUP: u16 = 1;

@unmanaged
class Subscription {
  userData: u64;
  type: u8;
  padding: u32;
  /** A clock or a descriptor. */
  source: i32;
  timeout: u64;
  precision: u64;
  clockFlags: u16;
  endPadding: u32;

  get pollEvent(): i32 {
    return this.type === FD_READ ? POLLIN : POLLOUT;
  }
}

@unmanaged
class Event {
  userData: u64;
  errno: u16;
  type: u8;
  bytes: u64;
  flags: u16;
  endPadding: u32;
}

function subscriptionAt(subscriptions: UserPointer, index: u32): Subscription {
  return readStruct<Subscription>(subscriptions + index * offsetof<Subscription>())!;
}

/** The call's deadline is that of its earliest clock, and its progress is that clock's index. */
function hasExpired(subscription: Subscription, index: u32, event: Event): bool {
  const call = current.call;
  const flags = subscription.clockFlags;
  if (u32(subscription.source) > u32(CLOCK_MONOTONIC) || flags > CLOCK_ABSTIME) {
    event.errno = u16(EINVAL);
    return true;
  }
  const time = i64(min(subscription.timeout, u64(LONGEST_TIME)));
  const deadline = deadlineOn(subscription.source, time, flags !== 0);
  if (!call.isRetry && deadline < call.deadline) {
    call.deadline = deadline;
    call.progress = index;
  }
  return uptime() >= (index === call.progress ? min(call.deadline, deadline) : deadline);
}

function isReady(subscription: Subscription, event: Event): bool {
  const file = fileAt(subscription.source);
  const reads = subscription.type === FD_READ;
  if (!file || !(reads ? file.isReadable : file.isWritable)) {
    event.errno = u16(EBADF);
    return true;
  }
  const events = file.poll();
  if (events & (POLLHUP | (reads ? POLLRDHUP : POLLERR))) event.flags = FD_HANGUP;
  if (reads) event.bytes = bytesToRead(file);
  return (events & (subscription.pollEvent | POLLHUP | POLLERR)) !== 0;
}

/** Writes the events that have happened. Returns their number, or an error. */
function report(subscriptions: UserPointer, events: UserPointer, count: u32): i32 {
  let reported = 0;
  for (let i: u32 = 0; i < count; i++) {
    chargeFuel(POLL_COST);
    const subscription = subscriptionAt(subscriptions, i);
    const type = subscription.type;
    if (type > FD_WRITE) return -EINVAL;
    const event = blankStruct<Event>();
    event.userData = subscription.userData;
    event.type = type;
    if (type === CLOCK ? hasExpired(subscription, i, event) : isReady(subscription, event)) {
      writeStruct(events + reported++ * offsetof<Event>(), event);
    }
  }
  return reported;
}

export function wasi_poll_oneoff(
  subscriptions: UserPointer,
  events: UserPointer,
  count: u32,
  ready: UserPointer,
): i32 {
  if (count === 0 || count > MAX_SUBSCRIPTIONS) return EINVAL;
  if (!isUserRange(subscriptions, count * offsetof<Subscription>())) return EFAULT;
  if (!isUserRange(events, count * offsetof<Event>())) return EFAULT;
  const reported = report(subscriptions, events, count);
  if (reported !== 0) {
    // Only a call that has blocked is reset for us.
    current.call.reset();
    return answer<u32>(ready, reported);
  }
  const watchlist = new Watchlist();
  for (let i: u32 = 0; i < count; i++) {
    const subscription = subscriptionAt(subscriptions, i);
    if (subscription.type === CLOCK) continue;
    watchlist.add(fileAt(subscription.source)!, subscription.pollEvent);
  }
  return errnoOf(block(false));
}

import { EBADF, EFAULT, EINVAL } from "../../abi/errno";
import { POLLERR, POLLHUP, POLLIN, POLLOUT, POLLRDHUP } from "../../abi/poll";
import { CLOCK_MONOTONIC } from "../../abi/time";
import {
  EVENTRWFLAGS_FD_READWRITE_HANGUP,
  EVENTTYPE_CLOCK,
  EVENTTYPE_FD_READ,
  EVENTTYPE_FD_WRITE,
  SUBCLOCKFLAGS_SUBSCRIPTION_CLOCK_ABSTIME,
  WasiEvent,
  WasiSubscription,
} from "../../abi/wasi";
import { block } from "../../cpu/block";
import { current } from "../../cpu/context";
import { fileAt } from "../../file/io";
import { chargeFuel } from "../../fuel";
import { blankStruct, isUserRange, readStruct, UserPointer, writeStruct } from "../../memory/user";
import { bytesToRead, POLL_COST, Watchlist } from "../../poll/events";
import { deadlineOn, uptime } from "../../time/clock";
import { LONGEST_TIME } from "../../time/timespec";
import { answer, errnoOf } from "../wasi/result";

const MAX_SUBSCRIPTIONS: u32 = 1 << 16;

function pollEventOf(subscription: WasiSubscription): i32 {
  return subscription.type === EVENTTYPE_FD_READ ? POLLIN : POLLOUT;
}

function subscriptionAt(subscriptions: UserPointer, index: u32): WasiSubscription {
  return readStruct<WasiSubscription>(subscriptions + index * offsetof<WasiSubscription>())!;
}

/**
 * Whether a clock subscription has expired or is invalid. Between attempts, `call.deadline` holds
 * the earliest deadline, and `call.progress` the index of its subscription.
 */
function hasExpired(subscription: WasiSubscription, index: u32, event: WasiEvent): bool {
  const call = current.call;
  const flags = subscription.clockFlags;
  if (
    u32(subscription.source) > u32(CLOCK_MONOTONIC) ||
    flags > SUBCLOCKFLAGS_SUBSCRIPTION_CLOCK_ABSTIME
  ) {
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

function isReady(subscription: WasiSubscription, event: WasiEvent): bool {
  const file = fileAt(subscription.source);
  const reads = subscription.type === EVENTTYPE_FD_READ;
  if (!file || !(reads ? file.isReadable : file.isWritable)) {
    event.errno = u16(EBADF);
    return true;
  }
  const events = file.poll();
  if (events & (POLLHUP | (reads ? POLLRDHUP : POLLERR)))
    event.flags = EVENTRWFLAGS_FD_READWRITE_HANGUP;
  if (reads) event.bytes = bytesToRead(file);
  return (events & (pollEventOf(subscription) | POLLHUP | POLLERR)) !== 0;
}

/** Writes the events that have happened. Returns their number, or an error. */
function report(subscriptions: UserPointer, events: UserPointer, count: u32): i32 {
  let reported = 0;
  for (let i: u32 = 0; i < count; i++) {
    chargeFuel(POLL_COST);
    const subscription = subscriptionAt(subscriptions, i);
    const type = subscription.type;
    if (type > EVENTTYPE_FD_WRITE) return -EINVAL;
    const event = blankStruct<WasiEvent>();
    event.userData = subscription.userData;
    event.type = type;
    if (
      type === EVENTTYPE_CLOCK ? hasExpired(subscription, i, event) : isReady(subscription, event)
    ) {
      writeStruct(events + reported++ * offsetof<WasiEvent>(), event);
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
  if (!isUserRange(subscriptions, count * offsetof<WasiSubscription>())) return EFAULT;
  if (!isUserRange(events, count * offsetof<WasiEvent>())) return EFAULT;
  const reported = report(subscriptions, events, count);
  if (reported !== 0) {
    // `hasExpired` may have set a deadline, and only a call that has blocked is reset
    // automatically.
    current.call.reset();
    return answer<u32>(ready, reported);
  }
  const watchlist = new Watchlist();
  for (let i: u32 = 0; i < count; i++) {
    const subscription = subscriptionAt(subscriptions, i);
    if (subscription.type === EVENTTYPE_CLOCK) continue;
    watchlist.add(fileAt(subscription.source)!, pollEventOf(subscription));
  }
  return errnoOf(block(false));
}

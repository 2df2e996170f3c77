import { EBADF, EFAULT, EINVAL } from "../../abi/errno";
import { O_PATH } from "../../abi/files";
import { PENDING } from "../../abi/host";
import {
  FD_SETSIZE,
  POLLERR,
  POLLHUP,
  POLLIN,
  POLLNVAL,
  POLLOUT,
  POLLPRI,
  PollEntry,
} from "../../abi/poll";
import { GuestSignalSet } from "../../abi/signals";
import { block, blockWithMask } from "../../cpu/block";
import { current } from "../../cpu/context";
import { hasRunOut, readTimeout, timeLeft } from "../../cpu/timeout";
import { fileAt } from "../../file/io";
import { chargeFuel } from "../../fuel";
import {
  copyIn,
  copyOut,
  isUserRange,
  readStruct,
  UserPointer,
  writeStruct,
} from "../../memory/user";
import { eventsOf, POLL_COST, READ_EVENTS, Watchlist, WRITE_EVENTS } from "../../poll/events";
import { descriptorLimit } from "../../process/limits";
import { uptime } from "../../time/clock";
import { NEVER } from "../../time/timer";
import { writeTimespec } from "../../time/timespec";

function isBadMask(mask: UserPointer): bool {
  return mask !== 0 && !isUserRange(mask, offsetof<GuestSignalSet>());
}

/**
 * Whether the call has timed out. With a signal mask, the first attempt never times out, so that
 * the signals which the mask unblocks are delivered even with a timeout of 0.
 */
function isOver(timeout: i64, mask: UserPointer): bool {
  if (!mask || current.call.isRetry) return hasRunOut(timeout);
  if (timeout !== NEVER) current.call.deadline = uptime() + timeout;
  return false;
}

function waitUnder(mask: UserPointer): i32 {
  return mask ? blockWithMask(readStruct<GuestSignalSet>(mask)!.signals) : block(false);
}

function pollOne(entry: PollEntry): i32 {
  if (entry.fd < 0) return 0;
  const file = fileAt(entry.fd);
  if (!file || file.flags & O_PATH) return POLLNVAL;
  return eventsOf(file) & (i32(entry.wanted) | POLLERR | POLLHUP);
}

export function sys_ppoll(
  entries: UserPointer,
  count: u32,
  timespec: UserPointer,
  mask: UserPointer,
): i32 {
  const timeout = readTimeout(timespec);
  if (timeout < 0) return i32(timeout);
  if (count > u32(descriptorLimit())) return -EINVAL;
  const bytes = count * offsetof<PollEntry>();
  if (isBadMask(mask) || (count > 0 && !isUserRange(entries, bytes))) return -EFAULT;
  chargeFuel(count * POLL_COST);

  let ready = 0;
  for (let at = entries; at < entries + bytes; at += offsetof<PollEntry>()) {
    const entry = readStruct<PollEntry>(at)!;
    const found = u16(pollOne(entry));
    if (found) ready++;
    if (found === entry.found) continue;
    entry.found = found;
    writeStruct(at, entry);
  }
  if (ready > 0 || isOver(timeout, mask)) return ready;

  const watchlist = new Watchlist();
  for (let at = entries; at < entries + bytes; at += offsetof<PollEntry>()) {
    const entry = readStruct<PollEntry>(at)!;
    const file = fileAt(entry.fd);
    if (file) watchlist.add(file, entry.wanted);
  }
  return waitUnder(mask);
}

const WORD_BITS = 32;

/** One of select's three sets. */
class DescriptorSet {
  private address: UserPointer = 0;
  private words: StaticArray<u32> = new StaticArray<u32>(0);

  constructor(
    private readonly wanted: i32,
    private readonly readyEvents: i32,
  ) {}

  /** Returns 0 or an error. */
  load(address: UserPointer, count: i32): i32 {
    this.address = address;
    this.words = new StaticArray<u32>(address ? (count + WORD_BITS - 1) / WORD_BITS : 0);
    const error = copyIn(changetype<usize>(this.words), address, this.bytes);
    const spare = count % WORD_BITS;
    if (address && spare) this.words[this.words.length - 1] &= (1 << spare) - 1;
    return error;
  }

  /** Keeps only the ready descriptors. Returns their number, or an error. */
  filter(): i32 {
    let ready = 0;
    for (let fd = this.next(0); fd >= 0; fd = this.next(fd + 1)) {
      const file = fileAt(fd);
      if (!file) return -EBADF;
      if (file.poll() & this.readyEvents) ready++;
      else this.words[fd / WORD_BITS] &= ~(1 << (fd % WORD_BITS));
    }
    return ready;
  }

  /** Watches the descriptors in the guest's set. `store` must not have overwritten that set yet. */
  watch(watchlist: Watchlist, count: i32): void {
    this.load(this.address, count);
    for (let fd = this.next(0); fd >= 0; fd = this.next(fd + 1)) {
      watchlist.add(fileAt(fd)!, this.wanted);
    }
  }

  store(): void {
    copyOut(this.address, changetype<usize>(this.words), this.bytes);
  }

  private get bytes(): u32 {
    return this.words.length * sizeof<u32>();
  }

  /** The first member from `fd` on, or -1. */
  private next(fd: i32): i32 {
    chargeFuel(POLL_COST);
    for (let at = fd; at / WORD_BITS < this.words.length; at = (at | (WORD_BITS - 1)) + 1) {
      const rest = this.words[at / WORD_BITS] >> (at % WORD_BITS);
      if (rest) return at + ctz(rest);
    }
    return -1;
  }
}

const sets: DescriptorSet[] = [
  new DescriptorSet(POLLIN, READ_EVENTS),
  new DescriptorSet(POLLOUT, WRITE_EVENTS),
  new DescriptorSet(POLLPRI, POLLPRI),
];

function select(count: i32, timeout: i64, mask: UserPointer): i32 {
  let ready = 0;
  for (let i = 0; i < sets.length; i++) {
    const found = sets[i].filter();
    if (found < 0) return found;
    ready += found;
  }
  if (ready > 0 || isOver(timeout, mask)) {
    for (let i = 0; i < sets.length; i++) sets[i].store();
    return ready;
  }
  const watchlist = new Watchlist();
  for (let i = 0; i < sets.length; i++) sets[i].watch(watchlist, count);
  return waitUnder(mask);
}

export function sys_pselect(
  limit: i32,
  readers: UserPointer,
  writers: UserPointer,
  exceptional: UserPointer,
  timespec: UserPointer,
  mask: UserPointer,
  remaining: UserPointer,
): i32 {
  const timeout = readTimeout(timespec);
  if (timeout < 0) return i32(timeout);
  if (limit < 0) return -EINVAL;
  if (isBadMask(mask)) return -EFAULT;
  const count = min(limit, max(FD_SETSIZE, descriptorLimit()));
  const error =
    sets[0].load(readers, count) ||
    sets[1].load(writers, count) ||
    sets[2].load(exceptional, count);
  if (error < 0) return error;
  const left = timeLeft(timeout);
  const result = select(count, timeout, mask);
  if (result === PENDING || !timespec || !remaining) return result;
  return writeTimespec(remaining, result === 0 ? 0 : left) || result;
}

// Advisory locks. A record lock (fcntl) belongs to a descriptor table, so fork does not pass it on
// and exec keeps it. A lock from flock belongs to an open file. The two kinds never conflict with
// each other.
import { EAGAIN, EDEADLK, ENOLCK } from "../abi/errno";
import { F_UNLCK, F_WRLCK } from "../abi/files";
import { blockOn } from "../cpu/block";
import { chargeFuel } from "../fuel";
import { Waiter, WaitQueue } from "../lib/wait-queue";
import { charge, refund } from "../memory/budget";

/** The value of `last` for a lock that extends to the end of the file, however the file grows. */
export const END_OF_FILE = i64.MAX_VALUE;

const LOCK_BYTES = 128;
const COMPARISON_COST: u32 = 10;

/**
 * The address of a descriptor table or an open file. Each releases its locks before it is freed.
 */
export type LockOwner = usize;

export class Lock {
  constructor(
    readonly owner: LockOwner,
    /** For F_GETLK to report. */
    readonly pid: i32,
    readonly type: i32,
    readonly first: i64,
    readonly last: i64,
  ) {}

  overlaps(other: Lock): bool {
    return this.first <= other.last && other.first <= this.last;
  }

  touches(other: Lock): bool {
    return this.first - 1 <= other.last && other.first - 1 <= this.last;
  }

  conflictsWith(other: Lock): bool {
    const isExclusive = this.type === F_WRLCK || other.type === F_WRLCK;
    return isExclusive && this.owner !== other.owner && this.overlaps(other);
  }

  over(first: i64, last: i64): Lock {
    return new Lock(this.owner, this.pid, this.type, first, last);
  }
}

/** The locks of one kind on one file. */
export class LockTable {
  readonly changed: WaitQueue = new WaitQueue();
  /** Invariant: one owner's locks never overlap, and adjacent ones differ in type. */
  private locks: Lock[] = [];

  /** Returns the locks that conflict with `request`. */
  conflicts(request: Lock): Lock[] {
    const found: Lock[] = [];
    if (request.type === F_UNLCK) return found;
    chargeFuel(this.locks.length * COMPARISON_COST);
    for (let i = 0; i < this.locks.length; i++) {
      if (this.locks[i].conflictsWith(request)) found.push(this.locks[i]);
    }
    return found;
  }

  /** Replaces what the owner holds in the request's range. Returns 0, -EAGAIN or -ENOLCK. */
  set(request: Lock): i32 {
    if (this.conflicts(request).length > 0) return -EAGAIN;
    chargeFuel(this.locks.length * COMPARISON_COST);
    const kept: Lock[] = [];
    let merged = request;
    for (let i = 0; i < this.locks.length; i++) {
      const held = this.locks[i];
      if (held.owner !== request.owner || !held.touches(request)) {
        kept.push(held);
      } else if (held.type === request.type) {
        merged = merged.over(min(held.first, merged.first), max(held.last, merged.last));
      } else {
        if (held.first < request.first) kept.push(held.over(held.first, request.first - 1));
        if (held.last > request.last) kept.push(held.over(request.last + 1, held.last));
      }
    }
    if (request.type !== F_UNLCK) kept.push(merged);

    const growth = (kept.length - this.locks.length) * LOCK_BYTES;
    if (growth <= 0) refund(-growth);
    else if (!charge(growth)) return -ENOLCK;
    this.locks = kept;
    this.changed.wakeAll();
    return 0;
  }

  releaseAll(owner: LockOwner): void {
    if (this.holdsAny(owner)) this.set(new Lock(owner, 0, F_UNLCK, 0, END_OF_FILE));
    if (waits.has(owner) && waits.get(owner).table === this) forgetWait(owner);
  }

  holdsAny(owner: LockOwner): bool {
    chargeFuel(this.locks.length);
    for (let i = 0; i < this.locks.length; i++) if (this.locks[i].owner === owner) return true;
    return false;
  }
}

/**
 * An owner's latest blocked request, recorded for deadlock detection. It wakes the blocked thread
 * when the lock table changes.
 */
class Wait extends Waiter {
  /** The queue on which that thread sleeps. It is empty if a signal has interrupted the wait. */
  readonly bed: WaitQueue = new WaitQueue();

  constructor(
    readonly table: LockTable,
    readonly request: Lock,
  ) {
    super();
  }

  notify(): void {
    this.link.leave();
    this.bed.wakeAll();
  }
}

const waits = new Map<LockOwner, Wait>();

/** Drops the owner's wait and wakes its thread, which may be in another process with that owner. */
function forgetWait(owner: LockOwner): void {
  if (!waits.has(owner)) return;
  waits.get(owner).notify();
  waits.delete(owner);
}

/** Implements F_SETLKW. Returns 0, an error or PENDING. */
export function setOrWait(table: LockTable, request: Lock): i32 {
  const error = table.set(request);
  if (error !== -EAGAIN) return error;
  if (wouldDeadlock(table, request)) return -EDEADLK;
  const owner = request.owner;
  // Only one wait is recorded for each owner. Further waiters are invisible to deadlock detection.
  if (waits.has(owner) && !waits.get(owner).bed.isEmpty) return blockOn(table.changed);
  forgetWait(owner);
  const wait = new Wait(table, request);
  waits.set(owner, wait);
  table.changed.add(wait);
  return blockOn(wait.bed);
}

/** Whether a holder of a conflicting lock waits, directly or indirectly, for the requester. */
function wouldDeadlock(table: LockTable, request: Lock): bool {
  const seen = new Set<LockOwner>();
  for (const obstacles = table.conflicts(request); obstacles.length > 0; ) {
    const owner = obstacles.pop().owner;
    if (owner === request.owner) return true;
    if (seen.has(owner) || !waits.has(owner)) continue;
    seen.add(owner);
    const wait = waits.get(owner);
    if (wait.bed.isEmpty) continue;
    const further = wait.table.conflicts(wait.request);
    for (let i = 0; i < further.length; i++) obstacles.push(further[i]);
  }
  return false;
}

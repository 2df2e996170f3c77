// Storage is memory that stays in use after every process has ended: files, their names, and IPC
// objects. It takes a process to delete them, so storage must leave enough of the budget free to
// run a shell and `rm`.
import { HOST_SPACE, Limit } from "../abi/host";
import { reportLimit } from "../lib/limit";
import {
  allocate,
  allowOverdraft,
  budgetLeft,
  budgetLimit,
  budgetSize,
  charge,
  chargeAnyway,
  free,
  refund,
} from "./budget";
import { currentSpace } from "./user";

/** Enough for /bin, the shell and a pipeline of tools. */
const CLEAN_UP_BYTES: i64 = 8 << 20;

let stored: i64 = 0;

/**
 * How many more bytes the current process may store. It must leave CLEAN_UP_BYTES free, or as much
 * as is stored if that is less, so that a nearly full machine can still take a small file.
 * The host may use the whole budget, because a disk that was once saved must always load.
 */
export function storageLeft(): i64 {
  if (currentSpace.id === HOST_SPACE) return max(0, min(budgetLeft(), budgetSize() - stored));
  return max(0, max(budgetLeft() - CLEAN_UP_BYTES, (budgetLeft() - stored) / 2));
}

/** Whether `bytes` more may be stored. If not, the limit is reported. */
export function hasStorageFor(bytes: i64): bool {
  if (bytes <= storageLeft()) return true;
  reportLimit(Limit.Storage);
  return false;
}

/** Returns false if there is no room. */
export function chargeStorage(bytes: i64): bool {
  if (!hasStorageFor(bytes) || !charge(bytes)) return false;
  addStored(bytes);
  return true;
}

/** Charges without checking the limit. Use it only to take back a refund from the same call. */
export function chargeStorageAnyway(bytes: i64): void {
  chargeAnyway(bytes);
  addStored(bytes);
}

export function refundStorage(bytes: i64): void {
  refund(bytes);
  addStored(-bytes);
}

/** Allocates an uninitialized buffer as storage. Returns 0 if there is no room. */
export function allocateStorage(bytes: u32): usize {
  const buffer = hasStorageFor(bytes) ? allocate(bytes) : 0;
  if (buffer) addStored(bytes);
  return buffer;
}

export function freeStorage(buffer: usize, bytes: u32): void {
  if (buffer) addStored(-i64(bytes));
  free(buffer, bytes);
}

/**
 * Updates the total. If the host has stored so much that processes have no room to clean up, they
 * get that room as an overdraft on top of the budget.
 */
function addStored(bytes: i64): void {
  stored += bytes;
  const room = min(CLEAN_UP_BYTES, budgetLimit() / 2);
  allowOverdraft(max(0, stored + room - budgetLimit()));
}

// One budget covers all that guests can make the machine hold. Buffers are allocated and freed here.
// Small objects are garbage collected, and their owners charge a round sum for them.
//
// The kernel's memory never shrinks, and the host cannot use its holes. So a second rule holds: the
// most that the kernel has ever had, and what the host has now, are together within `maxFootprint`.
import { Limit } from "../abi/host";
import { reportLimit } from "../lib/limit";

/** The collector lets garbage grow as large as what is alive, so an object costs twice its size. */
export const COLLECTED: u32 = 2;

/** The kernel is a 32-bit program, whatever the budget. */
const MAX_KERNEL_BYTES: i64 = i64(3) << 29;
const MAX_BUFFER_BYTES: u32 = 1 << 29;
const RESERVE_SHARE = 64;

let limit: i64 = 0;
/** Beyond the limit, so that a full machine can still suspend a thread and open a file. */
let reserve: i64 = 0;
/** Also beyond the limit, while the host has filled the machine with files: see storage.ts. */
let overdraft: i64 = 0;
let maxFootprint: i64 = 0;
let charged: i64 = 0;
/** The part of `charged` that lies outside the kernel's memory. */
let hostBytes: i64 = 0;
let kernelPeak: i64 = 0;

export function setBudget(bytes: i64): void {
  reserve = bytes / RESERVE_SHARE;
  limit = bytes - reserve;
  maxFootprint = bytes + (bytes * 3) / 8;
}

export function allowOverdraft(bytes: i64): void {
  overdraft = bytes;
}

/** With the reserve. */
export function budgetSize(): i64 {
  return limit + reserve;
}

export function budgetLimit(): i64 {
  return limit;
}

export function budgetUsed(): i64 {
  return charged;
}

export function budgetLeft(): i64 {
  return max(0, limit + overdraft - charged);
}

export function charge(bytes: i64, mayUseReserve: bool = false): bool {
  if (charged + bytes > limit + overdraft + (mayUseReserve ? reserve : 0)) return refuse();
  if (!raisePeak(charged - hostBytes + bytes, mayUseReserve)) return false;
  charged += bytes;
  return true;
}

/** For a constructor, which cannot fail. Whoever keeps the object asks `canAfford`. */
export function chargeAnyway(bytes: i64): void {
  charged += bytes;
}

/** Counts the reserve. */
export function canAfford(bytes: i64): bool {
  if (!charge(bytes, true)) return false;
  refund(bytes);
  return true;
}

export function refund(bytes: i64): void {
  charged -= bytes;
}

export function chargeHost(bytes: i64): bool {
  if (charged + bytes > limit + overdraft) return refuse();
  if (kernelPeak + hostBytes + bytes > maxFootprint + overdraft) return refuse();
  charged += bytes;
  hostBytes += bytes;
  return true;
}

export function refundHost(bytes: i64): void {
  charged -= bytes;
  hostBytes -= bytes;
}

/** Returns 0 if the budget cannot hold it. The content is arbitrary. */
export function allocate(bytes: u32, mayUseReserve: bool = false): usize {
  if (bytes >= MAX_BUFFER_BYTES || !charge(bytes, mayUseReserve)) return 0;
  let buffer = heap.alloc(bytes);
  // Where it ends tells how far holes that were too small have pushed the heap.
  if (endOf(buffer, bytes) <= kernelPeak) return buffer;
  const hasLargeHoles = kernelPeak - (charged - hostBytes) > limit / 8;
  if (!hasLargeHoles && raisePeak(endOf(buffer, bytes), mayUseReserve)) return buffer;

  // A hole takes no more memory, even one that garbage has left above the peak.
  heap.free(buffer);
  const heapEnd = findHeapEnd();
  buffer = heap.alloc(bytes);
  if (buffer < heapEnd || raisePeak(endOf(buffer, bytes), mayUseReserve)) return buffer;
  free(buffer, bytes);
  return 0;
}

function endOf(buffer: usize, bytes: u32): i64 {
  return i64(buffer - __heap_base) + bytes;
}

/** The allocator takes the smallest room that fits. This leaves more at the end than any hole has. */
function findHeapEnd(): usize {
  const end = heap.alloc(usize(min(kernelPeak, i64(MAX_BUFFER_BYTES))));
  heap.free(end);
  return end;
}

export function free(buffer: usize, bytes: u32): void {
  if (!buffer) return;
  heap.free(buffer);
  refund(bytes);
}

function raisePeak(kernelBytes: i64, mayUseReserve: bool): bool {
  if (kernelBytes <= kernelPeak) return true;
  const most = min(MAX_KERNEL_BYTES, maxFootprint + overdraft - hostBytes);
  if (kernelBytes > most + (mayUseReserve ? reserve : 0)) return refuse();
  kernelPeak = kernelBytes;
  return true;
}

/** Always returns false. */
function refuse(): bool {
  reportLimit(Limit.Memory);
  return false;
}

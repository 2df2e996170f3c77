// The memory budget. One limit covers all the memory that guests can make the machine use. Buffers
// are allocated and freed here. Small objects are garbage collected, and the code that creates one
// charges a fixed estimate for it.
//
// The kernel's wasm memory never shrinks, and the host cannot use the free space inside it. So
// there is a second limit: the kernel's peak size plus the host's current use must stay within
// `maxFootprint`.
import { Limit } from "../abi/host";
import { reportLimit } from "../lib/limit";

/** Garbage can grow as large as the live data, so a collected object is charged twice its size. */
export const COLLECTED: u32 = 2;

/** The kernel is a 32-bit program, so its own memory is capped however large the budget is. */
const MAX_KERNEL_BYTES: i64 = i64(3) << 29;
const MAX_BUFFER_BYTES: u32 = 1 << 29;
const RESERVE_SHARE = 64;

let limit: i64 = 0;
/**
 * An allowance above `limit`, so that a full machine can still suspend a thread and open a file.
 */
let reserve: i64 = 0;
/**
 * A further allowance for processes, while the host has filled the budget with files: see
 * storage.ts.
 */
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

/** Returns the whole budget, the reserve included. */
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

/** Charges `bytes` of kernel memory to the budget. Returns false if they do not fit. */
export function charge(bytes: i64, mayUseReserve: bool = false): bool {
  if (charged + bytes > limit + overdraft + (mayUseReserve ? reserve : 0)) return refuse();
  if (!raisePeak(charged - hostBytes + bytes, mayUseReserve)) return false;
  charged += bytes;
  return true;
}

/**
 * Charges without checking the limit, for code that cannot fail, such as a constructor. The code
 * that keeps the object must check `canAfford`.
 */
export function chargeAnyway(bytes: i64): void {
  charged += bytes;
}

/** Whether `bytes` more would fit in the budget, the reserve included. */
export function canAfford(bytes: i64): bool {
  if (!charge(bytes, true)) return false;
  refund(bytes);
  return true;
}

export function refund(bytes: i64): void {
  charged -= bytes;
}

/** Like `charge`, for memory that the host holds, such as an address space. */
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

/**
 * Allocates an uninitialized buffer and charges for it. Returns 0 if it does not fit the budget.
 */
export function allocate(bytes: u32, mayUseReserve: bool = false): usize {
  if (bytes >= MAX_BUFFER_BYTES || !charge(bytes, mayUseReserve)) return 0;
  let buffer = heap.alloc(bytes);
  // Fragmentation can make the heap larger than the bytes charged, so check where the buffer ends.
  if (endOf(buffer, bytes) <= kernelPeak) return buffer;
  const hasLargeHoles = kernelPeak - (charged - hostBytes) > limit / 8;
  if (!hasLargeHoles && raisePeak(endOf(buffer, bytes), mayUseReserve)) return buffer;

  // Try again. A buffer in a free gap inside the heap needs no new memory, so it is accepted even
  // if garbage has pushed that gap above `kernelPeak`.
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

/**
 * Finds the end of the used heap by allocating a block larger than any gap, and freeing it. The
 * allocator takes the smallest free block that fits, so later requests prefer gaps to that block.
 */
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

/** Reports that the memory limit was reached, and returns false. */
function refuse(): bool {
  reportLimit(Limit.Memory);
  return false;
}

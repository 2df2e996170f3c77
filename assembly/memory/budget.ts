// One budget covers all that guests can make the machine hold. Small objects are garbage collected
// and are charged a round sum by their owners; buffers are allocated and freed here.

/** The kernel is a 32-bit program, whatever the budget. */
const MAX_BUFFER_BYTES: i64 = i64(3) << 29;

let limit: i64 = 0;
let charged: i64 = 0;
let bufferBytes: i64 = 0;

export function setBudget(bytes: i64): void {
  limit = bytes;
}

export function budgetLimit(): i64 {
  return limit;
}

export function budgetUsed(): i64 {
  return charged;
}

export function charge(bytes: i64): bool {
  if (charged + bytes > limit) return false;
  charged += bytes;
  return true;
}

export function refund(bytes: i64): void {
  charged -= bytes;
}

/** Returns 0 if the budget cannot hold it. The content is arbitrary. */
export function allocate(bytes: u32): usize {
  if (bytes >= 1 << 29 || bufferBytes + bytes > MAX_BUFFER_BYTES || !charge(bytes)) return 0;
  bufferBytes += bytes;
  return heap.alloc(bytes);
}

export function free(buffer: usize, bytes: u32): void {
  if (!buffer) return;
  heap.free(buffer);
  bufferBytes -= bytes;
  refund(bytes);
}

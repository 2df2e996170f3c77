/** What the host may keep for a machine beyond what the kernel charges. Each is a share of the budget. */
export interface Allowances {
  readonly idleBytes: number;
  readonly cachedCodeBytes: number;
  readonly garbageBytes: number;
  /**
   * The limit on images allocated from the C library's heap, which may never return them to the
   * system.
   */
  readonly heapImageBytes: number;
  /** A larger address space is not copied to make room or to grow its stack. */
  readonly movableBytes: number;
}

/** Collecting more often than this would take most of a small machine's time. */
const MIN_GARBAGE_BYTES = 8 << 20;

export function allowancesFor(budget: number): Allowances {
  return {
    idleBytes: budget / 8,
    cachedCodeBytes: budget / 8,
    garbageBytes: Math.max(budget / 8, MIN_GARBAGE_BYTES),
    heapImageBytes: budget / 16,
    movableBytes: budget / 16,
  };
}

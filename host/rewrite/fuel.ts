/**
 * What things cost. One unit of fuel is about one instruction.
 *
 * Fuel travels in a register: every function that may suspend takes it as a last parameter and
 * gives it back as a last result. Negative fuel means "save your frame and return".
 */

export const SYSCALL_COST = 100;
/** The most that a function without fuel checks may cost, its callees included. */
export const MAX_UNCHECKED_COST = 400;
/** Bulk instructions cost one unit for every 2^this bytes. */
export const BULK_BYTES_SHIFT = 3;
/** For the check in the middle of an update. Near a loop's cost, so that slices often end there. */
export const RACE_COST = 24;
/** An instruction that the host serves costs this, and a unit for each entry that it moves. */
export const SERVED_COST = 200;

/**
 * The cost of one pass through a function or a loop of so many instructions. A big body is mostly
 * a `switch` of which little runs, so size counts for less; it still counts, to bound a slice.
 */
export function passCost(instructions: number): number {
  return Math.max(Math.min(instructions, 48), instructions >> 5, 1);
}

const FUEL_PER_STACK_BYTE = 4;

/**
 * What a function pays on entry and gets back on return, by the size of its frame on the engine's
 * stack. So a slice of 2^20 units runs out, and unwinds, before it uses 256 KiB of that stack.
 */
export function stackDeposit(words: number, instructions: number): number {
  return FUEL_PER_STACK_BYTE * (64 + 8 * words + (instructions >> 3));
}

/**
 * The cost of each operation in fuel. One unit of fuel is about one instruction.
 *
 * Every function that may suspend takes the fuel as its last parameter and returns it as its last
 * result, so the engine can keep it in a register. Negative fuel means "save your frame and
 * return".
 */

export const SYSCALL_COST = 100;
/** The most that a function without fuel checks may cost, its callees included. */
export const MAX_UNCHECKED_COST = 400;
/** Bulk instructions cost one unit for every 2^this bytes. */
export const BULK_BYTES_SHIFT = 3;
/**
 * The cost of the check between the load and the store of an update such as `counter++`. It is
 * close to the cost of a loop pass, so that turns often end there and races show.
 */
export const RACE_COST = 24;
/**
 * The base cost of an instruction that the host performs. Every four items that it moves add a
 * unit.
 */
export const SERVED_COST = 200;

/**
 * Returns the cost of one pass through a function or a loop with this many instructions. A large
 * body is usually a `switch` of which little runs, so it is charged less per instruction. The cost
 * still grows with the size, so that the length of a turn is bounded.
 */
export function passCost(instructions: number): number {
  return Math.max(Math.min(instructions, 48), instructions >> 5, 1);
}

const FUEL_PER_STACK_BYTE = 4;

/**
 * Returns the deposit: fuel that a function pays on entry and gets back on return, in proportion to
 * the estimated size of its frame on the engine's stack. A turn of 2^20 units therefore runs out,
 * and unwinds the stack, before it has used 256 KiB of it.
 */
export function stackDeposit(words: number, instructions: number): number {
  return FUEL_PER_STACK_BYTE * (64 + 8 * words + (instructions >> 3));
}

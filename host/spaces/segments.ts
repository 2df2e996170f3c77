/** Tables and segments, for the rare program that has instructions which change them. */

import type { Program } from "../programs/program.ts";
import type { Segment } from "../rewrite/binary/module.ts";
import type { ServedInstruction } from "../rewrite/runtime.ts";
import type { Slot } from "./slot.ts";

/** How many entries a process may add to its tables. */
const MAX_TABLE_GROWTH = 16_384;

/** One process's tables, and which segments it has dropped. */
export class SegmentState {
  readonly tables: Int32Array[];
  readonly dropped: Set<Segment<unknown>>;

  constructor(tables: readonly Int32Array[], dropped?: Iterable<Segment<unknown>>) {
    this.tables = tables.map((table) => table.slice());
    this.dropped = new Set(dropped);
  }

  clone(): SegmentState {
    return new SegmentState(this.tables, this.dropped);
  }
}

const entriesIn = (tables: readonly Int32Array[]): number =>
  tables.reduce((sum, table) => sum + table.length, 0);

/** Returns the most bytes that a process's SegmentState can take. */
export function segmentStateBytes(program: Program): number {
  if (!program.usesServedInstructions) return 0;
  const segments = program.data.length + program.elements.length;
  return (
    (entriesIn(program.tables) + MAX_TABLE_GROWTH + 8 * segments) * Int32Array.BYTES_PER_ELEMENT
  );
}

type View = Int32Array | Uint8Array;

function range<T extends View>(array: T, start: number, length: number): T {
  const end = (start >>> 0) + (length >>> 0);
  if (end > array.length) throw new WebAssembly.RuntimeError("access out of bounds");
  return array.subarray(start >>> 0, end) as T;
}

/** Implements the table and segment instructions for whichever process occupies `slot`. */
export function serveInstructions(
  slot: Slot,
): Record<ServedInstruction, (...operands: number[]) => unknown> {
  const state = (): SegmentState => slot.space!.segments!;
  const table = (index: number): Int32Array => state().tables[index]!;
  const contentOf = <T extends View>(segment: Segment<T>): T =>
    segment.passive && !state().dropped.has(segment)
      ? segment.content
      : range(segment.content, 0, 0);
  const change = (
    index: number,
    start: number,
    length: number,
    write: (part: Int32Array) => void,
  ): void => {
    write(range(table(index), start, length));
    slot.showTable(index, table(index), start, start + length);
  };

  return {
    tableGet: (position, index) => range(table(index), position, 1)[0],
    tableSize: (index) => table(index).length,
    tableSet: (position, value, index) => change(index, position, 1, (part) => part.fill(value)),
    tableFill: (start, value, length, index) =>
      change(index, start, length, (part) => part.fill(value)),
    tableCopy: (to, from, length, index, source) =>
      change(index, to, length, (part) => part.set(range(table(source), from, length))),
    tableInit: (to, from, length, segment, index) => {
      const source = range(contentOf(slot.program.elements[segment]!), from, length);
      change(index, to, length, (part) => part.set(source));
    },
    tableGrow: (value, count, index) => {
      const { tables, tableMaximums } = slot.program;
      const old = table(index);
      const room = MAX_TABLE_GROWTH + entriesIn(tables) - entriesIn(state().tables);
      if (count >>> 0 > Math.min(room, tableMaximums[index]! - old.length)) return -1;
      state().tables[index] = new Int32Array(old.length + count);
      table(index).set(old);
      change(index, old.length, count, (part) => part.fill(value));
      return old.length;
    },
    memoryInit: (to, from, length, segment) => {
      const source = range(contentOf(slot.program.data[segment]!), from, length);
      range(slot.bytes, to - slot.base, length).set(source);
    },
    elemDrop: (segment) => state().dropped.add(slot.program.elements[segment]!),
    dataDrop: (segment) => state().dropped.add(slot.program.data[segment]!),
  };
}

/** What a process has before its first instruction: its memory and its tables. */
import {
  LAYOUT_MARK,
  STACK_POINTER,
  THREAD_LOCALS,
  WASM_PAGE_BYTES,
} from "../abi/constants/program.ts";
import { constant, type Segment, type WasmModule } from "./binary/module.ts";
import { External, I32 } from "./binary/opcodes.ts";
import { LIMITS } from "./limits.ts";
import { checkLimit, refuse } from "./refuse.ts";

const ANY_LAYOUT_MARK = /^__forkbox_v\d+$/;

export interface Layout {
  readonly initialPages: number;
  readonly maximumPages: number;
  /** The initial stack pointer, or 0 in a stock WASI program, whose addresses are not shifted. */
  readonly stackTop: number;
  readonly data: readonly Segment<Uint8Array>[];
  readonly elements: readonly Segment<Int32Array>[];
  readonly tables: readonly Int32Array[];
  readonly tableMaximums: readonly number[];
}

/** The index of `__stack_pointer`, if the module has our layout. */
export function findStackPointer(module: WasmModule): number | undefined {
  if (!module.exports.has(LAYOUT_MARK)) {
    const newer = [...module.exports.keys()].some((name) => ANY_LAYOUT_MARK.test(name));
    return newer ? refuse("the program was compiled for a newer forkbox") : undefined;
  }
  const index = module.exported(STACK_POINTER, External.global) ?? -1;
  const global = module.globals[index];
  if (!global?.mutable || global.type !== I32) refuse(`the program exports no ${STACK_POINTER}`);
  return index;
}

/**
 * Makes `__tls_base` a mutable, exported global, so that each thread can have its own. The linker
 * treats it as a constant, and may leave it out.
 */
export function makeThreadLocalsMovable(module: WasmModule): void {
  const index = module.exported(THREAD_LOCALS, External.global) ?? module.globals.length;
  const global = module.globals[index] ?? { type: I32, ...constant(0) };
  if (global.type !== I32) refuse(`the program's ${THREAD_LOCALS} is not an address`);
  module.globals[index] = { ...global, mutable: true };
  module.exports.set(THREAD_LOCALS, { kind: External.global, index });
}

export function describeLayout(module: WasmModule, stackPointer: number | undefined): Layout {
  const { initial, maximum } = module.memory ?? { initial: 0, maximum: 0 };
  checkLimit("pages of memory", initial, LIMITS.memoryPages);
  const size = initial * WASM_PAGE_BYTES;
  const stackTop = stackPointer === undefined ? 0 : module.globals[stackPointer]!.value;
  if (stackPointer !== undefined && (stackTop < 2 * WASM_PAGE_BYTES || stackTop > size)) {
    refuse("the program's stack lies outside its memory");
  }
  checkData(module, stackTop, size);
  return {
    initialPages: initial,
    maximumPages: Math.min(maximum, LIMITS.memoryPages),
    stackTop,
    data: module.data,
    elements: module.elements,
    tables: fillTables(module, 0),
    tableMaximums: module.tables.map((table) => table.maximum),
  };
}

export function checkData(module: WasmModule, start: number, end: number): void {
  for (const segment of module.data) checkFit("data", segment, start, end);
}

/**
 * Returns the initial content of each table. Refuses a segment that starts below `firstEntry` or
 * overruns its table.
 */
export function fillTables(module: WasmModule, firstEntry: number): Int32Array[] {
  const entries = module.tables.reduce((sum, table) => sum + table.initial, 0);
  checkLimit("table entries", entries, LIMITS.tableEntries);
  const tables = module.tables.map((table) => new Int32Array(table.initial));
  for (const segment of module.elements) {
    if (!segment.target) continue;
    const table = tables[segment.target.index]!;
    checkFit("element", segment, firstEntry, table.length);
    table.set(segment.content, segment.target.offset);
  }
  return tables;
}

function checkFit(
  kind: string,
  { target, content }: Segment<ArrayLike<number>>,
  start: number,
  end: number,
): void {
  if (target && (target.offset < start || target.offset + content.length > end)) {
    refuse(`one of the module's ${kind} segments is out of bounds`);
  }
}

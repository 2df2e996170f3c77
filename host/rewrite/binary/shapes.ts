/** For every supported instruction: its immediates, and what it does to the operand stack. */
import {
  ATOMIC_BASE,
  F32,
  F64,
  I32,
  I64,
  MISC_BASE,
  OPCODE_COUNT,
  Op,
  SIMD_BASE,
  V128,
} from "./opcodes.ts";

export enum Immediate {
  // 0 is left for an unknown opcode.
  none = 1,
  index = 2,
  twoIndexes = 3,
  i32 = 4,
  i64 = 5,
  blockType = 6,
  labels = 7,
  types = 8,
  heapType = 9,
  memory = 10,
  memoryAndLane = 11,
  oneByte = 12,
  fourBytes = 13,
  eightBytes = 14,
  sixteenBytes = 15,
}

export const NO_RESULT = 0;
export const immediateOf = new Uint8Array(OPCODE_COUNT);
export const operandsOf = new Uint8Array(OPCODE_COUNT);
export const resultOf = new Uint8Array(OPCODE_COUNT);

type Span = readonly [first: number, last: number];
type Opcodes = readonly (number | Span)[];

const span = (first: number, last: number): Span => [first, last];

const defineFrom =
  (base: number) =>
  (
    operands: number,
    result: number,
    opcodes: Opcodes,
    immediate: number = Immediate.none,
  ): void => {
    for (const entry of opcodes) {
      const [first, last] = typeof entry === "number" ? [entry, entry] : entry;
      immediateOf.fill(immediate, base + first, base + last + 1);
      operandsOf.fill(operands, base + first, base + last + 1);
      resultOf.fill(result, base + first, base + last + 1);
    }
  };
const define = defineFrom(0);
const defineMisc = defineFrom(MISC_BASE);
const defineAtomic = defineFrom(ATOMIC_BASE);
const defineSimd = defineFrom(SIMD_BASE);

/** For instructions whose stack effect depends on their immediates or their operands. */
const defineVariable = (immediate: number, opcodes: Opcodes): void =>
  define(0, NO_RESULT, opcodes, immediate);

defineVariable(Immediate.none, [Op.unreachable, Op.else, Op.end, Op.return, Op.select]);
defineVariable(Immediate.blockType, [Op.block, Op.loop, Op.if]);
defineVariable(Immediate.index, [Op.br, Op.brIf, Op.call, Op.returnCall]);
defineVariable(Immediate.index, [span(Op.localGet, Op.globalSet)]);
defineVariable(Immediate.twoIndexes, [Op.callIndirect, Op.returnCallIndirect]);
defineVariable(Immediate.labels, [Op.brTable]);
defineVariable(Immediate.types, [Op.selectTyped]);
define(0, NO_RESULT, [Op.nop]);
define(1, NO_RESULT, [Op.drop]);

// References and tables. The rewriter turns every reference into an i32.
define(0, I32, [Op.refNull], Immediate.heapType);
define(1, I32, [Op.refIsNull]);
define(0, I32, [Op.refFunc, Op.tableSize], Immediate.index);
define(1, I32, [Op.tableGet], Immediate.index);
define(2, I32, [Op.tableGrow], Immediate.index);
define(2, NO_RESULT, [Op.tableSet], Immediate.index);
define(3, NO_RESULT, [Op.tableFill], Immediate.index);
define(3, NO_RESULT, [Op.tableInit, Op.tableCopy], Immediate.twoIndexes);
define(0, NO_RESULT, [Op.elemDrop, Op.dataDrop], Immediate.index);

// Memory
define(1, I32, [0x28, span(0x2c, 0x2f)], Immediate.memory);
define(1, I64, [0x29, span(0x30, 0x35)], Immediate.memory);
define(1, F32, [0x2a], Immediate.memory);
define(1, F64, [0x2b], Immediate.memory);
define(2, NO_RESULT, [span(0x36, 0x3e)], Immediate.memory);
define(0, I32, [Op.memorySize], Immediate.index);
define(1, I32, [Op.memoryGrow], Immediate.index);
define(3, NO_RESULT, [Op.memoryFill], Immediate.index);
define(3, NO_RESULT, [Op.memoryInit, Op.memoryCopy], Immediate.twoIndexes);

// Constants
define(0, I32, [Op.i32Const], Immediate.i32);
define(0, I64, [Op.i64Const], Immediate.i64);
define(0, F32, [Op.f32Const], Immediate.fourBytes);
define(0, F64, [Op.f64Const], Immediate.eightBytes);

// Arithmetic, comparisons and conversions
define(1, I32, [0x45, 0x50, span(0x67, 0x69), span(0xa7, 0xab), 0xbc, 0xc0, 0xc1]);
define(1, I64, [span(0x79, 0x7b), span(0xac, 0xb1), 0xbd, span(0xc2, 0xc4)]);
define(1, F32, [span(0x8b, 0x91), span(0xb2, 0xb6), 0xbe]);
define(1, F64, [span(0x99, 0x9f), span(0xb7, 0xbb), 0xbf]);
define(2, I32, [span(0x46, 0x4f), span(0x51, 0x66), span(0x6a, 0x78)]);
define(2, I64, [span(0x7c, 0x8a)]);
define(2, F32, [span(0x92, 0x98)]);
define(2, F64, [span(0xa0, 0xa6)]);
defineMisc(1, I32, [span(0, 3)]);
defineMisc(1, I64, [span(4, 7)]);

// SIMD: two vectors in and one out, but for the exceptions that follow.
defineSimd(2, V128, [span(0x00, 0xff)]);
// biome-ignore format: a table
defineSimd(1, V128, [
  span(0x0f, 0x14), 0x4d, span(0x5e, 0x62), span(0x67, 0x6a), 0x74, 0x75, 0x7a, span(0x7c, 0x81),
  span(0x87, 0x8a), 0x94, 0xa0, 0xa1, span(0xa7, 0xaa), 0xc0, 0xc1, span(0xc7, 0xca), 0xe0, 0xe1,
  0xe3, 0xec, 0xed, 0xef, span(0xf8, 0xff),
]);
defineSimd(1, I32, [0x53, 0x63, 0x64, 0x83, 0x84, 0xa3, 0xa4, 0xc3, 0xc4]);
defineSimd(3, V128, [0x52]);
defineSimd(1, V128, [span(0x00, 0x0a), 0x5c, 0x5d], Immediate.memory);
defineSimd(2, NO_RESULT, [0x0b], Immediate.memory);
defineSimd(2, V128, [span(0x54, 0x57)], Immediate.memoryAndLane);
defineSimd(2, NO_RESULT, [span(0x58, 0x5b)], Immediate.memoryAndLane);
defineSimd(0, V128, [0x0c], Immediate.sixteenBytes);
defineSimd(2, V128, [0x0d], Immediate.sixteenBytes);
defineSimd(1, I32, [0x15, 0x16, 0x18, 0x19, 0x1b], Immediate.oneByte);
defineSimd(1, I64, [0x1d], Immediate.oneByte);
defineSimd(1, F32, [0x1f], Immediate.oneByte);
defineSimd(1, F64, [0x21], Immediate.oneByte);
defineSimd(2, V128, [0x17, 0x1a, 0x1c, 0x1e, 0x20, 0x22], Immediate.oneByte);

// Atomics. After the fence come nine operations, each in the same seven widths.
const atomicsOf = (first: number, widths: number[]): number[] =>
  widths.map((width) => first + width);
defineAtomic(0, NO_RESULT, [0x03], Immediate.oneByte);
for (let first = 0x10; first <= 0x48; first += 7) {
  const [isLoad, isStore, isExchange] = [first === 0x10, first === 0x17, first === 0x48];
  const operands = isLoad ? 1 : isExchange ? 3 : 2;
  defineAtomic(operands, isStore ? NO_RESULT : I32, atomicsOf(first, [0, 2, 3]), Immediate.memory);
  defineAtomic(
    operands,
    isStore ? NO_RESULT : I64,
    atomicsOf(first, [1, 4, 5, 6]),
    Immediate.memory,
  );
}

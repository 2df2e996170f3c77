/** The numbers of the wasm binary format. */
import { WASM_PAGE_BYTES } from "../../abi/constants/program.ts";

export const MAGIC = Uint8Array.of(0x00, 0x61, 0x73, 0x6d);
export const VERSION = Uint8Array.of(1, 0, 0, 0);
export const PAGE_BITS = Math.log2(WASM_PAGE_BYTES);

export const Section = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  start: 8,
  element: 9,
  code: 10,
  data: 11,
  dataCount: 12,
  tag: 13,
} as const;

export const External = { function: 0, table: 1, memory: 2, global: 3, tag: 4 } as const;

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F32 = 0x7d;
export const F64 = 0x7c;
export const V128 = 0x7b;
export const FUNCREF = 0x70;
export const EXTERNREF = 0x6f;
export const FUNCTION_TYPE = 0x60;
export const EMPTY_BLOCK = 0x40;

export enum Prefix {
  gc = 0xfb,
  misc = 0xfc,
  simd = 0xfd,
  atomic = 0xfe,
}

// A prefixed instruction is known here by one number: its group's base plus its sub-opcode.
export const MISC_BASE = 0x100;
export const SIMD_BASE = 0x200;
export const ATOMIC_BASE = 0x300;
export const OPCODE_COUNT = 0x400;

/**
 * This is an enum so that the bundler inlines the numbers, and a `switch` on them becomes a jump
 * table.
 */
export enum Op {
  unreachable = 0x00,
  nop = 0x01,
  block = 0x02,
  loop = 0x03,
  if = 0x04,
  else = 0x05,
  end = 0x0b,
  br = 0x0c,
  brIf = 0x0d,
  brTable = 0x0e,
  return = 0x0f,
  call = 0x10,
  callIndirect = 0x11,
  returnCall = 0x12,
  returnCallIndirect = 0x13,
  drop = 0x1a,
  select = 0x1b,
  selectTyped = 0x1c,
  localGet = 0x20,
  localSet = 0x21,
  localTee = 0x22,
  globalGet = 0x23,
  globalSet = 0x24,
  tableGet = 0x25,
  tableSet = 0x26,
  i32Load = 0x28,
  i32Load8U = 0x2d,
  i32Store = 0x36,
  i64Store32 = 0x3e,
  memorySize = 0x3f,
  memoryGrow = 0x40,
  i32Const = 0x41,
  i64Const = 0x42,
  f32Const = 0x43,
  f64Const = 0x44,
  i32Eqz = 0x45,
  i32Eq = 0x46,
  i32LtS = 0x48,
  i32LtU = 0x49,
  i32GeS = 0x4e,
  i32Add = 0x6a,
  i32Sub = 0x6b,
  i32And = 0x71,
  i32ShrU = 0x76,
  i32WrapI64 = 0xa7,
  i64ExtendI32S = 0xac,
  i64ExtendI32U = 0xad,
  f32DemoteF64 = 0xb6,
  f64PromoteF32 = 0xbb,
  i32ReinterpretF32 = 0xbc,
  i64ReinterpretF64 = 0xbd,
  f32ReinterpretI32 = 0xbe,
  f64ReinterpretI64 = 0xbf,
  refNull = 0xd0,
  refIsNull = 0xd1,
  refFunc = 0xd2,
  // From MISC_BASE
  memoryInit = 0x108,
  dataDrop = 0x109,
  memoryCopy = 0x10a,
  memoryFill = 0x10b,
  tableInit = 0x10c,
  elemDrop = 0x10d,
  tableCopy = 0x10e,
  tableGrow = 0x10f,
  tableSize = 0x110,
  tableFill = 0x111,
  // From SIMD_BASE
  v128Const = 0x20c,
  i64x2Splat = 0x212,
  i64x2ExtractLane = 0x21d,
  i64x2ReplaceLane = 0x21e,
}

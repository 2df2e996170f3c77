/** What a rewritten module imports besides system calls. Guest code cannot name any of it. */
import { I32, I64, Op } from "./binary/opcodes.ts";
import type { Signature } from "./binary/types.ts";

export const KERNEL_MODULE = "kernel";
export const HOST_MODULE = "host";

/** Kernel exports: see assembly/cpu/. */
export const KERNEL_FUNCTIONS = {
  beginFrame: { params: [I32, I32], results: [] },
  saveWord: { params: [I64], results: [] },
  nextFrame: { params: [], results: [I32] },
  frameSite: { params: [], results: [I32] },
  restoreWord: { params: [], results: [I64] },
  setResult: { params: [I32, I64], results: [] },
  getResult: { params: [I32], results: [I64] },
  setGlobal: { params: [I32, I64], results: [] },
  getGlobal: { params: [I32], results: [I64] },
  endRetry: { params: [I32], results: [] },
  growMemory: { params: [I32], results: [I32] },
} as const satisfies Record<string, Signature>;

export type KernelFunction = keyof typeof KERNEL_FUNCTIONS;

/**
 * The value of the kernel's `fuel` while guest code runs. After a trap, it shows whether the guest
 * or the kernel has trapped.
 */
export const IN_GUEST = 0x7fff_ffff;

/**
 * The "served" instructions, which use tables and segments. That state must be copied by fork, so
 * it cannot live in an instance. Each instruction becomes a call to the host, with the operands and
 * then the immediates as arguments.
 */
const SERVED = {
  tableGet: Op.tableGet,
  tableSet: Op.tableSet,
  tableSize: Op.tableSize,
  tableGrow: Op.tableGrow,
  tableFill: Op.tableFill,
  tableCopy: Op.tableCopy,
  tableInit: Op.tableInit,
  elemDrop: Op.elemDrop,
  memoryInit: Op.memoryInit,
  dataDrop: Op.dataDrop,
} as const;

export type ServedInstruction = keyof typeof SERVED;

export const SERVED_INSTRUCTIONS: ReadonlyMap<number, ServedInstruction> = new Map(
  Object.entries(SERVED).map(([name, opcode]) => [opcode, name as ServedInstruction]),
);

/** The globals that precede the guest's own. The first two are imported. */
export const RuntimeGlobal = {
  /** The kernel's `fuel`, which holds the fuel during a system call. */
  kernelFuel: 0,
  /** The guest address at which the memory starts. */
  base: 1,
  /** The fuel between one resumed frame and the next. */
  fuel: 2,
  /** A stack pointer below this suspends, so that the kernel can grow the stack. */
  stackLimit: 3,
} as const;

export const guestGlobal = (index: number): number => index + RuntimeGlobal.stackLimit + 1;

/**
 * A program that can load libraries exports the names below, and each library imports them under
 * this module name.
 */
export const PROGRAM_MODULE = "program";
export const SHARED_GLOBALS = { fuel: RuntimeGlobal.fuel, stackLimit: RuntimeGlobal.stackLimit };
export const STACK_POINTER_EXPORT = "stackPointer";
export const TWINS_EXPORT = "twins";

export const RUN_EXPORT = "run";
export const SAVE_EXPORT = "saveGlobals";
/**
 * A table of all functions whose address is taken, by index. The host copies entries from it into
 * the program's tables.
 */
export const CATALOG_EXPORT = "catalog";
export const tableExport = (index: number): string => `table${index}`;

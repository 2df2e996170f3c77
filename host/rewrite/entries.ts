/** The entry points of a rewritten module. */
import { Entry } from "../abi/constants/host.ts";
import { LIBC_ENTRY, THREAD_LOCALS } from "../abi/constants/program.ts";
import type { WasmModule } from "./binary/module.ts";
import { External, I32, Op } from "./binary/opcodes.ts";
import { Writer } from "./binary/writer.ts";
import { type ModuleBuilder, NO_VALUES } from "./builder.ts";
import { refuse } from "./refuse.ts";
import { guestGlobal, IN_GUEST, RuntimeGlobal } from "./runtime.ts";
import { GLOBALS, getWords, putWords, type Variable } from "./words.ts";

/**
 * Appends two functions to the source module, to be rewritten like the others: one starts the
 * program and one enters libc. Returns their indexes. The kernel calls one by building a frame that
 * resumes at its entry (see assembly/cpu/frames.ts).
 */
export function addEntryFunctions(module: WasmModule, stackPointer: number | undefined): number[] {
  const bodies: Writer[] = [];
  bodies[Entry.Start] = startProgram(module);
  bodies[Entry.Libc] = enterLibc(module, stackPointer);
  return bodies.map((code) => module.addFunction(NO_VALUES, code));
}

function startProgram(module: WasmModule): Writer {
  const main = exportedProcedure(module, "_start", []);
  if (main === undefined) refuse("the module is not a program: it exports no function _start()");
  const out = new Writer();
  module.globals.forEach(({ mutable, imported, initializer }, index) => {
    if (mutable && !imported) out.copy(initializer).op(Op.globalSet, index);
  });
  if (module.start !== undefined) out.op(Op.call, module.start);
  return out.op(Op.call, main);
}

/** Calls libc with what the kernel has put on top of the stack, such as a signal's context. */
function enterLibc(module: WasmModule, stackPointer: number | undefined): Writer {
  const enter = exportedProcedure(module, LIBC_ENTRY, [I32]);
  const out = new Writer();
  if (enter !== undefined && stackPointer !== undefined) {
    out.op(Op.globalGet, stackPointer).op(Op.call, enter);
  }
  return out.op(Op.unreachable);
}

function exportedProcedure(module: WasmModule, name: string, params: number[]): number | undefined {
  const index = module.exported(name, External.function);
  if (index === undefined) return undefined;
  const signature = module.signatures[index]!;
  const fits = signature.results.length === 0 && `${signature.params}` === `${params}`;
  return fits ? index : undefined;
}

/**
 * Returns the mutable globals in the order in which the kernel stores them for a thread. In a
 * program with our memory layout, the stack pointer and the thread-local base come first, where the
 * kernel expects them.
 */
export function threadGlobals({ source, stackPointer }: ModuleBuilder): Variable[] {
  const known =
    stackPointer === undefined
      ? []
      : [stackPointer, source.exported(THREAD_LOCALS, External.global)!];
  const others = [...source.globals.keys()].filter((index) => {
    const { mutable, imported } = source.globals[index]!;
    return mutable && !imported && !known.includes(index);
  });
  return [...known, ...others].map((index) => ({
    index: guestGlobal(index),
    type: source.globals[index]!.type,
  }));
}

/** `run(fuel, stackLimit)` resumes the current thread's frames in turn, and returns the fuel left. */
export function addRunFunction(builder: ModuleBuilder, twinTable: number): number {
  const [fuel, stackLimit, twin] = [0, 1, 2];
  const globals = threadGlobals(builder);
  const out = new Writer();
  out.op(Op.localGet, fuel).op(Op.globalSet, RuntimeGlobal.fuel);
  out.op(Op.localGet, stackLimit).op(Op.globalSet, RuntimeGlobal.stackLimit);
  out.constant(IN_GUEST).op(Op.globalSet, RuntimeGlobal.kernelFuel);
  getWords(builder, out, GLOBALS, globals);

  out.open(Op.block).open(Op.loop);
  builder.callKernel(out, "nextFrame").op(Op.localTee, twin).isNegative().op(Op.brIf, 1);
  out.op(Op.localGet, twin).op(Op.callIndirect, builder.type(NO_VALUES)).unsigned(twinTable);
  out.op(Op.globalGet, RuntimeGlobal.fuel).constant(0).op(Op.i32GeS).op(Op.brIf, 0);
  out.op(Op.end).op(Op.end);

  putWords(builder, out, GLOBALS, globals);
  out.op(Op.globalGet, RuntimeGlobal.fuel);
  return builder.addHelper({ params: [I32, I32], results: [I32] }, [I32], out);
}

/**
 * Adds `saveGlobals()`. The host calls it after a trap, which ends `run` before that has saved the
 * globals.
 */
export function addSaveFunction(builder: ModuleBuilder): number {
  const out = new Writer();
  putWords(builder, out, GLOBALS, threadGlobals(builder));
  return builder.addHelper(NO_VALUES, [], out);
}

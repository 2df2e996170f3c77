/** Code that moves values to and from the kernel, which stores everything as 64-bit words. */
import { F32, F64, I32, I64, Op, V128 } from "./binary/opcodes.ts";
import { Writer } from "./binary/writer.ts";
import type { ModuleBuilder } from "./builder.ts";
import type { KernelFunction } from "./runtime.ts";

/** A local or a global. */
export interface Variable {
  readonly index: number;
  readonly type: number;
}

export const wordsIn = (type: number): number => (type === V128 ? 2 : 1);

/**
 * A place where the kernel keeps words. If it is `numbered`, each access passes the word's index.
 * Otherwise the words are accessed in order.
 */
export interface WordStore {
  readonly put: KernelFunction;
  readonly get: KernelFunction;
  readonly numbered: boolean;
}

export const FRAME: WordStore = { put: "saveWord", get: "restoreWord", numbered: false };
export const RESULTS: WordStore = { put: "setResult", get: "getResult", numbered: true };
export const GLOBALS: WordStore = { put: "setGlobal", get: "getGlobal", numbered: true };

export function putWords(
  builder: ModuleBuilder,
  out: Writer,
  store: WordStore,
  variables: readonly Variable[],
): void {
  const get = store === GLOBALS ? Op.globalGet : Op.localGet;
  let word = 0;
  for (const { index, type } of variables) {
    for (let lane = 0; lane < wordsIn(type); lane++) {
      if (store.numbered) out.constant(word++);
      out.op(get, index);
      if (type === F32) out.op(Op.i32ReinterpretF32);
      if (type === F32 || type === I32) out.op(Op.i64ExtendI32U);
      if (type === F64) out.op(Op.i64ReinterpretF64);
      if (type === V128) out.op(Op.i64x2ExtractLane, lane);
      builder.callKernel(out, store.put);
    }
  }
}

export function getWords(
  builder: ModuleBuilder,
  out: Writer,
  store: WordStore,
  variables: readonly Variable[],
): void {
  const set = store === GLOBALS ? Op.globalSet : Op.localSet;
  let word = 0;
  for (const { index, type } of variables) {
    for (let lane = 0; lane < wordsIn(type); lane++) {
      if (store.numbered) out.constant(word++);
      builder.callKernel(out, store.get);
      if (type === F32 || type === I32) out.op(Op.i32WrapI64);
      if (type === F32) out.op(Op.f32ReinterpretI32);
      if (type === F64) out.op(Op.f64ReinterpretI64);
      if (type === V128 && lane === 0) out.op(Op.i64x2Splat);
      if (type === V128 && lane === 1) out.op(Op.i64x2ReplaceLane, lane);
    }
    out.op(set, index);
  }
}

const VALUES_PER_SAVER = 24;

/**
 * Writes code that saves a frame. One call to a helper passes many locals at once. With a call for
 * each local, the engine would keep them in memory instead of registers, which would slow down a
 * loop even though it rarely suspends.
 */
export function saveFrame(
  builder: ModuleBuilder,
  out: Writer,
  twin: number,
  site: number,
  locals: readonly Variable[],
): void {
  out.constant(twin).constant(site);
  let start = 0;
  do {
    const part = locals.slice(start, start + VALUES_PER_SAVER);
    for (const { index } of part) out.op(Op.localGet, index);
    out.op(Op.call, saverFor(builder, part, start === 0));
    start += VALUES_PER_SAVER;
  } while (start < locals.length);
}

function saverFor(builder: ModuleBuilder, locals: readonly Variable[], begins: boolean): number {
  const types = locals.map(({ type }) => type);
  const key = String.fromCharCode(Number(begins), ...types);
  let saver = builder.savers.get(key);
  if (saver === undefined) {
    const header = begins ? [I32, I32] : [];
    const out = new Writer();
    if (begins) builder.callKernel(out.op(Op.localGet, 0).op(Op.localGet, 1), "beginFrame");
    putWords(builder, out, FRAME, variablesFrom(header.length, types));
    saver = builder.addHelper({ params: [...header, ...types], results: [] }, [], out);
    builder.savers.set(key, saver);
  }
  return saver;
}

export function variablesFrom(firstIndex: number, types: readonly number[]): Variable[] {
  return types.map((type, position) => ({ index: firstIndex + position, type }));
}

export function pushZero(out: Writer, type: number): void {
  if (type === I32) out.constant(0);
  else if (type === I64) out.op(Op.i64Const, 0);
  else if (type === F32) out.op(Op.f32Const).copy(new Uint8Array(4));
  else if (type === F64) out.op(Op.f64Const).copy(new Uint8Array(8));
  else out.op(Op.v128Const).copy(new Uint8Array(16));
}

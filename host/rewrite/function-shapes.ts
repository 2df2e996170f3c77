/**
 * Native C gets away with `void handler()` as a signal handler, but wasm traps a call through a
 * pointer of another type. So libc asks for a callback's type first (guest/libc/system/callback.c),
 * and the function that answers is written here, from the program's table.
 */
import type { WasmModule } from "./binary/module.ts";
import { External, I32, Op } from "./binary/opcodes.ts";
import { functionOf, NULL_REFERENCE, type Signature } from "./binary/types.ts";
import { Writer } from "./binary/writer.ts";

const ASKING_FUNCTION = "__forkbox_shape";
const MAX_WORDS = 3;
/** Shapes count up from 0, and this one follows them. */
const UNKNOWN = 2 * (MAX_WORDS + 1);
/** Engines refuse a much longer `br_table`. */
const MAX_POINTERS = 65_000;

function shapeOf({ params, results }: Signature): number {
  const takesWords = [...params, ...results].every((type) => type === I32);
  const fits = takesWords && params.length <= MAX_WORDS && results.length <= 1;
  return fits ? 2 * params.length + results.length : UNKNOWN;
}

export function answerFunctionShapes(module: WasmModule, table: Int32Array | undefined): void {
  const index = module.exported(ASKING_FUNCTION, External.function);
  if (index === undefined || !table || !module.bodies[index]) return;
  const { params, results } = module.signatures[index]!;
  if (`${params}:${results}` !== `${I32}:${I32}`) return;

  const shapes = Array.from(table.subarray(0, MAX_POINTERS), (reference) =>
    reference === NULL_REFERENCE ? UNKNOWN : shapeOf(module.signatures[functionOf(reference)]!),
  );
  const out = new Writer();
  for (let shape = 0; shape <= UNKNOWN; shape++) out.open(Op.block);
  out.op(Op.localGet, 0).op(Op.brTable);
  out.vector(shapes, (shape) => out.unsigned(shape)).unsigned(UNKNOWN);
  for (let shape = 0; shape <= UNKNOWN; shape++) out.op(Op.end).constant(shape).op(Op.return);
  module.defineFunction(index, out);
}

/**
 * C programs often call a function through the wrong type: a `void handler()`, a thread function
 * without its argument, an undeclared function. That works on Linux and traps in wasm. In a program
 * that asks for it, such a call passes its values as a processor's registers would: integers to
 * integers and floats to floats, in order, and 0 for a missing value.
 */
import { LOOSE_CALLS_MARK, STACK_ALIGNMENT } from "../abi/constants/program.ts";
import { editFunction, withLocal } from "./binary/edit.ts";
import { constant, openBody, type WasmModule } from "./binary/module.ts";
import { External, F32, F64, I32, I64, Op, V128 } from "./binary/opcodes.ts";
import { functionOf, type Signature } from "./binary/types.ts";
import { Writer } from "./binary/writer.ts";
import { pushZero, type Variable, variablesFrom } from "./words.ts";

/**
 * Matches the names of the trapping functions that the linker and the compiler generate for direct
 * calls with the wrong type.
 */
const STAND_IN = /^signature_mismatch:(.+)$|^\.?L?(.+)_bitcast_invalid(\.\d+)?$/;

const REGISTER_COUNT = 8;
const REGISTERS: Signature = {
  params: [I64, F64].flatMap((type) => new Array<number>(REGISTER_COUNT).fill(type)),
  results: [I64, F64],
};
/** A place for the result of any call, or for the two registers. */
const RESULT_LOCALS = [I32, I64, F32, F64];
/** A function's kind is one byte that stands for its signature. Kind 0 cannot be adapted. */
const MAX_KINDS = 255;
const MAX_MAP_BYTES = 32 << 10;

const isFloat = (type: number): boolean => type === F32 || type === F64;

function isAdaptable({ params, results }: Signature): boolean {
  if (params.length > REGISTERS.params.length || results.length > 1) return false;
  const floats = params.filter(isFloat).length;
  const fits = floats <= REGISTER_COUNT && params.length - floats <= REGISTER_COUNT;
  return fits && ![...params, ...results].includes(V128);
}

export function allowLooseCalls(module: WasmModule, stackPointer: number): void {
  if (!module.exports.has(LOOSE_CALLS_MARK)) return;
  adaptIndirectCalls(module, stackPointer);
  const byName = new Map(Array.from(module.names, ([index, name]) => [name, index]));
  for (const [index, name] of module.names) {
    const [, linked, compiled] = STAND_IN.exec(name) ?? [];
    const real = linked ?? compiled;
    const callee =
      real === undefined
        ? undefined
        : (module.exported(real, External.function) ?? byName.get(real));
    const [from, to] = [module.signatures[index], module.signatures[callee ?? -1]];
    if (!from || !to || !module.bodies[index] || !isAdaptable(from) || !isAdaptable(to)) continue;
    const out = new Writer();
    forward(out, from, to, from.params.length, () => out.op(Op.call, callee));
    module.defineFunction(index, out, RESULT_LOCALS);
  }
}

/**
 * Makes each indirect call first look up the kind of its target. The map from table positions to
 * kinds is placed at the top of the stack. The engine still checks the call's type, so a guest that
 * overwrites the map can only cause a trap.
 */
function adaptIndirectCalls(module: WasmModule, stackPointer: number): void {
  const kinds: Signature[] = [];
  const kindsByShape = new Map<string, number>();
  const kindOf = (signature: Signature | undefined): number => {
    if (!signature || !isAdaptable(signature)) return 0;
    const shape = `${signature.params}:${signature.results}`;
    if (!kindsByShape.has(shape) && kinds.length < MAX_KINDS) {
      kindsByShape.set(shape, kinds.push(signature));
    }
    return kindsByShape.get(shape) ?? 0;
  };
  const entries = Math.max(module.tables[0]?.initial ?? 0, STACK_ALIGNMENT);
  const map = new Uint8Array(Math.min(2 ** Math.ceil(Math.log2(entries)), MAX_MAP_BYTES));
  for (const { target, content } of module.elements) {
    if (target?.index !== 0) continue;
    for (const [i, reference] of content.subarray(0, map.length).entries()) {
      map[target.offset + i] = kindOf(module.signatures[functionOf(reference)]);
    }
  }
  const top = module.globals[stackPointer]!;
  const address = top.value - map.length;
  module.globals[stackPointer] = { ...top, ...constant(address) };
  module.data.push({ content: map, target: { index: 0, offset: address }, passive: false });

  const ownBodies = [...module.bodies.entries()];
  const dispatcher = addDispatcher(module, [...kinds], address);
  const adapters = new Map<number, number>();
  for (const [index, body] of ownBodies) {
    if (!body) continue;
    const position = module.signatures[index]!.params.length + openBody(body).locals.length;
    const isEdited = editFunction(module, index, ({ opcode, first: type, second: table }) => {
      const kind = opcode === Op.callIndirect && table === 0 ? kindOf(module.types[type]) : 0;
      if (kind === 0) return undefined;
      if (!adapters.has(type))
        adapters.set(type, addAdapter(module, type, dispatcher, address, map.length));
      return (out) => {
        // The mask keeps a wild pointer inside the map, so that it traps in the call and not in this load.
        out
          .op(Op.localTee, position)
          .constant(map.length - 1)
          .op(Op.i32And);
        loadKind(out, address).constant(kind).op(Op.i32Eq);
        out.op(Op.if).signed(type).op(Op.localGet, position).op(Op.callIndirect, type).unsigned(0);
        out.op(Op.else).op(Op.localGet, position).op(Op.call, adapters.get(type)).op(Op.end);
      };
    });
    if (isEdited) module.bodies[index] = withLocal(module.bodies[index]!, I32);
  }
}

function loadKind(out: Writer, map: number): Writer {
  return out.op(Op.i32Load8U, 0).unsigned(map);
}

/**
 * Adds a function that takes the registers and a table position, and calls the function at that
 * position with its real type.
 */
function addDispatcher(module: WasmModule, kinds: readonly Signature[], map: number): number {
  const position = REGISTERS.params.length;
  const out = new Writer();
  kinds.forEach((kind, i) => {
    loadKind(out.op(Op.localGet, position), map)
      .constant(i + 1)
      .op(Op.i32Eq)
      .open(Op.if);
    forward(out, REGISTERS, kind, position + 1, () =>
      out.op(Op.localGet, position).op(Op.callIndirect, module.types.indexOf(kind)).unsigned(0),
    );
    out.op(Op.return).op(Op.end);
  });
  const signature = { ...REGISTERS, params: [...REGISTERS.params, I32] };
  return module.addFunction(signature, out.op(Op.unreachable), RESULT_LOCALS);
}

/**
 * Adds the function that is called instead of a `call_indirect` of this type when the map says that
 * the target has another type.
 */
function addAdapter(
  module: WasmModule,
  type: number,
  dispatcher: number,
  map: number,
  mapLength: number,
): number {
  const signature = module.types[type]!;
  const position = signature.params.length;
  const out = new Writer();
  // A library's functions are not in the map.
  out.op(Op.localGet, position).constant(mapLength).op(Op.i32LtU).open(Op.if);
  loadKind(out.op(Op.localGet, position), map).open(Op.if);
  forward(out, signature, REGISTERS, position + 1, () =>
    out.op(Op.localGet, position).op(Op.call, dispatcher),
  );
  out.op(Op.return).op(Op.end).op(Op.end);
  for (let local = 0; local <= position; local++) out.op(Op.localGet, local);
  out.op(Op.callIndirect, type).unsigned(0);
  return module.addFunction(
    { ...signature, params: [...signature.params, I32] },
    out,
    RESULT_LOCALS,
  );
}

/**
 * Writes code for a function of type `from` that calls one of type `to`, converting the arguments
 * and then the results.
 */
function forward(
  out: Writer,
  from: Signature,
  to: Signature,
  firstLocal: number,
  call: () => void,
): void {
  pass(out, variablesFrom(0, from.params), to.params);
  call();
  const results = to.results.map((type) => ({
    type,
    index: firstLocal + RESULT_LOCALS.indexOf(type),
  }));
  for (const { index } of results.toReversed()) out.op(Op.localSet, index);
  pass(out, results, from.results);
}

const CONVERSION_TO = new Map<number, number>([
  [I32, Op.i32WrapI64],
  [I64, Op.i64ExtendI32S],
  [F32, Op.f32DemoteF64],
  [F64, Op.f64PromoteF32],
]);

function pass(out: Writer, values: readonly Variable[], types: readonly number[]): void {
  const floats = values.filter(({ type }) => isFloat(type));
  const integers = values.filter(({ type }) => !isFloat(type));
  for (const type of types) {
    const value = (isFloat(type) ? floats : integers).shift();
    if (!value) pushZero(out, type);
    else out.op(Op.localGet, value.index);
    if (value && value.type !== type) out.op(CONVERSION_TO.get(type)!);
  }
}

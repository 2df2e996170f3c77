/**
 * A few bytes can stand for much: 40,000 locals, a call with 900 arguments, a site that saves every
 * local. Whatever is not bounded by its own length is paid for here, so the time and the memory
 * that a module takes are linear in its size.
 */
import type { Instruction } from "./binary/instruction.ts";
import { openBody, type WasmModule } from "./binary/module.ts";
import { Op } from "./binary/opcodes.ts";
import type { Signature } from "./binary/types.ts";
import { checkLimit } from "./refuse.ts";

/** A step is about the time that one word of a bit set takes. */
const STEPS = { base: 200_000_000, perByte: 256 };
const CODE_BYTES = { base: 16 << 20, perByte: 16 };
/** For a local, a parameter or a result. */
const STEPS_PER_VALUE = 32;
/** With no type wider than this, an instruction costs a constant and need not be looked at. */
const NARROW_TYPE = 32;

export class Allowance {
  readonly #maxSteps: number;
  readonly #maxCodeBytes: number;
  #steps = 0;
  #codeBytes = 0;

  constructor(moduleBytes: number) {
    this.#maxSteps = STEPS.base + STEPS.perByte * moduleBytes;
    this.#maxCodeBytes = CODE_BYTES.base + CODE_BYTES.perByte * moduleBytes;
  }

  spendSteps(steps: number): void {
    this.#steps += steps;
    checkLimit("steps of analysis for its size", this.#steps, this.#maxSteps);
  }

  spendCode(bytes: number): void {
    this.#codeBytes += bytes;
    checkLimit("bytes of rewritten code for its size", this.#codeBytes, this.#maxCodeBytes);
  }
}

/** Comes before validation, in which the engine too handles each value: the module may be invalid. */
export function payForValues(module: WasmModule, allowance: Allowance): void {
  const pay = (values: number): void => allowance.spendSteps(STEPS_PER_VALUE * values);
  const hasWideType = module.types.some((type) => widthOf(type) > NARROW_TYPE);
  for (const signature of module.signatures) pay(widthOf(signature));
  module.bodies.forEach((body, index) => {
    if (!body) return;
    const { locals, instruction } = openBody(body);
    pay(locals.length);
    const results = module.signatures[index]?.results.length ?? 0;
    if (hasWideType) pay(valuesMoved(module, instruction, results));
  });
}

/** An upper bound, which takes each jump to go to the widest label so far. */
function valuesMoved(module: WasmModule, instruction: Instruction, results: number): number {
  let widestLabel = results;
  let values = 0;
  while (!instruction.reader.done) {
    switch (instruction.next()) {
      case Op.call:
      case Op.returnCall:
        values += widthOf(module.signatures[instruction.first]);
        break;
      case Op.callIndirect:
      case Op.returnCallIndirect:
        values += widthOf(module.types[instruction.first]);
        break;
      case Op.block:
      case Op.loop:
      case Op.if: {
        const width = widthOf(instruction.blockSignature(module.types));
        widestLabel = Math.max(widestLabel, width);
        values += width;
        break;
      }
      case Op.br:
      case Op.brIf:
      case Op.return:
        values += widestLabel;
        break;
      case Op.brTable:
        values += widestLabel * instruction.labels.length;
        break;
    }
  }
  return values;
}

function widthOf(signature: Signature | undefined): number {
  return signature ? signature.params.length + signature.results.length : 0;
}

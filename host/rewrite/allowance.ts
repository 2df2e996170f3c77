/**
 * A few bytes of a module can cause much work: they can declare 40,000 locals, a call with 900
 * arguments, or a site that saves every local. All such work is counted against an allowance, so
 * the time and the memory that rewriting takes are linear in the module's size.
 */
import type { Instruction } from "./binary/instruction.ts";
import { openBody, type WasmModule } from "./binary/module.ts";
import { Op } from "./binary/opcodes.ts";
import type { Signature } from "./binary/types.ts";
import { checkLimit } from "./refuse.ts";

/** A step of analysis takes about as long as processing one word of a bit set. */
const STEPS = { base: 200_000_000, perByte: 256 };
const CODE_BYTES = { base: 16 << 20, perByte: 16 };
/** The cost of each local, parameter or result. */
const STEPS_PER_VALUE = 32;
/**
 * If no type has more parameters and results than this, instructions are not counted one by one.
 */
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

/**
 * Charges the allowance for the locals, parameters and results that the module declares or passes.
 * This runs before validation, because the engine's validator also spends time on each value. So
 * the module may still be invalid.
 */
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

/**
 * Returns an upper bound on the number of values that a function's calls, blocks and jumps pass.
 * Each jump is assumed to carry as many values as the widest label seen so far.
 */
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

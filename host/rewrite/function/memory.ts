/**
 * Lowers the instructions on memory and tables.
 *
 * A program with our layout has its stack at the lowest addresses, and its wasm memory starts at
 * the address `base`, a little below the part of the stack in use. The rewriter subtracts `base`
 * from every address, so a lower address wraps around and is out of bounds. NULL therefore traps,
 * and the unused part of the stack is never allocated, copied or cleared.
 */
import { MAX_KEPT_OFFSET } from "../../abi/constants/host.ts";
import type { Instruction } from "../binary/instruction.ts";
import { I32, Op, PAGE_BITS } from "../binary/opcodes.ts";
import { Immediate, immediateOf, NO_RESULT, operandsOf, resultOf } from "../binary/shapes.ts";
import type { ModuleBuilder } from "../builder.ts";
import { BULK_BYTES_SHIFT, RACE_COST, SERVED_COST } from "../fuel.ts";
import { RuntimeGlobal } from "../runtime.ts";
import type { Flow } from "./flow.ts";
import type { Operands } from "./operands.ts";

const SERVED_WITH_LENGTH: ReadonlySet<number> = new Set([
  Op.tableGrow,
  Op.tableFill,
  Op.tableCopy,
  Op.tableInit,
  Op.memoryInit,
]);

export class MemoryLowering {
  readonly #builder: ModuleBuilder;
  readonly #instruction: Instruction;
  readonly #operands: Operands;
  readonly #flow: Flow;
  readonly shiftsAddresses: boolean;
  /** The offsets of the loads in the stretch of straight-line code numbered `#stretchOfLoads`. */
  readonly #loadedOffsets = new Set<number>();
  #stretchOfLoads = 0;

  constructor(builder: ModuleBuilder, instruction: Instruction, operands: Operands, flow: Flow) {
    this.#builder = builder;
    this.#instruction = instruction;
    this.#operands = operands;
    this.#flow = flow;
    this.shiftsAddresses = builder.stackPointer !== undefined;
  }

  /** Lowers a load or a store so that `base` is subtracted from its address. */
  access(): void {
    const operands = this.#operands;
    const { opcode, first: alignment, second: offset, reader } = this.#instruction;
    // The values to store are above the address on the operand stack.
    const count = operandsOf[opcode]! - 1;
    const type = operands.peek(0);
    operands.take(count + 1);
    for (let i = count - 1; i >= 0; i--) operands.set(operands.carrier(i, type));
    const keptOffset = offset <= MAX_KEPT_OFFSET ? offset : 0;
    if (keptOffset !== offset) operands.out.constant(offset).op(Op.i32Add);
    this.#shift();
    for (let i = 0; i < count; i++) operands.get(operands.carrier(i, type));
    operands.out.op(opcode, alignment).unsigned(keptOffset);
    if (immediateOf[opcode] === Immediate.memoryAndLane) {
      operands.out.byte(reader.bytes[reader.position - 1]!);
    }
    if (resultOf[opcode] !== NO_RESULT) operands.push(resultOf[opcode]!);
  }

  /**
   * Lets a thread be preempted between reading a variable and writing it back. Otherwise
   * `counter++` would be atomic here, and a race that is real everywhere else could not be shown.
   */
  exposeRace(): void {
    const { opcode, second: offset } = this.#instruction;
    if (opcode < Op.i32Load || opcode > Op.i64Store32) return;
    if (this.#stretchOfLoads !== this.#flow.stretch) this.#loadedOffsets.clear();
    if (opcode < Op.i32Store) {
      this.#loadedOffsets.add(offset);
    } else if (this.#loadedOffsets.has(offset)) {
      this.#operands.spill();
      this.#flow.charge("update", () => this.#operands.out.constant(RACE_COST));
      this.#loadedOffsets.clear();
    }
    this.#stretchOfLoads = this.#flow.stretch;
  }

  size(): void {
    const { out } = this.#operands;
    out.op(Op.memorySize, 0).op(Op.globalGet, RuntimeGlobal.base);
    out.constant(PAGE_BITS).op(Op.i32ShrU).op(Op.i32Add);
    this.#operands.push(I32);
  }

  /** `memory.grow` becomes a call to the kernel, which charges the new pages to the budget. */
  grow(): void {
    this.#operands.take(1);
    this.#builder.callKernel(this.#operands.out, "growMemory");
    this.#operands.push(I32);
  }

  /** `memory.copy` or `memory.fill`. */
  bulk(): void {
    const operands = this.#operands;
    const { opcode } = this.#instruction;
    operands.spill();
    const [destination, source, length] = operands.spilledTop(3).map(({ index }) => index);
    // C programs pass null pointers with a length of 0, which would trap once `base` is subtracted.
    if (this.shiftsAddresses) operands.get(length!).open(Op.if);
    operands.get(destination!);
    this.#shift();
    operands.get(source!);
    if (opcode === Op.memoryCopy) this.#shift();
    operands.get(length!).op(opcode, 0);
    if (opcode === Op.memoryCopy) operands.out.byte(0);
    if (this.shiftsAddresses) operands.out.op(Op.end);
    operands.reset(operands.types.length - 3, []);
    this.#flow.charge("bulk", () =>
      operands.get(length!).constant(BULK_BYTES_SHIFT).op(Op.i32ShrU),
    );
  }

  /** An instruction that becomes a call to the host. */
  served(): void {
    const operands = this.#operands;
    const { opcode, first, second } = this.#instruction;
    const length = SERVED_WITH_LENGTH.has(opcode) ? operands.carrier(0, I32) : undefined;
    operands.takeAlone(operandsOf[opcode]!);
    if (length !== undefined) operands.set(length, Op.localTee);
    operands.out.constant(first);
    if (immediateOf[opcode] === Immediate.twoIndexes) operands.out.constant(second);
    this.#builder.callServed(operands.out, opcode);
    if (resultOf[opcode] !== NO_RESULT) operands.push(I32);
    operands.spill();
    this.#flow.charge("bulk", () => {
      operands.out.constant(SERVED_COST);
      // Scaled down, so that the length of a refused `table.grow` cannot be a negative cost.
      if (length !== undefined) operands.get(length).constant(2).op(Op.i32ShrU).op(Op.i32Add);
    });
  }

  #shift(): void {
    if (this.shiftsAddresses) this.#operands.out.op(Op.globalGet, RuntimeGlobal.base).op(Op.i32Sub);
  }
}

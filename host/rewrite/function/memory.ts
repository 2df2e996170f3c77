/**
 * Lowers the instructions on memory and tables.
 *
 * A program with our layout keeps its stack lowest, and its memory starts at `base`, a little
 * beneath the part of the stack in use. Subtracting `base` from every address makes all lower ones
 * wrap out of bounds. So NULL traps, and the unused stack is never allocated, copied or wiped.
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
  /** Of the loads in this stretch of straight-line code, which is the flow's `stretch` of that number. */
  readonly #loadedOffsets = new Set<number>();
  #loadsSince = 0;

  constructor(builder: ModuleBuilder, instruction: Instruction, operands: Operands, flow: Flow) {
    this.#builder = builder;
    this.#instruction = instruction;
    this.#operands = operands;
    this.#flow = flow;
    this.shiftsAddresses = builder.stackPointer !== undefined;
  }

  /** A load or a store whose address shifts. */
  access(): void {
    const operands = this.#operands;
    const { opcode, first: alignment, second: offset, reader } = this.#instruction;
    // The values lie on top of the address.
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
    if (this.#loadsSince !== this.#flow.stretch) this.#loadedOffsets.clear();
    if (opcode < Op.i32Store) {
      this.#loadedOffsets.add(offset);
    } else if (this.#loadedOffsets.has(offset)) {
      this.#operands.spill();
      this.#flow.charge("update", () => this.#operands.out.constant(RACE_COST));
      this.#loadedOffsets.clear();
    }
    this.#loadsSince = this.#flow.stretch;
  }

  size(): void {
    const { out } = this.#operands;
    out.op(Op.memorySize, 0).op(Op.globalGet, RuntimeGlobal.base);
    out.constant(PAGE_BITS).op(Op.i32ShrU).op(Op.i32Add);
    this.#operands.push(I32);
  }

  /** The kernel does it, because it keeps the budget. */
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
    // C lets an empty copy have null pointers, and shifted they would trap.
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

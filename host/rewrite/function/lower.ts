/** Decodes one function of a valid module into steps. */
import type { Instruction } from "../binary/instruction.ts";
import { openBody } from "../binary/module.ts";
import { I32, Op } from "../binary/opcodes.ts";
import { Immediate, immediateOf, NO_RESULT, operandsOf, resultOf } from "../binary/shapes.ts";
import { NULL_REFERENCE, referenceTo, type Signature } from "../binary/types.ts";
import { type ModuleBuilder, withFuel } from "../builder.ts";
import { passCost, stackDeposit } from "../fuel.ts";
import { guestGlobal, RuntimeGlobal, SERVED_INSTRUCTIONS } from "../runtime.ts";
import { wordsIn } from "../words.ts";
import { Flow } from "./flow.ts";
import { MemoryLowering } from "./memory.ts";
import { Operands } from "./operands.ts";
import type { CodeMark, LoweredFunction } from "./steps.ts";

export function lower(builder: ModuleBuilder, index: number): LoweredFunction {
  return new Lowering(builder, index).run();
}

class Lowering {
  readonly #builder: ModuleBuilder;
  readonly #signature: Signature;
  readonly #instruction: Instruction;
  readonly #operands: Operands;
  readonly #flow: Flow;
  readonly #memory: MemoryLowering;
  readonly #exposesRaces: boolean;
  readonly #stops: ReadonlySet<number> | undefined;
  #previousOpcode: number = Op.nop;

  constructor(builder: ModuleBuilder, index: number) {
    const { signatures, bodies } = builder.source;
    const { locals, instruction } = openBody(bodies[index]!);
    this.#exposesRaces = builder.survey.racyFunctions.has(index);
    this.#stops = builder.stops.get(index);
    this.#builder = builder;
    this.#signature = signatures[index]!;
    this.#instruction = instruction;
    this.#operands = new Operands(this.#signature.params, locals);
    this.#flow = new Flow(this.#operands, !builder.fastSurvey.uncheckedCost.has(index));
    this.#memory = new MemoryLowering(builder, instruction, this.#operands, this.#flow);
  }

  run(): LoweredFunction {
    const flow = this.#flow;
    const { locals, ranks, fuel, out, accesses } = this.#operands;
    const codeStart = this.#instruction.reader.position;
    const marks: CodeMark[] = [];
    const isRecorded = Boolean(this.#builder.recorder);
    let instructions = 0;
    flow.open("block", { params: [], results: this.#signature.results });
    for (; flow.nesting > 0; instructions++) {
      const opcode = flow.reachable ? this.#instruction.next() : this.#skipDeadCode();
      flow.position = this.#instruction.start - codeStart;
      if (isRecorded) marks.push({ start: out.length, position: flow.position });
      if (this.#stops?.has(flow.position) && flow.reachable) this.#stop();
      flow.cost++;
      this.#lower(opcode);
      this.#previousOpcode = opcode;
    }
    this.#return();

    const { steps, sites } = flow;
    if (this.#builder.stops.size > 0) sites.sort((a, b) => Number(b.isCommon) - Number(a.isCommon));
    for (const [number, site] of sites.entries()) site.number = number;
    sites[0]!.cost = passCost(flow.cost);
    const words = locals.reduce((sum, type) => sum + wordsIn(type), 2 * this.#operands.maxHeight);
    const deposit = stackDeposit(words, instructions);
    const signature = this.#signature;
    return {
      signature,
      locals,
      ranks,
      fuel,
      steps,
      code: out.bytes,
      marks,
      accesses,
      sites,
      deposit,
    };
  }

  /**
   * Adds a site that costs one unit, so a thread that is given no fuel runs only to the next such
   * stop.
   */
  #stop(): void {
    this.#operands.spill();
    this.#flow.charge("stop", () => this.#operands.out.constant(1));
  }

  /**
   * Skips unreachable instructions, and returns the `else` or `end` that makes code reachable
   * again.
   */
  #skipDeadCode(): number {
    for (let depth = 0; ; ) {
      const opcode = this.#instruction.next();
      if (opcode === Op.block || opcode === Op.loop || opcode === Op.if) depth++;
      else if (depth === 0 && (opcode === Op.else || opcode === Op.end)) return opcode;
      else if (opcode === Op.end) depth--;
    }
  }

  #lower(opcode: number): void {
    const operands = this.#operands;
    const flow = this.#flow;
    const { first } = this.#instruction;
    switch (opcode) {
      case Op.localGet:
        operands.get(operands.local(first));
        return operands.push(operands.locals[operands.local(first)]!);
      case Op.localSet:
      case Op.localTee:
        return this.#setLocal(operands.local(first), opcode);
      case Op.globalGet:
        operands.out.op(opcode, guestGlobal(first));
        return operands.push(this.#builder.source.globals[first]!.type);
      case Op.globalSet:
        return this.#setGlobal(first);
      case Op.block:
        return flow.open("block", this.#blockSignature());
      case Op.loop:
        return flow.open("loop", this.#blockSignature());
      case Op.if:
        return flow.open("if", this.#blockSignature());
      case Op.else:
        return flow.else();
      case Op.end:
        return flow.end();
      case Op.br:
        return flow.branch(first);
      case Op.brIf:
        return flow.branchIf(first);
      case Op.brTable:
        return flow.branchTable(this.#instruction.labels);
      case Op.return:
        return this.#return();
      case Op.unreachable:
        return flow.leave({ kind: "trap", position: flow.position });
      case Op.call:
      case Op.returnCall:
        return this.#call(first, opcode === Op.returnCall);
      case Op.callIndirect:
      case Op.returnCallIndirect:
        return this.#callIndirect(opcode === Op.returnCallIndirect);
      case Op.select:
      case Op.selectTyped:
        return this.#simple(3, operands.peek(1), Op.select);
      case Op.refIsNull:
        return this.#simple(1, I32, Op.i32Eqz);
      case Op.refNull:
      case Op.refFunc:
        operands.out.constant(opcode === Op.refNull ? NULL_REFERENCE : referenceTo(first));
        return operands.push(I32);
      case Op.memorySize:
        return this.#memory.size();
      case Op.memoryGrow:
        return this.#memory.grow();
      case Op.memoryCopy:
      case Op.memoryFill:
        return this.#memory.bulk();
      default:
        return this.#lowerByShape(opcode);
    }
  }

  #lowerByShape(opcode: number): void {
    const immediate = immediateOf[opcode];
    const isAccess = immediate === Immediate.memory || immediate === Immediate.memoryAndLane;
    if (isAccess && this.#exposesRaces) this.#memory.exposeRace();
    if (isAccess && this.#memory.shiftsAddresses) this.#memory.access();
    else if (SERVED_INSTRUCTIONS.has(opcode)) this.#memory.served();
    else this.#simple(operandsOf[opcode]!, resultOf[opcode]!);
  }

  /** Copies the instruction, or writes `replacement` for it. */
  #simple(count: number, result: number, replacement?: number): void {
    const operands = this.#operands;
    const { reader, start } = this.#instruction;
    operands.take(count);
    if (replacement === undefined) operands.out.copy(reader.bytes, start, reader.position);
    else operands.out.op(replacement);
    if (result !== NO_RESULT) operands.push(result);
  }

  #blockSignature(): Signature {
    return this.#instruction.blockSignature(this.#builder.source.types);
  }

  #setLocal(local: number, opcode: number): void {
    const operands = this.#operands;
    operands.take(1);
    operands.set(local, opcode);
    if (opcode === Op.localTee) operands.push(operands.locals[local]!);
  }

  #setGlobal(index: number): void {
    const operands = this.#operands;
    // The stack grows down, so adding to the stack pointer frees stack space and needs no overflow
    // check. Code that allocates by adding a negative number skips the check, but can harm only its
    // own process.
    if (index !== this.#builder.stackPointer || this.#previousOpcode === Op.i32Add) {
      operands.take(1);
      operands.out.op(Op.globalSet, guestGlobal(index));
      return;
    }
    const pointer = operands.carrier(0, I32);
    operands.takeAlone(1);
    operands.set(pointer, Op.localTee).op(Op.globalSet, guestGlobal(index));
    operands.get(pointer).op(Op.globalGet, RuntimeGlobal.stackLimit).op(Op.i32LtS);
    this.#flow.site("stack");
  }

  #return(): void {
    this.#operands.take(this.#signature.results.length);
    this.#flow.leave({ kind: "return" });
  }

  #call(sourceIndex: number, isTail: boolean): void {
    const operands = this.#operands;
    const { params, results } = this.#builder.source.signatures[sourceIndex]!;
    const callee = this.#builder.functionIndex(sourceIndex);
    const uncheckedCost = this.#builder.survey.uncheckedCost.get(sourceIndex);
    if (uncheckedCost !== undefined) {
      operands.take(params.length);
      operands.out.op(Op.call, callee);
      for (const type of results) operands.push(type);
      this.#flow.cost += uncheckedCost;
      if (isTail) this.#return();
      return;
    }
    operands.takeAlone(params.length);
    if (isTail) {
      this.#flow.leave({ kind: "tailCall", position: this.#flow.position, callee });
    } else {
      operands.out.op(Op.localGet, operands.fuel).op(Op.call, callee);
      this.#afterCall(results, !this.#builder.fastSurvey.uncheckedCost.has(sourceIndex));
    }
  }

  #callIndirect(isTail: boolean): void {
    const operands = this.#operands;
    const { first, second: table } = this.#instruction;
    const signature = this.#builder.source.types[first]!;
    const type = this.#builder.type(withFuel(signature));
    const position = operands.carrier(0, I32);
    operands.takeAlone(signature.params.length + 1);
    operands.set(position);
    if (isTail) {
      this.#flow.leave({
        kind: "tailCall",
        position: this.#flow.position,
        callee: type,
        indirect: { table, position },
      });
    } else {
      operands.out.op(Op.localGet, operands.fuel);
      operands.get(position).op(Op.callIndirect, type).unsigned(table);
      this.#afterCall(signature.results, true);
    }
  }

  #afterCall(results: readonly number[], isCommon: boolean): void {
    const operands = this.#operands;
    operands.out.op(Op.localSet, operands.fuel);
    for (const type of results) operands.push(type);
    operands.spill();
    operands.out.op(Op.localGet, operands.fuel).isNegative();
    this.#flow.site("call", isCommon, operands.spilledTop(results.length));
  }
}

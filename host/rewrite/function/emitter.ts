import { Op } from "../binary/opcodes.ts";
import { Writer } from "../binary/writer.ts";
import { checkFunctionSize, type ModuleBuilder } from "../builder.ts";
import { LIMITS } from "../limits.ts";
import { checkLimit } from "../refuse.ts";
import { saveFrame } from "../words.ts";
import type { Label, LoweredFunction, Site, Step, Target } from "./steps.ts";

export type TailCall = Extract<Step, { kind: "tailCall" }>;

/** Writes steps as structured wasm. A subclass says how its kind of function returns. */
export abstract class Emitter {
  protected readonly out = new Writer();
  protected readonly builder: ModuleBuilder;
  protected readonly lowered: LoweredFunction;
  protected readonly twin: number;
  /** Where to go once the frame is saved. */
  protected readonly suspended: Target = { depth: 0 };
  #depth = 0;
  #blocks = 0;

  constructor(builder: ModuleBuilder, lowered: LoweredFunction, twin: number) {
    this.builder = builder;
    this.lowered = lowered;
    this.twin = twin;
  }

  protected abstract return(): void;
  protected abstract tailCall(step: TailCall): void;

  protected emitSteps(start: number, end: number): void {
    for (let position = start; position < end; position++) this.emit(this.lowered.steps[position]!);
    checkFunctionSize(this.out.length);
  }

  protected emit(step: Step): void {
    const out = this.out;
    this.builder.recorder?.onStep(out, step);
    switch (step.kind) {
      case "code":
        out.copy(this.lowered.code, step.start, step.end);
        break;
      case "block":
        this.open(Op.block, step.label);
        break;
      case "if":
        this.open(Op.if, step.label);
        break;
      case "else":
        out.op(Op.else);
        break;
      case "loop":
        this.#openLoop(step.label);
        break;
      case "end":
        if (step.label.head) this.#closeLoop(step.label.head);
        else this.close();
        break;
      case "branch":
        this.jump(Op.br, step.label);
        break;
      case "branchIf":
        this.jump(Op.brIf, step.label);
        break;
      case "branchTable":
        this.jumpTable(step.labels);
        break;
      case "site":
        this.suspendIf(step.site);
        break;
      case "trap":
        out.op(Op.unreachable);
        break;
      case "return":
        this.return();
        break;
      case "tailCall":
        this.tailCall(step);
        break;
    }
  }

  protected open(opcode: number, target?: Target, blockType?: number): void {
    const { length: locals } = this.lowered.locals;
    checkLimit("locals times blocks in one function", locals * ++this.#blocks, LIMITS.blockLocals);
    this.builder.allowance.spendSteps(locals);
    if (blockType === undefined) this.out.open(opcode);
    else this.out.op(opcode).signed(blockType);
    this.#depth++;
    if (target) target.depth = this.#depth;
  }

  protected close(): void {
    this.out.op(Op.end);
    this.#depth--;
  }

  protected depthOf(target: Target): number {
    return target.depth;
  }

  protected jump(opcode: number, target: Target): void {
    this.out.op(opcode, this.#depth - this.depthOf(target));
  }

  /** The last target is the default. */
  protected jumpTable(targets: readonly Target[]): void {
    this.out.op(Op.brTable, targets.length - 1);
    for (const target of targets) this.out.unsigned(this.#depth - this.depthOf(target));
  }

  /**
   * Writes code that subtracts `cost` from the fuel, and pushes whether the fuel is now negative.
   */
  protected charge(cost: number): void {
    const { fuel } = this.lowered;
    this.out.op(Op.localGet, fuel).constant(cost).op(Op.i32Sub).op(Op.localTee, fuel).isNegative();
  }

  protected suspendIf(site: Site): void {
    this.open(Op.if);
    this.#suspend(site);
    this.close();
  }

  /** Finishes a call whose arguments and fuel are on the stack. */
  protected call({ callee, indirect }: TailCall, direct: number, throughTable: number): void {
    if (!indirect) this.out.op(direct, callee);
    else
      this.out.op(Op.localGet, indirect.position).op(throughTable, callee).unsigned(indirect.table);
  }

  #suspend(site: Site): void {
    saveFrame(this.builder, this.out, this.twin, site.number, site.saved);
    this.jump(Op.br, this.suspended);
    checkFunctionSize(this.out.length);
  }

  // The code that saves the frame goes after the loop: engines unroll only loops without calls.
  #openLoop(label: Label): void {
    const outOfFuel = { depth: 0 };
    this.open(Op.block);
    this.open(Op.block, outOfFuel);
    this.open(Op.loop, label);
    this.charge(label.head!.cost);
    this.jump(Op.brIf, outOfFuel);
  }

  #closeLoop(head: Site): void {
    this.close();
    this.out.op(Op.br, 1);
    this.close();
    this.#suspend(head);
    this.close();
  }
}

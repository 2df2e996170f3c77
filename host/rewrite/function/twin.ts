/**
 * A function's twin restores one frame, jumps to its site, and finishes the function.
 *
 * Wasm cannot jump into a block, so every construct around a site is flattened: its labels become
 * blocks that all open at the top, in reach of one `br_table`. A flattened loop runs only the rest
 * of the interrupted pass, and then jumps forward to an ordinary copy of itself. So a loop that
 * lives in the twin is the same code as in the body, and as fast.
 */
import { Op } from "../binary/opcodes.ts";
import { SUSPENDING } from "../fuel.ts";
import { RuntimeGlobal } from "../runtime.ts";
import { FRAME, getWords, putWords, RESULTS, variablesFrom } from "../words.ts";
import { Emitter, type TailCall } from "./emitter.ts";
import type { Label, Site, Target } from "./steps.ts";

export class Twin extends Emitter {
  /** Where to go with the function's results. */
  readonly #returned: Target = { depth: 0 };
  /** The flattened labels in order, and the code that leads up to each. */
  readonly #segments: { target: Target; writes: (() => void)[] }[] = [];
  #writes: (() => void)[] = [];
  /** For each loop's head, the label of the loop's ordinary copy. */
  readonly #loops = new Map<Site, Label>();

  write(): void {
    const { out, builder } = this;
    const { signature, locals, fuel, sites } = this.lowered;
    this.#place(sites[0]!);
    this.#flatten();

    out.op(Op.globalGet, RuntimeGlobal.fuel).op(Op.localSet, fuel);
    this.open(Op.block, this.suspended);
    this.open(Op.block, this.#returned, builder.type({ params: [], results: signature.results }));
    for (const { target } of this.#segments.toReversed()) this.open(Op.block, target);
    this.#restore();
    for (const { writes } of this.#segments) {
      for (const write of writes) write();
      this.close();
    }
    for (const write of this.#writes) write();
    this.close();

    // The caller's frame is saved too, so the results go to its twin by way of the kernel.
    const results = variablesFrom(locals.length, signature.results);
    for (const { index } of results.toReversed()) out.op(Op.localSet, index);
    putWords(builder, out, RESULTS, results);
    out.op(Op.localGet, fuel).op(Op.globalSet, RuntimeGlobal.fuel).op(Op.return);
    this.close();
    out.constant(SUSPENDING).op(Op.globalSet, RuntimeGlobal.fuel);
    builder.addTwin(this.twin, [...locals, ...signature.results], out);
  }

  protected return(): void {
    this.jump(Op.br, this.#returned);
  }

  /** If the callee suspends, this frame is not saved again: it has nothing left to do. */
  protected tailCall(step: TailCall): void {
    this.out.op(Op.localGet, this.lowered.fuel);
    this.call(step, Op.call, Op.callIndirect);
    this.out.op(Op.localSet, this.lowered.fuel);
    this.return();
  }

  #restore(): void {
    const { out, builder } = this;
    const { sites, fuel } = this.lowered;
    const stubs = sites.map(() => ({ depth: 0 }));
    for (const stub of stubs.toReversed()) this.open(Op.block, stub);
    builder.callKernel(out, "frameSite");
    this.jumpTable(stubs);
    for (const site of sites) {
      this.close();
      getWords(builder, out, FRAME, site.saved);
      getWords(builder, out, RESULTS, site.results);
      const loop = this.#loops.get(site);
      // The loop's head checks the fuel again. Passing for free ensures progress on any slice.
      if (loop) out.op(Op.localGet, fuel).constant(site.cost).op(Op.i32Add).op(Op.localSet, fuel);
      this.jump(Op.br, loop ?? site);
    }
  }

  /** Plans the segments. Nothing can be written until all their labels are known. */
  #flatten(): void {
    const { steps } = this.lowered;
    const elseTargets = new Map<Label, Target>();
    const loopStarts = new Map<Label, number>();
    for (let position = 0; position < steps.length; position++) {
      const step = steps[position]!;
      const start = position;
      if (step.kind === "block" || step.kind === "if" || step.kind === "loop") {
        const { label } = step;
        if (label.head) this.#loops.set(label.head, label);
        if (!label.containsSite) {
          if (label.head) this.#place(label);
          this.#later(() => this.emitSteps(start, label.endsAt + 1));
          position = label.endsAt;
        } else if (step.kind === "loop") {
          loopStarts.set(label, start);
          this.#later(() => this.jump(Op.br, label));
        } else if (step.kind === "if") {
          const otherwise = label.hasElse ? { depth: 0 } : label;
          elseTargets.set(label, otherwise);
          this.#later(() => this.#jumpUnless(otherwise));
        }
      } else if (step.kind === "else") {
        this.#later(() => this.jump(Op.br, step.label));
        this.#place(elseTargets.get(step.label)!);
      } else if (step.kind === "end") {
        if (step.label.head) this.#placeLoopCopy(step.label, loopStarts.get(step.label)!);
        else this.#place(step.label);
      } else {
        this.#later(() => this.emit(step));
        if (step.kind === "site") this.#place(step.site);
      }
    }
  }

  #placeLoopCopy(label: Label, start: number): void {
    const afterLoop = { depth: 0 };
    this.#later(() => this.jump(Op.br, afterLoop));
    this.#place(label);
    this.#later(() => this.emitSteps(start, label.endsAt + 1));
    this.#place(afterLoop);
  }

  #jumpUnless(target: Target): void {
    this.out.op(Op.i32Eqz);
    this.jump(Op.brIf, target);
  }

  #later(write: () => void): void {
    this.#writes.push(write);
  }

  #place(target: Target): void {
    this.#segments.push({ target, writes: this.#writes });
    this.#writes = [];
  }
}

/**
 * A function's twin restores one frame, jumps to its site, and finishes the function.
 *
 * Wasm cannot jump into a block, so every construct around a site is flattened: its labels become
 * blocks that all open at the top of the twin, where one `br_table` can reach them. A flattened
 * loop runs only the rest of the interrupted pass, and then jumps forward to an ordinary copy of
 * itself. So a long-running loop in the twin is the same code as in the body, and as fast.
 *
 * An engine's optimiser takes quadratic time over a twin with thousands of labels. So a long twin
 * is cut into parts, each a function. All jumps between flattened labels go forward, and a jump
 * that leaves its part calls the later part, passing all the locals.
 */
import { SUSPENDING } from "../../abi/constants/host.ts";
import { I32, Op } from "../binary/opcodes.ts";
import { Writer } from "../binary/writer.ts";
import { RuntimeGlobal } from "../runtime.ts";
import { FRAME, getWords, putWords, RESULTS, variablesFrom } from "../words.ts";
import { Emitter, type TailCall } from "./emitter.ts";
import type { Label, Site, Target } from "./steps.ts";

/** A twin is cut if it has more labels than one part holds, and few enough locals to pass them on. */
export const PARTS = { labels: 512, maxLocals: 200 };

/** A flattened label, and the code from there to the next. */
interface Segment {
  readonly target: Target;
  readonly writes: (() => void)[];
}

export class Twin extends Emitter {
  /** Where to go with the function's results. */
  readonly #returned: Target = { depth: 0 };
  readonly #segments: Segment[] = [];
  /** The index in `#segments` of each flattened label. */
  readonly #positions = new Map<Target, number>();
  /** For each loop's head, the label of the loop's ordinary copy. */
  readonly #loops = new Map<Site, Label>();
  /** The position at which the part being written ends. */
  #partEnd = Infinity;
  /**
   * The labels in later parts that the current part jumps to, each with the depth of a block that
   * will enclose the part.
   */
  readonly #exits = new Map<number, number>();

  write(): void {
    const { out, builder } = this;
    const { signature, locals, fuel, sites } = this.lowered;
    this.#place(sites[0]!);
    this.#flatten();

    if (this.#segments.length > PARTS.labels && locals.length <= PARTS.maxLocals) {
      this.#writeInParts();
      return;
    }
    out.op(Op.globalGet, RuntimeGlobal.fuel).op(Op.localSet, fuel);
    this.#writeSegments(this.#segments, locals.length, () =>
      this.#restore(sites, () => builder.callKernel(out, "frameSite")),
    );
    builder.addTwin(this.twin, [...locals, ...signature.results], out);
  }

  protected override depthOf(target: Target): number {
    const position = this.#positions.get(target) ?? 0;
    if (position < this.#partEnd) return target.depth;
    if (!this.#exits.has(position)) this.#exits.set(position, -this.#exits.size);
    return this.#exits.get(position)!;
  }

  /**
   * Writes a long twin as several functions. Each part takes all the locals and one more argument,
   * `entry`: either the number of the site to restore, or `~position` to continue at that segment
   * of the part.
   */
  #writeInParts(): void {
    const { out, builder } = this;
    const { locals, fuel, sites } = this.lowered;
    const entry = locals.length;
    const partOf = (position: number) => Math.floor(position / PARTS.labels);
    const parts = Array.from({ length: partOf(this.#segments.length - 1) + 1 }, () => ({
      depth: 0,
      sites: [] as Site[],
      index: 0,
    }));
    const partsOfSites = sites.map(
      (site) => parts[partOf(this.#positions.get(this.#loops.get(site) ?? site)!)]!,
    );
    for (const site of sites) partsOfSites[site.number]!.sites.push(site);
    const callPart = (part: number, pushEntry: () => void): void => {
      for (const local of locals.keys()) out.op(Op.localGet, local);
      pushEntry();
      out.op(Op.call, parts[part]!.index).op(Op.return);
    };

    // The parts are written last to first, so that each knows the indexes of the parts that it
    // calls.
    for (const [number, part] of [...parts.entries()].toReversed()) {
      this.#writePart(number * PARTS.labels, part.sites);
      for (const position of this.#exits.keys()) {
        out.op(Op.return).op(Op.end);
        callPart(partOf(position), () => out.constant(~(position % PARTS.labels)));
      }
      const code = new Writer();
      for (const _exit of this.#exits) code.open(Op.block);
      const type = { params: [...locals, I32], results: [] };
      part.index = builder.addTwinPart(
        type,
        this.lowered.signature.results,
        code.copy(out.written()),
      );
      out.length = 0;
      this.#exits.clear();
    }

    out.op(Op.globalGet, RuntimeGlobal.fuel).op(Op.localSet, fuel);
    for (const part of parts.toReversed()) this.open(Op.block, part);
    builder.callKernel(out, "frameSite").op(Op.localTee, entry);
    this.jumpTable(partsOfSites);
    for (const number of parts.keys()) {
      this.close();
      callPart(number, () => out.op(Op.localGet, entry));
    }
    builder.addTwin(this.twin, [...locals, I32], out);
  }

  #writePart(start: number, sites: readonly Site[]): void {
    const { out } = this;
    const entry = this.lowered.locals.length;
    this.#partEnd = start + PARTS.labels;
    const segments = this.#segments.slice(start, this.#partEnd);
    const next = this.#segments[this.#partEnd];
    if (next) segments.at(-1)!.writes.push(() => this.jump(Op.br, next.target));
    this.#writeSegments(segments, entry + 1, () => {
      if (sites.length > 0) {
        out.op(Op.localGet, entry).isNegative().op(Op.i32Eqz);
        this.open(Op.if);
        this.#restore(sites, () =>
          out.op(Op.localGet, entry).constant(sites[0]!.number).op(Op.i32Sub),
        );
        this.close();
      }
      out.constant(-1).op(Op.localGet, entry).op(Op.i32Sub);
      this.jumpTable(segments.map(({ target }) => target));
    });
  }

  /**
   * Writes the segments. `enter` writes the jump to the one that runs first. The locals from
   * `firstSpare` on hold the function's results.
   */
  #writeSegments(segments: readonly Segment[], firstSpare: number, enter: () => void): void {
    const { out, builder } = this;
    const { signature, fuel } = this.lowered;
    this.open(Op.block, this.suspended);
    this.open(Op.block, this.#returned, builder.type({ params: [], results: signature.results }));
    for (const { target } of segments.toReversed()) this.open(Op.block, target);
    enter();
    for (const { writes } of segments) {
      this.close();
      for (const write of writes) write();
    }
    this.close();

    // The caller is itself a saved frame, so the kernel keeps the results for the caller's twin.
    const results = variablesFrom(firstSpare, signature.results);
    for (const { index } of results.toReversed()) out.op(Op.localSet, index);
    putWords(builder, out, RESULTS, results);
    out.op(Op.localGet, fuel).op(Op.globalSet, RuntimeGlobal.fuel).op(Op.return);
    this.close();
    out.constant(SUSPENDING).op(Op.globalSet, RuntimeGlobal.fuel);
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

  /**
   * Writes code that restores the frame of one of `sites` and jumps there. `pushSite` must push the
   * site's number, counted from that of the first of `sites`.
   */
  #restore(sites: readonly Site[], pushSite: () => void): void {
    const { out, builder } = this;
    const { fuel } = this.lowered;
    const stubs = sites.map(() => ({ depth: 0 }));
    for (const stub of stubs.toReversed()) this.open(Op.block, stub);
    // A loop's head may be in a later part than the sites around it, which leaves gaps.
    const table: Target[] = [];
    for (const [i, { number }] of sites.entries()) {
      while (table.length <= number - sites[0]!.number) table.push(stubs[i]!);
    }
    pushSite();
    this.jumpTable(table);
    for (const site of sites) {
      this.close();
      getWords(builder, out, FRAME, site.saved);
      getWords(builder, out, RESULTS, site.results);
      const loop = this.#loops.get(site);
      // The loop's head charges its cost again. Refund that, so that even the shortest turn makes
      // progress.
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
    this.#segments.at(-1)!.writes.push(write);
  }

  #place(target: Target): void {
    this.#positions.set(target, this.#segments.push({ target, writes: [] }) - 1);
  }
}

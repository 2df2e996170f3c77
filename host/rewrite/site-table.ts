/**
 * Describes the sites of a rewritten module, and maps its code back to the original module.
 *
 * Recording this for every function would slow down every load. The rewriter is deterministic, so
 * the table rewrites a function again when asked about it, and records where each step goes.
 */
import { openBody } from "./binary/module.ts";
import type { Writer } from "./binary/writer.ts";
import { type CodeIndex, ModuleBuilder } from "./builder.ts";
import { addFunction } from "./function/add-function.ts";
import {
  type LoweredFunction,
  RESUMPTIONS,
  type Site,
  type SiteKind,
  type Step,
} from "./function/steps.ts";
import type { RunningFrame } from "./names.ts";
import { lastUpTo } from "./origins.ts";
import { type LibraryPlace, type Prepared, prepareLibrary, prepareProgram } from "./prepare.ts";
import { codeOffsetOf, type Variant } from "./variant.ts";
import { wordsIn } from "./words.ts";

/** One 64-bit word of a saved frame. A vector takes two. */
export interface SavedWord {
  readonly type: number;
  /**
   * The index of the local in the original function. It is undefined for an operand or for a value
   * that the rewriter added.
   */
  readonly local: number | undefined;
}

export interface SiteRecord {
  readonly kind: SiteKind;
  /**
   * The offset of the site's instruction in the original module. It is undefined in a function that
   * the rewriter generated.
   */
  readonly offset: number | undefined;
  readonly resumes: (typeof RESUMPTIONS)[SiteKind];
  readonly isCommon: boolean;
  readonly words: readonly SavedWord[];
}

/** The code of a step starts at `start`, which counts from the rewritten function's first instruction. */
interface StepMark {
  readonly start: number;
  readonly step: Step;
}

interface Rewriting {
  readonly lowered: LoweredFunction | undefined;
  /** One list for each function written: the body, each part of the twin, and the twin itself. */
  readonly outputs: readonly (readonly StepMark[])[];
}

export class SiteTable {
  readonly #prepared: Prepared;
  readonly #index: CodeIndex;
  readonly #builder: ModuleBuilder;
  readonly #rewritings = new Map<number, Rewriting>();

  /** The arguments must be the ones with which the module was rewritten to produce `index`. */
  constructor(source: Uint8Array, index: CodeIndex, variant: Variant, place?: LibraryPlace) {
    this.#prepared = place ? prepareLibrary(source, place) : prepareProgram(source);
    this.#index = index;
    this.#builder = new ModuleBuilder(this.#prepared, variant);
    for (const type of index.types) this.#builder.type(type);
    for (const [key, saver] of index.savers) this.#builder.savers.set(key, saver);
  }

  /** Undefined if the function has no such site. The stub of a system call has none. */
  site(functionIndex: number, number: number): SiteRecord | undefined {
    const { lowered } = this.#rewrite(functionIndex);
    const site = this.#builder.survey.uncheckedCost.has(functionIndex)
      ? undefined
      : lowered?.sites[number];
    if (!site) return undefined;
    const { kind, position, isCommon } = site;
    const words = this.#wordsOf(functionIndex, lowered!, site);
    return {
      kind,
      offset: this.#offsetOf(functionIndex, position),
      resumes: RESUMPTIONS[kind],
      isCommon,
      words,
    };
  }

  /** The offset in the original module of the instruction that a frame was running. */
  originalOffset({ position, offset }: RunningFrame): number | undefined {
    if (offset === undefined) return undefined;
    const { owners, starts } = this.#index;
    const owner = owners[position]!;
    const { lowered, outputs } = this.#rewrite(owner);
    const earlier = owners.slice(0, position).filter((other) => other === owner).length;
    const within = offset - starts[position]!;
    const mark = lastUpTo(outputs[earlier] ?? [], within);
    if (!lowered || !mark) return this.#offsetOf(owner, 0);
    const { step, start } = mark;
    if (step.kind === "trap" || step.kind === "tailCall")
      return this.#offsetOf(owner, step.position);
    if (step.kind !== "code") return undefined;
    return this.#offsetOf(owner, lastUpTo(lowered.marks, step.start + within - start)!.position);
  }

  #offsetOf(functionIndex: number, position: number): number | undefined {
    const origin = this.#prepared.module.origins[functionIndex];
    return (
      origin && codeOffsetOf(this.#prepared, functionIndex)! + origin.originalPosition(position)
    );
  }

  #wordsOf(functionIndex: number, { fuel: params }: LoweredFunction, site: Site): SavedWord[] {
    const origin = this.#prepared.module.origins[functionIndex];
    const position = origin?.originalPosition(site.position) ?? 0;
    const sharings = origin?.sharings?.filter(
      ({ start, end }) => start <= position && position <= end,
    );
    const count = params + (origin && !sharings ? openBody(origin.body).locals.length : 0);
    const originalOf = (lowered: number): number | undefined => {
      // The fuel lies between the parameters and the other locals.
      const local = lowered < params ? lowered : lowered - 1;
      return local < count ? local : sharings?.find(({ sharer }) => sharer === local)?.local;
    };
    return site.saved.flatMap(({ index, type }) =>
      new Array<SavedWord>(wordsIn(type)).fill({ type, local: origin && originalOf(index) }),
    );
  }

  #rewrite(functionIndex: number): Rewriting {
    const known = this.#rewritings.get(functionIndex);
    if (known) return known;
    const outputs: StepMark[][] = [];
    const marks: (StepMark & { out: Writer })[] = [];
    this.#builder.recorder = {
      onStep: (out, step) => marks.push({ out, start: out.length, step }),
      onFunction: (code) =>
        outputs.push(
          marks
            .splice(0)
            .map(({ out, start, step }) => ({ start: start + code.length - out.length, step })),
        ),
    };
    const rewriting = { lowered: addFunction(this.#builder, functionIndex), outputs };
    this.#rewritings.set(functionIndex, rewriting);
    return rewriting;
  }
}

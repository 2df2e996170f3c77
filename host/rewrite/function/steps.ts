/**
 * A function between lowering and emitting: a list of steps. No operand stays on the stack across
 * a label or a site, so the locals are all that a suspended frame consists of.
 */
import type { Signature } from "../binary/types.ts";
import type { Variable } from "../words.ts";

/** Somewhere to jump to. */
export interface Target {
  /** How many blocks enclose it in the code being written. */
  depth: number;
}

/** A `block`, `loop` or `if`. */
export class Label implements Target {
  depth = 0;
  /** The position of its `end` among the steps. */
  endsAt = 0;
  hasElse = false;
  /** Whether a frame can resume inside it. A loop's own head does not count. */
  containsSite = false;
  /** A loop's fuel check. */
  head: Site | undefined;
}

/**
 * The kinds of site, and how a function resumes at each. With "retry" the site is before its
 * instruction, which has yet to run. With "result" the site is after its instruction, whose results
 * are handed to the frame.
 */
export const RESUMPTIONS = {
  /** The fuel check at the top of the function. */
  entry: "retry",
  /** The fuel check at the top of a loop. */
  loop: "retry",
  /** Between the load and the store of an update such as `counter++`. */
  update: "retry",
  /** A site that a variant has asked for, such as the start of a source line. */
  stop: "retry",
  /** The callee has suspended. */
  call: "result",
  /** The stack pointer has passed the end of the stack. */
  stack: "result",
  /** An instruction that costs fuel by its size, such as `memory.copy`. */
  bulk: "result",
} as const;

export type SiteKind = keyof typeof RESUMPTIONS;

/** A place where the function can suspend. */
export class Site implements Target {
  depth = 0;
  /** The number by which a saved frame refers to this site. */
  number = 0;
  readonly kind: SiteKind;
  /** The offset of the site's instruction from the function's first instruction. */
  readonly position: number;
  /** Whether every variant of the module has it. */
  readonly isCommon: boolean;
  /** The locals that receive the results of the call before it. */
  readonly results: readonly Variable[];
  /** The locals that are live here. */
  saved: Variable[] = [];
  /** For a loop head or the function's entry: the fuel for one pass. */
  cost = 0;

  constructor(kind: SiteKind, position: number, isCommon: boolean, results: readonly Variable[]) {
    this.kind = kind;
    this.position = position;
    this.isCommon = isCommon;
    this.results = results;
  }
}

/** The lowered code from `start` on comes from the instruction at `position`. */
export interface CodeMark {
  readonly start: number;
  readonly position: number;
}

export type Step =
  /** Straight-line code: a range of `code`, and the range of `accesses` that it makes. */
  | { kind: "code"; start: number; end: number; firstAccess: number; endAccess: number }
  | { kind: "block" | "loop" | "if" | "else" | "end" | "branch" | "branchIf"; label: Label }
  | { kind: "branchTable"; labels: Label[] }
  /** Takes a condition, and suspends if it holds. */
  | { kind: "site"; site: Site }
  | { kind: "return" }
  | { kind: "trap"; position: number }
  /** Takes the arguments, and for an indirect call has the table position in a local. */
  | {
      kind: "tailCall";
      position: number;
      callee: number;
      indirect?: { table: number; position: number };
    };

export interface LoweredFunction {
  readonly signature: Signature;
  /** The types of all locals: the parameters, the fuel, the source's locals, and ours. */
  readonly locals: readonly number[];
  readonly fuel: number;
  readonly steps: readonly Step[];
  readonly code: Uint8Array;
  /** The accesses to locals, in order: `index` for a read, and `~index` for a write. */
  readonly accesses: readonly number[];
  /** For each local, a number that is the same in every variant. Frames are saved in this order. */
  readonly ranks: readonly number[];
  /** Empty unless the builder has a `recorder`. */
  readonly marks: readonly CodeMark[];
  /**
   * The sites by number: the entry, the others that all variants have, and then this variant's own.
   */
  readonly sites: readonly Site[];
  readonly deposit: number;
}

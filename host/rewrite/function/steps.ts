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

/** A place where the function can suspend. */
export class Site implements Target {
  depth = 0;
  readonly number: number;
  /** The locals that receive the results of the call before it. */
  readonly results: readonly Variable[];
  /** The locals that are live here. */
  saved: Variable[] = [];
  /** For a loop head or the function's entry: the fuel for one pass. */
  cost = 0;

  constructor(number: number, results: readonly Variable[]) {
    this.number = number;
    this.results = results;
  }
}

export type Step =
  /** Straight-line code: a range of `code`, and the range of `accesses` that it makes. */
  | { kind: "code"; start: number; end: number; firstAccess: number; endAccess: number }
  | { kind: "block" | "loop" | "if" | "else" | "end" | "branch" | "branchIf"; label: Label }
  | { kind: "branchTable"; labels: Label[] }
  /** Takes a condition, and suspends if it holds. */
  | { kind: "site"; site: Site }
  | { kind: "return" | "trap" }
  /** Takes the arguments, and for an indirect call has the table position in a local. */
  | { kind: "tailCall"; callee: number; indirect?: { table: number; position: number } };

export interface LoweredFunction {
  readonly signature: Signature;
  /** The types of all locals: the parameters, the fuel, the source's locals, and ours. */
  readonly locals: readonly number[];
  readonly fuel: number;
  readonly steps: readonly Step[];
  readonly code: Uint8Array;
  /** Each read of a local as its index, and each write as the complement of its index. */
  readonly accesses: readonly number[];
  /** The first is the function's entry. */
  readonly sites: readonly Site[];
  readonly deposit: number;
}

/** Finds the locals that each site must save: those that may be read before they are written. */
import type { Allowance } from "../allowance.ts";
import { checkFunctionSize } from "../builder.ts";
import { LIMITS } from "../limits.ts";
import { checkLimit } from "../refuse.ts";
import type { Variable } from "../words.ts";
import type { Label, LoweredFunction, Site } from "./steps.ts";

type LocalSet = Int32Array;

/** The fewest bytes of code that a twin needs to restore a local: a call and a `local.set`. */
const BYTES_TO_RESTORE_A_LOCAL = 4;
/** The fixed cost of looking up a set, in steps of analysis, however small the set is. */
const STEPS_PER_SET = 16;

export function findSavedLocals(lowered: LoweredFunction, allowance: Allowance): void {
  const analysis = new Liveness(lowered, allowance);
  // A jump back to a loop's head uses the live set that the previous pass found there, so repeat
  // until no such set changes.
  while (analysis.walkBackwards());
  let saved = 0;
  for (const [site, live] of analysis.atSites) {
    for (const { index } of site.results) live[index >> 5]! &= ~(1 << index);
    site.saved = variablesIn(live, lowered);
    saved += site.saved.length;
    checkFunctionSize(saved * BYTES_TO_RESTORE_A_LOCAL);
  }
}

class Liveness {
  readonly atSites = new Map<Site, LocalSet>();
  /** What is live after a jump to each label. */
  readonly #atTargets = new Map<Label, LocalSet>();
  /** What is live where an `if` goes when its condition is false. */
  readonly #atElse = new Map<Label, LocalSet>();
  readonly #lowered: LoweredFunction;
  readonly #live: LocalSet;
  readonly #allowance: Allowance;
  #bytesHeld = 0;

  constructor(lowered: LoweredFunction, allowance: Allowance) {
    this.#allowance = allowance;
    this.#lowered = lowered;
    this.#live = new Int32Array((lowered.locals.length >> 5) + 1);
  }

  /**
   * Makes one backward pass over the steps. Returns whether the live set of any loop's head grew.
   */
  walkBackwards(): boolean {
    const { steps, sites } = this.#lowered;
    const live = this.#live;
    let changed = false;
    for (let position = steps.length - 1; position >= 0; position--) {
      const step = steps[position]!;
      switch (step.kind) {
        case "code":
          this.#undoAccesses(step.firstAccess, step.endAccess);
          break;
        case "site":
          this.#record(this.atSites, step.site);
          break;
        case "end":
          if (!step.label.head) this.#record(this.#atTargets, step.label);
          break;
        case "loop":
          changed = this.#record(this.#atTargets, step.label) || changed;
          this.#record(this.atSites, step.label.head!);
          break;
        case "else":
          this.#record(this.#atElse, step.label);
          live.set(this.#atTargets.get(step.label)!);
          break;
        case "if":
          this.#include((step.label.hasElse ? this.#atElse : this.#atTargets).get(step.label));
          break;
        case "branch":
          live.fill(0);
          this.#include(this.#atTargets.get(step.label));
          break;
        case "branchIf":
          this.#include(this.#atTargets.get(step.label));
          break;
        case "branchTable":
          live.fill(0);
          this.#allowance.spendSteps(STEPS_PER_SET * step.labels.length);
          for (const label of new Set(step.labels)) this.#include(this.#atTargets.get(label));
          break;
        case "return":
        case "trap":
        case "tailCall":
          live.fill(0);
          break;
        case "block":
          break;
      }
    }
    this.#record(this.atSites, sites[0]!);
    return changed;
  }

  #undoAccesses(first: number, end: number): void {
    this.#allowance.spendSteps(end - first);
    for (let i = end - 1; i >= first; i--) {
      const access = this.#lowered.accesses[i]!;
      if (access >= 0) this.#live[access >> 5]! |= 1 << access;
      else this.#live[~access >> 5]! &= ~(1 << ~access);
    }
  }

  #include(other: LocalSet | undefined): void {
    if (other) this.#merge(other, this.#live);
  }

  #record<Key>(sets: Map<Key, LocalSet>, key: Key): boolean {
    if (!sets.has(key)) sets.set(key, this.#newSet());
    return this.#merge(this.#live, sets.get(key)!);
  }

  #newSet(): LocalSet {
    this.#bytesHeld += this.#live.byteLength;
    checkLimit("bytes to analyse one function", this.#bytesHeld, LIMITS.livenessBytes);
    return new Int32Array(this.#live.length);
  }

  #merge(from: LocalSet, into: LocalSet): boolean {
    this.#allowance.spendSteps(from.length + STEPS_PER_SET);
    let gained = 0;
    for (let i = 0; i < from.length; i++) {
      gained |= from[i]! & ~into[i]!;
      into[i]! |= from[i]!;
    }
    return gained !== 0;
  }
}

/**
 * Lists the locals in a set, sorted by type so that few different functions are needed to save
 * them.
 */
function variablesIn(set: LocalSet, { locals: types, ranks }: LoweredFunction): Variable[] {
  const variables: Variable[] = [];
  set.forEach((word, position) => {
    for (let rest = word; rest !== 0; rest &= rest - 1) {
      const index = (position << 5) + 31 - Math.clz32(rest & -rest);
      variables.push({ index, type: types[index]! });
    }
  });
  return variables.sort((a, b) => a.type - b.type || ranks[a.index]! - ranks[b.index]!);
}

/** Finds the locals that each site must save: those that may be read before they are written. */
import { LIMITS } from "../limits.ts";
import { checkLimit } from "../refuse.ts";
import type { Variable } from "../words.ts";
import type { Label, LoweredFunction, Site } from "./steps.ts";

type LocalSet = Int32Array;

export function findSavedLocals(lowered: LoweredFunction): void {
  const analysis = new Liveness(lowered);
  // A jump back to a loop's head uses what the last pass found there, so repeat until that holds.
  while (analysis.walkBackwards());
  for (const [site, live] of analysis.atSites) {
    for (const { index } of site.results) live[index >> 5]! &= ~(1 << index);
    site.saved = variablesIn(live, lowered.locals);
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
  #work = 0;

  constructor(lowered: LoweredFunction) {
    this.#lowered = lowered;
    this.#live = new Int32Array((lowered.locals.length >> 5) + 1);
  }

  /** Returns whether a loop's head gained a local. */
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
    this.#spend(end - first);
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
    if (!sets.has(key)) sets.set(key, new Int32Array(this.#live.length));
    return this.#merge(this.#live, sets.get(key)!);
  }

  #merge(from: LocalSet, into: LocalSet): boolean {
    this.#spend(from.length + 8);
    let gained = 0;
    for (let i = 0; i < from.length; i++) {
      gained |= from[i]! & ~into[i]!;
      into[i]! |= from[i]!;
    }
    return gained !== 0;
  }

  #spend(work: number): void {
    this.#work += work;
    checkLimit("steps to analyse one function", this.#work, LIMITS.livenessWork);
  }
}

/** Sorted by type, so that few different functions are needed to save them. */
function variablesIn(set: LocalSet, types: readonly number[]): Variable[] {
  const variables: Variable[] = [];
  set.forEach((word, position) => {
    for (let rest = word; rest !== 0; rest &= rest - 1) {
      const index = (position << 5) + 31 - Math.clz32(rest & -rest);
      variables.push({ index, type: types[index]! });
    }
  });
  return variables.sort((a, b) => a.type - b.type);
}

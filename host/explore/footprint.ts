/** What a step touches. */
import { Resource, Use } from "../abi/constants/host.ts";

const RESOURCES = Object.keys(Resource).length;

/** Two uses of one thing commute if they are alike, and are no `Change`. Output is its own use. */
export type Usage = number | string;

export const clash = (a: Usage, b: Usage): boolean => a !== b || a === Use.Change;

export class Footprint {
  /** Whether it conflicts with every step. */
  isGlobal = false;
  readonly uses = new Map<number, Usage>();

  touch(resource: number, id = 0, use: Usage = Use.Change): void {
    if (resource === Resource.Everything) this.isGlobal = true;
    const key = id * RESOURCES + resource;
    this.uses.set(key, (this.uses.get(key) ?? use) === use ? use : Use.Change);
  }

  conflictsWith(other: Footprint): boolean {
    if (this.isGlobal || other.isGlobal) return true;
    for (const [key, use] of this.uses) {
      if (other.uses.has(key) && clash(use, other.uses.get(key)!)) return true;
    }
    return false;
  }
}

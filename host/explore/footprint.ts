/** What a step touches. assembly/explore/footprint.ts has the first of these resources, and the uses. */

export const Resource = {
  everything: 0,
  between: 1,
  content: 2,
  readers: 3,
  writers: 4,
  children: 5,
  parent: 6,
  /** The series that pids, inode numbers and random bytes come from. */
  numbers: 7,
  thread: 8,
  stdout: 9,
} as const;

const RESOURCES = Object.keys(Resource).length;

/** Two uses of one thing commute if they are alike, and are no `change`. Output is its own use. */
export const Use = { change: 0, observe: 1, commute: 2 } as const;
export type Use = number | string;

export const clash = (a: Use, b: Use): boolean => a !== b || a === Use.change;

export class Footprint {
  /** Whether it conflicts with every step. */
  isGlobal = false;
  readonly uses = new Map<number, Use>();

  touch(resource: number, id = 0, use: Use = Use.change): void {
    if (resource === Resource.everything) this.isGlobal = true;
    const key = id * RESOURCES + resource;
    this.uses.set(key, (this.uses.get(key) ?? use) === use ? use : Use.change);
  }

  conflictsWith(other: Footprint): boolean {
    if (this.isGlobal || other.isGlobal) return true;
    for (const [key, use] of this.uses) {
      if (other.uses.has(key) && clash(use, other.uses.get(key)!)) return true;
    }
    return false;
  }
}

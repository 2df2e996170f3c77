/** The steps of one run, and which of them must come before which. */
import { Use } from "../abi/constants/host.ts";
import { clash, type Footprint } from "./footprint.ts";

interface Step {
  readonly thread: number;
  readonly footprint: Footprint;
  /**
   * A vector clock. For each thread, it has 1 + the position of that thread's last step that must
   * come before this one.
   */
  readonly clock: readonly number[];
}

export class Trace {
  readonly #steps: Step[] = [];
  /**
   * The positions of the steps in the run: by resource, by thread, and of those that touch
   * everything.
   */
  readonly #byKey = new Map<number, number[]>();
  readonly #byThread = new Map<number, number[]>();
  readonly #global: number[] = [];

  /**
   * Appends a step. Returns the positions of the steps that it races with: those that conflict with
   * it and are not ordered before it by anything else.
   */
  push(thread: number, footprint: Footprint): number[] {
    const place = this.#steps.length;
    const clock: number[] = [];
    const races: number[] = [];
    for (const earlier of this.#conflicts(thread, footprint).sort((a, b) => b - a)) {
      const other = this.#steps[earlier]!;
      if (earlier < (clock[other.thread] ?? 0)) continue;
      if (other.thread !== thread) races.push(earlier);
      other.clock.forEach((count, id) => {
        clock[id] = Math.max(count, clock[id] ?? 0);
      });
    }
    clock[thread] = place + 1;
    const step = { thread, footprint, clock };
    this.#steps.push(step);
    for (const list of this.#listsOf(step)) list.push(place);
    return races;
  }

  /** Keeps the first `length` steps. */
  truncate(length: number): void {
    while (this.#steps.length > length) {
      for (const list of this.#listsOf(this.#steps.pop()!)) list.pop();
    }
  }

  /**
   * To put the last step before the one at `place`, a run must first take all the steps between
   * them that do not depend on the one at `place`. Returns the threads that can start such a run.
   */
  reversers(place: number): number[] {
    const racer = this.#steps[place]!.thread;
    const last = this.#steps.length - 1;
    const firstPlaces = new Map<number, number>();
    const threads: number[] = [];
    for (let at = place + 1; at <= last; at++) {
      const { thread, clock } = this.#steps[at]!;
      if (firstPlaces.has(thread) || (at < last && place < (clock[racer] ?? 0))) continue;
      if ([...firstPlaces].every(([id, first]) => first >= (clock[id] ?? 0))) threads.push(thread);
      firstPlaces.set(thread, at);
    }
    return threads;
  }

  /**
   * Returns the positions of earlier conflicting steps, omitting those known to precede another of
   * them.
   */
  #conflicts(thread: number, { isGlobal, uses }: Footprint): number[] {
    const lists = isGlobal ? [...this.#byThread.values()] : [this.#global];
    const places = lists.flatMap((list) => list.slice(-1));
    for (const [key, use] of uses) {
      const list = this.#byKey.get(key) ?? [];
      for (let index = list.length - 1; index >= 0; index--) {
        const other = this.#steps[list[index]!]!;
        const otherUse = other.footprint.uses.get(key)!;
        if (clash(use, otherUse)) places.push(list[index]!);
        if (otherUse === Use.Change || (other.thread === thread && otherUse === use)) break;
      }
    }
    return places;
  }

  #listsOf({ thread, footprint }: Step): number[][] {
    const lists = [...footprint.uses.keys()].map((key) => listAt(this.#byKey, key));
    return [
      ...lists,
      listAt(this.#byThread, thread),
      ...(footprint.isGlobal ? [this.#global] : []),
    ];
  }
}

function listAt(lists: Map<number, number[]>, key: number): number[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}

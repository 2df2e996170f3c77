import type { SavedSubject, Subject } from "./subject.ts";

/**
 * A new checkpoint is saved once the steps since the last save or restore have taken this many
 * times as long as that did.
 */
const PATIENCE = 3;

interface Checkpoint {
  /** How many steps lead to it. */
  readonly depth: number;
  readonly saved: SavedSubject;
  readonly buffers: readonly Uint8Array[];
}

/** Saved states along the current run, from which other runs can branch off. */
export class Checkpoints {
  readonly #subject: Subject;
  readonly #stack: Checkpoint[] = [];
  /** Buffers of dropped checkpoints. Allocating a new buffer costs more than copying into it. */
  #spare: Uint8Array[] = [];
  #room: number;
  /**
   * The duration and the end of the last save or restore, in milliseconds. Timing decides only
   * where checkpoints are made, never which outcomes are found.
   */
  #cost = 0;
  #since = 0;

  constructor(subject: Subject, maxBytes: number) {
    this.#subject = subject;
    this.#room = maxBytes;
    this.#save(0);
  }

  get start(): SavedSubject {
    return this.#stack[0]!.saved;
  }

  /** Saves a checkpoint if one is due. Called wherever the run could branch. */
  offer(depth: number): void {
    const isDue = performance.now() - this.#since > PATIENCE * this.#cost;
    if (isDue && this.#room > 0 && depth > this.#stack.at(-1)!.depth) this.#save(depth);
  }

  /** Restores the deepest checkpoint that is at most `depth` steps in, and returns its depth. */
  rewind(depth: number): number {
    while (this.#stack.at(-1)!.depth > depth) {
      this.#spare = [...this.#stack.pop()!.buffers];
      for (const { length } of this.#spare) this.#room += length;
    }
    const last = this.#stack.at(-1)!;
    this.#timed(() => this.#subject.restore(last.saved));
    return last.depth;
  }

  #save(depth: number): void {
    const buffers: Uint8Array[] = [];
    const keep = (bytes: Uint8Array): Uint8Array => {
      const index = this.#spare.findIndex(({ length }) => length === bytes.length);
      const buffer = index < 0 ? new Uint8Array(bytes.length) : this.#spare.splice(index, 1)[0]!;
      buffer.set(bytes);
      buffers.push(buffer);
      this.#room -= bytes.length;
      return buffer;
    };
    this.#timed(() => this.#stack.push({ depth, saved: this.#subject.save(keep), buffers }));
  }

  #timed(action: () => void): void {
    const start = performance.now();
    action();
    this.#since = performance.now();
    this.#cost = this.#since - start;
  }
}

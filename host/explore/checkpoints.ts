import type { SavedSubject, Subject } from "./subject.ts";

/** Another is saved once the steps since the last have taken this many times as long as saving. */
const PATIENCE = 3;

interface Checkpoint {
  /** How many steps lead to it. */
  readonly depth: number;
  readonly saved: SavedSubject;
  readonly buffers: readonly Uint8Array[];
}

/** Clones along the current run, from which other runs branch off. */
export class Checkpoints {
  readonly #subject: Subject;
  readonly #stack: Checkpoint[] = [];
  /** New memory costs more than the copy into it. */
  #spare: Uint8Array[] = [];
  #room: number;
  /** In milliseconds. They decide only where clones are made, and so nothing that is found. */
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

  /** The run is at a place where it could branch. */
  offer(depth: number): void {
    const isDue = performance.now() - this.#since > PATIENCE * this.#cost;
    if (isDue && this.#room > 0 && depth > this.#stack.at(-1)!.depth) this.#save(depth);
  }

  /** Puts the subject back to the last clone that is no deeper than this. Returns its depth. */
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

import { describe } from "../host-files.ts";

const MAX_LINES = 20;
const MAX_SHOWN_LENGTH = 300;

/** What to tell the user once everything that can be saved has been. */
export class Report {
  readonly #warnings = new Lines();
  readonly #failures = new Lines();

  get warnings(): string[] {
    return this.#warnings.all;
  }

  /** Each is work of the run that is not where the user asked for it. */
  get failures(): string[] {
    return this.#failures.all;
  }

  warn(text: string): void {
    this.#warnings.add(text);
  }

  fail(what: string, error: unknown): void {
    this.#failures.add(`${what}: ${describe(error)}`);
  }
}

/** A guest can make any number of odd files, so only the first are named. */
class Lines {
  readonly #first: string[] = [];
  #others = 0;

  get all(): string[] {
    return this.#others > 0 ? [...this.#first, `and ${this.#others} more like that`] : this.#first;
  }

  add(text: string): void {
    if (this.#first.length < MAX_LINES) this.#first.push(text);
    else this.#others++;
  }
}

/** A path for a message, without its middle if it is very long. */
export function shown(path: string): string {
  const half = MAX_SHOWN_LENGTH / 2;
  return path.length > MAX_SHOWN_LENGTH ? `${path.slice(0, half)}…${path.slice(-half)}` : path;
}

/**
 * Builds plain objects from the fields that the kernel sends one by one: see
 * assembly/inspect/record.ts.
 */

type Container = unknown[] | Record<string, unknown>;

export class RecordReader {
  /** The last value that is complete. */
  #finished: unknown;
  readonly #open: Container[] = [];

  begin(key: string, isList: boolean): void {
    const container = isList ? [] : {};
    this.put(key, container);
    this.#open.push(container);
  }

  put(key: string, value: unknown): void {
    const container = this.#open.at(-1);
    if (Array.isArray(container)) container.push(value);
    else if (container) container[key] = value;
  }

  end(): void {
    this.#finished = this.#open.pop();
  }

  take<T>(): T {
    const value = this.#finished as T;
    this.#finished = undefined;
    return value;
  }
}

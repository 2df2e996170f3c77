/**
 * Rewrites and compiles modules. A small one is done at once. A large one is done in the background,
 * a few milliseconds at a time, so that a time limit can stop it and other processes go on.
 */
import { yieldToEventLoop } from "#platform";
import { ForkboxError } from "../errors.ts";
import { isOutOfMemory } from "../memory/out-of-memory.ts";
import { cpuMeter, MILLISECOND } from "../time/clock.ts";

/**
 * A load in progress. It yields undefined where it may be interrupted. It yields a module's bytes
 * to have them compiled, and is then resumed with the compiled module.
 */
export type Loading<T> = Generator<Uint8Array | undefined, T, WebAssembly.Module>;

export interface Request<T> {
  readonly commandId: number;
  /** Requests with the same key have the same result. */
  readonly key: string;
  /** Valid only during the call, so the loader copies them. */
  readonly bytes: Uint8Array;
  load(source: Uint8Array): Loading<T>;
}

/** Thrown while a module is loading in the background. Ask again once the loader has finished. */
export class StillLoading extends Error {}

interface Outcome {
  readonly key: string;
  /** Returns the result, or throws the failure. */
  take(): unknown;
}

export interface SavedLoader {
  readonly active: Request<unknown> | undefined;
  readonly finished: Outcome | undefined;
}

/** The shell and the tools are smaller than this. */
const MAX_IMMEDIATE_BYTES = 512 << 10;
const SLICE_MS = 4;

export class Loader {
  /** Called when a background load ends, with the nanoseconds that it took on this thread. */
  onFinished: ((commandId: number, cpuTime: number) => void) | undefined;
  #active: Request<unknown> | undefined;
  /** The outcome of the last background load, until `obtain` collects it. */
  #finished: Outcome | undefined;
  #waiting: (() => void)[] = [];

  get isBusy(): boolean {
    return this.#active !== undefined;
  }

  /**
   * Returns the loaded module. Throws StillLoading if it has to be loaded in the background first,
   * or a ForkboxError for a bad module.
   */
  obtain<T>(request: Request<T>): T {
    const finished = this.#finished;
    if (finished?.key === request.key) {
      this.#finished = undefined;
      return finished.take() as T;
    }
    if (request.bytes.length <= MAX_IMMEDIATE_BYTES) {
      try {
        return loadNow(request.load(request.bytes.slice()));
      } catch (error) {
        if (!isTooLargeForMainThread(error)) throw error;
      }
    }
    if (!this.#active) void this.#loadInBackground({ ...request, bytes: request.bytes.slice() });
    throw new StillLoading();
  }

  /** Resolves when the load that is going on has ended. */
  idle(): Promise<void> {
    return new Promise((resolve) => (this.#active ? this.#waiting.push(resolve) : resolve()));
  }

  /**
   * Finishes the background load synchronously, because the search cannot wait in the middle of a
   * run. Returns false if the engine refuses to compile so large a module on this thread.
   */
  finishNow(): boolean {
    const request = this.#active;
    if (!request) return true;
    try {
      const result = loadNow(request.load(request.bytes));
      this.#finish(request, 0, () => result);
    } catch (error) {
      if (isTooLargeForMainThread(error)) return false;
      this.#finish(request, 0, rethrowing(error));
    }
    return true;
  }

  /**
   * Abandons the background load if it is for this command. With no argument, abandons any load.
   */
  cancel(commandId = this.#active?.commandId): void {
    if (this.#active && this.#active.commandId === commandId) this.#finish(this.#active, 0);
  }

  save(): SavedLoader {
    return { active: this.#active, finished: this.#finished };
  }

  /** A load that was in progress when the state was saved starts again from the beginning. */
  restore({ active, finished }: SavedLoader): void {
    this.#active = undefined;
    this.#finished = finished;
    if (active) void this.#loadInBackground({ ...active });
  }

  async #loadInBackground(request: Request<unknown>): Promise<void> {
    this.#active = request;
    const loading = request.load(request.bytes);
    let cpuTime = 0;
    let module: WebAssembly.Module | undefined;
    let take: Outcome["take"] | undefined;
    while (!take) {
      await yieldToEventLoop();
      if (this.#active !== request) return;
      try {
        const { done, value } = cpuMeter.measure(() => {
          const start = performance.now();
          let step = loading.next(module!);
          while (!step.done && !step.value && performance.now() < start + SLICE_MS)
            step = loading.next();
          cpuTime += cpuMeter.bill((performance.now() - start) * MILLISECOND);
          return step;
        });
        if (done) take = () => value;
        else if (value) module = await WebAssembly.compile(value as BufferSource).catch(refuse);
      } catch (error) {
        take = rethrowing(error);
      }
    }
    if (this.#active === request) this.#finish(request, cpuTime, take);
  }

  #finish({ commandId, key }: Request<unknown>, cpuTime: number, take?: Outcome["take"]): void {
    this.#active = undefined;
    if (take) this.#finished = { key, take };
    this.onFinished?.(commandId, cpuTime);
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}

const rethrowing = (error: unknown) => (): never => {
  throw error;
};

export function loadNow<T>(loading: Loading<T>): T {
  let step = loading.next();
  while (!step.done) step = step.value ? loading.next(compileModule(step.value)) : loading.next();
  return step.value;
}

export function compileModule(bytes: Uint8Array): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes as BufferSource);
  } catch (error) {
    return refuse(error);
  }
}

function refuse(error: unknown): never {
  if (isOutOfMemory(error) || isTooLargeForMainThread(error)) throw error;
  const cause = (error as Error).message;
  throw new ForkboxError("LOAD", `the engine refuses the module once it is rewritten: ${cause}`);
}

/** On a page's main thread, Chromium compiles and instantiates a module above 8 MB only asynchronously. */
export function isTooLargeForMainThread(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("main thread");
}

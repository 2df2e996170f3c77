/** Runs compilations in Workers, where they hold up no machine and can be stopped at any point. */
import { startCompilerWorker } from "#platform";
import { aborted, type Failure, ForkboxError, outOfTime, toError } from "../errors.ts";
import { after } from "../platform/after.ts";
import type { CallableWorker } from "../platform/platform.ts";
import { packJob } from "./job.ts";

export type Answer = { result: Uint8Array } | Failure;

export interface Bounds {
  readonly signal?: AbortSignal;
  /** From when the compiler has loaded. */
  readonly timeoutSeconds?: number;
}

/** Each holds its own copy of the compiler. */
const MAX_AT_ONCE = 2;

/** The engine compiles the compiler as it first runs, and a time limit is not meant for that. */
const WARM_UP = packJob(["a.c"], { "a.c": '#include <stdio.h>\nint main(void) { puts(""); }' });

/** Loading the compiler takes seconds, so one Worker is kept for whichever machine is next. */
let spare: CallableWorker | undefined;

/** One machine's share of Workers. */
export class Workers {
  #running = 0;
  readonly #waiting = new Set<() => void>();

  async execute(job: Uint8Array, bounds: Bounds): Promise<Uint8Array> {
    const { signal = new AbortController().signal, timeoutSeconds = Infinity } = bounds;
    while (this.#running === MAX_AT_ONCE && !signal.aborted) await this.#vacancy(signal);
    if (signal.aborted) throw aborted(signal);
    this.#running++;
    try {
      const answer = await callWorker(job, signal, timeoutSeconds);
      if ("result" in answer) return answer.result;
      throw toError(answer);
    } finally {
      this.#running--;
      for (const wake of this.#waiting) wake();
    }
  }

  #vacancy(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => {
        this.#waiting.delete(wake);
        signal.removeEventListener("abort", wake);
        resolve();
      };
      this.#waiting.add(wake);
      signal.addEventListener("abort", wake);
    });
  }
}

async function callWorker(job: Uint8Array, signal: AbortSignal, seconds: number): Promise<Answer> {
  const isLoaded = spare !== undefined;
  const worker = spare ?? startCompilerWorker();
  spare = undefined;
  let reason: ForkboxError | undefined;
  const stop = (cause?: ForkboxError) => {
    reason ??= cause;
    worker.terminate();
  };
  const abort = () => stop(aborted(signal));
  signal.addEventListener("abort", abort);
  let cancelTimer: (() => void) | undefined;
  try {
    if (!isLoaded && seconds !== Infinity) await worker.call(WARM_UP);
    cancelTimer = after(seconds, () => stop(outOfTime(seconds, " while compiling")));
    const answer = (await worker.call(job)) as Answer;
    // A Worker remembers that the compiler has failed to load.
    const isHealthy = !reason && !("code" in answer && answer.code === "LOAD");
    if (isHealthy) spare ??= worker;
    return answer;
  } catch (cause) {
    throw reason ?? new ForkboxError("LOAD", "the compiler could not be run", { cause });
  } finally {
    cancelTimer?.();
    signal.removeEventListener("abort", abort);
    if (spare !== worker) stop();
  }
}

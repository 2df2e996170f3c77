/** Runs compilations in Workers, where they hold up no machine and can be stopped at any point. */
import { startCompilerWorker } from "#platform";
import { type ErrorCode, ForkboxError } from "../errors.ts";
import type { CallableWorker } from "../platform/platform.ts";

export type Answer = { result: Uint8Array } | { code: ErrorCode; message: string };

/** Each holds its own copy of the compiler. */
const MAX_AT_ONCE = 2;

/** Loading the compiler takes seconds, so one Worker is kept for whichever machine is next. */
let spare: CallableWorker | undefined;

/** One machine's share of Workers. */
export class Workers {
  #running = 0;
  readonly #waiting = new Set<() => void>();

  async execute(job: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    while (this.#running === MAX_AT_ONCE && !signal.aborted) await this.#vacancy(signal);
    signal.throwIfAborted();
    this.#running++;
    try {
      const answer = await callWorker(job, signal);
      if ("result" in answer) return answer.result;
      throw new ForkboxError(answer.code, answer.message);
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

async function callWorker(job: Uint8Array, signal: AbortSignal): Promise<Answer> {
  const worker = spare ?? startCompilerWorker();
  spare = undefined;
  const stop = () => worker.terminate();
  signal.addEventListener("abort", stop);
  try {
    const answer = (await worker.call(job)) as Answer;
    // A Worker remembers that the compiler has failed to load.
    const isHealthy = !signal.aborted && !("code" in answer && answer.code === "LOAD");
    if (isHealthy) spare ??= worker;
    return answer;
  } finally {
    signal.removeEventListener("abort", stop);
    if (spare !== worker) stop();
  }
}

/** Runs compilations in Workers, where they hold up no machine and can be stopped at any point. */
import { startCompilerWorker } from "#platform";
import { aborted, type Failure, ForkboxError, outOfTime, toError } from "../errors.ts";
import { after } from "../platform/after.ts";
import type { CallableWorker } from "../platform/platform.ts";
import { CompilerQueue, type Turn } from "./queue.ts";
import { cannotLoad, packTask } from "./task.ts";

export type Answer = { result: Uint8Array } | Failure;

export interface Bounds {
  readonly signal?: AbortSignal;
  /** The time limit, counted from when the compiler has loaded. */
  readonly timeoutSeconds?: number;
}

/**
 * A first task that makes the engine compile the compiler's own code, before the time limit starts.
 */
const WARM_UP = packTask(["a.c"], { "a.c": '#include <stdio.h>\nint main(void) { puts(""); }' });
/** The first task when there is no time limit: it only loads the compiler. */
const LOAD_ONLY = packTask(["--version"], {});
/** In a browser, this includes the download. */
const MAX_LOAD_SECONDS = 600;

/** Loading the compiler takes seconds, so one Worker is kept for whichever machine is next. */
let spare: CallableWorker | undefined;

/** Runs the tasks of one machine, which has a queue of its own. */
export class Workers {
  readonly #queue = new CompilerQueue();

  async execute(task: Uint8Array, bounds: Bounds): Promise<Uint8Array> {
    const { signal = new AbortController().signal, timeoutSeconds = Infinity } = bounds;
    const work = (turn: Turn) => callWorker(task, signal, timeoutSeconds, turn);
    const answer = await this.#queue.run(signal, work);
    if ("result" in answer) return answer.result;
    throw toError(answer);
  }
}

async function callWorker(
  task: Uint8Array,
  signal: AbortSignal,
  seconds: number,
  turn: Turn,
): Promise<Answer> {
  const isLoaded = spare !== undefined;
  const worker = spare ?? startCompilerWorker();
  spare = undefined;
  let reason: ForkboxError | undefined;
  const stop = (cause?: ForkboxError) => {
    reason ??= cause;
    worker.terminate();
  };
  const call = async (message: Uint8Array, limit: number, tooLate: () => ForkboxError) => {
    const cancelTimer = after(limit, () => stop(tooLate()));
    const answer = (await worker.call(message).finally(cancelTimer)) as Answer;
    if (reason) throw reason;
    // A Worker remembers that the compiler has failed to load, so it must not be kept.
    if ("code" in answer && answer.code === "LOAD") throw toError(answer);
    return answer;
  };
  const abort = () => stop(aborted(signal));
  const signals = [signal, turn.interruption];
  for (const each of signals) each.addEventListener("abort", abort);
  try {
    const tooSlow = () => cannotLoad(`it has not started in ${MAX_LOAD_SECONDS} s`);
    if (!isLoaded)
      await call(seconds === Infinity ? LOAD_ONLY : WARM_UP, MAX_LOAD_SECONDS, tooSlow);
    turn.begin();
    const answer = await call(task, seconds, () => outOfTime(seconds, " while compiling"));
    spare ??= worker;
    return answer;
  } catch (cause) {
    throw reason ?? (cause instanceof ForkboxError ? cause : cannotLoad(cause));
  } finally {
    for (const each of signals) each.removeEventListener("abort", abort);
    if (spare !== worker) stop();
  }
}

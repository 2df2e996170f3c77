/**
 * Decides which tasks the compilers work on. Tasks run in order of arrival, but slow ones must not
 * hold up the rest. So when every compiler is on a slow task and a task that has never run is
 * waiting, the slow task that arrived last is interrupted. It starts again later.
 */
import { aborted } from "../errors.ts";
import { after } from "../platform/after.ts";

/** The most tasks that run at once. Each needs its own copy of the compiler. */
const MAX_AT_ONCE = 2;
/**
 * A task is slow once it has taken `factor` times as long as the last task that finished, clamped
 * to between `least` and `most` seconds. So a batch of C++ sources, which all take a while, is not
 * interrupted.
 */
const PATIENCE = { least: 2, most: 10, factor: 3 };

export interface Turn {
  /** Aborted when the task must give up its compiler to another task. */
  readonly interruption: AbortSignal;
  /** To be called when the compiler has loaded, and begins on the task itself. */
  begin(): void;
}

interface Task {
  wasTried: boolean;
  isSlow: boolean;
  /** Set while it has a compiler. */
  running?: AbortController;
  wake?: () => void;
}

export class CompilerQueue {
  /** In the order of their arrival. */
  readonly #tasks = new Set<Task>();
  #patience = PATIENCE.least;
  #hasInterrupted = false;
  #prefersNewest = false;

  /** Calls `work` when its turn comes, and again each time that it fails for being interrupted. */
  async run<T>(signal: AbortSignal, work: (turn: Turn) => Promise<T>): Promise<T> {
    const task: Task = { wasTried: false, isSlow: false };
    const wake = () => task.wake?.();
    signal.addEventListener("abort", wake);
    this.#tasks.add(task);
    try {
      while (!signal.aborted) {
        await new Promise<void>((resolve) => {
          task.wake = resolve;
          this.#schedule();
        });
        if (signal.aborted || !task.running) break;
        const interruption = task.running.signal;
        try {
          return await this.#takeTurn(task, interruption, work);
        } catch (error) {
          if (!interruption.aborted) throw error;
          Object.assign(task, { running: undefined, isSlow: false });
        }
      }
      throw aborted(signal);
    } finally {
      signal.removeEventListener("abort", wake);
      this.#tasks.delete(task);
      this.#schedule();
    }
  }

  async #takeTurn<T>(task: Task, interruption: AbortSignal, work: (turn: Turn) => Promise<T>) {
    let began = performance.now();
    let cancelTimer: (() => void) | undefined;
    const begin = () => {
      began = performance.now();
      cancelTimer = after(this.#patience, () => {
        task.isSlow = true;
        this.#schedule();
      });
    };
    try {
      const result = await work({ interruption, begin });
      const { least, most, factor } = PATIENCE;
      const seconds = (performance.now() - began) / 1000;
      this.#patience = Math.min(Math.max(factor * seconds, least), most);
      return result;
    } finally {
      cancelTimer?.();
    }
  }

  #schedule(): void {
    const tasks = [...this.#tasks];
    const running = tasks.filter((task) => task.running);
    const waiting = tasks.filter((task) => !task.running);
    const untried = waiting.filter((task) => !task.wasTried);
    if (running.length === MAX_AT_ONCE) {
      if (untried.length === 0 || !running.every((task) => task.isSlow)) return;
      this.#hasInterrupted = true;
      running.at(-1)?.running?.abort();
      return;
    }
    // The oldest task of all always runs and is never interrupted, so every task ends in time.
    const next = waiting[0] === tasks[0] ? tasks[0] : (this.#choose(untried) ?? waiting[0]);
    if (!next) return;
    Object.assign(next, { running: new AbortController(), wasTried: true });
    next.wake?.();
  }

  /**
   * Picks a task that has never run. Slow tasks tend to arrive together, so after every second
   * interruption this picks the newest task instead of the oldest.
   */
  #choose(untried: readonly Task[]): Task | undefined {
    if (!this.#hasInterrupted) return untried[0];
    this.#hasInterrupted = false;
    this.#prefersNewest = !this.#prefersNewest;
    return untried.at(this.#prefersNewest ? -1 : 0);
  }
}

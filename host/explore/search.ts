/**
 * Explores the orders of steps depth first, and skips orders that are equivalent to one already
 * seen. This is dynamic partial-order reduction with source sets and sleep sets (Abdulla, Aronis,
 * Jonsson and Sagonas, 2014): run once, find the pairs of steps that raced, and for each pair plan
 * a run in which they come the other way round.
 */
import { Resource } from "../abi/constants/host.ts";
import type { Deviation } from "../protocol/token.ts";
import { TIME } from "../schedules/stepped.ts";
import type { Checkpoints } from "./checkpoints.ts";
import type { Footprint } from "./footprint.ts";
import type { Subject } from "./subject.ts";
import { Trace } from "./trace.ts";

/** These bound the memory that a run's trace takes. */
const MAX_STEPS = 50_000;
const MAX_THREAD_ID = 256;

/** The state before a step. */
interface Node {
  readonly options: readonly number[];
  readonly usual: number;
  thread: number;
  readonly planned: Set<number>;
  /**
   * The sleep set: threads whose next step from here leads only to orders that other runs cover.
   */
  readonly asleep: Map<number, Footprint>;
  footprint?: Footprint;
}

export class Search {
  readonly #subject: Subject;
  readonly #checkpoints: Checkpoints;
  readonly #prunes: boolean;
  readonly #path: Node[] = [];
  readonly #trace = new Trace();

  constructor(subject: Subject, checkpoints: Checkpoints, prunes: boolean) {
    this.#subject = subject;
    this.#checkpoints = checkpoints;
    this.#prunes = prunes;
  }

  /** The steps at which the last run left the default choice, which are enough to replay it. */
  get deviations(): Deviation[] {
    return this.#path.flatMap(({ thread, usual }, step): Deviation[] =>
      thread === usual ? [] : [[step, thread]],
    );
  }

  /** Makes one run, and pauses after each step. Returns whether it has reached an outcome. */
  *run(): Generator<void, boolean> {
    const subject = this.#subject;
    const path = this.#path;
    const branch = Math.max(0, path.length - 1);
    for (let depth = this.#checkpoints.rewind(branch); depth < branch; depth++) {
      subject.step(path[depth]!.thread);
      if (subject.options().length > 1) this.#checkpoints.offer(depth + 1);
      yield;
    }
    if (path.length === 0) this.#extend(subject.options(), new Map());

    for (;;) {
      const node = path.at(-1)!;
      const options = this.#take(node);
      if (options.length === 0) return true;
      const isTooLong = path.length >= MAX_STEPS || options.at(-1)! > MAX_THREAD_ID;
      const excess = isTooLong ? "a run had too many steps or processes" : subject.excess;
      subject.shortfall ??= excess;
      const asleep = [...node.asleep].filter(([, step]) => !step.conflictsWith(node.footprint!));
      if (excess || !this.#extend(options, new Map(this.#prunes ? asleep : []))) return false;
      if (options.length > 1) this.#checkpoints.offer(path.length - 1);
      yield;
    }
  }

  /** Chooses where the next run branches off. Returns false if there is none. */
  backtrack(): boolean {
    for (let node = this.#path.at(-1); node; this.#path.pop(), node = this.#path.at(-1)) {
      node.asleep.set(node.thread, node.footprint!);
      for (const thread of node.planned) {
        if (node.asleep.has(thread)) continue;
        node.thread = thread;
        this.#trace.truncate(this.#path.length - 1);
        return true;
      }
    }
    return false;
  }

  /** Adds a node for the next step. Returns false if every runnable thread is in the sleep set. */
  #extend(options: readonly number[], asleep: Node["asleep"]): boolean {
    const { schedule } = this.#subject;
    const awake = options.filter((thread) => !asleep.has(thread));
    if (awake.length === 0) return false;
    const thread = schedule.usualOf(awake);
    const planned = new Set(this.#prunes ? [thread] : options);
    this.#path.push({ options, usual: schedule.usualOf(options), thread, planned, asleep });
    return true;
  }

  /** Makes the node's step, and returns the options after it. */
  #take(node: Node): number[] {
    const footprint = this.#subject.step(node.thread);
    const options = this.#subject.options();
    node.footprint = footprint;
    for (const thread of options) {
      if (!node.options.includes(thread)) footprint.touch(Resource.Thread, thread);
    }
    // If this step has ended or stopped a runnable thread, that thread has no later step to show
    // the race. So plan a run in which it goes first.
    for (const thread of node.options) if (!options.includes(thread)) node.planned.add(thread);
    const races = this.#trace.push(node.thread, footprint);
    if (node.thread !== TIME) for (const place of races) this.#reverse(place, node.thread);
    return options;
  }

  #reverse(place: number, latecomer: number): void {
    const { options, planned } = this.#path[place]!;
    const reversers = this.#trace.reversers(place);
    // The earlier step is what made this thread runnable, so the two cannot be swapped.
    if (reversers.includes(latecomer) && !options.includes(latecomer)) return;
    if (reversers.some((thread) => planned.has(thread))) return;
    const able = reversers.filter((thread) => options.includes(thread));
    const choice = able.includes(latecomer) ? latecomer : able[0];
    if (choice !== undefined) planned.add(choice);
  }
}

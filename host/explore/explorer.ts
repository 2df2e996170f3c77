/**
 * Finds a command's outcomes by searching the orders of its steps. Where that cannot find them all,
 * it also runs samples: random seeded schedules.
 */
import { yieldToEventLoop } from "#platform";
import { describeDeadlock } from "../inspect/deadlock.ts";
import type { World } from "../machine/world.ts";
import type { Command } from "../protocol/messages.ts";
import { encodeToken, type Recipe } from "../protocol/token.ts";
import { DEADLOCK_STATUS, type Outcome } from "../results.ts";
import { withLongStackTraces } from "../schedules/processor.ts";
import { SeededSchedule } from "../schedules/seeded.ts";
import { Checkpoints } from "./checkpoints.ts";
import { Search } from "./search.ts";
import { COMMAND_ID, Need, Subject } from "./subject.ts";

export interface SearchLimits {
  readonly maxRuns: number;
  readonly maxOutputBytes: number;
}

export interface SearchState {
  readonly runs: number;
  /** The outcomes that are new since the last report. */
  readonly found: readonly Outcome[];
  /** Whether the search has started again, so that earlier outcomes must be discarded. */
  readonly hasRestarted: boolean;
  readonly needsInput: boolean;
  readonly isOver: boolean;
  /** Why the search will not be complete, if that is known. */
  readonly shortfall?: string;
}

const BURST_MS = 10;
/** A search that has done this much work may never end, so samples get half of the time. */
const SAMPLING_WORK = 2 ** 29;
/** What the host spends on a run besides the guest's work, in the same units. */
const RUN_WORK = 100_000;
/** Sampling stops when this many samples in a row have found nothing new. */
const FRUITLESS_SAMPLES = 5000;
/** The limit on the output kept for all outcomes, as a multiple of the limit for one. */
const OUTPUTS_KEPT = 8;
const OUTCOME_BYTES = 200;
const MIB = 1 << 20;

export class Explorer {
  readonly #original: World;
  readonly #command: Command;
  readonly #limits: SearchLimits;
  readonly #keys = new Set<string>();
  #subject: Subject | undefined;
  #work: Generator<void, void> | undefined;
  #hasBin = false;
  #found: Outcome[] = [];
  #runs = 0;
  #keptBytes = 0;

  constructor(original: World, command: Command, limits: SearchLimits) {
    this.#original = original;
    this.#command = command;
    this.#limits = limits;
  }

  async proceed(): Promise<SearchState> {
    const hasRestarted = !this.#work;
    const work = this.#work ?? (await this.#begin());
    const subject = this.#subject!;
    const { garbage } = subject.world.kernel;
    await (garbage.isExcessive ? garbage.awaitCollection() : yieldToEventLoop());
    let [isOver, needsInput] = [false, false];
    try {
      withLongStackTraces(() => {
        const end = performance.now() + BURST_MS;
        while (this.#work && !isOver && performance.now() < end) isOver = Boolean(work.next().done);
      });
    } catch (error) {
      if (!(error instanceof Need)) throw error;
      this.#hasBin ||= error.what === "bin";
      needsInput = error.what === "input";
      this.dispose();
    }
    const [runs, found, { shortfall }] = [this.#runs, this.#found.splice(0), subject];
    return { runs, found, hasRestarted, needsInput, isOver, shortfall };
  }

  dispose(): void {
    this.#subject?.world.dispose();
    this.#work = undefined;
  }

  async #begin(): Promise<Generator<void, void>> {
    this.#keys.clear();
    [this.#found, this.#runs, this.#keptBytes] = [[], 0, 0];
    const subject = new Subject(this.#original, this.#limits.maxOutputBytes);
    this.#subject = subject;
    const fingerprint = await subject.world.fingerprint(this.#command);
    await subject.start(this.#command, this.#hasBin);
    this.#work = this.#explore(subject, {
      seed: this.#original.blueprint.settings.seed!,
      fingerprint,
      hasTerminal: Boolean(this.#command.terminal),
      hasBin: this.#hasBin,
      sample: 0,
      deviations: [],
    });
    return this.#work;
  }

  *#explore(subject: Subject, recipe: Recipe): Generator<void, void> {
    const { settings, tuning } = this.#original.blueprint;
    const checkpoints = new Checkpoints(subject, (settings.memoryMiB * MIB) / 4);
    const search = new Search(subject, checkpoints, tuning.search !== "unpruned");
    let [isSearching, searchWork, sampleWork] = [true, 0, 0];
    let [sample, lastFruitful] = [0, 0];

    for (;;) {
      const needsSamples =
        subject.shortfall !== undefined || (isSearching && searchWork > SAMPLING_WORK);
      const maySample = needsSamples && !tuning.search && sample - lastFruitful < FRUITLESS_SAMPLES;
      if (!isSearching && !maySample) return;
      if (this.#isAtLimit(subject)) return;
      if (isSearching && !(maySample && sampleWork < searchWork)) {
        if (yield* search.run())
          this.#record(subject, () => ({ ...recipe, deviations: search.deviations }));
        searchWork += subject.progress.work + RUN_WORK;
        isSearching = search.backtrack();
        if (!maySample) sampleWork = searchWork - 1;
      } else {
        subject.restore(checkpoints.start);
        subject.world.processor.schedule = SeededSchedule.from(recipe.seed, ++sample);
        while (subject.advance() && !subject.excess) yield;
        if (!subject.excess && this.#record(subject, () => ({ ...recipe, sample })))
          lastFruitful = sample;
        sampleWork += subject.progress.work + RUN_WORK;
      }
      yield;
    }
  }

  #isAtLimit(subject: Subject): boolean {
    const { maxRuns, maxOutputBytes } = this.#limits;
    const isFull = this.#keptBytes > OUTPUTS_KEPT * maxOutputBytes;
    if (isFull) subject.shortfall = "the outcomes are too many to keep";
    else if (this.#runs >= maxRuns) subject.shortfall = `the limit of ${maxRuns} runs was reached`;
    return isFull || this.#runs >= maxRuns;
  }

  /**
   * Records the outcome of a run that has ended or deadlocked. Returns whether the outcome is new.
   */
  #record({ progress, world }: Subject, recipe: () => Recipe): boolean {
    this.#runs++;
    const running = world.outside.commands.get(COMMAND_ID);
    const status = progress.status ?? running!.state.status?.status ?? DEADLOCK_STATUS;
    const key = `${status}${running ? "!" : " "}${progress.stdout}`;
    if (this.#keys.has(key)) return false;
    this.#keys.add(key);
    const schedule = encodeToken(recipe());
    this.#keptBytes += key.length + schedule.length + OUTCOME_BYTES;
    const bytes = Uint8Array.from(progress.stdout, (byte) => byte.charCodeAt(0));
    const stdout = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
    const deadlock = running && describeDeadlock(world.kernel, COMMAND_ID);
    this.#found.push({ stdout, status, schedule, ...(deadlock && { deadlock }) });
    return true;
  }
}

/**
 * The command that a search explores, in its own World, which can be stepped, saved and restored.
 */
import { Resource } from "../abi/constants/host.ts";
import { ForkboxError } from "../errors.ts";
import { type Snapshot, World } from "../machine/world.ts";
import { type Command, Stream } from "../protocol/messages.ts";
import { SteppedSchedule, TIME } from "../schedules/stepped.ts";
import { BEYOND_STEPS, entangles, noteCall } from "./calls.ts";
import { Footprint } from "./footprint.ts";

export const COMMAND_ID = 1;

/** A run is abandoned after this much fuel, which takes some seconds. */
const MAX_RUN_WORK = 2 ** 32;
const TEXT_CHUNK = 8192;

/**
 * Thrown when the program needs /bin or its input. The search then starts again with that provided.
 */
export class Need extends Error {
  readonly what: "bin" | "input";

  constructor(what: Need["what"]) {
    super(what);
    this.what = what;
  }
}

interface Progress {
  /** The output so far, with one character for each byte. */
  stdout: string;
  /** The exit status, set once all processes have ended. */
  status?: number;
  work: number;
  isEntangled: boolean;
}

export interface SavedSubject {
  readonly world: Snapshot;
  readonly progress: Readonly<Progress>;
}

export class Subject {
  readonly world: World;
  progress: Progress = { stdout: "", work: 0, isEntangled: false };
  /** Why steps cannot find every outcome, once that is known. */
  shortfall: string | undefined;
  readonly #maxOutputBytes: number;
  #footprint = new Footprint();

  constructor(original: World, maxOutputBytes: number) {
    this.world = new World(original.blueprint, () => undefined);
    this.world.copyFrom(original);
    this.#maxOutputBytes = maxOutputBytes;
  }

  async start(command: Command, hasBin: boolean): Promise<void> {
    const { kernel, outside, processor } = this.world;
    if (hasBin) await outside.bin.fill();
    await this.world.start(COMMAND_ID, command);
    kernel.exports.recordFootprints();
    kernel.onTouch = (resource, id, use) => {
      this.#footprint.touch(resource, id, use);
      if (resource !== Resource.Between) return;
      this.shortfall ??= "a signal handler can run between calls, and that was only sampled";
    };
    const schedule = new SteppedSchedule();
    schedule.onCall = (name, args) => {
      noteCall(this.#footprint, kernel.exports, name, args);
      this.progress.isEntangled ||= entangles(name);
      this.shortfall ??= BEYOND_STEPS[name];
    };
    processor.schedule = schedule;
  }

  get schedule(): SteppedSchedule {
    return this.world.processor.schedule as SteppedSchedule;
  }

  /** Why the run must be abandoned, or undefined if it may go on. */
  get excess(): string | undefined {
    if (this.progress.work > MAX_RUN_WORK) return "a run did not end";
    return this.progress.stdout.length > this.#maxOutputBytes ? "a run wrote too much" : undefined;
  }

  /** Returns the threads that could make the next step. */
  options(): number[] {
    const options =
      this.progress.status === undefined ? this.schedule.options(this.world.processor) : [];
    // Near the process limit, whether a fork fails depends on who was reaped first, which
    // footprints do not show.
    this.progress.isEntangled ||= options.at(-1)! > this.world.blueprint.settings.maxProcesses;
    return options;
  }

  step(thread: number): Footprint {
    const footprint = new Footprint();
    this.#footprint = footprint;
    const { processor } = this.world;
    const written = this.#act(() => this.schedule.step(processor, thread));
    footprint.touch(Resource.Thread, thread);
    if (written) footprint.touch(Resource.Stdout, 0, written);
    footprint.isGlobal ||= thread === TIME || this.progress.isEntangled;
    return footprint;
  }

  /**
   * Runs a sample's schedule, which picks threads itself, a little further. Returns false at the
   * end.
   */
  advance(): boolean {
    const { processor, kernel } = this.world;
    let hasRun = false;
    this.#footprint = new Footprint();
    this.#act(() => {
      hasRun = processor.schedule.advance(processor);
    });
    if (this.progress.status !== undefined) return false;
    return hasRun || kernel.exports.runnableCount() > 0 || kernel.skipToDeadline();
  }

  save(keep: (bytes: Uint8Array) => Uint8Array): SavedSubject {
    return { world: this.world.save(keep), progress: { ...this.progress } };
  }

  restore({ world, progress }: SavedSubject): void {
    this.world.restore(world);
    this.progress = { ...progress };
  }

  /**
   * Runs `action`, and then does the work of the scheduler and the owner. Returns what was written
   * to stdout.
   */
  #act(action: () => void): string {
    const { kernel, processor, outside } = this.world;
    const before = processor.work;
    action();
    this.progress.work += processor.work - before;
    if (outside.bin.isAwaited) throw new Need("bin");
    if (outside.isCompiling) {
      throw new ForkboxError("USAGE", "a program that uses the compiler cannot be explored");
    }
    if (processor.isStalled || !kernel.programs.loader.finishNow()) {
      throw new ForkboxError(
        "LOAD",
        "this browser needs worker: true to explore so large a program",
      );
    }
    outside.attend();
    let written = "";
    for (const message of outside.outbox.takeNow()) {
      if (message.type === "wantsInput") throw new Need("input");
      if (message.type === "ended") this.progress.status = message.ending.status.status;
      if (message.type !== "output" || message.stream === Stream.stderr) continue;
      for (let at = 0; at < message.bytes.length; at += TEXT_CHUNK) {
        written += String.fromCharCode(...message.bytes.subarray(at, at + TEXT_CHUNK));
      }
    }
    this.progress.stdout += written;
    return written;
  }
}

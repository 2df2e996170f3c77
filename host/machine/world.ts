import * as platform from "#platform";
import { MAX_RUN_FUEL } from "../abi/constants/host.ts";
import { hash, toBytes } from "../bytes.ts";
import { ForkboxError } from "../errors.ts";
import { Files } from "../kernel/files.ts";
import { Init } from "../kernel/init.ts";
import { Kernel } from "../kernel/kernel.ts";
import { type KernelState, restoreState, viewState } from "../kernel/kernel-state.ts";
import { Outside } from "../outside/outside.ts";
import type { SavedCommand } from "../outside/running-command.ts";
import { type SavedLoader, StillLoading } from "../programs/loader.ts";
import type { SavedPrograms } from "../programs/programs.ts";
import type { Command, Settings, Tuning } from "../protocol/messages.ts";
import { FREE_SCHEDULE } from "../schedules/free.ts";
import { Processor } from "../schedules/processor.ts";
import type { Schedule } from "../schedules/schedule.ts";
import { SeededSchedule } from "../schedules/seeded.ts";
import { SteppedSchedule } from "../schedules/stepped.ts";
import type { SavedSpaces } from "../spaces/spaces.ts";
import { type Clock, RealClock, VirtualClock } from "../time/clock.ts";

const MIB = 1 << 20;
/**
 * The fuel for a turn: a fraction of a millisecond. `stackDeposit` in host/rewrite/fuel.ts says why
 * it may not be larger.
 */
const SLICE_FUEL = MAX_RUN_FUEL;
/** The number of different fingerprints, chosen so that one fits in three digits of a token. */
const FINGERPRINTS = 29_789;

/** What is needed to make a World. A machine and its clones share one. */
export interface Blueprint {
  readonly module: WebAssembly.Module;
  readonly settings: Settings;
  readonly tuning: Tuning;
}

/** A stopped machine is plain data, as a stopped process is. */
export interface Snapshot {
  readonly kernel: KernelState;
  readonly spaces: SavedSpaces;
  readonly programs: SavedPrograms;
  readonly loader: SavedLoader;
  readonly clock: Clock;
  readonly schedule: Schedule;
  readonly commands: readonly SavedCommand[];
}

/** All the state of one machine. Either a Scheduler or a search drives it. */
export class World {
  readonly blueprint: Blueprint;
  readonly kernel: Kernel;
  readonly init: Init;
  readonly files: Files;
  readonly outside: Outside;
  readonly processor: Processor;
  /** The commands whose programs are being loaded. */
  readonly #starting = new Set<number>();

  /** `wake` is called when something from outside may let a thread run. */
  constructor(blueprint: Blueprint, wake: () => void) {
    const { module, settings, tuning } = blueprint;
    const { memoryMiB, maxProcesses, maxThreads, maxDescriptors, uid, seed } = settings;
    const { sliceFuel = SLICE_FUEL } = tuning;
    const budget = memoryMiB * MIB;
    const clock = seed === undefined ? new RealClock() : VirtualClock.from(seed);
    this.blueprint = blueprint;
    this.kernel = new Kernel(module, platform.POOL_SIZE, budget, clock, tuning);
    this.kernel.exports.boot(budget, maxProcesses, maxThreads, maxDescriptors, uid, sliceFuel);
    this.init = new Init(this.kernel);
    this.files = new Files(this.init);
    this.outside = new Outside(this.init, this.files, settings, wake);
    this.kernel.listener = this.outside;
    this.processor = new Processor(this.kernel, scheduleFor(settings), tuning, wake);
  }

  /** Returns the pid. */
  async start(commandId: number, command: Command): Promise<number> {
    const start = (path: string) => this.outside.start(commandId, { ...command, path });
    for (
      this.#starting.add(commandId);
      this.#starting.has(commandId);
      await this.kernel.programs.loader.idle()
    ) {
      try {
        const pid = await this.#withProgram(command, start);
        this.#starting.delete(commandId);
        return pid;
      } catch (error) {
        if (error instanceof StillLoading) continue;
        this.#starting.delete(commandId);
        throw error;
      }
    }
    throw new ForkboxError("ABORTED", "it was stopped while it was being loaded");
  }

  /** Makes a `start` that is waiting for its program fail. */
  abandonStart(commandId: number): void {
    if (this.#starting.delete(commandId)) this.kernel.programs.loader.cancel(commandId);
  }

  /**
   * Hashes a command's program, arguments and environment, so that a token's misuse can be
   * detected.
   */
  fingerprint(command: Command): Promise<number> {
    return this.#withProgram(command, (path) => {
      const words = toBytes([...command.argv, ...command.environment].join("\0"));
      return ((hash(this.files.read(path, Infinity)) ^ hash(words)) >>> 0) % FINGERPRINTS;
    });
  }

  /** `keep` must copy the bytes, unless the snapshot is used before the world runs again. */
  save(keep: (bytes: Uint8Array) => Uint8Array): Snapshot {
    const { exports, spaces, programs, clock } = this.kernel;
    const { memory, globals } = viewState(exports);
    return {
      kernel: { memory: keep(memory), globals },
      spaces: spaces.save(keep),
      programs: programs.save(),
      loader: programs.loader.save(),
      clock: clock.copy(),
      schedule: this.processor.schedule.copy(),
      commands: this.outside.save(),
    };
  }

  restore(snapshot: Snapshot): void {
    const { kernel } = this;
    restoreState(kernel.exports, snapshot.kernel);
    kernel.spaces.restore(snapshot.spaces);
    kernel.programs.restore(snapshot.programs);
    kernel.programs.loader.restore(snapshot.loader);
    kernel.clock = snapshot.clock.copy();
    this.processor.schedule = snapshot.schedule.copy();
    this.outside.restore(snapshot.commands);
  }

  copyFrom(other: World): void {
    this.restore(other.save((bytes) => bytes));
  }

  dispose(): void {
    this.#starting.clear();
    this.kernel.programs.loader.cancel();
    this.outside.close();
    this.kernel.spaces.clear();
  }

  #withProgram<T>({ path, cwd }: Command, use: (path: string) => T): Promise<T> {
    return this.outside.bin.filledFor(() =>
      this.files.within(cwd, () => {
        const isInBin = /^[^/]+$/.test(path) && !this.files.find(path, false);
        return use(isInBin ? `/bin/${path}` : path);
      }),
    );
  }
}

function scheduleFor({ seed, recipe }: Settings): Schedule {
  if (seed === undefined) return FREE_SCHEDULE;
  if (recipe?.sample === 0) return new SteppedSchedule(recipe.deviations);
  return SeededSchedule.from(seed, recipe?.sample);
}

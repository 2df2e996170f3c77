import * as platform from "#platform";
import { ForkboxError } from "../errors.ts";
import { Init } from "./init.ts";
import { type Exit, Job, type Streams } from "./job.ts";
import { Kernel } from "./kernel.ts";
import { Scheduler } from "./scheduler.ts";

export const HOME_DIRECTORY = "/home/user";

const USER_ID = 1000;
const MIB = 1 << 20;
const DEFAULT_ENVIRONMENT = { PATH: "/bin", HOME: HOME_DIRECTORY };
/** A fraction of a millisecond. host/rewrite/fuel.ts says why it may not be larger. */
const SLICE_FUEL = 1 << 20;

export interface MachineOptions {
  /** Zombies included. The default is 1,024. */
  readonly maxProcesses?: number;
  /** For processes, files and pipes together. The default is 1,024. */
  readonly memoryMiB?: number;
}

/** For forkbox's own tests. */
export interface Tuning {
  /** With 0, guests suspend wherever they can. */
  readonly sliceFuel?: number;
  /** Resume in another instance every time. */
  readonly migrate?: boolean;
}

export interface Command extends Streams {
  readonly path: string;
  /** What follows `argv[0]`. */
  readonly args?: readonly string[];
  /** Added to PATH and HOME. */
  readonly env?: Readonly<Record<string, string>>;
  readonly timeoutSeconds?: number;
}

export interface Statistics {
  readonly switches: number;
  /** The size of the kernel's own memory. */
  readonly kernelBytes: number;
  /** How much of the memory budget is in use. */
  readonly chargedBytes: number;
  readonly processes: number;
}

/** A kernel with its files and processes. */
export class Machine {
  readonly #kernel: Kernel;
  readonly #init: Init;
  readonly #scheduler: Scheduler;

  private constructor(kernel: Kernel, migrates: boolean) {
    this.#kernel = kernel;
    this.#init = new Init(kernel);
    this.#scheduler = new Scheduler(kernel, migrates);
  }

  static async create(options: MachineOptions = {}, tuning: Tuning = {}): Promise<Machine> {
    const maxProcesses = checkCount("maxProcesses", options.maxProcesses ?? 1024, 100_000);
    const budget = checkCount("memoryMiB", options.memoryMiB ?? 1024, 1 << 20) * MIB;
    const kernel = new Kernel(await platform.loadKernel(), platform.POOL_SIZE, budget / 2);
    kernel.exports.boot(budget, maxProcesses, USER_ID, tuning.sliceFuel ?? SLICE_FUEL);
    return new Machine(kernel, tuning.migrate ?? false);
  }

  /** A relative path starts at the home directory. */
  writeFile(path: string, content: Uint8Array, mode = 0o644): void {
    this.#init.writeFile(path, content, mode);
  }

  /** Resolves with the first process's exit, once all have ended and their output is written. */
  async run(command: Command): Promise<Exit> {
    const { path, args = [], env, timeoutSeconds } = command;
    if (this.#kernel.listener) throw new ForkboxError("USAGE", "the machine is already running");
    if (timeoutSeconds !== undefined && !(timeoutSeconds > 0)) {
      throw new ForkboxError("USAGE", `timeoutSeconds must be above 0, not ${timeoutSeconds}`);
    }
    const variables = Object.entries({ ...DEFAULT_ENVIRONMENT, ...env });
    const environment = variables.map(([name, value]) => `${name}=${value}`);
    const job = new Job(this.#init, this.#scheduler, command);
    this.#kernel.listener = job;
    try {
      return await job.run(
        () => this.#init.spawn(path, [path, ...args], environment),
        timeoutSeconds,
      );
    } finally {
      this.#kernel.listener = undefined;
    }
  }

  statistics(): Statistics {
    const { exports } = this.#kernel;
    return {
      switches: this.#scheduler.switches,
      kernelBytes: exports.memory.buffer.byteLength,
      chargedBytes: exports.chargedBytes(),
      processes: exports.processCount(),
    };
  }
}

function checkCount(name: string, value: number, maximum: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= maximum) return value;
  throw new ForkboxError(
    "USAGE",
    `${name} must be a whole number from 1 to ${maximum}, not ${value}`,
  );
}

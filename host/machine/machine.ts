import * as platform from "#platform";
import { ForkboxError } from "../errors.ts";
import { Bin } from "./bin.ts";
import { Files } from "./files.ts";
import { Init } from "./init.ts";
import { type Exit, Job, type Streams } from "./job.ts";
import { Kernel } from "./kernel.ts";
import { Scheduler } from "./scheduler.ts";

export const HOME_DIRECTORY = "/home/user";

/** The range of each of a machine's options, and its default. */
export const OPTION_RANGES = {
  maxProcesses: { least: 1, most: 100_000, usual: 1024 },
  memoryMiB: { least: 1, most: 1 << 20, usual: 1024 },
  // The next number is C's `(uid_t) -1`.
  uid: { least: 0, most: 2 ** 32 - 2, usual: 1000 },
} as const;

const MIB = 1 << 20;
const DEFAULT_ENVIRONMENT = { PATH: "/bin", HOME: HOME_DIRECTORY };
/** A fraction of a millisecond. host/rewrite/fuel.ts says why it may not be larger. */
const SLICE_FUEL = 1 << 20;

export interface MachineOptions {
  /** Zombies included. The default is 1,024. */
  readonly maxProcesses?: number;
  /** For processes, files and pipes together. The default is 1,024. */
  readonly memoryMiB?: number;
  /** The user and group id of its processes and files. 0 is the super user. The default is 1,000. */
  readonly uid?: number;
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
  /** Added to PATH and HOME. `undefined` leaves a variable out. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The default is the home directory. A relative `path` starts here. */
  readonly cwd?: string;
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
  readonly files: Files;
  readonly #kernel: Kernel;
  readonly #init: Init;
  readonly #scheduler: Scheduler;
  readonly #bin: Bin;

  private constructor(kernel: Kernel, migrates: boolean) {
    this.#kernel = kernel;
    this.#init = new Init(kernel);
    this.files = new Files(this.#init);
    this.#scheduler = new Scheduler(kernel, migrates);
    this.#bin = new Bin(this.#init, this.files, () => this.#scheduler.wake());
  }

  static async create(options: MachineOptions = {}, tuning: Tuning = {}): Promise<Machine> {
    const maxProcesses = checkOption(options, "maxProcesses");
    const budget = checkOption(options, "memoryMiB") * MIB;
    const uid = checkOption(options, "uid");
    const kernel = new Kernel(await platform.loadKernel(), platform.POOL_SIZE, budget / 2);
    kernel.exports.boot(budget, maxProcesses, uid, tuning.sliceFuel ?? SLICE_FUEL);
    return new Machine(kernel, tuning.migrate ?? false);
  }

  /** A relative path starts at the home directory. */
  writeFile(path: string, content: Uint8Array, mode = 0o644): void {
    this.files.writeFile(path, [content], mode);
  }

  /** Resolves with the first process's exit, once all have ended and their output is written. */
  async run(command: Command): Promise<Exit> {
    const { path, args = [], env, cwd, timeoutSeconds } = command;
    if (this.#kernel.listener) throw new ForkboxError("USAGE", "the machine is already running");
    if (timeoutSeconds !== undefined && !(timeoutSeconds > 0)) {
      throw new ForkboxError("USAGE", `timeoutSeconds must be above 0, not ${timeoutSeconds}`);
    }
    const variables = Object.entries({ ...DEFAULT_ENVIRONMENT, ...env });
    const environment = variables.flatMap(([name, value]) =>
      value === undefined ? [] : `${name}=${value}`,
    );
    const job = new Job(this.#init, this.#scheduler, this.#bin, command);
    this.#kernel.listener = job;
    try {
      if (this.#within(cwd, () => this.#bin.isNeededFor(path))) await this.#bin.fill();
      return await job.run(
        () => this.#within(cwd, () => this.#init.spawn(path, [path, ...args], environment)),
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

  /** Init is otherwise always in the home directory. */
  #within<T>(directory: string | undefined, action: () => T): T {
    if (directory === undefined) return action();
    this.files.changeDirectory(directory);
    try {
      return action();
    } finally {
      this.files.changeDirectory(HOME_DIRECTORY);
    }
  }
}

function checkOption(options: MachineOptions, name: keyof typeof OPTION_RANGES): number {
  const { least, most, usual } = OPTION_RANGES[name];
  const value = options[name] ?? usual;
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new ForkboxError(
    "USAGE",
    `${name} must be a whole number from ${least} to ${most}, not ${value}`,
  );
}

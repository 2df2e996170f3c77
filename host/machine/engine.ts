import * as platform from "#platform";
import { Errno } from "../abi/constants.ts";
import type { ProcessInfo } from "../results.ts";
import type { EventType } from "./events.ts";
import { type FileOperation, Files } from "./files.ts";
import { Init } from "./init.ts";
import type { Job } from "./job.ts";
import { Kernel } from "./kernel.ts";
import type { Command, Message, Settings, Stream, Tuning } from "./messages.ts";
import { Outside } from "./outside.ts";
import { Scheduler } from "./scheduler.ts";

const MIB = 1 << 20;
/** A fraction of a millisecond. host/rewrite/fuel.ts says why it may not be larger. */
const SLICE_FUEL = 1 << 20;

export interface Statistics {
  readonly switches: number;
  /** The size of the kernel's own memory. */
  readonly kernelBytes: number;
  /** How much of the memory budget is in use. */
  readonly chargedBytes: number;
  readonly processes: number;
}

/**
 * A kernel with its files and processes, behind methods that take and give only plain data. The
 * library's `Machine` calls them, on this thread or in a Worker.
 */
export class Engine {
  readonly #kernel: Kernel;
  readonly #init: Init;
  readonly #files: Files;
  readonly #outside: Outside;
  readonly #scheduler: Scheduler;

  private constructor(kernel: Kernel, { migrate = false }: Tuning) {
    this.#kernel = kernel;
    this.#init = new Init(kernel);
    this.#files = new Files(this.#init);
    this.#outside = new Outside(this.#init, this.#files, () => this.#scheduler.wake());
    this.#scheduler = new Scheduler(kernel, this.#outside, migrate);
    kernel.listener = this.#outside;
  }

  static async create(settings: Settings, tuning: Tuning): Promise<Engine> {
    const { memoryMiB, maxProcesses, maxThreads, maxDescriptors, uid } = settings;
    const { sliceFuel = SLICE_FUEL } = tuning;
    const budget = memoryMiB * MIB;
    const kernel = new Kernel(await platform.loadKernel(), platform.POOL_SIZE, budget);
    kernel.exports.boot(budget, maxProcesses, maxThreads, maxDescriptors, uid, sliceFuel);
    return new Engine(kernel, tuning);
  }

  dispose(): void {
    this.#scheduler.stop();
    this.#outside.close();
    this.#kernel.spaces.clear();
  }

  /** Waits until there is at least one. */
  async receive(): Promise<Message[]> {
    const messages = await this.#outside.outbox.take();
    this.#scheduler.wake();
    return messages;
  }

  listenTo(types: readonly EventType[]): void {
    this.#outside.eventTypes = new Set(types);
    this.#kernel.exports.reportEvents(types.length > 0);
  }

  /** A file that is closed or removed may be what a process waits for. */
  file(operation: FileOperation, args: readonly unknown[]): Promise<unknown> {
    this.#scheduler.wake();
    return this.#outside.bin.filledFor(() =>
      Reflect.apply(this.#files[operation], this.#files, args),
    );
  }

  processes(): ProcessInfo[] {
    this.#kernel.exports.describeProcesses();
    return this.#kernel.records.take();
  }

  /** Returns whether there is such a process. */
  kill(pid: number, signal: number): boolean {
    this.#scheduler.wake();
    return this.#init.call(this.#kernel.exports.sys_kill, () => [pid, signal]) !== -Errno.ESRCH;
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

  /** The owner numbers the jobs, from 1. Returns the pid. */
  start(job: number, command: Command): Promise<number> {
    return this.#outside.bin.filledFor(() => {
      this.#scheduler.wake();
      return this.#files.within(command.cwd, () => {
        const { path } = command;
        const isInBin = /^[^/]+$/.test(path) && !this.#files.find(path, false);
        return this.#outside.start(job, isInBin ? { ...command, path: `/bin/${path}` } : command);
      });
    });
  }

  // A job may have ended by the time that one of these arrives.

  signal(job: number, signal: number): void {
    this.#stirred(job)?.signal(signal);
  }

  giveInput(job: number, bytes: Uint8Array | undefined): void {
    this.#stirred(job)?.streams.giveInput(bytes);
  }

  outputTaken(job: number, stream: Stream, length: number): void {
    this.#stirred(job)?.streams.outputTaken(stream, length);
  }

  outputFailed(job: number, stream: Stream): void {
    this.#stirred(job)?.streams.outputFailed(stream);
  }

  resize(job: number, rows: number, columns: number): void {
    this.#stirred(job)?.streams.resize(rows, columns);
  }

  #stirred(job: number): Job | undefined {
    this.#scheduler.wake();
    return this.#outside.jobs.get(job);
  }
}

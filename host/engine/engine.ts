import * as platform from "#platform";
import { Errno } from "../abi/constants/errno.ts";
import { Signal } from "../abi/constants/signals.ts";
import { ForkboxError } from "../errors.ts";
import type { Explorer, SearchLimits, SearchState } from "../explore/explorer.ts";
import { descriptorsOf } from "../inspect/descriptors.ts";
import { Tracer } from "../inspect/tracer.ts";
import type { FileOperation } from "../kernel/files.ts";
import { Scheduler } from "../machine/scheduler.ts";
import { type Blueprint, World } from "../machine/world.ts";
import { isOutOfMemory } from "../memory/out-of-memory.ts";
import type { RunningCommand } from "../outside/running-command.ts";
import type { EventType } from "../protocol/events.ts";
import type { Command, Message, Settings, Stream, Tuning } from "../protocol/messages.ts";
import type { Descriptor, ProcessInfo } from "../results.ts";
import { misfit } from "../schedules/stepped.ts";

export interface Statistics {
  readonly switches: number;
  /** The size of the kernel's own memory. */
  readonly kernelBytes: number;
  /** How much of the memory budget is in use. */
  readonly chargedBytes: number;
  readonly processes: number;
}

export interface CommandInfo {
  readonly commandId: number;
  readonly pid: number;
  readonly command: Command;
}

/**
 * A kernel with its files and processes, behind methods that take and give only plain data. The
 * library's `Machine` calls them, on this thread or in a Worker.
 */
export class Engine {
  readonly #world: World;
  readonly #scheduler: Scheduler;
  readonly #tracer: Tracer;
  #explorer: Explorer | undefined;

  private constructor(blueprint: Blueprint) {
    this.#world = new World(blueprint, () => this.#scheduler.wake());
    this.#scheduler = new Scheduler(this.#world);
    const { kernel, outside } = this.#world;
    this.#tracer = new Tracer(kernel, (commandId, event) => outside.sendEvent(commandId, event));
  }

  static async create(settings: Settings, tuning: Tuning): Promise<Engine> {
    return new Engine({ module: await platform.loadKernel(), settings, tuning });
  }

  /** The only method whose result is not plain data. A Link wraps the clone in a new Link. */
  clone(): Engine {
    if (this.#world.outside.isCompiling) {
      throw new ForkboxError(
        "EBUSY",
        "a machine cannot be cloned while a process uses the compiler",
      );
    }
    const clone = new Engine(this.#world.blueprint);
    try {
      clone.#world.copyFrom(this.#world);
    } catch (error) {
      if (!isOutOfMemory(error)) throw error;
      throw new ForkboxError("ENOMEM", "the host has no memory for a clone");
    }
    clone.#world.outside.takeOverFrom(this.#world.outside);
    clone.#scheduler.isPaused = this.#scheduler.isPaused;
    clone.#watch();
    return clone;
  }

  dispose(): void {
    this.#scheduler.stop();
    this.#explorer?.dispose();
    this.#world.dispose();
  }

  /** Returns the queued messages, waiting until there is at least one. */
  async receive(): Promise<Message[]> {
    this.#scheduler.wake();
    const messages = await this.#world.outside.outbox.take();
    this.#scheduler.wake();
    return messages;
  }

  listenTo(types: readonly EventType[]): void {
    this.#world.outside.eventTypes = new Set(types);
    this.#watch();
  }

  /** Runs a file operation. It wakes the scheduler, because the operation may unblock a process. */
  file(operation: FileOperation, args: readonly unknown[]): Promise<unknown> {
    const { outside, files } = this.#world;
    this.#scheduler.wake();
    return outside.bin.filledFor(() => Reflect.apply(files[operation], files, args));
  }

  processes(): ProcessInfo[] {
    const { exports, records } = this.#world.kernel;
    exports.describeProcesses();
    return records.take();
  }

  descriptors(pid: number): Descriptor[] {
    return descriptorsOf(this.#world.kernel, pid);
  }

  commands(): CommandInfo[] {
    const commands = [...this.#world.outside.commands.values()];
    return commands.map(({ id, state, command }) => ({ commandId: id, pid: state.pid, command }));
  }

  /** Returns whether there is such a process. */
  kill(pid: number, signal: number): boolean {
    const { init, kernel, outside } = this.#world;
    this.#scheduler.wake();
    outside.stopAwaitingInput();
    return init.call(kernel.exports.sys_kill, () => [pid, signal]) !== -Errno.ESRCH;
  }

  statistics(): Statistics {
    const { exports } = this.#world.kernel;
    return {
      switches: this.#world.processor.switches,
      kernelBytes: exports.memory.buffer.byteLength,
      chargedBytes: exports.chargedBytes(),
      processes: exports.processCount(),
    };
  }

  setPaused(isPaused: boolean): void {
    this.#scheduler.setPaused(isPaused);
    this.#watch();
  }

  /** Runs up to the next system call. A "stepped" message follows the messages that this causes. */
  step(): void {
    this.setPaused(true);
    this.#scheduler.step();
  }

  /** The owner numbers the commands, from 1. Returns the pid. */
  async start(commandId: number, command: Command): Promise<number> {
    const world = this.#world;
    const recipe = commandId === 1 ? world.blueprint.settings.recipe : undefined;
    if (recipe && recipe.fingerprint !== (await world.fingerprint(command))) throw misfit();
    if (recipe?.hasBin) await world.outside.bin.fill();
    // The command is not yet among those that `#watch` looks at.
    this.#watch(command.isTraced);
    const pid = await world.start(commandId, command);
    this.#scheduler.wake();
    return pid;
  }

  /** The search runs in clones, so the machine stays as it is. */
  async beginSearch(command: Command, limits: SearchLimits): Promise<void> {
    const { Explorer } = await import("../explore/explorer.ts");
    this.#explorer?.dispose();
    this.#explorer = new Explorer(this.#world, command, limits);
  }

  /** Continues the search for a few milliseconds. */
  continueSearch(): Promise<SearchState> {
    return this.#explorer!.proceed();
  }

  // The command may have ended before one of the calls below arrives. The call then does nothing.

  signal(commandId: number, signal: number): void {
    this.#world.outside.stopAwaitingInput();
    if (signal === Signal.SIGKILL) this.#world.abandonStart(commandId);
    this.#wakeAndFind(commandId)?.signal(signal);
  }

  giveInput(commandId: number, bytes: Uint8Array | undefined): void {
    this.#wakeAndFind(commandId)?.streams.input.give(bytes);
  }

  outputTaken(commandId: number, stream: Stream, length: number): void {
    this.#wakeAndFind(commandId)?.streams.output.onTaken(stream, length);
  }

  outputFailed(commandId: number, stream: Stream, errno: number): void {
    this.#wakeAndFind(commandId)?.streams.output.onFailed(stream, errno);
  }

  resize(commandId: number, rows: number, columns: number): void {
    this.#wakeAndFind(commandId)?.streams.resize(rows, columns);
  }

  #wakeAndFind(commandId: number): RunningCommand | undefined {
    this.#scheduler.wake();
    return this.#world.outside.commands.get(commandId);
  }

  /** Turns on only the reporting that the owner has asked for. */
  #watch(willTrace = false): void {
    const { kernel, outside, processor } = this.#world;
    const traces = willTrace || outside.isTracing;
    // Limits are reported in any case.
    kernel.exports.reportEvents(traces || [...outside.eventTypes].some((type) => type !== "limit"));
    processor.watch(traces ? this.#tracer : undefined, this.#scheduler.isPaused);
  }
}

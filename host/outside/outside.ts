/**
 * Everything outside the kernel that its processes can wait for: their commands' streams, /bin, the
 * loader and the compiler.
 */

import { toFailure } from "../errors.ts";
import { describeDeadlock } from "../inspect/deadlock.ts";
import { describeLimit } from "../inspect/limit-reports.ts";
import type { Files } from "../kernel/files.ts";
import type { Init } from "../kernel/init.ts";
import type { Crash, KernelListener } from "../kernel/kernel.ts";
import { Ports } from "../kernel/ports.ts";
import { decodeStatus, type EventType, type MachineEvent } from "../protocol/events.ts";
import type { Command, Settings } from "../protocol/messages.ts";
import { SECOND } from "../time/clock.ts";
import { Bin } from "./bin.ts";
import { CompileService } from "./compiler/service.ts";
import { Outbox } from "./outbox.ts";
import { commandOfPort, streamOfPort } from "./port-numbers.ts";
import { RunningCommand, type SavedCommand } from "./running-command.ts";

export class Outside implements KernelListener {
  readonly outbox = new Outbox();
  readonly commands = new Map<number, RunningCommand>();
  readonly bin: Bin;
  /** The types of event that the owner listens to. */
  eventTypes: ReadonlySet<EventType> = new Set();
  readonly #init: Init;
  readonly #settings: Settings;
  readonly #compiler: CompileService;
  readonly #wake: () => void;
  readonly #needAttention = new Set<RunningCommand>();
  readonly #isRepeatable: boolean;
  /**
   * Whether a seed or a trace may make the whole machine wait. If not, `attend` skips checking
   * every command before each turn.
   */
  #mayHold: boolean;

  constructor(init: Init, files: Files, settings: Settings, wake: () => void) {
    this.#init = init;
    this.#settings = settings;
    this.#wake = wake;
    this.#isRepeatable = init.kernel.clock.isVirtual;
    this.#mayHold = this.#isRepeatable;
    this.bin = new Bin(init, files, wake);
    this.#compiler = new CompileService(new Ports(init), wake);
    init.kernel.programs.loader.onFinished = (commandId, cpuTime) => {
      init.call(init.kernel.exports.loadFinished, () => [
        commandId,
        this.#isRepeatable ? 0 : cpuTime,
      ]);
      wake();
    };
  }

  /** Returns the pid. */
  start(id: number, command: Command): number {
    const running = new RunningCommand(id, command, this.#init, this.outbox);
    this.stopAwaitingInput();
    this.commands.set(id, running);
    try {
      return running.start();
    } catch (error) {
      this.commands.delete(id);
      this.#needAttention.delete(running);
      throw error;
    }
  }

  close(): void {
    this.#compiler.close();
    // Ends a `receive` that is waiting.
    this.outbox.post({ type: "failed", failure: { code: "DISPOSED", message: "disposed of" } });
  }

  save(): SavedCommand[] {
    return [...this.commands.values()].map((running) => running.save());
  }

  restore(commands: readonly SavedCommand[]): void {
    this.commands.clear();
    this.#needAttention.clear();
    this.outbox.takeNow();
    for (const saved of commands) {
      this.commands.set(saved.id, RunningCommand.restore(saved, this.#init, this.outbox));
      this.#findAndMark(saved.id);
    }
  }

  /**
   * Called in a clone. Answers to the original's requests go to the original, so the clone stops
   * waiting for them or asks again.
   */
  takeOverFrom(original: Outside): void {
    if (original.bin.isAwaited) this.requestBin();
    for (const { streams } of this.commands.values()) streams.output.forgetOwner();
  }

  /**
   * Lets a seeded machine run without the input that it was waiting for. Called when the owner
   * sends a signal or starts a command, whose effect it may be waiting to see.
   */
  stopAwaitingInput(): void {
    for (const { streams } of this.commands.values()) streams.input.stopAwaiting();
  }

  get isCompiling(): boolean {
    return this.#compiler.isInUse;
  }

  get isTracing(): boolean {
    return this.eventTypes.has("syscall") || this.#anyCommand(({ command }) => command.isTraced);
  }

  // For the scheduler

  /**
   * Called before each turn to do the work that was put off while the kernel ran. Returns whether
   * the machine may go on. If it may not, `wake` will be called once it can.
   */
  attend(): boolean {
    if (this.#needAttention.size > 0) {
      for (const running of this.#needAttention) {
        const isOver = running.attend();
        this.#needAttention.delete(running);
        if (!isOver) continue;
        this.commands.delete(running.id);
        this.#init.kernel.programs.loader.cancel(running.id);
      }
    }
    return !this.outbox.isFull && !(this.#mayHold && this.#holds());
  }

  /** Whether the host is at work on something that a process waits for. */
  get isBusy(): boolean {
    return this.bin.isAwaited || this.#compiler.isBusy || this.#init.kernel.programs.loader.isBusy;
  }

  get awaitsInput(): boolean {
    return this.#anyCommand(({ streams }) => streams.input.holdsMachine);
  }

  get awaitsKeys(): boolean {
    return this.#anyCommand(({ streams }) => streams.awaitsKeys);
  }

  /** Whether a command has been killed, and needs the machine to run so that it can end. */
  get hasDoomedCommand(): boolean {
    return this.#anyCommand(({ state }) => state.isDoomed);
  }

  /** Reports deadlocks. Called when nothing can run, no timer is set, and the host is not busy. */
  onStandstill(switches: number): void {
    if (this.#anyCommand(({ streams }) => streams.isAwaitingOwner)) return;
    for (const running of this.commands.values()) {
      if (!running.command.endsOnDeadlock && !this.eventTypes.has("deadlock")) continue;
      // Any call from the owner wakes the scheduler and brings it here again. Report a deadlock
      // only once, unless a thread has run since.
      if (running.deadlockedAt === switches) continue;
      running.deadlockedAt = switches;
      const waits = describeDeadlock(this.#init.kernel, running.id);
      this.sendEvent(running.id, { type: "deadlock", pid: running.state.pid, waits });
      if (!running.command.endsOnDeadlock) continue;
      running.stopAtDeadlock(waits);
      this.#wake();
    }
  }

  onFault(error: unknown): void {
    this.outbox.post({ type: "failed", failure: toFailure(error) });
  }

  // For the kernel

  requestBin(): void {
    void this.bin.request();
  }

  requestInput(port: number): void {
    this.#compiler.channel(port)?.onInputWanted();
    this.#findAndMark(commandOfPort(port))?.streams.input.onWanted();
  }

  sendOutput(port: number, bytes: Uint8Array): number {
    this.#compiler.channel(port)?.onOutput(bytes);
    return (
      this.#findAndMark(commandOfPort(port))?.streams.output.write(streamOfPort(port), bytes) ??
      bytes.length
    );
  }

  wantsOutput(port: number): boolean {
    return (
      this.commands.get(commandOfPort(port))?.streams.output.wantsMore(streamOfPort(port)) ?? false
    );
  }

  openCompiler(port: number): void {
    this.#compiler.open(port);
  }

  closeCompiler(port: number): void {
    this.#compiler.channel(port)?.onClosed();
  }

  firstProcessEnded(commandId: number, waitStatus: number): void {
    this.commands.get(commandId)!.state.status = decodeStatus(waitStatus);
  }

  commandEnded(
    commandId: number,
    cpuTime: number,
    peakMemoryBytes: number,
    processes: number,
  ): void {
    this.#findAndMark(commandId)!.state.usage = {
      cpuSeconds: cpuTime / SECOND,
      peakMemoryBytes,
      processes,
    };
  }

  commandOutOfCpu(commandId: number): void {
    this.#findAndMark(commandId)!.state.isOutOfCpu = true;
  }

  limitReached(commandId: number, pid: number, kind: number, value: number): void {
    const hit = describeLimit(kind, value, this.#settings);
    if (this.commands.get(commandId)?.noteLimit(hit))
      this.sendEvent(commandId, { type: "limit", pid, ...hit });
  }

  processCrashed(commandId: number, crash: Crash): void {
    this.commands.get(commandId)!.reportCrash(crash);
  }

  sendEvent(commandId: number, event: MachineEvent): void {
    if (this.eventTypes.has(event.type)) this.outbox.post({ type: "event", event });
    if (this.commands.get(commandId)?.trace(event)) this.#mayHold = true;
  }

  /**
   * Whether the whole machine must wait for the outside. Under a seed it always does, so that the
   * host's speed cannot affect the run.
   */
  #holds(): boolean {
    if (this.hasDoomedCommand) return false;
    if (this.#isRepeatable && (this.isBusy || this.awaitsInput)) return true;
    return this.#anyCommand(({ streams }) => streams.output.holdsMachine);
  }

  #anyCommand(test: (running: RunningCommand) => boolean): boolean {
    for (const running of this.commands.values()) if (test(running)) return true;
    return false;
  }

  /** Returns a command, and marks it for `attend` to deal with once the kernel has returned. */
  #findAndMark(id: number): RunningCommand | undefined {
    const running = this.commands.get(id);
    if (running) this.#needAttention.add(running);
    return running;
  }
}

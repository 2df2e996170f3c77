/** All that a kernel's processes can wait for beyond it: their jobs' streams, /bin, the loader and the compiler. */

import { toFailure } from "../errors.ts";
import { describeDeadlock } from "../inspect/deadlock.ts";
import { Bin } from "./bin.ts";
import { SECOND } from "./clock.ts";
import { CompileService } from "./compiler/service.ts";
import { decodeStatus, type EventType, type MachineEvent } from "./events.ts";
import type { Files } from "./files.ts";
import type { Init } from "./init.ts";
import { Job, type SavedJob } from "./job.ts";
import { jobOfPort, streamOfPort } from "./job-streams.ts";
import type { KernelListener } from "./kernel.ts";
import { describeLimit } from "./limit-reports.ts";
import type { Command, Settings } from "./messages.ts";
import { Outbox } from "./outbox.ts";
import { Ports } from "./ports.ts";

export class Outside implements KernelListener {
  readonly outbox = new Outbox();
  readonly jobs = new Map<number, Job>();
  readonly bin: Bin;
  /** Those that the owner listens to. */
  eventTypes: ReadonlySet<EventType> = new Set();
  readonly #init: Init;
  readonly #settings: Settings;
  readonly #compiler: CompileService;
  readonly #wake: () => void;
  readonly #needAttention = new Set<Job>();
  readonly #isRepeatable: boolean;
  /** Spares the other machines a look at their jobs before every turn. */
  #mayHold: boolean;

  constructor(init: Init, files: Files, settings: Settings, wake: () => void) {
    this.#init = init;
    this.#settings = settings;
    this.#wake = wake;
    this.#isRepeatable = init.kernel.clock.isVirtual;
    this.#mayHold = this.#isRepeatable;
    this.bin = new Bin(init, files, wake);
    this.#compiler = new CompileService(new Ports(init), wake);
    init.kernel.programs.loader.onFinished = (job, cpuTime) => {
      init.call(init.kernel.exports.loadFinished, () => [job, this.#isRepeatable ? 0 : cpuTime]);
      wake();
    };
  }

  /** Returns the pid. */
  start(id: number, command: Command): number {
    const job = new Job(id, command, this.#init, this.outbox);
    this.stopAwaitingInput();
    this.jobs.set(id, job);
    try {
      return job.start();
    } catch (error) {
      this.jobs.delete(id);
      this.#needAttention.delete(job);
      throw error;
    }
  }

  close(): void {
    this.#compiler.close();
    // Ends a `receive` that is waiting.
    this.outbox.post({ type: "failed", failure: { code: "DISPOSED", message: "disposed of" } });
  }

  save(): SavedJob[] {
    return [...this.jobs.values()].map((job) => job.save());
  }

  restore(jobs: readonly SavedJob[]): void {
    this.jobs.clear();
    this.#needAttention.clear();
    this.outbox.takeNow();
    for (const saved of jobs) {
      this.jobs.set(saved.id, Job.restore(saved, this.#init, this.outbox));
      this.#noted(saved.id);
    }
  }

  /** In a clone: what the original was waiting for will not come here. */
  takeOverFrom(original: Outside): void {
    if (original.bin.isAwaited) this.requestBin();
    for (const { streams } of this.jobs.values()) streams.forgetOwner();
  }

  /** The owner has done something else than give input, and may be waiting to see the effect. */
  stopAwaitingInput(): void {
    for (const { streams } of this.jobs.values()) streams.stopAwaitingInput();
  }

  get isCompiling(): boolean {
    return this.#compiler.isInUse;
  }

  get isTracing(): boolean {
    return this.eventTypes.has("syscall") || this.#anyJob(({ command }) => command.isTraced);
  }

  // For the scheduler

  /** Comes before each turn. Returns whether the machine may go on. If not, a `wake` will follow. */
  attend(): boolean {
    if (this.#needAttention.size > 0) {
      for (const job of this.#needAttention) {
        const isOver = job.attend();
        this.#needAttention.delete(job);
        if (!isOver) continue;
        this.jobs.delete(job.id);
        this.#init.kernel.programs.loader.cancel(job.id);
      }
    }
    return !this.outbox.isFull && !(this.#mayHold && this.#holds());
  }

  /** Whether the host is at work on something that a process waits for. */
  get isBusy(): boolean {
    return this.bin.isAwaited || this.#compiler.isBusy || this.#init.kernel.programs.loader.isBusy;
  }

  get awaitsInput(): boolean {
    return this.#anyJob(({ streams }) => streams.holdsForInput);
  }

  get awaitsKeys(): boolean {
    return this.#anyJob(({ streams }) => streams.awaitsKeys);
  }

  /** Whether a job has been killed, and needs the machine to run so that it can end. */
  get hasDoomedJob(): boolean {
    return this.#anyJob(({ state }) => state.isDoomed);
  }

  /** Nothing can run, no timer is set, and the host is not busy. */
  onStandstill(switches: number): void {
    if (this.#anyJob(({ streams }) => streams.isAwaitingOwner)) return;
    for (const job of this.jobs.values()) {
      if (!job.command.endsOnDeadlock && !this.eventTypes.has("deadlock")) continue;
      // A machine that stands still is looked at whenever its owner stirs it.
      if (job.deadlockedAt === switches) continue;
      job.deadlockedAt = switches;
      const waits = describeDeadlock(this.#init.kernel, job.id);
      this.sendEvent(job.id, { type: "deadlock", pid: job.state.pid, waits });
      if (!job.command.endsOnDeadlock) continue;
      job.stopAtDeadlock(waits);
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
    this.#noted(jobOfPort(port))?.streams.onInputWanted();
  }

  sendOutput(port: number, bytes: Uint8Array): number {
    this.#compiler.channel(port)?.onOutput(bytes);
    return (
      this.#noted(jobOfPort(port))?.streams.onOutput(streamOfPort(port), bytes) ?? bytes.length
    );
  }

  wantsOutput(port: number): boolean {
    return this.jobs.get(jobOfPort(port))?.streams.wantsOutput(streamOfPort(port)) ?? false;
  }

  openCompiler(port: number): void {
    this.#compiler.open(port);
  }

  closeCompiler(port: number): void {
    this.#compiler.channel(port)?.onClosed();
  }

  firstProcessEnded(job: number, waitStatus: number): void {
    this.jobs.get(job)!.state.status = decodeStatus(waitStatus);
  }

  jobEnded(job: number, cpuTime: number, peakMemoryBytes: number, processes: number): void {
    this.#noted(job)!.state.usage = { cpuSeconds: cpuTime / SECOND, peakMemoryBytes, processes };
  }

  jobOutOfCpu(job: number): void {
    this.#noted(job)!.state.isOutOfCpu = true;
  }

  limitReached(job: number, pid: number, kind: number, value: number): void {
    const hit = describeLimit(kind, value, this.#settings);
    if (this.jobs.get(job)?.noteLimit(hit)) this.sendEvent(job, { type: "limit", pid, ...hit });
  }

  processCrashed(job: number, report: string): void {
    this.jobs.get(job)!.reportCrash(report);
  }

  sendEvent(job: number, event: MachineEvent): void {
    if (this.eventTypes.has(event.type)) this.outbox.post({ type: "event", event });
    if (this.jobs.get(job)?.trace(event)) this.#mayHold = true;
  }

  /** Under a seed the outside takes no time: the machine stands still while it waits for it. */
  #holds(): boolean {
    if (this.hasDoomedJob) return false;
    if (this.#isRepeatable && (this.isBusy || this.awaitsInput)) return true;
    return this.#anyJob(({ streams }) => streams.holdsForOutput);
  }

  #anyJob(test: (job: Job) => boolean): boolean {
    for (const job of this.jobs.values()) if (test(job)) return true;
    return false;
  }

  /** The job, which is attended to once the kernel has returned. */
  #noted(id: number): Job | undefined {
    const job = this.jobs.get(id);
    if (job) this.#needAttention.add(job);
    return job;
  }
}

/** All that a kernel's processes can wait for beyond it: their jobs' streams, /bin and the compiler. */
import { toFailure } from "../errors.ts";
import { Bin } from "./bin.ts";
import { SECOND } from "./clock.ts";
import { CompileService } from "./compiler/service.ts";
import { decodeStatus, type EventType, type MachineEvent } from "./events.ts";
import type { Files } from "./files.ts";
import type { Init } from "./init.ts";
import { Job } from "./job.ts";
import { jobOfPort, streamOfPort } from "./job-streams.ts";
import type { KernelListener } from "./kernel.ts";
import type { Command } from "./messages.ts";
import { Outbox } from "./outbox.ts";
import { Ports } from "./ports.ts";
import type { Surroundings } from "./scheduler.ts";

export class Outside implements KernelListener, Surroundings {
  readonly outbox = new Outbox();
  readonly jobs = new Map<number, Job>();
  readonly bin: Bin;
  /** Those that the owner listens to. */
  eventTypes: ReadonlySet<EventType> = new Set();
  readonly #init: Init;
  readonly #compiler: CompileService;
  readonly #wake: () => void;
  readonly #needAttention = new Set<Job>();

  constructor(init: Init, files: Files, wake: () => void) {
    this.#init = init;
    this.#wake = wake;
    this.bin = new Bin(init, files, wake);
    this.#compiler = new CompileService(new Ports(init), wake);
  }

  /** Returns the pid. */
  start(id: number, command: Command): number {
    const job = new Job(id, command, this.#init, this.outbox);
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

  // For the scheduler

  attend(): boolean {
    if (this.#needAttention.size > 0) {
      for (const job of this.#needAttention) {
        if (job.attend()) this.jobs.delete(job.id);
        this.#needAttention.delete(job);
      }
    }
    return !this.outbox.isFull;
  }

  onStandstill(): void {
    const jobs = [...this.jobs.values()];
    if (this.bin.isAwaited || this.#compiler.isBusy) return;
    if (jobs.some(({ streams }) => streams.isAwaitingOwner)) return;
    for (const job of jobs.filter(({ command }) => command.endsOnDeadlock)) {
      job.stopAtDeadlock();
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

  sendOutput(port: number, bytes: Uint8Array): boolean {
    this.#compiler.channel(port)?.onOutput(bytes);
    return this.jobs.get(jobOfPort(port))?.streams.onOutput(streamOfPort(port), bytes) ?? false;
  }

  openCompiler(port: number): void {
    this.#compiler.open(port);
  }

  closeCompiler(port: number): void {
    this.#compiler.channel(port)?.onClosed();
  }

  firstProcessEnded(job: number, waitStatus: number): void {
    this.jobs.get(job)!.status = decodeStatus(waitStatus);
  }

  jobEnded(job: number, cpuTime: number, peakMemoryBytes: number, processes: number): void {
    this.#noted(job)!.usage = { cpuSeconds: cpuTime / SECOND, peakMemoryBytes, processes };
  }

  jobOutOfCpu(job: number): void {
    this.#noted(job)!.isOutOfCpu = true;
  }

  processCrashed(job: number, report: string): void {
    this.jobs.get(job)!.reportCrash(report);
  }

  sendEvent(_job: number, event: MachineEvent): void {
    if (this.eventTypes.has(event.type)) this.outbox.post({ type: "event", event });
  }

  /** The job, which is attended to once the kernel has returned. */
  #noted(id: number): Job | undefined {
    const job = this.jobs.get(id);
    if (job) this.#needAttention.add(job);
    return job;
  }
}

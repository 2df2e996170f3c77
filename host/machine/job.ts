/** One command: the host's half of assembly/process/job.ts. */
import { Errno, Signal } from "../abi/constants.ts";
import { toBytes } from "../bytes.ts";
import type { Failure } from "../errors.ts";
import type { Status } from "../results.ts";
import { SECOND } from "./clock.ts";
import { failure, type Init } from "./init.ts";
import { JobStreams } from "./job-streams.ts";
import { type Command, type Ending, Stream } from "./messages.ts";
import type { Outbox } from "./outbox.ts";

/** They cannot be held back as output can, so a program must not be able to flood with them. */
const MAX_CRASH_REPORTS = 50;

export class Job {
  readonly id: number;
  readonly command: Command;
  readonly streams: JobStreams;
  /** These three are news from the kernel, which `attend` acts on. */
  status: Status | undefined;
  usage: Ending["usage"] | undefined;
  isOutOfCpu = false;
  readonly #init: Init;
  readonly #outbox: Outbox;
  #failure: Failure | undefined;
  #crashes = 0;

  constructor(id: number, command: Command, init: Init, outbox: Outbox) {
    this.id = id;
    this.command = command;
    this.streams = new JobStreams(id, command, init, outbox);
    this.#init = init;
    this.#outbox = outbox;
  }

  /** Returns the pid. */
  start(): number {
    try {
      return this.streams.open(() => this.#spawn());
    } catch (error) {
      this.streams.close();
      throw error;
    }
  }

  signal(signal: number): void {
    this.#init.call(this.#init.kernel.exports.signalJob, () => [this.id, signal]);
  }

  /** The first failure counts. */
  stop(failure?: Failure): void {
    this.#failure ??= failure;
    this.signal(Signal.SIGKILL);
  }

  stopAtDeadlock(): void {
    const message = "deadlock: every process is waiting, and nothing can wake one";
    this.stop(this.status ? undefined : { code: "DEADLOCK", message });
  }

  /** Does what could not be done while the kernel was running. Returns whether the job is over. */
  attend(): boolean {
    const { status, usage } = this;
    if (status && usage) {
      this.streams.close();
      const ending = { status, usage, failure: this.#failure };
      this.#outbox.post({ type: "ended", job: this.id, ending });
      return true;
    }
    if (this.isOutOfCpu && !this.#failure) {
      const message = `the limit of ${this.command.cpuSeconds} s of CPU time ran out`;
      this.stop({ code: "CPU_LIMIT", message });
    }
    this.streams.feed();
    return false;
  }

  reportCrash(report: string): void {
    if (++this.#crashes <= MAX_CRASH_REPORTS) this.#complain(report);
    if (this.#crashes === MAX_CRASH_REPORTS) {
      this.#complain("forkbox: further crashes are not shown\n");
    }
  }

  #complain(text: string): void {
    if (!this.streams.isTerminal(Stream.stderr))
      this.streams.onOutput(Stream.stderr, toBytes(text));
    else this.streams.onOutput(Stream.screen, toBytes(text.replaceAll("\n", "\r\n")));
  }

  #spawn(): number {
    const { path, argv, environment, cpuSeconds } = this.command;
    const { kernel } = this.#init;
    const pid = this.#init.call(kernel.exports.spawn, (args) => [
      this.id,
      args.string(path),
      args.strings(argv),
      args.strings(environment),
      cpuSeconds * SECOND,
    ]);
    if (pid === -Errno.ENOEXEC && kernel.loadError) throw kernel.loadError;
    if (pid < 0) throw failure(pid === -Errno.ENOENT ? "NOT_FOUND" : "LOAD", path, -pid);
    return pid;
  }
}

/** One command: the host's half of assembly/process/command.ts. */
import { Errno } from "../abi/constants/errno.ts";
import { Signal } from "../abi/constants/signals.ts";
import { type Failure, ForkboxError } from "../errors.ts";
import { describeCrash } from "../inspect/crash-report.ts";
import { reportOf } from "../inspect/deadlock.ts";
import { straceLine } from "../inspect/strace.ts";
import { failure, type Init } from "../kernel/init.ts";
import type { Crash } from "../kernel/kernel.ts";
import { StillLoading } from "../programs/loader.ts";
import type { MachineEvent } from "../protocol/events.ts";
import type { Command, Ending } from "../protocol/messages.ts";
import type { LimitHit, Status, Wait } from "../results.ts";
import { SECOND } from "../time/clock.ts";
import type { Outbox } from "./outbox.ts";
import { type SavedStreams, Streams } from "./streams.ts";

/** Crash reports cannot be held back as output can, so their number is limited. */
const MAX_CRASH_REPORTS = 50;

interface State {
  pid: number;
  /** The kernel reports `status`, `usage` and `isOutOfCpu`, and `attend` acts on them later. */
  status?: Status;
  usage?: Ending["usage"];
  isOutOfCpu: boolean;
  /** Whether all its processes have been sent SIGKILL. */
  isDoomed: boolean;
  failure?: Failure;
  crashes: number;
  limitsHit: readonly LimitHit[];
}

export interface SavedCommand {
  readonly id: number;
  readonly command: Command;
  readonly state: Readonly<State>;
  readonly streams: SavedStreams;
}

export class RunningCommand {
  readonly id: number;
  readonly command: Command;
  readonly streams: Streams;
  state: State = { pid: 0, isOutOfCpu: false, isDoomed: false, crashes: 0, limitsHit: [] };
  /** When its last deadlock was reported, as a count of the machine's switches. */
  deadlockedAt = -1;
  readonly #init: Init;
  readonly #outbox: Outbox;

  constructor(id: number, command: Command, init: Init, outbox: Outbox) {
    this.id = id;
    this.command = command;
    this.streams = new Streams(id, command, init, outbox);
    this.#init = init;
    this.#outbox = outbox;
  }

  static restore(
    { id, command, state, streams }: SavedCommand,
    init: Init,
    outbox: Outbox,
  ): RunningCommand {
    const running = new RunningCommand(id, command, init, outbox);
    running.state = { ...state };
    running.streams.restore(streams);
    return running;
  }

  save(): SavedCommand {
    const { id, command, state, streams } = this;
    return { id, command, state: { ...state }, streams: streams.save() };
  }

  /** Returns the pid. */
  start(): number {
    try {
      this.state.pid = this.streams.open(() => this.#spawn());
      return this.state.pid;
    } catch (error) {
      this.streams.close();
      throw error;
    }
  }

  signal(signal: number): void {
    this.state.isDoomed ||= signal === Signal.SIGKILL;
    this.#init.call(this.#init.kernel.exports.signalCommand, () => [this.id, signal]);
  }

  /** Kills the command. Only the first failure is kept. */
  stop(failure?: Failure): void {
    this.state.failure ??= failure;
    this.signal(Signal.SIGKILL);
  }

  stopAtDeadlock(waits: readonly Wait[]): void {
    const message = reportOf(waits);
    if (this.state.status) this.streams.output.notify(`forkbox: warning: ${message}\n`);
    this.stop(this.state.status ? undefined : { code: "DEADLOCK", message, waits });
  }

  /** Does what could not be done while the kernel was running. Returns whether the command is over. */
  attend(): boolean {
    const { status, usage, limitsHit, failure, isOutOfCpu } = this.state;
    if (status && usage) {
      this.streams.close();
      this.#outbox.post({
        type: "ended",
        commandId: this.id,
        ending: { status, usage, limitsHit, failure },
      });
      return true;
    }
    if (isOutOfCpu && !failure) {
      const message = `the limit of ${this.command.cpuSeconds} s of CPU time ran out`;
      this.stop({ code: "CPU_LIMIT", message });
    }
    this.streams.attend();
    return false;
  }

  reportCrash(crash: Crash): void {
    if (++this.state.crashes <= MAX_CRASH_REPORTS)
      this.streams.output.notify(describeCrash(this.#init.kernel, crash));
    if (this.state.crashes === MAX_CRASH_REPORTS) {
      this.streams.output.notify("forkbox: further crashes are not shown\n");
    }
  }

  /**
   * Records that a limit was hit, and returns false if it had been before. The kernel reports
   * several ways of hitting the memory limit, which count as one here.
   */
  noteLimit(hit: LimitHit): boolean {
    const { limitsHit } = this.state;
    if (limitsHit.some(({ limit }) => limit === hit.limit)) return false;
    this.state.limitsHit = [...limitsHit, hit];
    return true;
  }

  /** Returns whether the command is traced. */
  trace(event: MachineEvent): boolean {
    if (this.command.isTraced) this.streams.output.notify(straceLine(event));
    return this.command.isTraced;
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
    if (pid === -Errno.ENOEXEC && kernel.loadError) {
      throw new ForkboxError("LOAD", `${path}: ${kernel.loadError.message}`, { path });
    }
    if (pid === -Errno.EINPROGRESS) throw new StillLoading();
    if (pid < 0) throw failure(pid === -Errno.ENOENT ? "NOT_FOUND" : "LOAD", path, -pid);
    return pid;
  }
}

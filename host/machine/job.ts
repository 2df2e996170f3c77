/** One run of a machine: from a first process and its streams until every process has ended. */
import { Signal } from "../abi/constants.ts";
import { ForkboxError } from "../errors.ts";
import type { Init } from "./init.ts";
import { InputPort } from "./input-port.ts";
import type { KernelListener } from "./kernel.ts";
import { OutputPorts } from "./output-ports.ts";
import { MAX_TIMEOUT_MS, type Scheduler } from "./scheduler.ts";

export interface Connection<Stream> {
  readonly stream: Stream;
  /** Whether the guest sees a terminal. */
  readonly terminal?: boolean;
}

export interface Streams {
  /** It is read only when a guest reads. */
  readonly stdin?: Connection<ReadableStream<Uint8Array>>;
  /** If a write to one of these fails, the guest's next write gets SIGPIPE. */
  readonly stdout?: Connection<WritableStream<Uint8Array>>;
  readonly stderr?: Connection<WritableStream<Uint8Array>>;
}

export interface Exit {
  /** As a shell reports it: 128 + N for signal N. */
  readonly status: number;
  readonly signal: number | null;
}

const STDIN = 0;
const STANDARD_FDS = [0, 1, 2];
const EVERY_PROCESS = -1;
const SIGNAL_MASK = 0x7f;

export class Job implements KernelListener {
  readonly #init: Init;
  readonly #scheduler: Scheduler;
  readonly #streams: Streams;
  readonly #input: InputPort;
  readonly #output: OutputPorts;
  #firstPid = 0;
  #exit: Exit | undefined;

  constructor(init: Init, scheduler: Scheduler, streams: Streams) {
    const wake = (): void => scheduler.wake();
    this.#init = init;
    this.#scheduler = scheduler;
    this.#streams = streams;
    this.#input = new InputPort(STDIN, streams.stdin?.stream, init, wake);
    this.#output = new OutputPorts(init, wake);
  }

  requestInput(): void {
    void this.#input.request();
  }

  sendOutput(port: number, bytes: Uint8Array): boolean {
    return this.#output.send(port, bytes);
  }

  processEnded(pid: number, waitStatus: number): void {
    if (pid !== this.#firstPid || this.#exit) return;
    const signal = waitStatus & SIGNAL_MASK;
    this.#exit = signal
      ? { status: 128 + signal, signal }
      : { status: waitStatus >> 8, signal: null };
  }

  async run(spawn: () => number, timeoutSeconds: number | undefined): Promise<Exit> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeLimit = new Promise<never>((_, reject) => {
      if (timeoutSeconds === undefined) return;
      const error = new ForkboxError("TIME_LIMIT", `the time limit of ${timeoutSeconds} s ran out`);
      timer = setTimeout(reject, Math.min(timeoutSeconds * 1000, MAX_TIMEOUT_MS), error);
    });
    let running: Promise<void> | undefined;
    try {
      this.#start(spawn);
      running = this.#runProcesses();
      await Promise.race([running.then(() => this.#output.drained()), timeLimit]);
      const cause = "deadlock: every process is waiting, and nothing can wake one";
      if (!this.#exit) throw new ForkboxError("DEADLOCK", cause);
      return this.#exit;
    } finally {
      clearTimeout(timer);
      await this.#endAll(running);
    }
  }

  /** A port has the number of its descriptor. */
  #start(spawn: () => number): void {
    const { stdin, stdout, stderr } = this.#streams;
    const writers = new Map<WritableStream<Uint8Array>, WritableStreamDefaultWriter<Uint8Array>>();
    try {
      for (const [fd, connection] of [stdin, stdout, stderr].entries()) {
        this.#init.openPort(fd, fd, fd !== STDIN, connection?.terminal ?? false);
        const stream = connection?.stream;
        if (!(stream instanceof WritableStream)) continue;
        if (!writers.has(stream)) writers.set(stream, stream.getWriter());
        this.#output.connect(fd, writers.get(stream)!);
      }
      this.#firstPid = spawn();
    } finally {
      for (const fd of STANDARD_FDS) this.#init.close(fd);
    }
  }

  #runProcesses(): Promise<void> {
    return this.#scheduler.run(() => this.#input.isWaiting || this.#output.isWaiting);
  }

  async #endAll(running: Promise<void> | undefined): Promise<void> {
    this.#input.close();
    try {
      this.#init.kill(EVERY_PROCESS, Signal.SIGKILL);
      this.#scheduler.wake();
      await running;
      await this.#runProcesses();
    } finally {
      this.#output.close();
    }
  }
}

/** One run of a machine: from a first process and its streams until every process has ended. */
import { Signal } from "../abi/constants.ts";
import { ForkboxError } from "../errors.ts";
import type { Bin } from "./bin.ts";
import { CompileService } from "./compiler/service.ts";
import type { Init } from "./init.ts";
import { InputPort } from "./input-port.ts";
import type { KernelListener } from "./kernel.ts";
import { OutputPorts } from "./output-ports.ts";
import { Ports } from "./ports.ts";
import { MAX_TIMEOUT_MS, type Scheduler } from "./scheduler.ts";
import { Terminal, type TerminalOptions } from "./terminal.ts";

export interface Connection<Stream> {
  readonly stream: Stream;
  /** Whether the guest sees a terminal. All that say so are one and the same. */
  readonly terminal?: boolean;
}

export interface Streams {
  /** It is read only when a guest reads, unless it is a terminal's keyboard. */
  readonly stdin?: Connection<ReadableStream<Uint8Array>>;
  /** If a write to one of these fails, the guest's next write gets SIGPIPE, or its terminal hangs up. */
  readonly stdout?: Connection<WritableStream<Uint8Array>>;
  readonly stderr?: Connection<WritableStream<Uint8Array>>;
  readonly terminal?: TerminalOptions;
}

export interface Exit {
  /** As a shell reports it: 128 + N for signal N. */
  readonly status: number;
  readonly signal: number | null;
}

// A port has the number of its descriptor.
const STDIN = 0;
const STDERR = 2;
const SCREEN = 3;
const STANDARD_FDS = [0, 1, 2];
const EVERY_PROCESS = -1;
/** They cannot be held back as output can, so a program must not be able to flood with them. */
const MAX_CRASH_REPORTS = 50;
const SIGNAL_MASK = 0x7f;

export class Job implements KernelListener {
  readonly #init: Init;
  readonly #scheduler: Scheduler;
  readonly #bin: Bin;
  readonly #streams: Streams;
  readonly #ports: Ports;
  readonly #terminal: Terminal;
  readonly #input: InputPort;
  readonly #output: OutputPorts;
  readonly #compiler: CompileService;
  #firstPid = 0;
  #crashes = 0;
  #exit: Exit | undefined;

  constructor(init: Init, scheduler: Scheduler, bin: Bin, streams: Streams) {
    const wake = (): void => scheduler.wake();
    this.#init = init;
    this.#scheduler = scheduler;
    this.#bin = bin;
    this.#streams = streams;
    this.#ports = new Ports(init);
    this.#terminal = new Terminal(init, wake);
    this.#input = new InputPort(STDIN, streams.stdin?.stream, this.#ports, wake);
    this.#output = new OutputPorts(this.#ports, wake);
    this.#compiler = new CompileService(this.#ports, wake);
  }

  requestBin(): void {
    void this.#bin.request();
  }

  requestInput(port: number): void {
    if (port === STDIN) void this.#input.request();
    else this.#compiler.channel(port)?.onInputWanted();
  }

  sendOutput(port: number, bytes: Uint8Array): boolean {
    const channel = this.#compiler.channel(port);
    channel?.onOutput(bytes);
    return !channel && this.#output.send(port, bytes);
  }

  openCompiler(port: number): void {
    this.#compiler.open(port);
  }

  closeCompiler(port: number): void {
    this.#compiler.channel(port)?.onClosed();
  }

  processEnded(pid: number, waitStatus: number): void {
    if (pid !== this.#firstPid || this.#exit) return;
    const signal = waitStatus & SIGNAL_MASK;
    this.#exit = signal
      ? { status: 128 + signal, signal }
      : { status: waitStatus >> 8, signal: null };
  }

  processCrashed(report: string): void {
    if (++this.#crashes > MAX_CRASH_REPORTS) return;
    const text =
      report +
      (this.#crashes === MAX_CRASH_REPORTS ? "forkbox: further crashes are not shown\n" : "");
    const onScreen = this.#streams.stderr?.terminal;
    const bytes = new TextEncoder().encode(onScreen ? text.replaceAll("\n", "\r\n") : text);
    this.#output.send(onScreen ? SCREEN : STDERR, bytes);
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

  #start(spawn: () => number): void {
    const { stdin, stdout, stderr, terminal = {} } = this.#streams;
    const connections = [stdin, stdout, stderr];
    try {
      if (connections.some((connection) => connection?.terminal)) {
        this.#terminal.connect(stdin?.terminal ? STDIN : undefined, SCREEN, terminal);
        const screen = terminal.screen ?? [stdout, stderr].find((it) => it?.terminal)?.stream;
        if (screen) this.#output.connect(SCREEN, screen);
      }
      for (const [fd, connection] of connections.entries()) this.#open(fd, connection);
      this.#firstPid = spawn();
    } finally {
      for (const fd of STANDARD_FDS) this.#init.close(fd);
    }
  }

  #open(fd: number, connection: Connection<unknown> | undefined): void {
    if (connection?.terminal) {
      this.#terminal.open(fd);
      return;
    }
    this.#ports.open(fd, fd, fd !== STDIN);
    if (connection?.stream instanceof WritableStream) this.#output.connect(fd, connection.stream);
  }

  #runProcesses(): Promise<void> {
    return this.#scheduler.run(
      () =>
        this.#output.isWaiting ||
        this.#bin.isAwaited ||
        this.#compiler.isBusy ||
        this.#awaitsInput(),
    );
  }

  /** A keyboard is always being read, so that alone does not mean that a key would help. */
  #awaitsInput(): boolean {
    return this.#input.isWaiting && (!this.#streams.stdin?.terminal || this.#terminal.awaitsKeys());
  }

  async #endAll(running: Promise<void> | undefined): Promise<void> {
    this.#input.close();
    this.#compiler.close();
    try {
      this.#init.kill(EVERY_PROCESS, Signal.SIGKILL);
      this.#scheduler.wake();
      await running;
      await this.#runProcesses();
    } finally {
      this.#output.close();
      this.#terminal.disconnect();
    }
  }
}

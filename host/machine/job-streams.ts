/** The host's ends of one job's standard streams and terminal. */
import { NO_BYTES } from "../bytes.ts";
import { failure, type Init } from "./init.ts";
import { type Command, Stream, type TerminalSettings } from "./messages.ts";
import type { Outbox } from "./outbox.ts";
import { Ports } from "./ports.ts";

/** The most that the kernel is given at once. */
const CHUNK_BYTES = 64 << 10;
/** Guests that write block while this much of a stream is on its way out. */
const HIGH_WATER_BYTES = 128 << 10;
const STREAMS = Object.values(Stream);
const STANDARD_FDS = [Stream.stdin, Stream.stdout, Stream.stderr];
const NO_PORT = 0;

export const jobOfPort = (port: number): number => Math.floor(port / STREAMS.length);
export const streamOfPort = (port: number): Stream => (port % STREAMS.length) as Stream;

export class JobStreams {
  readonly #job: number;
  readonly #terminal: TerminalSettings | undefined;
  readonly #init: Init;
  readonly #ports: Ports;
  readonly #outbox: Outbox;
  #unread: Uint8Array;
  #hasInputEnded: boolean;
  /** The kernel waits for us, and we for the owner. */
  #isInputWanted = false;
  #hasAskedOwner = false;
  readonly #unacknowledged = STREAMS.map(() => 0);
  #isConnected = false;

  constructor(job: number, { input, terminal }: Command, init: Init, outbox: Outbox) {
    this.#job = job;
    this.#terminal = terminal;
    this.#init = init;
    this.#ports = new Ports(init);
    this.#outbox = outbox;
    this.#unread = input ?? NO_BYTES;
    this.#hasInputEnded = input !== undefined;
  }

  /** Lends init the job's descriptors, for `spawn` to pass on. */
  open<T>(spawn: () => T): T {
    const { openTerminal } = this.#init.kernel.exports;
    try {
      if (this.#terminal) this.#connect(this.#terminal);
      for (const fd of STANDARD_FDS) {
        const result = this.isTerminal(fd)
          ? this.#init.call(openTerminal, () => [this.#job, fd])
          : this.#ports.open(this.#port(fd), fd, fd !== Stream.stdin);
        if (result < 0) throw failure("LOAD", "the standard streams", -result);
      }
      return spawn();
    } finally {
      for (const fd of STANDARD_FDS) this.#init.close(fd);
    }
  }

  /** Another job may have been sent a descriptor, and must not wait on it. */
  close(): void {
    for (const stream of STREAMS) this.#ports.end(this.#port(stream));
    if (!this.#isConnected) return;
    this.#isConnected = false;
    this.#init.call(this.#init.kernel.exports.disconnectTerminal, () => [this.#job]);
  }

  isTerminal(fd: number): boolean {
    return this.#terminal?.fds.includes(fd) ?? false;
  }

  /** Whether the owner's next move could wake a process. */
  get isAwaitingOwner(): boolean {
    if (this.#unacknowledged.some((bytes) => bytes >= HIGH_WATER_BYTES)) return true;
    if (!this.#isInputWanted || !this.isTerminal(Stream.stdin)) return this.#isInputWanted;
    // A keyboard is always being read, so that alone does not mean that a key would help.
    const { awaitsKeys, awaitsSignal } = this.#init.kernel.exports;
    return Boolean(awaitsKeys(this.#job) || awaitsSignal(this.#job));
  }

  // From the kernel, which these must not call back.

  onInputWanted(): void {
    this.#isInputWanted = true;
  }

  /** Returns whether the stream takes more. */
  onOutput(stream: Stream, bytes: Uint8Array): boolean {
    this.#outbox.postOutput(this.#job, stream, bytes);
    this.#unacknowledged[stream]! += bytes.length;
    return this.#unacknowledged[stream]! < HIGH_WATER_BYTES;
  }

  // From the owner

  /** `undefined` is the end. */
  giveInput(bytes: Uint8Array | undefined): void {
    this.#hasAskedOwner = false;
    if (bytes) this.#unread = bytes;
    else this.#hasInputEnded = true;
    this.feed();
  }

  outputTaken(stream: Stream, length: number): void {
    this.#unacknowledged[stream]! -= length;
    if (this.#unacknowledged[stream]! < HIGH_WATER_BYTES) this.#ports.resume(this.#port(stream));
  }

  outputFailed(stream: Stream): void {
    this.#unacknowledged[stream] = 0;
    this.#ports.end(this.#port(stream));
  }

  resize(rows: number, columns: number): void {
    const { resizeTerminal } = this.#init.kernel.exports;
    if (this.#isConnected) this.#init.call(resizeTerminal, () => [this.#job, rows, columns]);
  }

  /** Gives the kernel the input that it has asked for, or asks the owner in turn. */
  feed(): void {
    const port = this.#port(Stream.stdin);
    // A terminal asks again while it takes a piece.
    while (this.#isInputWanted && (this.#unread.length > 0 || this.#hasInputEnded)) {
      this.#isInputWanted = false;
      const piece = this.#unread.subarray(0, CHUNK_BYTES);
      if (piece.length === 0) this.#ports.end(port);
      else this.#unread = this.#unread.subarray(this.#ports.deliver(port, piece));
    }
    if (!this.#isInputWanted || this.#hasAskedOwner) return;
    this.#hasAskedOwner = true;
    this.#outbox.post({ type: "wantsInput", job: this.#job });
  }

  #connect({ rows, columns, lazy }: TerminalSettings): void {
    const error = this.#init.call(this.#init.kernel.exports.connectTerminal, () => [
      this.#job,
      this.isTerminal(Stream.stdin) ? this.#port(Stream.stdin) : NO_PORT,
      this.#port(Stream.screen),
      !lazy,
    ]);
    if (error < 0) throw failure("LOAD", "the terminal", -error);
    this.#isConnected = true;
    this.resize(rows, columns);
  }

  #port(stream: Stream): number {
    return this.#job * STREAMS.length + stream;
  }
}

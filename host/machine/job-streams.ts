/** The host's ends of one job's standard streams and terminal. */

import { concatenate, NO_BYTES, toBytes } from "../bytes.ts";
import { failure, type Init } from "./init.ts";
import { type Command, Stream, type TerminalSettings } from "./messages.ts";
import type { Outbox } from "./outbox.ts";
import { Ports } from "./ports.ts";

/** The most that the kernel is given at once. */
const CHUNK_BYTES = 64 << 10;
/** Guests that write block while this much of a stream is on its way out. */
const HIGH_WATER_BYTES = 128 << 10;
/** Under a seed, input comes a line at a time, however the owner has cut it. */
const LINE_BYTES = 4096;
const NEWLINE = 0x0a;
const STREAMS = Object.values(Stream);
const STANDARD_FDS = [Stream.stdin, Stream.stdout, Stream.stderr];
const OUTPUTS = [Stream.stdout, Stream.stderr, Stream.screen];
const NO_PORT = 0;

export const jobOfPort = (port: number): number => Math.floor(port / STREAMS.length);
export const streamOfPort = (port: number): Stream => (port % STREAMS.length) as Stream;

interface State {
  unread: Uint8Array;
  hasInputEnded: boolean;
  /** The kernel waits for us. */
  isInputWanted: boolean;
  /** Under a seed, the owner may let the machine go on without it. */
  isInputAwaited: boolean;
  /** Under a seed: what the guest has written in this run. */
  freshBytes: number;
  isConnected: boolean;
}

export type SavedStreams = Readonly<State>;

export class JobStreams {
  readonly #job: number;
  readonly #terminal: TerminalSettings | undefined;
  readonly #init: Init;
  readonly #ports: Ports;
  readonly #outbox: Outbox;
  /** If so, the guest must not be able to tell how fast the owner is. */
  readonly #isRepeatable: boolean;
  readonly #command: Command;
  #state: State;
  #hasAskedOwner = false;
  readonly #unacknowledged = STREAMS.map(() => 0);

  constructor(job: number, command: Command, init: Init, outbox: Outbox) {
    const { input, terminal } = command;
    this.#job = job;
    this.#terminal = terminal;
    this.#init = init;
    this.#ports = new Ports(init);
    this.#outbox = outbox;
    this.#isRepeatable = init.kernel.clock.isVirtual;
    this.#command = command;
    this.#state = {
      unread: input ?? NO_BYTES,
      hasInputEnded: input !== undefined,
      isInputWanted: false,
      isInputAwaited: false,
      freshBytes: 0,
      isConnected: false,
    };
  }

  save(): SavedStreams {
    return { ...this.#state };
  }

  restore(saved: SavedStreams): void {
    this.#state = { ...saved };
  }

  /** A clone's owner has no output still to take. */
  forgetOwner(): void {
    if (!this.#isRepeatable) this.#resumeOutputs();
  }

  /** Lends init the job's descriptors, for `spawn` to pass on. */
  open<T>(spawn: () => T): T {
    try {
      if (this.#terminal) this.#connect(this.#terminal);
      for (const fd of STANDARD_FDS) {
        const result = this.isTerminal(fd)
          ? this.#openTerminal(fd)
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
    if (!this.#state.isConnected) return;
    this.#state.isConnected = false;
    this.#init.call(this.#init.kernel.exports.disconnectTerminal, () => [this.#job]);
  }

  isTerminal(fd: number): boolean {
    return this.#terminal?.fds.includes(fd) ?? false;
  }

  /** Whether the owner's next move could wake a process. */
  get isAwaitingOwner(): boolean {
    if (this.#isBehind) return true;
    if (!this.#state.isInputWanted) return false;
    // A keyboard is always being read, so that alone does not mean that a key would help.
    if (!this.isTerminal(Stream.stdin) || this.awaitsKeys) return true;
    return Boolean(this.#init.kernel.exports.awaitsSignal(this.#job));
  }

  get awaitsKeys(): boolean {
    if (!this.#state.isInputWanted || !this.isTerminal(Stream.stdin)) return false;
    return Boolean(this.#init.kernel.exports.awaitsKeys(this.#job));
  }

  /** These two say whether the whole machine has to wait for the owner. */
  get holdsForInput(): boolean {
    return this.#state.isInputWanted && this.#state.isInputAwaited;
  }

  get holdsForOutput(): boolean {
    return (this.#isRepeatable || this.#command.isTraced) && this.#isBehind;
  }

  get #isBehind(): boolean {
    return this.#unacknowledged.some((bytes) => bytes >= HIGH_WATER_BYTES);
  }

  /** Writes forkbox's own text where stderr goes, unless the owner wants it apart. */
  complain(text: string): void {
    if (text === "") return;
    if (this.#command.separatesNotices) this.#post(Stream.notices, text);
    else if (!this.isTerminal(Stream.stderr)) this.#post(Stream.stderr, text);
    else this.#post(Stream.screen, text.replaceAll("\n", "\r\n"));
  }

  // From the kernel, which these must not call back.

  onInputWanted(): void {
    this.#state.isInputWanted = true;
    this.#state.isInputAwaited = this.#isRepeatable && !this.isTerminal(Stream.stdin);
  }

  /** Returns how many bytes the stream has taken, or a negated errno. */
  onOutput(stream: Stream, bytes: Uint8Array): number {
    if (this.#isRepeatable) this.#state.freshBytes += bytes.length;
    return this.#post(stream, bytes);
  }

  wantsOutput(stream: Stream): boolean {
    const pending = this.#isRepeatable ? this.#state.freshBytes : this.#unacknowledged[stream]!;
    return pending < HIGH_WATER_BYTES;
  }

  // From the owner

  /** `undefined` is the end. */
  giveInput(bytes: Uint8Array | undefined): void {
    const state = this.#state;
    this.#hasAskedOwner = false;
    if (!bytes) state.hasInputEnded = true;
    else state.unread = state.unread.length > 0 ? concatenate([state.unread, bytes]) : bytes;
    this.#feed();
  }

  stopAwaitingInput(): void {
    this.#state.isInputAwaited = false;
  }

  outputTaken(stream: Stream, length: number): void {
    this.#unacknowledged[stream]! -= length;
    const hasRoom = this.#unacknowledged[stream]! < HIGH_WATER_BYTES;
    if (hasRoom && !this.#isRepeatable) this.#ports.resume(this.#port(stream));
  }

  outputFailed(stream: Stream, errno: number): void {
    this.#unacknowledged[stream] = 0;
    this.#ports.end(this.#port(stream), errno);
  }

  resize(rows: number, columns: number): void {
    const { resizeTerminal } = this.#init.kernel.exports;
    if (this.#state.isConnected) this.#init.call(resizeTerminal, () => [this.#job, rows, columns]);
  }

  /** Comes after a run in which the job has used its streams. */
  attend(): void {
    const isHeldBack = this.#state.freshBytes >= HIGH_WATER_BYTES;
    this.#state.freshBytes = 0;
    if (isHeldBack) this.#resumeOutputs();
    this.#feed();
  }

  #post(stream: Stream, output: Uint8Array | string): number {
    const direct = this.#command.directOutputs?.[stream];
    if (direct) return direct(toBytes(output));
    const length = this.#outbox.postOutput(this.#job, stream, output);
    this.#unacknowledged[stream]! += length;
    return length;
  }

  #resumeOutputs(): void {
    for (const stream of OUTPUTS) this.#ports.resume(this.#port(stream));
  }

  /** Empty at the end of the input, and undefined if the owner has to give more first. */
  #nextPiece(): Uint8Array | undefined {
    const { unread, hasInputEnded } = this.#state;
    if (!this.#isRepeatable || this.isTerminal(Stream.stdin)) {
      return unread.length > 0 || hasInputEnded ? unread.subarray(0, CHUNK_BYTES) : undefined;
    }
    const most = unread.subarray(0, LINE_BYTES);
    const lineEnd = most.indexOf(NEWLINE) + 1;
    if (lineEnd > 0) return most.subarray(0, lineEnd);
    return most.length === LINE_BYTES || hasInputEnded ? most : undefined;
  }

  /** Gives the kernel the input that it has asked for, or asks the owner in turn. */
  #feed(): void {
    const state = this.#state;
    const port = this.#port(Stream.stdin);
    // A terminal asks again while it takes a piece.
    while (state.isInputWanted) {
      const piece = this.#nextPiece();
      if (!piece) break;
      state.isInputWanted = false;
      if (piece.length === 0) this.#ports.end(port);
      else state.unread = state.unread.subarray(this.#ports.deliver(port, piece));
    }
    if (!state.isInputWanted || this.#hasAskedOwner) return;
    this.#hasAskedOwner = true;
    this.#outbox.post({ type: "wantsInput", job: this.#job });
  }

  /** As after a login, the descriptors for the terminal share one open file. */
  #openTerminal(fd: number): number {
    const { openTerminal, sys_dup3 } = this.#init.kernel.exports;
    const first = Math.min(...this.#terminal!.fds);
    if (fd === first) return this.#init.call(openTerminal, () => [this.#job, fd]);
    return this.#init.call(sys_dup3, () => [first, fd, 0]);
  }

  #connect({ rows, columns, lazy, keepsNewlines }: TerminalSettings): void {
    const error = this.#init.call(this.#init.kernel.exports.connectTerminal, () => [
      this.#job,
      this.isTerminal(Stream.stdin) ? this.#port(Stream.stdin) : NO_PORT,
      this.#port(Stream.screen),
      !lazy,
      !keepsNewlines,
    ]);
    if (error < 0) throw failure("LOAD", "the terminal", -error);
    this.#state.isConnected = true;
    this.resize(rows, columns);
  }

  #port(stream: Stream): number {
    return this.#job * STREAMS.length + stream;
  }
}

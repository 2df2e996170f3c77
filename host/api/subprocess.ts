import { Signal, type SignalName } from "../abi/constants/signals.ts";
import { toBytes } from "../bytes.ts";
import { aborted, ForkboxError, outOfTime, toError, toFailure } from "../errors.ts";
import { after } from "../platform/after.ts";
import { type Command, type Ending, Stream } from "../protocol/messages.ts";
import type { Exit } from "../results.ts";
import { WINDOW_RANGE } from "./command.ts";
import { compilerTimeout } from "./compile.ts";
import type { Link } from "./link.ts";
import { callListener } from "./listeners.ts";
import { checkWhole, type SpawnOptions, signalNumber } from "./options.ts";
import { Outlet, queuedPipe } from "./outlet.ts";

/** A command that `spawn` has started: its first process, and all that descend from it. */
export interface Subprocess {
  /** The pid of the first process. */
  readonly pid: number;
  /** `stdin`, `stdout` and `stderr` are unused where `spawn` was given a stream instead. */
  readonly stdin: WritableStream<string | Uint8Array>;
  readonly stdout: ReadableStream<Uint8Array>;
  readonly stderr: ReadableStream<Uint8Array>;
  /** Settles when all its processes have ended. A limit rejects it. */
  readonly exited: Promise<Exit>;
  /** Signals all its processes. The default is SIGTERM. */
  kill(signal?: SignalName | number): Promise<void>;
  /** Sets the size of its pty, which sends SIGWINCH. */
  resize(rows: number, columns: number): Promise<void>;
}

/** How long a command that was stopped waits for its caller's streams to take the last output. */
const GRACE_SECONDS = 0.25;

const ignore = (): void => undefined;

/** The owner's side of an engine's command. */
export class Child {
  readonly #commandId: number;
  readonly #onFinished: () => void;
  readonly #call: Link["call"];
  readonly #input = queuedPipe<string | Uint8Array>();
  readonly #source: ReadableStreamDefaultReader<string | Uint8Array>;
  readonly #ownsSource: boolean;
  readonly #outputs = [queuedPipe<Uint8Array>(), queuedPipe<Uint8Array>()] as const;
  /**
   * The caller's streams share one outlet, which keeps their writes in order. Each of our own
   * streams has a separate outlet.
   */
  readonly #callers = new Outlet();
  readonly #ours = [new Outlet(), new Outlet()];
  readonly #routes = new Map<Stream, [Outlet, WritableStream<Uint8Array>]>();
  readonly #exited: Promise<Exit>;
  #settle!: { resolve(exit: Exit): void; reject(error: ForkboxError): void };
  readonly #cleanUps: (() => void)[] = [];
  #startTime: number | undefined;
  #failure: ForkboxError | undefined;
  #exit: Exit | undefined;
  #hasEnded = false;

  constructor(
    commandId: number,
    call: Link["call"],
    { terminal }: Command,
    options: SpawnOptions,
    onFinished: () => void,
  ) {
    this.#commandId = commandId;
    this.#onFinished = onFinished;
    this.#call = call;
    this.#ownsSource = !(options.stdin instanceof ReadableStream);
    this.#source = (
      options.stdin instanceof ReadableStream ? options.stdin : this.#input.readable
    ).getReader();
    for (const [index, { writable }] of this.#outputs.entries()) {
      this.#ours[index]!.add(writable);
      this.#routes.set(index === 0 ? Stream.stdout : Stream.stderr, [this.#ours[index]!, writable]);
    }
    this.#redirect(Stream.stdout, options.stdout);
    this.#redirect(Stream.stderr, options.stderr);
    this.#routes.set(Stream.notices, this.#routes.get(Stream.stderr)!);
    if (options.onNotice) this.#redirect(Stream.notices, streamOfText(options.onNotice));
    const usualScreen = terminal?.fds.includes(Stream.stdout) ? Stream.stdout : Stream.stderr;
    this.#routes.set(Stream.screen, this.#routes.get(usualScreen)!);
    if (typeof options.pty === "object") this.#redirect(Stream.screen, options.pty.screen);

    this.#exited = new Promise((resolve, reject) => {
      this.#settle = { resolve, reject };
    });
    // A caller need not await `exited`, so its rejection must not count as unhandled.
    this.#exited.catch(ignore);
  }

  get isRunning(): boolean {
    return this.#startTime !== undefined && !this.#hasEnded;
  }

  /** Waits for the command to start. Loading its program has a time limit of its own, as compiling has. */
  async load(start: Promise<number>, command: Command, signal?: AbortSignal): Promise<number> {
    this.#watch(compilerTimeout(command.timeoutSeconds), signal, " while loading");
    try {
      return await start;
    } catch (error) {
      throw this.#failure ?? error;
    } finally {
      this.#cleanUp();
    }
  }

  /** The command has started. */
  begin(pid: number, timeoutSeconds: number, signal: AbortSignal | undefined): Subprocess {
    this.#startTime = performance.now();
    if (!this.#hasEnded) this.#watch(timeoutSeconds, signal);
    // `stop` was called just before the command started, so send the signal again.
    if (this.#failure) this.#call("signal", this.#commandId, Signal.SIGKILL).catch(ignore);
    return {
      pid,
      stdin: this.#input.writable,
      stdout: this.#outputs[0].readable,
      stderr: this.#outputs[1].readable,
      exited: this.#exited,
      kill: async (signal = "SIGTERM") =>
        this.#call("signal", this.#commandId, signalNumber(signal)),
      resize: async (rows, columns) => {
        checkWhole("rows", rows, WINDOW_RANGE);
        await this.#call(
          "resize",
          this.#commandId,
          rows,
          checkWhole("columns", columns, WINDOW_RANGE),
        );
      },
    };
  }

  /** Kills the command. Only the first failure is kept. */
  stop(failure: ForkboxError): void {
    if (this.#failure) return;
    this.#failure = failure;
    if (this.#hasEnded) this.#giveGrace();
    else this.#call("signal", this.#commandId, Signal.SIGKILL).catch(ignore);
  }

  /** The command did not start, or its machine is gone. */
  abandon(failure: ForkboxError): void {
    this.#hasEnded = true;
    this.#failure ??= failure;
    this.#finish();
  }

  async onOutput(stream: Stream, bytes: Uint8Array): Promise<void> {
    const [outlet, sink] = this.#routes.get(stream)!;
    const { length } = bytes;
    const errno = await outlet.write(sink, bytes);
    if (this.#hasEnded) return;
    if (errno === 0) await this.#call("outputTaken", this.#commandId, stream, length).catch(ignore);
    else await this.#call("outputFailed", this.#commandId, stream, errno).catch(ignore);
  }

  async onInputWanted(): Promise<void> {
    // If the input stream fails, the guest sees end of file.
    const chunk = await this.#source.read().then(({ value }) => value, ignore);
    if (this.#hasEnded) return;
    const bytes = chunk === undefined ? undefined : new Uint8Array(toBytes(chunk));
    await this.#call("giveInput", this.#commandId, bytes).catch(ignore);
  }

  async onEnded({ status, usage, limitsHit, failure }: Ending): Promise<void> {
    const wallSeconds = (performance.now() - (this.#startTime ?? performance.now())) / 1000;
    this.#hasEnded = true;
    this.#exit = { ...status, usage: { wallSeconds, ...usage }, limitsHit };
    if (failure) this.#failure ??= toError(failure);
    if (this.#failure) this.#giveGrace();
    await this.#callers.drained();
    this.#finish();
  }

  #redirect(stream: Stream, sink: WritableStream<Uint8Array> | undefined): void {
    if (!sink) return;
    this.#callers.add(sink);
    this.#routes.set(stream, [this.#callers, sink]);
  }

  #watch(timeoutSeconds: number, signal: AbortSignal | undefined, during = ""): void {
    this.#cleanUps.push(after(timeoutSeconds, () => this.stop(outOfTime(timeoutSeconds, during))));
    if (!signal) return;
    const abort = () => this.stop(aborted(signal));
    signal.addEventListener("abort", abort);
    this.#cleanUps.push(() => signal.removeEventListener("abort", abort));
    if (signal.aborted) abort();
  }

  #giveGrace(): void {
    this.#cleanUps.push(after(GRACE_SECONDS, () => this.#finish()));
  }

  #cleanUp(): void {
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
  }

  #finish(): void {
    this.#cleanUp();
    this.#onFinished();
    this.#callers.release();
    for (const outlet of this.#ours) void outlet.close();
    if (!this.#ownsSource) this.#source.releaseLock();
    else this.#source.cancel(new ForkboxError("EPIPE", "the command has ended")).catch(ignore);
    const [failure, exit] = [this.#failure, this.#exit];
    if (!failure) this.#settle.resolve(exit!);
    else if (!exit) this.#settle.reject(failure);
    else {
      const { usage, limitsHit } = exit;
      this.#settle.reject(toError({ ...toFailure(failure), usage, limitsHit }));
    }
  }
}

/** The engine sends whole lines, so no character is ever cut in two. */
function streamOfText(listener: (text: string) => void): WritableStream<Uint8Array> {
  const decoder = new TextDecoder();
  return new WritableStream({ write: (bytes) => callListener(listener, decoder.decode(bytes)) });
}

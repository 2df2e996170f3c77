import type { SignalName } from "../abi/constants/signals.ts";
import type { Statistics } from "../engine/engine.ts";
import { aborted, ForkboxError, toError, toFailure } from "../errors.ts";
import type { EventType, MachineEvent } from "../protocol/events.ts";
import type { Command, Message, Settings, Tuning } from "../protocol/messages.ts";
import type { Descriptor, Exploration, ProcessInfo, RunResult } from "../results.ts";
import { Capture } from "./capture.ts";
import { describeCommand, withSearchStreams } from "./command.ts";
import { FileSystem } from "./fs.ts";
import { connect, type Link } from "./link.ts";
import { type Listener, Listeners } from "./listeners.ts";
import {
  COMMAND_OPTIONS,
  type CommandLimits,
  type CommandOptions,
  checkNames,
  checkWhole,
  limitsOf,
  MACHINE_OPTIONS,
  type MachineOptions,
  misuse,
  SPAWN_OPTIONS,
  type SpawnOptions,
  settingsOf,
  signalNumber,
  USUAL_LIMITS,
} from "./options.ts";
import { populate } from "./populate.ts";
import { type SearchOptions, search } from "./search.ts";
import { Child, type Subprocess } from "./subprocess.ts";

const PID_RANGE = { least: 2, most: 2 ** 31 - 1 };

// Node 20 and Safari do not have the symbol yet.
(Symbol as { asyncDispose?: symbol }).asyncDispose ??= Symbol.for("Symbol.asyncDispose");

/** A small Unix of its own, with files and processes. Nothing in it can reach the host. */
export class Machine {
  readonly fs: FileSystem;
  /** In a clone, the commands that were running. Each has streams of its own. */
  readonly inherited: readonly Subprocess[] = [];
  /** The link to the engine, or the reason why the machine can no longer be used. */
  #link: Link | ForkboxError;
  readonly #options: MachineOptions;
  readonly #recipe: Settings["recipe"];
  readonly #limits: Required<CommandLimits>;
  /** The commands by id. Each is kept until its last output is written. */
  readonly #children = new Map<number, Child>();
  readonly #listeners = new Listeners(
    (types) => void this.#call("listenTo", types).catch(() => undefined),
  );
  /** The pending calls of `step`, in order. */
  readonly #steps: { resolve(hasCalled: boolean): void; reject(error: ForkboxError): void }[] = [];
  #lastCommand = 0;
  #isReceiving = false;
  #closing: Promise<void> | undefined;
  #forgetSignal: (() => void) | undefined;

  private constructor(link: Link, options: MachineOptions) {
    this.#link = link;
    this.#limits = limitsOf(options, USUAL_LIMITS);
    this.#options = { ...options, files: undefined, env: { ...options.env } };
    const { memoryMiB, recipe } = settingsOf(options);
    this.#recipe = recipe;
    this.fs = new FileSystem(this.#call, memoryMiB);
  }

  static create(options?: MachineOptions): Promise<Machine>;
  /** @internal */
  static create(options: MachineOptions, tuning: Tuning): Promise<Machine>;
  static async create(options: MachineOptions = {}, tuning: Tuning = {}): Promise<Machine> {
    checkNames(options, MACHINE_OPTIONS);
    limitsOf(options, USUAL_LIMITS);
    const link = await connect(Boolean(options.worker), settingsOf(options), tuning).catch(rethrow);
    const machine = new Machine(link, options);
    try {
      if (options.signal) machine.#disposeOn(options.signal);
      if (options.files) await populate(machine.fs, options.files);
      return machine;
    } catch (error) {
      await machine.dispose();
      throw error;
    }
  }

  /** Starts the program at `path`. A name without a slash is a file in `cwd`, or else in /bin. */
  async spawn(
    path: string,
    args: readonly string[] = [],
    options: SpawnOptions = {},
  ): Promise<Subprocess> {
    checkNames(options, SPAWN_OPTIONS);
    return this.#start(path, args, options);
  }

  /** Like `spawn`, but waits for the end, and gives the output as text. */
  async run(
    path: string,
    args: readonly string[] = [],
    options: CommandOptions = {},
  ): Promise<RunResult> {
    checkNames(options, COMMAND_OPTIONS);
    const { maxOutputBytes } = limitsOf(options, this.#limits);
    const overflow = `the output passed the limit of ${maxOutputBytes} bytes`;
    const commandId = this.#lastCommand + 1;
    const capture = new Capture(maxOutputBytes, () =>
      this.#children.get(commandId)?.stop(new ForkboxError("OUTPUT_LIMIT", overflow)),
    );
    const subprocess = await this.#start(path, args, {
      ...options,
      stdin: options.stdin ?? "",
      stdout: capture.stdout.stream,
      stderr: capture.stderr.stream,
      onDeadlock: options.onDeadlock ?? "end",
    });
    const exit = await subprocess.exited.catch((error: ForkboxError) => {
      throw toError({ ...toFailure(error), output: capture.output() });
    });
    return { ...capture.output(), ...exit };
  }

  processes(): Promise<ProcessInfo[]> {
    return this.#call("processes");
  }

  /** The open descriptors of a process, in order. */
  async descriptors(pid: number): Promise<Descriptor[]> {
    return this.#call("descriptors", checkWhole("a pid", pid, PID_RANGE));
  }

  /** An independent machine with copies of all processes, pipes and files, which goes on from here. */
  async clone(): Promise<Machine> {
    if (this.#link instanceof ForkboxError) throw this.#link;
    const clone = new Machine(await this.#link.clone().catch(rethrow), this.#options);
    clone.#lastCommand = this.#lastCommand;
    const inherited = (await clone.#call("commands")).map(({ commandId, pid, command }) =>
      clone.#adopt(commandId, command, {}).begin(pid, command.timeoutSeconds, undefined),
    );
    void clone.#receive();
    return Object.assign(clone, { inherited });
  }

  /** Lets no process run until `resume`. Everything else goes on, time limits included. */
  pause(): Promise<void> {
    return this.#call("setPaused", true);
  }

  resume(): Promise<void> {
    return this.#call("setPaused", false);
  }

  /** Runs up to the next system call, and pauses. Resolves with false if none could be made. */
  step(): Promise<boolean> {
    return new Promise((resolve, reject) => {
      if (this.#link instanceof ForkboxError) throw this.#link;
      this.#steps.push({ resolve, reject });
      this.#call("step").then(() => this.#receive(), reject);
    });
  }

  /** @internal The machine must have a seed, and must not have run anything. */
  explore(path: string, args: readonly string[], options: SearchOptions): Promise<Exploration> {
    const limits = { timeoutSeconds: Infinity, cpuSeconds: Infinity };
    const command = this.#describe(path, args, { stdin: options.stdin ?? "", ...limits });
    return search(this.#call, withSearchStreams(command, Boolean(options.pty)), options);
  }

  /** Signals one process, by default with SIGTERM. Resolves with whether there is such a process. */
  async kill(pid: number, signal: SignalName | number = "SIGTERM"): Promise<boolean> {
    return this.#call("kill", checkWhole("a pid", pid, PID_RANGE), signalNumber(signal));
  }

  /** Calls `listener` for each such event, in order. Returns a function that stops that. */
  on<Type extends EventType>(
    type: Type,
    listener: (event: Extract<MachineEvent, { type: Type }>) => void,
  ): () => void {
    return this.#listeners.add(type, listener as Listener);
  }

  /** Ends every process and frees the memory. Whatever is waiting fails with DISPOSED. */
  dispose(): Promise<void> {
    return this.#close(new ForkboxError("DISPOSED", "the machine has been disposed of"));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /** @internal */
  statistics(): Promise<Statistics> {
    return this.#call("statistics");
  }

  readonly #call: Link["call"] = (name, ...args) => {
    if (this.#link instanceof ForkboxError) return Promise.reject(this.#link);
    return this.#link
      .call(name, ...args)
      .catch((error: unknown) => rethrow(this.#link instanceof ForkboxError ? this.#link : error));
  };

  #describe(path: string, args: readonly string[], options: SpawnOptions): Command {
    const env = { ...this.#options.env, ...options.env };
    const command = describeCommand(path, args, {
      ...options,
      env,
      ...limitsOf(options, this.#limits),
    });
    if (!this.#recipe || this.#lastCommand > 0) return command;
    if (options.pty) misuse("a schedule says for itself whether there is a terminal");
    return withSearchStreams(command, this.#recipe.hasTerminal);
  }

  #adopt(commandId: number, command: Command, options: SpawnOptions): Child {
    const child = new Child(commandId, this.#call, command, options, () =>
      this.#children.delete(commandId),
    );
    this.#children.set(commandId, child);
    return child;
  }

  async #start(path: string, args: readonly string[], options: SpawnOptions): Promise<Subprocess> {
    const command = this.#describe(path, args, options);
    if (options.signal?.aborted) throw aborted(options.signal);

    const commandId = ++this.#lastCommand;
    const child = this.#adopt(commandId, command, options);
    try {
      const pid = await child.load(
        this.#call("start", commandId, command),
        command,
        options.signal,
      );
      const subprocess = child.begin(pid, command.timeoutSeconds, options.signal);
      void this.#receive();
      return subprocess;
    } catch (error) {
      child.abandon(error as ForkboxError);
      throw error;
    }
  }

  /**
   * Handles the engine's messages. The loop runs only while a command or a step does, so that an
   * idle machine does not keep Node from exiting.
   */
  async #receive(): Promise<void> {
    if (this.#isReceiving) return;
    this.#isReceiving = true;
    try {
      while (
        this.#steps.length > 0 ||
        [...this.#children.values()].some(({ isRunning }) => isRunning)
      ) {
        for (const message of await this.#call("receive")) this.#handle(message);
      }
    } catch (error) {
      await this.#close(error as ForkboxError);
    }
    this.#isReceiving = false;
  }

  #handle(message: Message): void {
    if (message.type === "failed") throw toError(message.failure);
    if (message.type === "event") return this.#listeners.emit(message.event);
    if (message.type === "stepped") return this.#steps.shift()?.resolve(message.hasCalled);
    const child = this.#children.get(message.commandId);
    if (message.type === "output") void child?.onOutput(message.stream, message.bytes);
    else if (message.type === "wantsInput") void child?.onInputWanted();
    else void child?.onEnded(message.ending);
  }

  #disposeOn(signal: AbortSignal): void {
    if (signal.aborted) throw aborted(signal);
    const abort = () => void this.#close(aborted(signal));
    signal.addEventListener("abort", abort);
    this.#forgetSignal = () => signal.removeEventListener("abort", abort);
  }

  async #close(reason: ForkboxError): Promise<void> {
    if (!(this.#link instanceof ForkboxError)) {
      this.#closing = this.#link.close();
      this.#link = reason;
      this.#forgetSignal?.();
      this.#listeners.clear();
      for (const child of this.#children.values()) child.abandon(reason);
      for (const { reject } of this.#steps.splice(0)) reject(reason);
    }
    await this.#closing;
  }
}

/** Every error that leaves the library is a ForkboxError. */
function rethrow(error: unknown): never {
  throw error instanceof ForkboxError ? error : toError(toFailure(error));
}

/** Connects a command's descriptors 0 to 2, and its terminal if it has one, to the outside. */
import { NO_PORT } from "../abi/constants/host.ts";
import { failure, type Init } from "../kernel/init.ts";
import { Ports } from "../kernel/ports.ts";
import { type Command, Stream, type TerminalSettings } from "../protocol/messages.ts";
import { Input, type InputState } from "./input.ts";
import type { Outbox } from "./outbox.ts";
import { Output } from "./output.ts";
import { portOf, STREAMS } from "./port-numbers.ts";

const STANDARD_FDS = [Stream.stdin, Stream.stdout, Stream.stderr];

export interface SavedStreams {
  readonly input: Readonly<InputState>;
  readonly freshBytes: number;
  readonly isConnected: boolean;
}

export class Streams {
  readonly input: Input;
  readonly output: Output;
  readonly #commandId: number;
  readonly #terminal: TerminalSettings | undefined;
  readonly #init: Init;
  readonly #ports: Ports;
  /** Whether the kernel has a terminal for the command. */
  #isConnected = false;

  constructor(commandId: number, command: Command, init: Init, outbox: Outbox) {
    const ports = new Ports(init);
    const { isVirtual } = init.kernel.clock;
    this.#commandId = commandId;
    this.#terminal = command.terminal;
    this.#init = init;
    this.#ports = ports;
    this.output = new Output(commandId, command, ports, outbox, isVirtual);
    this.input = new Input(
      {
        ports,
        port: portOf(commandId, Stream.stdin),
        // Keys come when somebody types them, even under a seed.
        isRepeatable: isVirtual && !this.#isTerminal(Stream.stdin),
        askOwner: () => outbox.post({ type: "wantsInput", commandId }),
      },
      command.input,
    );
  }

  save(): SavedStreams {
    const { input, output } = this;
    return {
      input: { ...input.state },
      freshBytes: output.freshBytes,
      isConnected: this.#isConnected,
    };
  }

  restore({ input, freshBytes, isConnected }: SavedStreams): void {
    this.input.state = { ...input };
    this.output.freshBytes = freshBytes;
    this.#isConnected = isConnected;
  }

  /** Opens the streams as init's descriptors, for as long as `spawn` needs to pass them on. */
  open<T>(spawn: () => T): T {
    try {
      if (this.#terminal) this.#connect(this.#terminal);
      for (const fd of STANDARD_FDS) {
        const result = this.#isTerminal(fd)
          ? this.#openTerminal(fd)
          : this.#ports.open(portOf(this.#commandId, fd), fd, fd !== Stream.stdin);
        if (result < 0) throw failure("LOAD", "the standard streams", -result);
      }
      return spawn();
    } finally {
      for (const fd of STANDARD_FDS) this.#init.close(fd);
    }
  }

  /**
   * Ends the streams. Another command may have been sent one of their descriptors, and must not
   * block on it for ever.
   */
  close(): void {
    for (const stream of STREAMS) this.#ports.end(portOf(this.#commandId, stream));
    if (!this.#isConnected) return;
    this.#isConnected = false;
    this.#init.call(this.#init.kernel.exports.disconnectTerminal, () => [this.#commandId]);
  }

  /** Whether the owner could wake a process, by giving input or by taking output. */
  get isAwaitingOwner(): boolean {
    if (this.output.isBehind) return true;
    if (!this.input.state.isWanted) return false;
    // A terminal always wants input, so check whether a process reads keys or waits for a signal.
    if (!this.#isTerminal(Stream.stdin) || this.awaitsKeys) return true;
    return Boolean(this.#init.kernel.exports.awaitsSignal(this.#commandId));
  }

  get awaitsKeys(): boolean {
    if (!this.input.state.isWanted || !this.#isTerminal(Stream.stdin)) return false;
    return Boolean(this.#init.kernel.exports.awaitsKeys(this.#commandId));
  }

  resize(rows: number, columns: number): void {
    const { resizeTerminal } = this.#init.kernel.exports;
    if (this.#isConnected) this.#init.call(resizeTerminal, () => [this.#commandId, rows, columns]);
  }

  /** Called after a run in which the command has used its streams. */
  attend(): void {
    this.output.endRun();
    this.input.feed();
  }

  #isTerminal(fd: number): boolean {
    return this.#terminal?.fds.includes(fd) ?? false;
  }

  /** As after a login, the descriptors for the terminal share one open file. */
  #openTerminal(fd: number): number {
    const { openTerminal, sys_dup3 } = this.#init.kernel.exports;
    const first = Math.min(...this.#terminal!.fds);
    if (fd === first) return this.#init.call(openTerminal, () => [this.#commandId, fd]);
    return this.#init.call(sys_dup3, () => [first, fd, 0]);
  }

  #connect({ rows, columns, lazy, keepsNewlines }: TerminalSettings): void {
    const error = this.#init.call(this.#init.kernel.exports.connectTerminal, () => [
      this.#commandId,
      this.#isTerminal(Stream.stdin) ? portOf(this.#commandId, Stream.stdin) : NO_PORT,
      portOf(this.#commandId, Stream.screen),
      !lazy,
      !keepsNewlines,
    ]);
    if (error < 0) throw failure("LOAD", "the terminal", -error);
    this.#isConnected = true;
    this.resize(rows, columns);
  }
}

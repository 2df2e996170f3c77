import type { Message, Stream } from "../protocol/messages.ts";

/**
 * The machine waits while this many messages are unread, so events cannot fill the host's memory.
 */
const MAX_MESSAGES = 2048;
const UTF8_BYTES_PER_UNIT = 3;

const encoder = new TextEncoder();

/** An engine's messages, in order, until its owner takes them. */
export class Outbox {
  #messages: Message[] = [];
  /** Consecutive writes to one stream, which are merged into one message. */
  #run: { commandId: number; stream: Stream; length: number } | undefined;
  /**
   * The bytes of those writes. An array for each small write would keep the garbage collector busy.
   */
  #buffer = new Uint8Array(0);
  #announce: (() => void) | undefined;

  get isEmpty(): boolean {
    return this.#messages.length === 0 && !this.#run;
  }

  get isFull(): boolean {
    return this.#messages.length >= MAX_MESSAGES;
  }

  post(message: Message): void {
    this.#endRun();
    this.#messages.push(message);
    this.#announce?.();
  }

  /** Queues a copy of some output. Returns its length in bytes. */
  postOutput(commandId: number, stream: Stream, output: Uint8Array | string): number {
    if (this.#run?.commandId !== commandId || this.#run.stream !== stream) this.#endRun();
    this.#run ??= { commandId, stream, length: 0 };
    const start = this.#run.length;
    const isText = typeof output === "string";
    this.#reserve(start + output.length * (isText ? UTF8_BYTES_PER_UNIT : 1));
    if (!isText) this.#buffer.set(output, start);
    const length = isText
      ? encoder.encodeInto(output, this.#buffer.subarray(start)).written
      : output.length;
    this.#run.length += length;
    this.#announce?.();
    return length;
  }

  /** Returns the queued messages, waiting until there is at least one. */
  async take(): Promise<Message[]> {
    if (this.isEmpty) {
      await new Promise<void>((resolve) => {
        this.#announce = resolve;
      });
      this.#announce = undefined;
    }
    return this.takeNow();
  }

  takeNow(): Message[] {
    this.#endRun();
    return this.#messages.splice(0);
  }

  #reserve(length: number): void {
    if (length <= this.#buffer.length) return;
    const larger = new Uint8Array(2 * length);
    larger.set(this.#buffer);
    this.#buffer = larger;
  }

  #endRun(): void {
    if (!this.#run) return;
    const { commandId, stream, length } = this.#run;
    this.#messages.push({
      type: "output",
      commandId,
      stream,
      bytes: this.#buffer.slice(0, length),
    });
    this.#run = undefined;
  }
}

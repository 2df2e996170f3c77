import { concatenate } from "../bytes.ts";
import type { Message, Stream } from "./messages.ts";

/** With this many unread, the machine waits. So no flood of events can fill the host's memory. */
const MAX_MESSAGES = 2048;

/** An engine's messages, in order, until its owner takes them. */
export class Outbox {
  #messages: Message[] = [];
  /** Writes to one stream that follow each other travel as one message. */
  #run: { job: number; stream: Stream; chunks: Uint8Array[] } | undefined;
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

  /** The bytes are only lent. */
  postOutput(job: number, stream: Stream, bytes: Uint8Array): void {
    if (this.#run?.job !== job || this.#run.stream !== stream) this.#endRun();
    this.#run ??= { job, stream, chunks: [] };
    this.#run.chunks.push(bytes.slice());
    this.#announce?.();
  }

  /** Waits until there is at least one. */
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

  #endRun(): void {
    if (!this.#run) return;
    const { job, stream, chunks } = this.#run;
    this.#messages.push({ type: "output", job, stream, bytes: concatenate(chunks) });
    this.#run = undefined;
  }
}

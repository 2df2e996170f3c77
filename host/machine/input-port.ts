import type { Ports } from "./ports.ts";

/** The most that the kernel is given at once. */
const CHUNK_BYTES = 64 << 10;

/** Feeds a stream to the kernel, one piece for each time that it asks. */
export class InputPort {
  /** Whether the kernel is waiting for the stream. */
  isWaiting = false;
  readonly #id: number;
  readonly #stream: ReadableStream<Uint8Array> | undefined;
  readonly #ports: Ports;
  readonly #wake: () => void;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #unread: Uint8Array = new Uint8Array(0);
  #isClosed = false;

  constructor(
    id: number,
    stream: ReadableStream<Uint8Array> | undefined,
    ports: Ports,
    wake: () => void,
  ) {
    this.#id = id;
    this.#stream = stream;
    this.#ports = ports;
    this.#wake = wake;
  }

  /** Answers later, never while the kernel is running. */
  async request(): Promise<void> {
    this.isWaiting = true;
    // A terminal asks again while it takes a piece, before we know how much of it is left.
    await Promise.resolve();
    const hasMore = await this.#refill();
    this.isWaiting = false;
    if (this.#isClosed) return;
    if (hasMore) {
      const chunk = this.#unread.subarray(0, CHUNK_BYTES);
      this.#unread = this.#unread.subarray(this.#ports.deliver(this.#id, chunk));
    } else {
      this.#ports.end(this.#id);
    }
    this.#wake();
  }

  close(): void {
    this.#isClosed = true;
    this.#reader?.releaseLock();
  }

  async #refill(): Promise<boolean> {
    while (this.#unread.length === 0 && !this.#isClosed) {
      this.#reader ??= this.#stream?.getReader();
      // To the guest, a stream that fails has ended.
      const chunk = await this.#reader?.read().catch(() => undefined);
      if (!chunk?.value) return false;
      this.#unread = chunk.value;
    }
    return true;
  }
}

import type { Init } from "./init.ts";

/** The most that the kernel is given at once. */
const CHUNK_BYTES = 64 << 10;

/** Feeds a stream to the kernel, one piece for each time that a guest asks. */
export class InputPort {
  /** Whether a guest is waiting for the stream. */
  isWaiting = false;
  readonly #id: number;
  readonly #stream: ReadableStream<Uint8Array> | undefined;
  readonly #init: Init;
  readonly #wake: () => void;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #unread: Uint8Array = new Uint8Array(0);
  #isClosed = false;

  constructor(
    id: number,
    stream: ReadableStream<Uint8Array> | undefined,
    init: Init,
    wake: () => void,
  ) {
    this.#id = id;
    this.#stream = stream;
    this.#init = init;
    this.#wake = wake;
  }

  /** Answers later, never while the kernel is running. */
  async request(): Promise<void> {
    this.isWaiting = true;
    const hasMore = await this.#refill();
    this.isWaiting = false;
    if (this.#isClosed) return;
    if (hasMore) {
      const chunk = this.#unread.subarray(0, CHUNK_BYTES);
      this.#unread = this.#unread.subarray(this.#init.deliverInput(this.#id, chunk));
    } else {
      this.#init.endPort(this.#id);
    }
    this.#wake();
  }

  close(): void {
    this.#isClosed = true;
    this.#reader?.releaseLock();
  }

  async #refill(): Promise<boolean> {
    while (this.#unread.length === 0) {
      this.#reader ??= this.#stream?.getReader();
      // To the guest, a stream that fails has ended.
      const chunk = await this.#reader?.read().catch(() => undefined);
      if (!chunk?.value) return false;
      this.#unread = chunk.value;
    }
    return true;
  }
}

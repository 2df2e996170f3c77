import { Errno, type ErrnoName } from "../abi/constants/errno.ts";

type Writer = WritableStreamDefaultWriter<Uint8Array>;

/** How much unread output one of our own streams holds before the guest is held back. */
const QUEUE = { highWaterMark: 64 << 10, size: (chunk: { length: number }) => chunk.length };

/** Makes a stream with that queue. Its chunks may be bytes or strings. */
export function queuedPipe<Chunk extends string | Uint8Array>(): TransformStream<Chunk, Chunk> {
  return new TransformStream<Chunk, Chunk>({}, undefined, QUEUE);
}

/** Writes to some streams, one write after the other. */
export class Outlet {
  readonly #writers = new Map<WritableStream<Uint8Array>, Writer>();
  #last: Promise<unknown> = Promise.resolve();

  /** Resolves with 0 if the stream has taken the bytes, or else with an errno. */
  write(stream: WritableStream<Uint8Array>, bytes: Uint8Array): Promise<number> {
    const written = this.#last
      .then(() => this.#writers.get(stream)?.write(bytes))
      .then(() => 0, errnoOf);
    this.#last = written;
    return written;
  }

  add(stream: WritableStream<Uint8Array>): void {
    if (!this.#writers.has(stream)) this.#writers.set(stream, stream.getWriter());
  }

  async drained(): Promise<void> {
    await this.#last;
  }

  /** Drops what is still queued. The streams stay open. */
  release(): void {
    for (const writer of this.#writers.values()) writer.releaseLock();
    this.#writers.clear();
  }

  async close(): Promise<void> {
    await this.#last;
    for (const writer of this.#writers.values()) writer.close().catch(() => undefined);
  }
}

/** A stream that fails without naming an errno counts as a reader that has gone. */
function errnoOf(error: unknown): number {
  const { code } = Object(error) as { code: ErrnoName };
  return Object.hasOwn(Errno, code) ? Errno[code] : Errno.EPIPE;
}

import type { Ports } from "./ports.ts";

/** Guests that write block while this much is on its way out. */
const HIGH_WATER_BYTES = 64 << 10;

type Writer = WritableStreamDefaultWriter<Uint8Array>;

interface Batch {
  readonly port: number;
  readonly chunks: Uint8Array[];
  length: number;
}

/** Carries output to streams. One queue serves all ports, so stdout and stderr keep their order. */
export class OutputPorts {
  readonly #writers = new Map<number, Writer>();
  readonly #writersByStream = new Map<WritableStream<Uint8Array>, Writer>();
  readonly #ports: Ports;
  readonly #wake: () => void;
  #batches: Batch[] = [];
  #queuedBytes = 0;
  readonly #heldBack = new Set<number>();
  #flushing: Promise<void> | undefined;

  constructor(ports: Ports, wake: () => void) {
    this.#ports = ports;
    this.#wake = wake;
  }

  /** Whether a guest may be waiting for a stream. */
  get isWaiting(): boolean {
    return this.#heldBack.size > 0;
  }

  /** A port without a stream discards what it gets. */
  connect(port: number, stream: WritableStream<Uint8Array>): void {
    const writer = this.#writersByStream.get(stream) ?? stream.getWriter();
    this.#writersByStream.set(stream, writer);
    this.#writers.set(port, writer);
  }

  /** Returns whether the port may send more. */
  send(port: number, bytes: Uint8Array): boolean {
    if (!this.#writers.has(port)) return true;
    if (this.#batches.at(-1)?.port !== port) this.#batches.push({ port, chunks: [], length: 0 });
    const batch = this.#batches.at(-1)!;
    batch.chunks.push(bytes.slice());
    batch.length += bytes.length;
    this.#queuedBytes += bytes.length;
    this.#flushing ??= Promise.resolve().then(() => this.#flush());
    if (this.#queuedBytes >= HIGH_WATER_BYTES) this.#heldBack.add(port);
    return !this.#heldBack.has(port);
  }

  async drained(): Promise<void> {
    await this.#flushing;
  }

  /** Drops what is still queued. The streams stay open, for they are the caller's. */
  close(): void {
    for (const writer of this.#writers.values()) writer.releaseLock();
    this.#writers.clear();
    this.#heldBack.clear();
  }

  async #flush(): Promise<void> {
    while (this.#batches.length > 0) {
      const batches = this.#batches;
      this.#batches = [];
      for (const batch of batches) await this.#write(batch);
    }
    this.#flushing = undefined;
  }

  async #write({ port, chunks, length }: Batch): Promise<void> {
    try {
      await this.#writers.get(port)?.write(concatenate(chunks, length));
    } catch {
      // After `close`, the port's number may be another run's.
      if (this.#writers.has(port)) this.#ports.end(port);
    }
    this.#queuedBytes -= length;
    if (this.#queuedBytes < HIGH_WATER_BYTES) {
      // A port that is resumed may send at once, and be held back again.
      const held = [...this.#heldBack];
      this.#heldBack.clear();
      for (const port of held) this.#ports.resume(port);
    }
    this.#wake();
  }
}

function concatenate(chunks: readonly Uint8Array[], length: number): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const whole = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

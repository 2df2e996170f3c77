/** A command's output streams: passes their bytes to the owner, and holds back a guest that writes too fast. */
import { toBytes } from "../bytes.ts";
import type { Ports } from "../kernel/ports.ts";
import { type Command, Stream } from "../protocol/messages.ts";
import type { Outbox } from "./outbox.ts";
import { portOf, STREAMS } from "./port-numbers.ts";

/** Guests that write block while this much of a stream is on its way out. */
const HIGH_WATER_BYTES = 128 << 10;
const GUEST_OUTPUTS = [Stream.stdout, Stream.stderr, Stream.screen];

export class Output {
  /** Under a seed: what the guest has written since it was last dispatched. */
  freshBytes = 0;
  readonly #commandId: number;
  readonly #command: Command;
  readonly #ports: Ports;
  readonly #outbox: Outbox;
  /** True under a seed, when the guest must not be able to tell how fast the owner reads. */
  readonly #isRepeatable: boolean;
  readonly #unacknowledged = STREAMS.map(() => 0);

  constructor(
    commandId: number,
    command: Command,
    ports: Ports,
    outbox: Outbox,
    isRepeatable: boolean,
  ) {
    this.#commandId = commandId;
    this.#command = command;
    this.#ports = ports;
    this.#outbox = outbox;
    this.#isRepeatable = isRepeatable;
  }

  /**
   * Whether some stream has reached the high-water mark of bytes that the owner has yet to take.
   */
  get isBehind(): boolean {
    return this.#unacknowledged.some((bytes) => bytes >= HIGH_WATER_BYTES);
  }

  /** Under a seed or a trace, the whole machine waits for the owner, and not just the writer. */
  get holdsMachine(): boolean {
    return (this.#isRepeatable || this.#command.isTraced) && this.isBehind;
  }

  /**
   * Writes one of forkbox's own messages to where stderr goes, or to the notices if the owner has
   * asked for that.
   */
  notify(text: string): void {
    if (text === "") return;
    const { separatesNotices, terminal } = this.#command;
    if (separatesNotices) this.#post(Stream.notices, text);
    else if (!terminal?.fds.includes(Stream.stderr)) this.#post(Stream.stderr, text);
    else this.#post(Stream.screen, text.replaceAll("\n", "\r\n"));
  }

  /** Called by the kernel. Returns how many bytes the stream has taken, or a negated errno. */
  write(stream: Stream, bytes: Uint8Array): number {
    if (this.#isRepeatable) this.freshBytes += bytes.length;
    return this.#post(stream, bytes);
  }

  wantsMore(stream: Stream): boolean {
    const pending = this.#isRepeatable ? this.freshBytes : this.#unacknowledged[stream]!;
    return pending < HIGH_WATER_BYTES;
  }

  /** The owner has written out `length` bytes. */
  onTaken(stream: Stream, length: number): void {
    this.#unacknowledged[stream]! -= length;
    if (!this.#isRepeatable && this.wantsMore(stream)) this.#resume(stream);
  }

  onFailed(stream: Stream, errno: number): void {
    this.#unacknowledged[stream] = 0;
    this.#ports.end(portOf(this.#commandId, stream), errno);
  }

  /**
   * Called when the writing thread has suspended. Under a seed, this unblocks writers that were
   * held back.
   */
  endRun(): void {
    const isHeldBack = this.freshBytes >= HIGH_WATER_BYTES;
    this.freshBytes = 0;
    if (isHeldBack) this.#resume(...GUEST_OUTPUTS);
  }

  /** Unblocks writers in a clone, whose new owner has no output outstanding. */
  forgetOwner(): void {
    if (!this.#isRepeatable) this.#resume(...GUEST_OUTPUTS);
  }

  #post(stream: Stream, output: Uint8Array | string): number {
    const direct = this.#command.directOutputs?.[stream];
    if (direct) return direct(toBytes(output));
    const length = this.#outbox.postOutput(this.#commandId, stream, output);
    this.#unacknowledged[stream]! += length;
    return length;
  }

  #resume(...streams: Stream[]): void {
    for (const stream of streams) this.#ports.resume(portOf(this.#commandId, stream));
  }
}

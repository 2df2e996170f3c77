/** The host's end of one open /dev/compiler. */
import { yieldToEventLoop } from "#platform";
import { ForkboxError } from "../../errors.ts";
import type { Ports } from "../../kernel/ports.ts";

/** The most that the kernel is given at once. */
const CHUNK_BYTES = 64 << 10;
/** The most bytes of input and output that the host holds for all the channels of a machine. */
const MAX_HELD_BYTES = 128 << 20;

/** Shared by a machine's channels. */
export class Allowance {
  #held = 0;

  take(bytes: number): boolean {
    if (this.#held + bytes > MAX_HELD_BYTES) return false;
    this.#held += bytes;
    return true;
  }

  giveBack(bytes: number): void {
    this.#held -= bytes;
  }
}

export const tooLarge = () => new ForkboxError("USAGE", "the files are too large for the compiler");

/** The guest and the host write in turns, and the host always knows how many bytes it expects. */
export class Channel {
  readonly #id: number;
  readonly #ports: Ports;
  readonly #allowance: Allowance;
  readonly #wake: () => void;
  readonly #closing = new AbortController();
  #held = 0;
  /** Bytes that the guest has written and the host has not yet read, from at most one write. */
  #unread: Uint8Array = new Uint8Array(0);
  #wantsInput = false;
  /** Set while we wait for the guest. */
  #resume: (() => void) | undefined;

  constructor(id: number, ports: Ports, allowance: Allowance, wake: () => void) {
    this.#id = id;
    this.#ports = ports;
    this.#allowance = allowance;
    this.#wake = wake;
  }

  /** Aborts when the guest has closed its end. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  /** Whether the host is at work, as opposed to waiting for the guest. */
  get isBusy(): boolean {
    return !this.#resume;
  }

  // The kernel calls the next three methods, so they must not call back into it.

  onOutput(bytes: Uint8Array): void {
    this.#unread = bytes.slice();
    this.#guestHasMoved();
  }

  onInputWanted(): void {
    this.#wantsInput = true;
    this.#guestHasMoved();
  }

  onClosed(): void {
    this.#closing.abort();
    this.#guestHasMoved();
  }

  /** Counts bytes against the allowance until the channel ends. */
  hold(bytes: number): void {
    if (!this.#allowance.take(bytes)) throw tooLarge();
    this.#held += bytes;
  }

  async read(length: number): Promise<Uint8Array> {
    this.hold(length);
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length; ) {
      const part = await this.#take(length - filled);
      bytes.set(part, filled);
      filled += part.length;
    }
    return bytes;
  }

  async skip(length: number): Promise<void> {
    for (let left = length; left > 0; ) left -= (await this.#take(left)).length;
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      while (!this.#wantsInput) await this.#awaitGuest();
      this.#wantsInput = false;
      this.#ports.deliver(this.#id, bytes.subarray(at, at + CHUNK_BYTES));
      this.#wake();
    }
  }

  end(): void {
    this.#allowance.giveBack(this.#held);
    if (!this.signal.aborted) this.#ports.end(this.#id);
    this.#wake();
  }

  async #take(most: number): Promise<Uint8Array> {
    while (this.#unread.length === 0) await this.#awaitGuest();
    const part = this.#unread.subarray(0, most);
    this.#unread = this.#unread.subarray(most);
    if (this.#unread.length === 0) this.#ports.resume(this.#id);
    this.#wake();
    return part;
  }

  async #awaitGuest(): Promise<void> {
    this.signal.throwIfAborted();
    await new Promise<void>((resolve) => {
      this.#resume = resolve;
      this.#wake();
    });
    // Yield, or a guest that never stops writing could keep its time limit's timer from firing.
    await yieldToEventLoop();
    this.signal.throwIfAborted();
  }

  #guestHasMoved(): void {
    this.#resume?.();
    this.#resume = undefined;
  }
}

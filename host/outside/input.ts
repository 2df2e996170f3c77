/** A command's stdin or keyboard: asks the owner for input, and passes it to the kernel on request. */
import { PORT_CHUNK_BYTES } from "../abi/constants/host.ts";
import { concatenate, NO_BYTES } from "../bytes.ts";
import type { Ports } from "../kernel/ports.ts";

const MAX_LINE_BYTES = 4096;
const NEWLINE = 0x0a;

export interface InputState {
  unread: Uint8Array;
  hasEnded: boolean;
  /** The kernel has asked for input, and has had none since. */
  isWanted: boolean;
  /** Whether the whole machine waits until the input comes, as it does under a seed. */
  isAwaited: boolean;
}

interface Connection {
  readonly ports: Ports;
  readonly port: number;
  /** Under a seed, a guest must not be able to tell how or when the owner has sent the input. */
  readonly isRepeatable: boolean;
  askOwner(): void;
}

export class Input {
  state: InputState;
  readonly #connection: Connection;
  #hasAskedOwner = false;

  /** `whole` is all of the input, if that is known from the start. */
  constructor(connection: Connection, whole: Uint8Array | undefined) {
    this.#connection = connection;
    const hasEnded = whole !== undefined;
    this.state = { unread: whole ?? NO_BYTES, hasEnded, isWanted: false, isAwaited: false };
  }

  get holdsMachine(): boolean {
    return this.state.isWanted && this.state.isAwaited;
  }

  /** Called while the kernel is running, so the input itself is delivered later, by `feed`. */
  onWanted(): void {
    this.state.isWanted = true;
    this.state.isAwaited = this.#connection.isRepeatable;
  }

  stopAwaiting(): void {
    this.state.isAwaited = false;
  }

  /** Accepts input from the owner. `undefined` means end of file. */
  give(bytes: Uint8Array | undefined): void {
    const { state } = this;
    this.#hasAskedOwner = false;
    if (!bytes) state.hasEnded = true;
    else state.unread = state.unread.length > 0 ? concatenate([state.unread, bytes]) : bytes;
    this.feed();
  }

  /** Gives the kernel the input that it has asked for, or asks the owner for more. */
  feed(): void {
    const { state } = this;
    const { ports, port, askOwner } = this.#connection;
    // This is a loop because a terminal asks for more input while it is taking a piece.
    while (state.isWanted) {
      const piece = this.#nextPiece();
      if (!piece) break;
      state.isWanted = false;
      if (piece.length === 0) ports.end(port);
      else state.unread = state.unread.subarray(ports.deliver(port, piece));
    }
    if (!state.isWanted || this.#hasAskedOwner) return;
    this.#hasAskedOwner = true;
    askOwner();
  }

  /**
   * Returns the next piece to deliver: empty at end of file, or undefined if the owner must give
   * more.
   */
  #nextPiece(): Uint8Array | undefined {
    const { unread, hasEnded } = this.state;
    if (!this.#connection.isRepeatable) {
      return unread.length > 0 || hasEnded ? unread.subarray(0, PORT_CHUNK_BYTES) : undefined;
    }
    // Under a seed, input is delivered a line at a time, however the owner has split it.
    const most = unread.subarray(0, MAX_LINE_BYTES);
    const lineEnd = most.indexOf(NEWLINE) + 1;
    if (lineEnd > 0) return most.subarray(0, lineEnd);
    return most.length === MAX_LINE_BYTES || hasEnded ? most : undefined;
  }
}

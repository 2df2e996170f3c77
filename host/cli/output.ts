// What this process writes to: stdout, stderr, and the file of `--notices`. No failure is silent.

import { fstatSync, openSync, writeSync } from "node:fs";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { Errno, type ErrnoName } from "../abi/constants/errno.ts";
import { toBytes } from "../bytes.ts";
import { ForkboxError } from "../errors.ts";
import type { DirectOutput } from "../protocol/messages.ts";
import { describe } from "./host-files.ts";
import { writeTo } from "./write.ts";

/**
 * Errors that mean the reader has closed its end, as `head` does. They do not count as lost output.
 */
const READER_GONE = ["EPIPE", "ECONNRESET", "ERR_STREAM_DESTROYED"];

let firstFailure: ForkboxError | undefined;

export function lostOutput(): ForkboxError | undefined {
  return firstFailure;
}

export class Output {
  readonly #name: string;
  readonly #fd: number;
  readonly #stream: (() => NodeJS.WritableStream) | undefined;

  private constructor(name: string, fd: number, stream?: () => NodeJS.WritableStream) {
    this.#name = name;
    this.#fd = fd;
    this.#stream = stream;
  }

  /**
   * Wraps stdout or stderr. Node's stream for a file would ignore a short write, so Node's streams
   * are used only for pipes and terminals.
   */
  static standard(name: "stdout" | "stderr"): Output {
    const fd = name === "stdout" ? 1 : 2;
    const status = fstatSync(fd);
    const isFile = status.isFile() || (status.isCharacterDevice() && !isatty(fd));
    return new Output(name, fd, isFile ? undefined : () => process[name]);
  }

  static open(path: string): Output {
    try {
      return new Output(path, openSync(path, "w"));
    } catch (error) {
      throw new ForkboxError("USAGE", `cannot write to ${path}: ${describe(error)}`);
    }
  }

  /**
   * A synchronous writer, if this is a file. A file never blocks, so a guest's call can write to it
   * directly.
   */
  get direct(): DirectOutput | undefined {
    return this.#stream ? undefined : (bytes) => this.#writeNow(bytes);
  }

  /** Rejects with an error whose `code` is the errno for a guest. */
  async write(data: string | Uint8Array): Promise<void> {
    if (!this.#stream) return void this.#writeNow(toBytes(data));
    await writeTo(this.#stream(), data).catch((error: NodeJS.ErrnoException) => {
      const code = READER_GONE.includes(error.code!) ? "EPIPE" : this.#noteFailure(error);
      throw new ForkboxError(code, error.message);
    });
  }

  #writeNow(bytes: Uint8Array): number {
    let written = 0;
    try {
      while (written < bytes.length) written += writeSync(this.#fd, bytes, written);
      return written;
    } catch (error) {
      const code = this.#noteFailure(error as NodeJS.ErrnoException);
      return written > 0 ? written : -Errno[code];
    }
  }

  #noteFailure(error: NodeJS.ErrnoException): ErrnoName {
    // Node has no name for a quota that is used up.
    const isQuota = error.errno === -constants.errno.EDQUOT;
    const cause = isQuota ? "disk quota exceeded" : describe(error);
    firstFailure ??= new ForkboxError("USAGE", `cannot write to ${this.#name}: ${cause}`);
    if (isQuota) return "EDQUOT";
    return Object.hasOwn(Errno, error.code!) ? (error.code as ErrnoName) : "EIO";
  }
}

/** Node writes to a terminal synchronously, so one that nobody reads would stop our timers too. */
export function neverBlockOnTerminals(): void {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.isTTY) Reflect.get(stream, "_handle")?.setBlocking?.(false);
  }
}

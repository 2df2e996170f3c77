/** The host as process 1: it makes ordinary system calls, with a buffer for its memory. */

import { Errno, errnoName } from "../abi/constants/errno.ts";
import { packStructs } from "../abi/layout.ts";
import { Iovec } from "../abi/structures/files.ts";
import { NO_BYTES } from "../bytes.ts";
import { type ErrorCode, ForkboxError } from "../errors.ts";
import type { Kernel } from "./kernel.ts";
import { encodeName } from "./names.ts";

const WORD = 4;

const CAUSES = new Map<number, string>([
  [Errno.E2BIG, "the arguments and environment are too long"],
  [Errno.EACCES, "permission denied"],
  [Errno.EAGAIN, "the machine has as many processes as it may"],
  [Errno.EBUSY, "it is in use"],
  [Errno.EEXIST, "it already exists"],
  [Errno.EFBIG, "the file is too large"],
  [Errno.EINVAL, "invalid argument"],
  [Errno.EISDIR, "is a directory"],
  [Errno.ELOOP, "too many symbolic links"],
  [Errno.ENAMETOOLONG, "the name is too long"],
  [Errno.ENOENT, "no such file or directory"],
  [Errno.ENOEXEC, "not a program"],
  [Errno.ENOMEM, "it does not fit in the machine's memory"],
  [Errno.ENOSPC, "it does not fit in the machine's memory"],
  [Errno.ENOTDIR, "not a directory"],
  [Errno.ENOTEMPTY, "the directory is not empty"],
  [Errno.ENXIO, "not a regular file"],
  [Errno.EPERM, "operation not permitted"],
]);

export function failure(code: ErrorCode, path: string, errno: number): ForkboxError {
  return new ForkboxError(code, `${path}: ${CAUSES.get(errno) ?? errnoName(errno)}`, { path });
}

/**
 * Lays out the arguments of one call in init's memory. Each method that adds an argument returns
 * its address.
 */
export class Arguments {
  readonly #parts: [address: number, bytes: Uint8Array][] = [];
  // The first word is skipped, because address 0 means NULL.
  #size = WORD;
  outputRange: [start: number, end: number] = [0, 0];

  /** Reserves room for the call to write its output. */
  output(length: number): number {
    this.outputRange = [this.#size, this.#size + length];
    this.#size += length;
    return this.outputRange[0];
  }

  bytes(bytes: Uint8Array): number {
    const address = this.#size;
    this.#parts.push([address, bytes]);
    this.#size += bytes.length;
    return address;
  }

  words(values: readonly number[]): number {
    return this.bytes(new Uint8Array(Uint32Array.from(values).buffer));
  }

  string(text: string): number {
    if (text.includes("\0"))
      throw new ForkboxError("USAGE", `${JSON.stringify(text)} contains NUL`);
    return this.bytes(encodeName(`${text}\0`));
  }

  strings(texts: readonly string[]): number {
    return this.words([...texts.map((text) => this.string(text)), 0]);
  }

  iovec(bytes: Uint8Array): number {
    return this.bytes(packStructs(Iovec, [{ address: this.bytes(bytes), length: bytes.length }]));
  }

  join(): Uint8Array {
    const buffer = new Uint8Array(this.#size);
    for (const [address, bytes] of this.#parts) buffer.set(bytes, address);
    return buffer;
  }
}

export class Init {
  readonly kernel: Kernel;
  /** What the last call has written to its `output`. */
  output = NO_BYTES;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  close(fd: number): void {
    this.call(this.kernel.exports.wasi_fd_close, () => [fd]);
  }

  /** What the last call has left in init's memory. */
  get memory(): Uint8Array {
    return this.kernel.spaces.hostBuffer;
  }

  /** Calls one of the kernel's exports as init. `layOut` gives the arguments. */
  call<Params extends unknown[], Result>(
    syscall: (...params: Params) => Result,
    layOut: (args: Arguments) => [...Params],
  ): Result {
    const args = new Arguments();
    const params = layOut(args);
    this.kernel.spaces.hostBuffer = args.join();
    this.output = this.memory.subarray(...args.outputRange);
    this.kernel.loadError = undefined;
    this.kernel.exports.enterHost(this.memory.length);
    return syscall(...params);
  }
}

/** The host as process 1: it makes ordinary system calls, with a buffer for its memory. */
import { Errno } from "../abi/constants.ts";
import { type ErrorCode, ForkboxError } from "../errors.ts";
import type { Kernel } from "./kernel.ts";

const utf8 = new TextEncoder();
const WORD = 4;

const CAUSES = new Map<number, string>([
  [Errno.E2BIG, "the arguments and environment are too long"],
  [Errno.EACCES, "permission denied"],
  [Errno.EISDIR, "is a directory"],
  [Errno.ELOOP, "too many symbolic links"],
  [Errno.ENAMETOOLONG, "the name is too long"],
  [Errno.ENOENT, "no such file or directory"],
  [Errno.ENOMEM, "it does not fit in the machine's memory"],
  [Errno.ENOSPC, "it does not fit in the machine's memory"],
  [Errno.ENOTDIR, "not a directory"],
  [Errno.EPERM, "operation not permitted"],
]);

export function failure(code: ErrorCode, path: string, errno: number): ForkboxError {
  return new ForkboxError(code, `${path}: ${CAUSES.get(errno) ?? `error ${errno}`}`);
}

/** Lays out the arguments of one call. Each method returns the address of what it adds. */
export class Arguments {
  readonly #parts: [address: number, bytes: Uint8Array][] = [];
  // Address 0 means NULL.
  #size = WORD;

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
    return this.bytes(utf8.encode(`${text}\0`));
  }

  strings(texts: readonly string[]): number {
    return this.words([...texts.map((text) => this.string(text)), 0]);
  }

  iovec(bytes: Uint8Array): number {
    return this.words([this.bytes(bytes), bytes.length]);
  }

  join(): Uint8Array {
    const buffer = new Uint8Array(this.#size);
    for (const [address, bytes] of this.#parts) buffer.set(bytes, address);
    return buffer;
  }
}

export class Init {
  readonly kernel: Kernel;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  close(fd: number): void {
    this.call(this.kernel.exports.wasi_fd_close, () => [fd]);
  }

  /** Returns the pid. */
  spawn(path: string, argv: readonly string[], environment: readonly string[]): number {
    const pid = this.call(this.kernel.exports.spawn, (args) => [
      args.string(path),
      args.strings(argv),
      args.strings(environment),
    ]);
    if (pid === -Errno.ENOEXEC) throw this.kernel.loadError;
    if (pid < 0) throw failure(pid === -Errno.ENOENT ? "NOT_FOUND" : "LOAD", path, -pid);
    return pid;
  }

  kill(pid: number, signal: number): void {
    this.call(this.kernel.exports.sys_kill, () => [pid, signal]);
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
    this.kernel.exports.enterHost(this.memory.length);
    return syscall(...params);
  }
}

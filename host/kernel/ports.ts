import { Errno } from "../abi/constants/errno.ts";
import type { Init } from "./init.ts";
import type { KernelExports } from "./kernel-exports.ts";

/** The kernel's ends of the streams between a machine and the outside. */
export class Ports {
  readonly #init: Init;
  readonly #exports: KernelExports;

  constructor(init: Init) {
    this.#init = init;
    this.#exports = init.kernel.exports;
  }

  /** Creates a port, and opens it as init's descriptor `fd`. */
  open(port: number, fd: number, isOutput: boolean): number {
    return this.#init.call(this.#exports.openPort, () => [port, fd, isOutput]);
  }

  /** Returns how many bytes the kernel took. */
  deliver(port: number, bytes: Uint8Array): number {
    return this.#init.call(this.#exports.deliverInput, (args) => [port, args.iovec(bytes)]);
  }

  resume(port: number): void {
    this.#init.call(this.#exports.resumePort, () => [port]);
  }

  /** Ends a port. Later writes to it fail with `errno`. */
  end(port: number, errno: number = Errno.EPIPE): void {
    this.#init.call(this.#exports.endPort, () => [port, -errno]);
  }
}

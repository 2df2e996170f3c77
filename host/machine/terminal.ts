import { failure, type Init } from "./init.ts";
import type { KernelExports } from "./kernel-exports.ts";

export interface WindowSize {
  readonly rows: number;
  readonly columns: number;
}

/** About the terminal that the streams marked `terminal` stand for. */
export interface TerminalOptions {
  /** The default is 24 rows of 80 columns. */
  readonly size?: WindowSize;
  /** Each new size sends SIGWINCH to the foreground. */
  readonly resizes?: ReadableStream<WindowSize>;
  /** Takes all its output, echo included. The default is stdout if that is marked, or else stderr. */
  readonly screen?: WritableStream<Uint8Array>;
  /** Leave the keyboard unread until a guest waits for it. Until then, ^C does nothing. */
  readonly lazy?: boolean;
}

const DEFAULT_SIZE: WindowSize = { rows: 24, columns: 80 };
const NO_PORT = -1;

/** The kernel's terminal whose far side is the host. */
export class Terminal {
  readonly #init: Init;
  readonly #exports: KernelExports;
  readonly #wake: () => void;
  #isConnected = false;
  #resizes: ReadableStreamDefaultReader<WindowSize> | undefined;

  constructor(init: Init, wake: () => void) {
    this.#init = init;
    this.#exports = init.kernel.exports;
    this.#wake = wake;
  }

  connect(keyboardPort: number | undefined, screenPort: number, options: TerminalOptions): void {
    const error = this.#init.call(this.#exports.connectTerminal, () => [
      keyboardPort ?? NO_PORT,
      screenPort,
      !options.lazy,
    ]);
    if (error < 0) throw failure("USAGE", "the terminal", -error);
    this.#isConnected = true;
    this.#resize(options.size ?? DEFAULT_SIZE);
    this.#resizes = options.resizes?.getReader();
    void this.#followResizes();
  }

  /** Makes `fd` a descriptor of init's for it. */
  open(fd: number): void {
    this.#init.call(this.#exports.openTerminal, () => [fd]);
  }

  /** Whether a process waits for input, or for a signal such as ^C sends. */
  awaitsKeys(): boolean {
    return Boolean(this.#exports.awaitsKeys() || this.#exports.awaitsSignal());
  }

  disconnect(): void {
    if (!this.#isConnected) return;
    this.#isConnected = false;
    this.#resizes?.releaseLock();
    this.#init.call(this.#exports.disconnectTerminal, () => []);
  }

  async #followResizes(): Promise<void> {
    for (;;) {
      const next = await this.#resizes?.read().catch(() => undefined);
      if (!next?.value || !this.#isConnected) return;
      this.#resize(next.value);
      this.#wake();
    }
  }

  #resize({ rows, columns }: WindowSize): void {
    this.#init.call(this.#exports.resizeTerminal, () => [rows, columns]);
  }
}

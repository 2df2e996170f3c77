/** Serves the requests that one machine's processes make on /dev/compiler. */
import { compileCache } from "#platform";
import { ForkboxError } from "../../errors.ts";
import type { Ports } from "../../kernel/ports.ts";
import type { Backend } from "../../toolchain/clang.ts";
import { Workers } from "../../toolchain/workers.ts";
import { Caller } from "./caller.ts";
import { Allowance, Channel } from "./channel.ts";

/** How much one machine may add to the cache, which may be on the host's disk. */
const MAX_CACHED_BYTES = 256 << 20;
/** The disk space counted for each cache entry on top of its length. */
const ENTRY_OVERHEAD = 4096;
const FAILURE = 1;

export class CompileService {
  readonly #channels = new Map<number, Channel>();
  readonly #allowance = new Allowance();
  readonly #workers = new Workers();
  readonly #ports: Ports;
  readonly #wake: () => void;
  #cachedBytes = 0;

  constructor(ports: Ports, wake: () => void) {
    this.#ports = ports;
    this.#wake = wake;
  }

  /** Whether a process may be waiting for the compiler. */
  get isBusy(): boolean {
    for (const channel of this.#channels.values()) if (channel.isBusy) return true;
    return false;
  }

  get isInUse(): boolean {
    return this.#channels.size > 0;
  }

  channel(port: number): Channel | undefined {
    return this.#channels.get(port);
  }

  open(port: number): void {
    const channel = new Channel(port, this.#ports, this.#allowance, this.#wake);
    this.#channels.set(port, channel);
    // `#serve` fails only if the caller has gone, and then there is nobody to report to.
    void this.#serve(channel)
      .catch(() => undefined)
      .then(() => {
        this.#channels.delete(port);
        channel.end();
      });
  }

  close(): void {
    for (const channel of this.#channels.values()) channel.onClosed();
  }

  async #serve(channel: Channel): Promise<void> {
    const caller = new Caller(channel);
    let name = "cc";
    try {
      const [command = name, ...words] = await caller.readCommand();
      name = command;
      const { cc, AS_CXX } = await import("./toolchain.ts");
      const args = name.endsWith("++") ? [AS_CXX, ...words] : words;
      const { outputs, stdout, warnings } = await cc(caller, args, this.#backendFor(channel));
      await caller.complain(warnings);
      await caller.print(stdout);
      for (const output of outputs) await caller.write(output);
      await caller.exit(0);
    } catch (error) {
      channel.signal.throwIfAborted();
      await caller.complain(`${describe(name, error)}\n`);
      await caller.exit(FAILURE);
    }
  }

  #backendFor(channel: Channel): Backend {
    const held = <T extends Uint8Array | undefined>(result: T): T => {
      channel.hold(result?.length ?? 0);
      return result;
    };
    return {
      execute: (task) =>
        this.#workers.execute(task, { signal: channel.signal }).then(held, (error: unknown) => {
          if (!(error instanceof ForkboxError)) throw error;
          // The original message may name the host's files, which the guest must not see.
          if (error.code === "LOAD")
            throw new ForkboxError("LOAD", "the compiler could not be loaded");
          channel.hold(error.message.length);
          throw error;
        }),
      cache: {
        get: (key) => compileCache.get(key).then(held),
        set: async (key, result) => {
          this.#cachedBytes += result.length + ENTRY_OVERHEAD;
          if (this.#cachedBytes <= MAX_CACHED_BYTES) await compileCache.set(key, result);
        },
      },
    };
  }
}

/**
 * Words an error for the guest. Only a ForkboxError is quoted, as others may name the host's files.
 */
function describe(name: string, error: unknown): string {
  if (!(error instanceof ForkboxError)) return `${name}: error: the compiler could not be run`;
  return error.code === "COMPILE" ? error.message : `${name}: error: ${error.message}`;
}

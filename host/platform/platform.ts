import type { Endpoint } from "comlink";

/** Results by key. A cache may drop any entry, and never fails: an error counts as a miss. */
export interface Cache {
  get(key: string): Promise<Uint8Array | undefined>;
  set(key: string, value: Uint8Array): Promise<void>;
}

/** A Worker that answers one call at a time. While it is idle, it keeps nothing from exiting. */
export interface CallableWorker {
  /** Rejects if the Worker fails or is terminated. */
  call(message: Uint8Array): Promise<unknown>;
  terminate(): void;
}

interface MachineWorker {
  readonly endpoint: Endpoint;
  /** Whether it keeps Node from exiting. */
  keepAlive(isNeeded: boolean): void;
  terminate(): Promise<void>;
}

/** All that differs between Node and a browser. `#platform` resolves to one implementation. */
export interface Platform {
  /** How many guest instances a machine keeps, each with a `WebAssembly.Memory` of its own. */
  readonly POOL_SIZE: number;
  readonly compileCache: Cache;
  /**
   * Hashes bytes into a cache key. Returns undefined on a platform that cannot, and so has no
   * cache.
   */
  digest(bytes: Uint8Array<ArrayBuffer>): Promise<string | undefined>;
  /** Compiles the kernel, once. */
  loadKernel(): Promise<WebAssembly.Module>;
  /** Reads the packed guest headers and libraries. */
  loadSysroot(): Promise<Uint8Array>;
  /**
   * Reads a hash of the sysroot, so that a cached result can be found without loading the sysroot.
   */
  loadSysrootDigest(): Promise<Uint8Array>;
  /** Reads the packed programs of /bin. */
  loadBin(): Promise<Uint8Array>;
  /** Loads clang's package, which fetches its own files when it first runs. */
  loadCompiler(): Promise<typeof import("@yowasp/clang")>;
  /** Starts host/toolchain/worker.ts. */
  startCompilerWorker(): CallableWorker;
  /** The other end of a `CallableWorker`. */
  answerCalls(answer: (message: Uint8Array) => Promise<unknown>): void;
  /** Starts host/engine/worker.ts. */
  startMachineWorker(onError: (error: Error) => void): MachineWorker;
  /** The other end of a `MachineWorker`. */
  endpointToOwner(): Endpoint;
  /** Nanoseconds for which the system has run this thread. Undefined where it does not say. */
  readonly threadCpuTime: (() => number) | undefined;
  /** Lets timers and I/O run, without a timer's minimum delay. */
  yieldToEventLoop(): Promise<void>;
}

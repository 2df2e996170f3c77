import type { Endpoint } from "comlink";
import { ForkboxError } from "../errors.ts";
import { asWasmResponse, download } from "./download.ts";
import { once } from "./once.ts";
import type { Platform } from "./platform.ts";
import { startWorker } from "./start-worker.ts";

const CACHE_ENTRIES = 32;

/** Chromium allows about 120 live memories, shared by every machine and the compiler. */
export const POOL_SIZE: Platform["POOL_SIZE"] = 24;

// The URLs are relative to the bundle in dist/browser/, and literal so that bundlers follow them.
export const loadKernel: Platform["loadKernel"] = once(async () => {
  try {
    return await WebAssembly.compile(await download(new URL("../kernel.wasm", import.meta.url)));
  } catch (error) {
    throw new ForkboxError("LOAD", `the kernel could not be loaded: ${(error as Error).message}`);
  }
});

export const loadSysroot: Platform["loadSysroot"] = async () =>
  new Uint8Array(await download(new URL("../sysroot.bin", import.meta.url)));

export const loadSysrootDigest: Platform["loadSysrootDigest"] = async () =>
  new Uint8Array(await download(new URL("../sysroot-digest.txt", import.meta.url)));

export const loadBin: Platform["loadBin"] = async () =>
  new Uint8Array(await download(new URL("../bin.bin", import.meta.url)));

/**
 * Loads clang's package. The package keeps the `fetch` that it finds as it loads, and needs the
 * server to send the type `application/wasm`, so it is given a `fetch` that sets that type. Only
 * the compiler's Worker runs this, so no page sees the change.
 */
export const loadCompiler: Platform["loadCompiler"] = /* @__PURE__ */ once(async () => {
  const original = fetch;
  globalThis.fetch = async (address) => asWasmResponse(await download(address as URL, original));
  try {
    return await import("@yowasp/clang");
  } finally {
    globalThis.fetch = original;
  }
});

export const startCompilerWorker: Platform["startCompilerWorker"] = () => {
  let fail: ((error: Error) => void) | undefined;
  const worker = startWorker(
    () => new Worker(new URL("./compiler-worker.js", import.meta.url), { type: "module" }),
    (error) => fail?.(error),
  );
  return {
    call: (message) =>
      new Promise((resolve, reject) => {
        fail = reject;
        worker.onmessage = ({ data }) => resolve(data);
        worker.postMessage(message);
      }),
    terminate() {
      fail?.(new Error("the Worker was terminated"));
      worker.terminate();
    },
  };
};

export const answerCalls: Platform["answerCalls"] = (answer) => {
  self.onmessage = async ({ data }) => self.postMessage(await answer(data));
};

export const startMachineWorker: Platform["startMachineWorker"] = (onError) => {
  const worker = startWorker(
    () => new Worker(new URL("./machine-worker.js", import.meta.url), { type: "module" }),
    onError,
  );
  return { endpoint: worker, keepAlive() {}, terminate: async () => worker.terminate() };
};

export const endpointToOwner: Platform["endpointToOwner"] = () => self as Endpoint;

export const threadCpuTime: Platform["threadCpuTime"] = undefined;

const waiting: (() => void)[] = [];
let channel: MessageChannel | undefined;

/** Uses a message, because nested timers are held back by 4 ms each. */
export const yieldToEventLoop: Platform["yieldToEventLoop"] = () =>
  new Promise((resolve) => {
    if (!channel) {
      channel = new MessageChannel();
      channel.port1.onmessage = () => waiting.shift()?.();
    }
    waiting.push(resolve);
    channel.port2.postMessage(null);
  });

const entries = new Map<string, Uint8Array>();

/** The latest results, for the life of the page. */
export const compileCache: Platform["compileCache"] = {
  async get(key) {
    return entries.get(key)?.slice();
  },

  async set(key, value) {
    entries.set(key, value);
    const [oldest] = entries.keys();
    if (oldest !== undefined && entries.size > CACHE_ENTRIES) entries.delete(oldest);
  },
};

/** A page that is served over plain HTTP has no `crypto.subtle`. */
export const digest: Platform["digest"] = async (bytes) => {
  if (!crypto.subtle) return undefined;
  const sum = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(sum, (byte) => byte.toString(16).padStart(2, "0")).join("");
};

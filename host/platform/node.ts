import { fork } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { MessageChannel, parentPort, Worker, workerData } from "node:worker_threads";
import type { Endpoint } from "comlink";
import { once } from "./once.ts";
import type { Platform } from "./platform.ts";

// This file and its bundle in dist/node/ are both two levels below the package's root.
const DIST = new URL("../../dist/", import.meta.url);
const WORKER_SCRIPT = new URL("node/compiler-worker.js", DIST);
const CHECKSUM_SIZE = 32;
/** 1 GiB. */
const COMPILER_MEMORY_PAGES = 16_384;

export const POOL_SIZE: Platform["POOL_SIZE"] = 128;

export const loadKernel: Platform["loadKernel"] = once(async () =>
  WebAssembly.compile(await readFile(new URL("kernel.wasm", DIST))),
);

export const loadSysroot: Platform["loadSysroot"] = () => readFile(new URL("sysroot.bin", DIST));

export const loadBin: Platform["loadBin"] = () => readFile(new URL("bin.bin", DIST));

export const yieldToEventLoop: Platform["yieldToEventLoop"] = () => setImmediate();

/**
 * The Worker is in a process of its own. Node 20 can die of SIGSEGV if a Worker is terminated while
 * it compiles wasm, which is just when a user presses ^C.
 */
export const startCompilerWorker: Platform["startCompilerWorker"] = () => {
  const child = fork(fileURLToPath(WORKER_SCRIPT), {
    // The flags of this process, such as --input-type, may not suit the script.
    execArgv: [`--wasm-max-mem-pages=${COMPILER_MEMORY_PAGES}`],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    // Signals from the user's terminal are not for it.
    detached: process.platform !== "win32",
  });
  let pending: { resolve(answer: unknown): void; reject(error: Error): void } | undefined;
  child.on("message", (answer) => {
    child.unref();
    child.channel?.unref();
    pending?.resolve(answer);
  });
  child.on("error", (error) => pending?.reject(error));
  child.on("exit", () => pending?.reject(new Error("the compiler's process has ended")));
  return {
    call: (message) =>
      new Promise((resolve, reject) => {
        pending = { resolve, reject };
        child.ref();
        child.channel?.ref();
        child.send(message);
      }),
    terminate: () => void child.kill("SIGKILL"),
  };
};

/** The main thread only relays, so that it is free to notice that the parent has gone. */
export const answerCalls: Platform["answerCalls"] = (answer) => {
  if (parentPort) {
    parentPort.on("message", async (message) => parentPort?.postMessage(await answer(message)));
    return;
  }
  const die = () => process.kill(process.pid, "SIGKILL");
  if (!process.connected) die();
  const worker = new Worker(WORKER_SCRIPT);
  worker.on("message", (message) => process.send?.(message)).on("error", die);
  process.on("message", (message) => worker.postMessage(message)).on("disconnect", die);
};

export const startMachineWorker: Platform["startMachineWorker"] = (onError) => {
  const { port1, port2 } = new MessageChannel();
  const options = { execArgv: [], workerData: port2, transferList: [port2] };
  const worker = new Worker(new URL("node/machine-worker.js", DIST), options);
  worker.on("error", onError).unref();
  return {
    endpoint: port1 as unknown as Endpoint,
    keepAlive: (isNeeded) => (isNeeded ? port1.ref() : port1.unref()),
    async terminate() {
      port1.close();
      worker.ref();
      await worker.terminate();
    },
  };
};

export const endpointToOwner: Platform["endpointToOwner"] = () => workerData;

/** One file an entry, led by a checksum so that a damaged one is a miss. */
export const compileCache: Platform["compileCache"] = {
  async get(key) {
    try {
      const entry = await readFile(join(cacheDirectory(), key));
      const value = new Uint8Array(entry.subarray(CHECKSUM_SIZE));
      return checksum(value).equals(entry.subarray(0, CHECKSUM_SIZE)) ? value : undefined;
    } catch {
      return undefined;
    }
  },

  async set(key, value) {
    let draft: string | undefined;
    try {
      const directory = cacheDirectory();
      await mkdir(directory, { recursive: true, mode: 0o700 });
      draft = join(directory, `${randomUUID()}.tmp`);
      await writeFile(draft, [checksum(value), value]);
      await rename(draft, join(directory, key));
    } catch {
      if (draft) await rm(draft, { force: true }).catch(() => undefined);
    }
  },
};

function cacheDirectory(): string {
  const { FORKBOX_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return FORKBOX_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "forkbox");
}

function checksum(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}

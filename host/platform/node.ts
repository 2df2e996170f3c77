import { fork } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Endpoint } from "comlink";
import { readEntry, sha256, writeEntry } from "./disk-cache.ts";
import { once } from "./once.ts";
import type { Platform } from "./platform.ts";

export { threadCpuTime } from "./thread-cpu-time.ts";

// This file and its bundle in dist/node/ are both two levels below the package's root.
const DIST = new URL("../../dist/", import.meta.url);
const WORKER_SCRIPT = new URL("node/compiler-worker.js", DIST);
/** 1 GiB. */
const COMPILER_MEMORY_PAGES = 16_384;

/** Loads `node:worker_threads` on demand, because that is slow and most runs start no Worker. */
const threads = (): typeof import("node:worker_threads") =>
  createRequire(import.meta.url)("node:worker_threads");

export const POOL_SIZE: Platform["POOL_SIZE"] = 128;

export const loadKernel: Platform["loadKernel"] = once(
  async () => new WebAssembly.Module(readFileSync(new URL("kernel.wasm", DIST))),
);

export const loadSysroot: Platform["loadSysroot"] = async () =>
  readFileSync(new URL("sysroot.bin", DIST));

export const loadSysrootDigest: Platform["loadSysrootDigest"] = async () =>
  readFileSync(new URL("sysroot-digest.txt", DIST));

export const loadBin: Platform["loadBin"] = async () => readFileSync(new URL("bin.bin", DIST));

export const loadCompiler: Platform["loadCompiler"] = () => import("@yowasp/clang");

export const yieldToEventLoop: Platform["yieldToEventLoop"] = () =>
  new Promise((resolve) => setImmediate(resolve));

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
    // A process group of its own keeps the terminal's signals, such as ^C, away from the compiler.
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
  const { parentPort, Worker } = threads();
  if (parentPort) {
    parentPort.on("message", async (message) => parentPort.postMessage(await answer(message)));
    return;
  }
  const die = () => process.kill(process.pid, "SIGKILL");
  if (!process.connected) die();
  const worker = new Worker(WORKER_SCRIPT);
  worker.on("message", (message) => process.send?.(message)).on("error", die);
  process.on("message", (message) => worker.postMessage(message)).on("disconnect", die);
};

export const startMachineWorker: Platform["startMachineWorker"] = (onError) => {
  const { MessageChannel, Worker } = threads();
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

export const endpointToOwner: Platform["endpointToOwner"] = () => threads().workerData;

export const compileCache: Platform["compileCache"] = {
  get: async (key) => readEntry(key),
  set: async (key, value) => writeEntry(key, value),
};

export const digest: Platform["digest"] = async (bytes) => sha256(bytes).toString("hex");

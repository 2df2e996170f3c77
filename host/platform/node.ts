import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { once } from "./once.ts";
import type { Platform } from "./platform.ts";

// This file and its bundle in dist/node/ are both two levels below the package's root.
const DIST = new URL("../../dist/", import.meta.url);
const CHECKSUM_SIZE = 32;

export const POOL_SIZE: Platform["POOL_SIZE"] = 128;

export const loadKernel: Platform["loadKernel"] = once(async () =>
  WebAssembly.compile(await readFile(new URL("kernel.wasm", DIST))),
);

export const loadSysroot: Platform["loadSysroot"] = () => readFile(new URL("sysroot.bin", DIST));

export const loadBin: Platform["loadBin"] = () => readFile(new URL("bin.bin", DIST));

export const yieldToEventLoop: Platform["yieldToEventLoop"] = () => setImmediate();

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

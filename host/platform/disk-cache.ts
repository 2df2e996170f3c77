/**
 * The cache in Node, with one file for each entry. A file starts with a checksum, so a damaged
 * entry is a miss. No operation ever fails.
 */
import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const CHECKSUM_SIZE = 32;

export function readEntry(key: string): Uint8Array | undefined {
  try {
    const entry = readFileSync(join(cacheDirectory(), key));
    const value = new Uint8Array(entry.subarray(CHECKSUM_SIZE));
    return sha256(value).equals(entry.subarray(0, CHECKSUM_SIZE)) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function writeEntry(key: string, value: Uint8Array): void {
  try {
    const directory = cacheDirectory();
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    const draft = join(directory, `${randomUUID()}.tmp`);
    try {
      writeFileSync(draft, Buffer.concat([sha256(value), value]));
      renameSync(draft, join(directory, key));
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // A failed write only means another miss next time.
  }
}

export function sha256(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}

function cacheDirectory(): string {
  const { FORKBOX_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return FORKBOX_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "forkbox");
}

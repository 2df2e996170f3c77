import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** The file at `path`, or every file beneath it, in a fixed order. */
export function listFiles(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return [];
  if (!stats.isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => listFiles(`${path}/${name}`));
}

export function hash(parts: Iterable<string | Uint8Array>): string {
  const digest = createHash("sha256");
  for (const part of parts) digest.update(`${part.length}:`).update(part);
  return digest.digest("hex");
}

/** Hashes the names and contents of files and whole directories. */
export function hashFiles(paths: readonly string[]): string {
  return hash(paths.flatMap(listFiles).flatMap((path) => [path, readFileSync(path)]));
}

/** A program that starts during a build sees the old file or the new one, never half of it. */
export function writeAtomically(path: string, contents: string | Uint8Array, mode = 0o644): void {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents, { mode });
  renameSync(draft, path);
}

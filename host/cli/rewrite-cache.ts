/** Rewriting a small program takes longer than all the rest of a short run, so the result is kept on disk. */
import { deserialize, serialize } from "node:v8";
import { readEntry, sha256, writeEntry } from "../platform/disk-cache.ts";
import { type Rewritten, rewriteInSteps, type Steps } from "../rewrite/rewrite.ts";

/** A hash of the rewriter's source, from scripts/build/command-line.ts. */
declare const REWRITER_VERSION: string;

/** The most that one run may add to the cache, because a guest can make any number of programs. */
const MAX_ADDED_BYTES = 32 << 20;
/** The disk space counted for each cache entry on top of its length. */
const ENTRY_OVERHEAD = 4096;

let addedBytes = 0;

export function* rewriteOrRecall(source: Uint8Array): Steps<Rewritten> {
  // Another Node may accept other modules, and serialise in another way.
  const key = `${sha256(source).toString("hex")}-${REWRITER_VERSION}-${process.version}`;
  const kept = readEntry(key);
  if (kept) return deserialize(kept);
  const rewritten = yield* rewriteInSteps(source);
  addedBytes += rewritten.bytes.length + source.length + ENTRY_OVERHEAD;
  if (addedBytes <= MAX_ADDED_BYTES) writeEntry(key, serialize(rewritten));
  return rewritten;
}

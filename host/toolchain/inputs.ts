// The compiler cannot see the disk, so the files that it may want are gathered first.

import { toBytes } from "../bytes.ts";
import { ForkboxError } from "../errors.ts";
import { type Argument, STANDARD_INPUT, valuesOf } from "./arguments.ts";
import { type Disk, folderOf } from "./disk.ts";
import { decodeSource, isBinary } from "./encoding.ts";

// Conditions are not evaluated: a header too many is harmless. A macro that looks like a file's
// name counts as well, since `#include` may be given it.
const HEADER_NAME =
  /(?:#\s*(?:include|include_next|embed)|#\s*define\s+\w+|__has_include\s*\()\s*["<]([^"<>\n\0]{1,1024})[">]/g;
const MAX_LOOKUPS = 200_000;

/** The named inputs, the headers that they reach and the libraries, by absolute path. */
export async function gatherInputs(
  disk: Disk,
  args: readonly Argument[],
): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  const absolute = (path: string) => disk.resolve(disk.directory, path);
  const headerFolders = valuesOf(args, "header folder").map(absolute);
  const libraryFolders = valuesOf(args, "library folder").map(absolute);
  const macroHeaders = valuesOf(args, "macro").flatMap(
    (definition) => /=["<]([^"<>]+)[">]$/.exec(definition)?.[1] ?? [],
  );

  const readHeader = (path: string) => disk.read(path).catch(failOnInclusion);
  const tried = new Set<string>();
  let lookups = 0;
  const addEvery = async (name: string, folders: readonly string[], read = readHeader) => {
    for (const folder of folders) {
      if (++lookups > MAX_LOOKUPS) throw new ForkboxError("USAGE", "too many headers to look for");
      const path = disk.resolve(folder, name);
      if (tried.has(path) || files.has(path)) continue;
      tried.add(path);
      if (await disk.isFile(path)) files.set(path, await read(path));
    }
  };

  for (const path of valuesOf(args, "input")) {
    const contents = path === STANDARD_INPUT ? disk.readStandardInput() : disk.read(path);
    files.set(absolute(path), await contents);
  }
  for (const name of valuesOf(args, "forced header")) {
    await addEvery(name, [disk.directory, ...headerFolders]);
  }
  // The loop also visits the files that it adds.
  for (const [path, contents] of files) {
    if (isBinary(contents)) continue;
    const folders = [folderOf(path), ...headerFolders];
    for (const [, name = ""] of decodeSource(contents).matchAll(HEADER_NAME)) {
      await addEvery(name, folders);
    }
    for (const name of macroHeaders) await addEvery(name, folders);
  }
  for (const name of valuesOf(args, "library")) {
    const names = name.startsWith(":") ? [name.slice(1)] : [`lib${name}.a`, `lib${name}.so`];
    for (const file of names) await addEvery(file, libraryFolders, (path) => disk.read(path));
  }
  return files;
}

/**
 * Returns an `#error` line to replace an unreadable header, so that it fails only if really
 * included.
 */
function failOnInclusion(error: unknown): Uint8Array {
  if (!(error instanceof ForkboxError) || error.code === "USAGE") throw error;
  return toBytes(`#error ${JSON.stringify(error.message)}\n`);
}

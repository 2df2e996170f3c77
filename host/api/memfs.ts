/** Copies between a machine's home directory and a `MemFS` of @wasmer/wasi, which we never import. */
import { ForkboxError } from "../errors.ts";
import type { FileSystem } from "./fs.ts";

/** The part of `MemFS` that is used. */
export interface MemFS {
  readDir(path: string): { path: string; metadata: { filetype: { dir: boolean } } }[];
  createDir(path: string): void;
  removeDir(path: string): void;
  removeFile(path: string): void;
  open(
    path: string,
    options: object,
  ): { read(): Uint8Array; write(bytes: Uint8Array): number; free(): void };
}

export function isMemFS(files: object): files is MemFS {
  return typeof (files as Partial<MemFS>).readDir === "function";
}

/**
 * Yields each path from the root, and whether it is a directory. A directory comes before its
 * content.
 */
export function* listMemFS(memory: MemFS, folder = "/"): Generator<[string, boolean]> {
  for (const { path, metadata } of memory.readDir(folder)) {
    yield [path.slice(1), metadata.filetype.dir];
    if (metadata.filetype.dir) yield* listMemFS(memory, path);
  }
}

export function readFromMemFS(memory: MemFS, path: string): Uint8Array {
  const file = memory.open(`/${path}`, { read: true });
  try {
    return file.read();
  } finally {
    file.free();
  }
}

/** `entries` has each file's content, and `undefined` for a directory. */
export function replaceMemFS(memory: MemFS, entries: Map<string, Uint8Array | undefined>): void {
  const kept = new Set<string>();
  for (const [path, isDirectory] of [...listMemFS(memory)].reverse()) {
    if (entries.has(path) && isDirectory === !entries.get(path)) kept.add(path);
    else if (isDirectory) memory.removeDir(`/${path}`);
    else memory.removeFile(`/${path}`);
  }
  for (const [path, contents] of entries) {
    if (contents) {
      const file = memory.open(`/${path}`, { write: true, create: true, truncate: true });
      file.write(contents);
      file.free();
    } else if (!kept.has(path)) {
      // A kept directory is skipped, because `createDir` would add a second one of the same name.
      memory.createDir(`/${path}`);
    }
  }
}

/** What a MemFS can hold of the home directory. A link to a file becomes a copy of it. */
export async function readForMemFS(
  fs: FileSystem,
  maxBytes: number,
): Promise<Map<string, Uint8Array | undefined>> {
  const entries = new Map<string, Uint8Array | undefined>();
  let room = maxBytes;
  for (const path of await fs.readdir(".", { recursive: true })) {
    const own = await fs.lstat(path);
    const status = own.isSymbolicLink() ? await fs.stat(path).catch(() => own) : own;
    if (own.isDirectory()) entries.set(path, undefined);
    if (!status.isFile()) continue;
    // Holes and links cost the guest no memory, so the copies could be far larger than the machine.
    room -= status.size;
    if (room < 0)
      throw new ForkboxError("EFBIG", "the files are larger than the machine's memory", { path });
    entries.set(path, await fs.readFile(path));
  }
  return entries;
}

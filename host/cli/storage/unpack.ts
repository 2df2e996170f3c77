// Loads a tar archive into a machine's home directory, which must be empty.

import { posix } from "node:path";
import { MAX_FILE_SECONDS, PERMISSION_BITS } from "../../abi/constants/files.ts";
import type { FileSystem } from "../../index.ts";
import { createFile, withoutZeros } from "./content.ts";
import { parseNote } from "./note.ts";
import { shown } from "./report.ts";
import { Input } from "./tar/input.ts";
import { SECOND } from "./tar/pax.ts";
import { type Entry, TarReader } from "./tar/reader.ts";

const FARTHEST_TIME = BigInt(MAX_FILE_SECONDS) * SECOND;

/**
 * Everything lands beneath the home directory, and belongs to the machine's user. Returns, in
 * words, what the archive holds and the machine now does not.
 */
export async function unpack(
  files: FileSystem,
  archive: { readonly fd: number; readonly size: number },
  memoryBytes: number,
): Promise<ReadonlySet<string>> {
  const reader = new TarReader(new Input(archive.fd, archive.size));
  // Version 1 stores holes as zeros, and those may not fit in the machine that had the holes.
  const unpacker = new Unpacker(files, reader, archive.size > memoryBytes / 2);
  await files.withBookmark(() => unpacker.run());
  return reader.passedOver;
}

class Unpacker {
  readonly #files: FileSystem;
  readonly #reader: TarReader;
  readonly #makesHoles: boolean;
  /** By path. One that the archive has only implied has no entry. */
  readonly #directories = new Map<string, Entry | undefined>([[".", undefined]]);
  readonly #others = new Set<string>();

  constructor(files: FileSystem, reader: TarReader, makesHoles: boolean) {
    this.#files = files;
    this.#reader = reader;
    this.#makesHoles = makesHoles;
  }

  async run(): Promise<void> {
    for (let entry = this.#reader.next(); entry; entry = this.#reader.next()) {
      await this.#add(this.#withNote(entry));
    }
    // Last, since each new name has touched its directory.
    for (const [path, entry] of this.#directories) if (entry) await this.#restore(path, entry);
  }

  #withNote(entry: Entry): Entry {
    if (!entry.comment) return entry;
    const note = parseNote(entry.comment);
    if (!note) this.#reader.passedOver.add("a comment");
    return { ...entry, name: note?.name ?? entry.name, linkname: note?.linkname ?? entry.linkname };
  }

  async #add(entry: Entry): Promise<void> {
    const files = this.#files;
    const path = await this.#place(entry.name);
    if (entry.kind === "directory") {
      if (this.#others.has(path)) await this.#supersede(path);
      await this.#enter(path);
      this.#directories.set(path, entry);
      return;
    }
    const existing = entry.kind === "link" ? await this.#place(entry.linkname) : undefined;
    if (existing && !this.#others.has(existing)) {
      throw new Error(
        `${shown(path)} is a hard link to ${shown(existing)}, which it does not hold`,
      );
    }
    // tar writes such a link when it is given one name twice.
    if (existing === path) return;
    if (this.#directories.has(path)) throw new Error(`${shown(path)} is a directory and a file`);
    if (this.#others.has(path)) await this.#supersede(path);
    this.#others.add(path);

    if (existing) return files.link(existing, path);
    if (entry.kind === "symlink") await files.symlink(entry.linkname, path);
    else if (entry.kind === "fifo") await files.mkfifo(path);
    else {
      const pieces = this.#reader.pieces(entry);
      await createFile(files, path, this.#makesHoles ? withoutZeros(pieces) : pieces);
    }
    await this.#restore(path, entry);
  }

  /** As with tar, the last entry of a name counts. */
  async #supersede(path: string): Promise<void> {
    await this.#files.unlink(path);
    this.#others.delete(path);
    this.#reader.passedOver.add(`an earlier version of ${shown(path)}`);
  }

  /** Makes the directories above a name, and refuses one that would pass through a link. */
  async #place(name: string): Promise<string> {
    const names = name.split("/").filter((each) => each !== "" && each !== ".");
    if (names.includes("..")) throw new Error(`${shown(name)} leads out of the archive`);
    const path = names.join("/") || ".";
    await this.#enter(posix.dirname(path));
    return path;
  }

  async #enter(path: string): Promise<void> {
    const missing: string[] = [];
    for (let at = path; !this.#directories.has(at); at = posix.dirname(at)) missing.push(at);
    for (const each of missing.reverse()) {
      if (this.#others.has(each)) {
        throw new Error(`${shown(each)} is used as a directory, and is none`);
      }
      await this.#files.mkdir(each);
      this.#directories.set(each, undefined);
    }
  }

  async #restore(path: string, { kind, mode, mtimeNs }: Entry): Promise<void> {
    if (kind !== "symlink") await this.#files.chmod(path, mode & PERMISSION_BITS);
    if (mtimeNs >= -FARTHEST_TIME && mtimeNs < FARTHEST_TIME + SECOND) {
      await this.#files.lutimes(path, mtimeNs, mtimeNs);
    } else {
      this.#reader.passedOver.add(`the far-off time of ${shown(path)}`);
    }
  }
}

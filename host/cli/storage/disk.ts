// `--disk`: a machine's home directory, kept in a file of the host between runs.
import { randomBytes } from "node:crypto";
import * as fs from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { Readable } from "node:stream";
import { ForkboxError } from "../../errors.ts";
import type { FileSystem } from "../../index.ts";
import { describe } from "../host-files.ts";
import { readArchive, writeArchive } from "./archive.ts";
import { replace } from "./replace.ts";
import { changesSince, readTree, type Tree } from "./tree.ts";

const GZIP_MARK = 0x1f8b;
const PERMISSION_BITS = 0o777;

export class Disk {
  readonly #files: FileSystem;
  readonly #name: string;
  /** If the user has named a link, what it leads to. */
  #path: string;
  #loaded: { tree: Tree; version: string; mode: number } | undefined;

  constructor(files: FileSystem, name: string) {
    this.#files = files;
    this.#name = name;
    this.#path = resolve(name);
  }

  /** A file that is missing or empty is an empty disk. It fails now if it could not be saved later. */
  async load(): Promise<void> {
    await this.#attempt("load", async () => {
      this.#path = await fs.realpath(this.#path).catch(() => this.#path);
      await fs.access(dirname(this.#path), fs.constants.W_OK);
      const version = await this.#version();
      if (!version) return;
      const status = await fs.stat(this.#path);
      if (!status.isFile()) throw new Error("it is not a file");
      if (status.size > 0) await this.#unpack();
      const tree = await readTree(this.#files);
      this.#loaded = { tree, version, mode: status.mode & PERMISSION_BITS };
    });
  }

  async save(maxBytes: number): Promise<void> {
    await this.#attempt("save", async () => {
      const tree = await readTree(this.#files);
      const before = this.#loaded?.tree;
      if (before?.size === tree.size && changesSince(before, tree).size === 0) return;
      const sizes = new Map([...tree.values()].map((it) => [it.ino, it.isFile() ? it.size : 0]));
      if ([...sizes.values()].reduce((sum, size) => sum + size, 0) > maxBytes) {
        throw new Error("with their holes filled, its files are larger than --memory");
      }
      const isOurs = (await this.#version()) === this.#loaded?.version;
      const path = isOurs ? this.#path : `${this.#path}.${randomBytes(3).toString("hex")}.tar`;
      await replace(path, (draft) => this.#pack(tree, draft));
      if (!isOurs)
        throw new Error(`something else has changed it, so this run's files are in ${path}`);
    });
  }

  async #unpack(): Promise<void> {
    const file = await fs.open(this.#path, "r+");
    try {
      const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
      if (buffer.readUInt16BE() === GZIP_MARK) throw new Error("it is compressed; gunzip it first");
      const stream = Readable.toWeb(file.createReadStream({ start: 0, autoClose: false }));
      await readArchive(this.#files, stream as ReadableStream<Uint8Array>);
    } finally {
      await file.close();
    }
  }

  async #pack(tree: Tree, draft: Buffer): Promise<void> {
    const file = await fs.open(draft, "wx");
    try {
      if (this.#loaded) await file.chmod(this.#loaded.mode);
      await fs.writeFile(file, writeArchive(this.#files, tree));
      await file.sync();
    } finally {
      await file.close();
    }
  }

  /** Undefined if there is no file. */
  async #version(): Promise<string | undefined> {
    const status = await fs.stat(this.#path, { bigint: true }).catch((error) => {
      if (error.code !== "ENOENT") throw error;
    });
    return status ? `${status.ino} ${status.size} ${status.mtimeNs}` : undefined;
  }

  async #attempt(verb: string, action: () => Promise<void>): Promise<void> {
    await action().catch((error: unknown) => {
      throw new ForkboxError("USAGE", `cannot ${verb} the disk ${this.#name}: ${describe(error)}`);
    });
  }
}

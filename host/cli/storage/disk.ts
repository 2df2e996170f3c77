// `--disk`: a machine's home directory, kept in a file of the host between runs.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { ForkboxError } from "../../errors.ts";
import type { FileSystem } from "../../index.ts";
import { describe } from "../host-files.ts";
import { besideDisk, commit, newId } from "./commit.ts";
import { quietly, removeStaleDrafts, withDraft, withNewFile } from "./drafts.ts";
import { pack } from "./pack.ts";
import { type Report, shown } from "./report.ts";
import { isUnchanged, readTree, type Tree } from "./tree.ts";
import { unpack } from "./unpack.ts";

const ACCESS_BITS = 0o777;
const MAX_LOSSES_NAMED = 5;

interface Loaded {
  readonly status: fs.BigIntStats;
  readonly tree: Tree;
  /** In words, what the archive holds and a new one would not. */
  readonly losses: readonly string[];
}

export class Disk {
  /** If the user has named a link, what it leads to. */
  readonly path: string;
  readonly #files: FileSystem;
  readonly #name: string;
  /** Undefined if there was no file. */
  readonly #loaded: Loaded | undefined;

  private constructor(files: FileSystem, name: string, path: string, loaded: Loaded | undefined) {
    this.#files = files;
    this.#name = name;
    this.path = path;
    this.#loaded = loaded;
  }

  /** A file that is missing or empty is an empty disk. It fails now if it could not be saved later. */
  static async load(files: FileSystem, name: string, memoryBytes: number): Promise<Disk> {
    try {
      const path = followLinks(resolve(name));
      fs.accessSync(dirname(path), fs.constants.W_OK);
      removeStaleDrafts(dirname(path));
      const status = statusOf(path);
      if (status && !status.isFile()) throw new Error("it is not a file");
      return new Disk(files, name, path, status && (await loadFile(files, path, memoryBytes)));
    } catch (error) {
      throw new ForkboxError("USAGE", `cannot load the disk ${name}: ${shown(describe(error))}`);
    }
  }

  async save(tree: Tree, report: Report): Promise<void> {
    if (this.#loaded && isUnchanged(this.#loaded.tree, tree)) return;
    try {
      await withDraft(dirname(this.path), async (draft) => {
        await this.#pack(tree, draft, report);
        if (this.#isAsLoaded()) this.#keepOriginalIfRicher(report);
        await commit(draft, this.path, () => this.#isAsLoaded(), report);
      });
    } catch (error) {
      report.fail(`cannot save the disk ${this.#name}`, error);
    }
  }

  #pack(tree: Tree, draft: Buffer, report: Report): Promise<void> {
    const old = this.#loaded?.status;
    return withNewFile(draft, old ? 0o600 : 0o666, async (fd) => {
      if (old) {
        // Only the super user can give a file away, and some file systems have no modes.
        quietly(() => fs.fchownSync(fd, Number(old.uid), Number(old.gid)));
        quietly(() => fs.fchmodSync(fd, Number(old.mode) & ACCESS_BITS));
      }
      await pack(this.#files, tree, fd, report);
      fs.fsyncSync(fd);
    });
  }

  #keepOriginalIfRicher(report: Report): void {
    const losses = this.#loaded?.losses ?? [];
    if (losses.length === 0) return;
    const copy = besideDisk(this.path, `${newId()}.original`);
    try {
      fs.linkSync(this.path, copy);
    } catch {
      fs.copyFileSync(this.path, copy, fs.constants.COPYFILE_EXCL);
    }
    const more = losses.length > MAX_LOSSES_NAMED ? " and more" : "";
    const list = losses.slice(0, MAX_LOSSES_NAMED).join(", ") + more;
    report.warn(`a disk cannot keep ${list}, so the original ${this.#name} is kept as ${copy}`);
  }

  #isAsLoaded(): boolean {
    const [before, now] = [this.#loaded?.status, statusOf(this.path)];
    return (
      before?.ino === now?.ino && before?.size === now?.size && before?.mtimeNs === now?.mtimeNs
    );
  }
}

async function loadFile(files: FileSystem, path: string, memoryBytes: number): Promise<Loaded> {
  // Opening it for writing too refuses a read-only disk.
  const fd = fs.openSync(path, "r+");
  try {
    // Of the open file, since another run may have replaced the name by now.
    const status = fs.fstatSync(fd, { bigint: true });
    const size = Number(status.size);
    const losses = size > 0 ? [...(await unpack(files, { fd, size }, memoryBytes))] : [];
    const tree = await readTree(files);
    for (const error of tree.unlisted.values()) throw error;
    return { status, tree, losses };
  } finally {
    fs.closeSync(fd);
  }
}

function statusOf(path: string): fs.BigIntStats | undefined {
  return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
}

/** Like realpath, but the file at the end need not exist yet. */
function followLinks(path: string): string {
  if (statusOf(path)) return fs.realpathSync(path);
  const folder = fs.realpathSync(dirname(path));
  const target = quietly(() => fs.readlinkSync(path));
  return target ? followLinks(resolve(folder, target)) : join(folder, basename(path));
}

// `--out`: copies files from a machine to a folder of the host. Their names, links and sizes are
// the guest's choice, and so are not trusted. The host is called synchronously, which for small
// files is several times faster.

import * as fs from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { SECTOR_BYTES } from "../../abi/constants/files.ts";
import { ForkboxError } from "../../errors.ts";
import type { FileSystem, Stats } from "../../index.ts";
import { type HostRules, hostRules } from "../../platform/host-rules.ts";
import { describe } from "../host-files.ts";
import { dataBytes, inPieces, writePiece } from "./content.ts";
import { hostPath, quietly, renameOver, withDraft, withNewFile } from "./drafts.ts";
import { KEPT_BITS, OutFolder, setTimes } from "./out-folder.ts";
import { type Report, shown } from "./report.ts";
import { changesSince, readTree, type Tree } from "./tree.ts";

const PROBE_BYTES = 1 << 20;

export interface OutOptions {
  readonly folder: string;
  readonly maxBytes: number;
  /** The real path of the run's disk, which no file may replace. */
  readonly disk?: string;
  readonly rules?: HostRules;
}

/** Returns what copies out the changes from now on, and reports those that it cannot. */
export async function prepareOut(files: FileSystem, options: OutOptions) {
  try {
    fs.mkdirSync(options.folder, { recursive: true });
    fs.accessSync(options.folder, fs.constants.W_OK);
  } catch (error) {
    throw new ForkboxError("USAGE", `cannot write to ${options.folder}: ${describe(error)}`);
  }
  const before = await readTree(files);
  return (tree: Tree, report: Report) =>
    new Copier(files, options, tree, report).copy(changesSince(before, tree));
}

class Copier {
  readonly #files: FileSystem;
  readonly #options: OutOptions;
  readonly #rules: HostRules;
  readonly #tree: Tree;
  readonly #report: Report;
  /** By the guest's path. A parent comes before its children. */
  readonly #folders = new Map<string, OutFolder>();
  /** Where a file with several names has been written, by its number. */
  readonly #written = new Map<number, Buffer>();
  #room: number;
  #keepsHoles: boolean | undefined;

  constructor(files: FileSystem, options: OutOptions, tree: Tree, report: Report) {
    this.#files = files;
    this.#options = options;
    this.#rules = options.rules ?? hostRules();
    this.#tree = tree;
    this.#report = report;
    this.#room = options.maxBytes;
  }

  async copy(changes: ReadonlySet<string>): Promise<void> {
    const { entries } = this.#tree;
    const wanted = new Set(changes);
    // A loop over a Set also visits what is added during it.
    for (const path of wanted) wanted.add(posix.dirname(path));
    const root = new OutFolder(this.#options.folder);
    for (const [path, status] of entries) {
      const parent = path.includes("/") ? this.#folders.get(posix.dirname(path)) : root;
      // A folder that is missing has been reported, and that stands for its content too.
      if (!parent || !wanted.has(path)) continue;
      try {
        const objection = await this.#copyEntry(path, status, parent);
        if (objection) this.#report.warn(`${shown(path)} is not copied out: ${objection}`);
      } catch (error) {
        this.#report.fail(`cannot write ${shown(join(root.path, path))}`, error);
      }
    }
    // Children first, since a folder's own mode may keep us out of it.
    for (const [path, folder] of [...this.#folders].reverse()) {
      try {
        folder.close(entries.get(path)!, changes.has(path));
      } catch (error) {
        this.#report.warn(
          `cannot set the mode and time of ${shown(folder.path)}: ${describe(error)}`,
        );
      }
    }
  }

  /** Returns why the file is left out, if it is. */
  async #copyEntry(path: string, status: Stats, parent: OutFolder): Promise<string | undefined> {
    if (!this.#rules.allowsName(posix.basename(path))) return "this host does not allow its name";
    const target = status.isSymbolicLink() ? await this.#files.readlink(path) : undefined;
    if (target && !staysWithin(target, path.split("/").length - 1)) {
      return "the link may lead out of the folder";
    }
    if (!target && !status.isFile() && !status.isDirectory()) {
      return "it is a FIFO, a socket or a device";
    }
    const destination = this.#destinationOf(path, parent);
    if (status.isDirectory()) return void this.#folders.set(path, OutFolder.open(destination));
    if (this.#isDisk(destination)) throw new Error("it is the disk of this run");

    await withDraft(parent.path, async (draft) => {
      if (target) fs.symlinkSync(hostPath(target), draft);
      else if (!this.#linkToCopy(status, draft)) await this.#writeFile(path, status, draft);
      setTimes(draft, status);
      renameOver(draft, destination, this.#rules);
    });
    if (status.isFile() && status.nlink > 1) this.#written.set(status.ino, hostPath(destination));
    return undefined;
  }

  /** Where `README` and `readme` are one file, the second becomes `readme~2`. */
  #destinationOf(path: string, parent: OutFolder): string {
    const name = posix.basename(path);
    let suffix = "";
    const isFree = () =>
      (suffix === "" || !this.#tree.entries.has(path + suffix)) &&
      parent.reserve(name + suffix, this.#rules);
    for (let count = 2; !isFree(); count++) suffix = `~${count}`;
    if (suffix) {
      const cause = "this host takes it for another name that differs only in case or spelling";
      this.#report.warn(`${shown(path)} is copied out as ${name}${suffix}: ${cause}`);
    }
    return join(parent.path, name + suffix);
  }

  #isDisk(path: string): boolean {
    const { disk } = this.#options;
    if (!disk || basename(disk) !== basename(path)) return false;
    return fs.realpathSync(hostPath(dirname(path))) === dirname(disk);
  }

  /** False if it is the file's first name, or the host has no hard links. */
  #linkToCopy({ ino }: Stats, draft: Buffer): boolean {
    const copy = this.#written.get(ino);
    if (copy) quietly(() => fs.linkSync(copy, draft));
    return copy !== undefined && fs.existsSync(draft);
  }

  async #writeFile(path: string, { size, mode }: Stats, draft: Buffer): Promise<void> {
    const extents = await this.#files.extents(path);
    const stored = dataBytes(extents);
    await withNewFile(draft, 0o600, async (fd) => {
      // Holes and hard links cost the guest nothing, but some hosts must store them as data.
      if (stored < size) this.#keepsHoles ??= canHaveHoles(fd);
      const cost = this.#keepsHoles ? stored : size;
      if (cost > this.#room) throw new Error("on this host, the files are larger than --memory");
      this.#room -= cost;
      if (stored < size) fs.ftruncateSync(fd, size);
      for (const extent of inPieces(extents)) {
        writePiece(fd, [extent.offset, await this.#files.readAt(path, extent)]);
      }
      // Some file systems have no modes.
      quietly(() => fs.fchmodSync(fd, mode & KEPT_BITS));
    });
  }
}

/** Tries it on an empty file, which stays empty. */
function canHaveHoles(fd: number): boolean {
  fs.ftruncateSync(fd, PROBE_BYTES);
  const { blocks } = fs.fstatSync(fd);
  fs.ftruncateSync(fd, 0);
  return blocks * SECTOR_BYTES < PROBE_BYTES;
}

/** Only a leading `..` can be judged by its text: after a name, it may follow another link. */
function staysWithin(target: string, depth: number): boolean {
  const names = target.split("/").filter((name) => name !== "." && name !== "");
  const ascent = names.lastIndexOf("..") + 1;
  const isPlain = names.slice(0, ascent).every((name) => name === "..") && !/[\\:]/.test(target);
  return !target.startsWith("/") && isPlain && ascent <= depth;
}

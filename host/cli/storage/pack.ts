// Writes a machine's home directory as a tar archive.
import { PATH_MAX, PERMISSION_BITS, SECTOR_BYTES } from "../../abi/constants/files.ts";
import type { FileSystem, Stats } from "../../index.ts";
import { encodeName } from "../../kernel/names.ts";
import { inPieces } from "./content.ts";
import { formatNote, LATEST_VERSION } from "./note.ts";
import { type Report, shown } from "./report.ts";
import type { Kind } from "./tar/header.ts";
import type { Entry } from "./tar/reader.ts";
import { TarWriter } from "./tar/writer.ts";
import type { Tree } from "./tree.ts";

/** A reader of version 1 would lose bytes that are not UTF-8, and a leading byte-order mark. */
const NEEDS_NOTE = /\p{Surrogate}|^\ufeff/u;

/** What has no place in an archive is left out, and named in the report. */
export async function pack(files: FileSystem, tree: Tree, fd: number, report: Report) {
  const writer = new TarWriter(fd);
  const comment = formatNote({ version: versionFor(tree) });
  writer.add({ ...entryFor("./", "directory", tree.home), comment }, tree.home);

  const firstNames = new Map<number, string>();
  for (const [path, status] of tree.entries) {
    const kind = kindOf(status);
    if (!kind) {
      report.warn(
        `${shown(path)} is not saved: it is a ${status.isSocket() ? "socket" : "device"}`,
      );
      continue;
    }
    const name = `./${path}${kind === "directory" ? "/" : ""}`;
    const first = firstNames.get(status.ino);
    if (first) {
      writer.add(entryFor(name, "link", status, first), status);
      continue;
    }
    if (status.nlink > 1) firstNames.set(status.ino, name);
    const entry = entryFor(
      name,
      kind,
      status,
      kind === "symlink" ? await files.readlink(path) : "",
    );
    const extents = kind === "file" ? await files.extents(path) : [];
    writer.add({ ...entry, extents }, status);
    for (const extent of inPieces(extents)) writer.write(await files.readAt(path, extent));
  }
  writer.finish();
}

/** The lowest that can hold the tree, so that an older forkbox opens every disk that it can. */
function versionFor({ entries }: Tree): number {
  for (const [path, status] of entries) {
    const hasHoles = status.isFile() && status.blocks * SECTOR_BYTES < status.size;
    if (hasHoles || encodeName(path).length >= PATH_MAX) return LATEST_VERSION;
  }
  return 1;
}

function kindOf(status: Stats): Kind | undefined {
  if (status.isFile()) return "file";
  if (status.isDirectory()) return "directory";
  if (status.isSymbolicLink()) return "symlink";
  return status.isFIFO() ? "fifo" : undefined;
}

function entryFor(name: string, kind: Kind, status: Stats, linkname = ""): Entry {
  const needsNote = NEEDS_NOTE.test(name) || NEEDS_NOTE.test(linkname);
  return {
    kind,
    name,
    linkname,
    mode: status.mode & PERMISSION_BITS,
    mtimeNs: status.mtimeNs,
    size: kind === "file" ? status.size : 0,
    extents: [],
    comment: needsNote ? formatNote({ name, linkname: linkname || undefined }) : undefined,
  };
}

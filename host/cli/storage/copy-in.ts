// `--dir`: copies a folder of the host into a machine. It only reads the host, and a symbolic link
// is copied as a link, so nothing outside the folder is read.

import * as fs from "node:fs";
import { join, posix } from "node:path";
import { FILE_BLOCK_BYTES, SECTOR_BYTES } from "../../abi/constants/files.ts";
import { except, type FileSystem } from "../../api/fs.ts";
import { isProgram } from "../../api/populate.ts";
import { ForkboxError } from "../../errors.ts";
import { decodeName } from "../../kernel/names.ts";
import { type HostRules, hostRules } from "../../platform/host-rules.ts";
import { describe } from "../host-files.ts";
import { createFile, PIECE_BYTES, type Piece, withoutZeros } from "./content.ts";
import { hostPath, namesIn } from "./drafts.ts";
import { shown } from "./report.ts";

/** These matter only if the file is swapped for a link or a FIFO after it has been looked at. */
const OPEN_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;

export interface Folder {
  readonly host: string;
  readonly guest: string;
}

/** A directory that the machine already has gains the folder's content, and keeps its own mode. */
export async function copyIn(files: FileSystem, folder: Folder, rules = hostRules()) {
  const status = onHost(folder.host, (path) => fs.statSync(path, { bigint: true }));
  if (!status.isDirectory()) throw refusal(folder.host, "not a folder");
  await files.mkdir(posix.dirname(folder.guest), { recursive: true });
  await copy(files, folder, status, rules);
}

async function copy(files: FileSystem, place: Folder, status: fs.BigIntStats, rules: HostRules) {
  const { host, guest } = place;
  const mode = Number(status.mode);
  if (status.isDirectory()) {
    const existed = await files.lstat(guest).catch(except("ENOENT"));
    // With `recursive`, it is content with a directory that is there, and refuses anything else.
    await files.mkdir(guest, { recursive: Boolean(existed) });
    // Sorted, so that a listing inside is the same on every host.
    for (const name of onHost(host, () => namesIn(host)).sort()) {
      const child = { host: join(host, name), guest: posix.join(guest, name) };
      const found = onHost(child.host, (path) => fs.lstatSync(path, { bigint: true }));
      await copy(files, child, found, rules);
    }
    if (existed) return;
    await files.chmod(guest, rules.modeInside(mode, true));
  } else if (status.isFile()) {
    await files.rm(guest, { force: true });
    const isExecutable = await copyContent(files, place, status);
    await files.chmod(guest, rules.modeInside(mode, isExecutable));
  } else if (status.isSymbolicLink()) {
    const target = decodeName(onHost(host, (path) => fs.readlinkSync(path, "buffer")));
    await files.rm(guest, { force: true });
    await files.symlink(rules.targetInside(target), guest);
  } else {
    throw refusal(host, "only files, folders and symbolic links can be copied");
  }
  await files.lutimes(guest, status.atimeNs, status.mtimeNs);
}

/** A file may be far larger than the machine, so it is read in pieces. True for a program. */
async function copyContent(files: FileSystem, { host, guest }: Folder, status: fs.BigIntStats) {
  const fd = onHost(host, (path) => fs.openSync(path, OPEN_FLAGS));
  let startsLikeProgram = false;
  function* read(): Generator<Piece> {
    const buffer = Buffer.allocUnsafe(
      Math.min(Number(status.size) + FILE_BLOCK_BYTES, PIECE_BYTES),
    );
    for (let offset = 0; ; ) {
      const bytes = buffer.subarray(
        0,
        onHost(host, () => fs.readSync(fd, buffer)),
      );
      if (bytes.length === 0) return;
      if (offset === 0) startsLikeProgram = isProgram(bytes);
      yield [offset, bytes];
      offset += bytes.length;
    }
  }
  try {
    // Node cannot ask where a file's holes are, only whether it takes less room than its size.
    const isSparse = Number(status.blocks) * SECTOR_BYTES < status.size;
    await createFile(files, guest, isSparse ? withoutZeros(read()) : read());
    return startsLikeProgram;
  } finally {
    fs.closeSync(fd);
  }
}

function onHost<T>(path: string, action: (path: Buffer) => T): T {
  try {
    return action(hostPath(path));
  } catch (error) {
    throw refusal(path, describe(error));
  }
}

function refusal(path: string, cause: string): ForkboxError {
  return new ForkboxError("USAGE", `cannot copy ${shown(path)}: ${cause}`);
}

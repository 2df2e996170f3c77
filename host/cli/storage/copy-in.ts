// `--dir`: copies a folder of the host into a machine. It only reads the host, and a symbolic link
// is copied as a link, so nothing outside the folder is read.
import * as fs from "node:fs";
import { join, posix } from "node:path";
import { except, type FileSystem } from "../../api/fs.ts";
import { ForkboxError } from "../../errors.ts";
import { describe } from "../host-files.ts";

const CHUNK_BYTES = 1 << 20;
const PERMISSION_BITS = 0o7777n;
/** These matter only if the file is swapped for a link or a FIFO after it has been looked at. */
const OPEN_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export interface Folder {
  readonly host: string;
  readonly guest: string;
}

/** A directory that the machine already has gains the folder's content, and keeps its own mode. */
export async function copyIn(files: FileSystem, { host, guest }: Folder): Promise<void> {
  const status = onHost(host, () => fs.statSync(host, { bigint: true }));
  if (!status.isDirectory()) throw refusal(host, "not a folder");
  await copy(files, host, guest, status);
}

async function copy(files: FileSystem, host: string, guest: string, status: fs.BigIntStats) {
  const mode = Number(status.mode & PERMISSION_BITS);
  if (status.isDirectory()) {
    const existed = await files.lstat(guest).catch(except("ENOENT"));
    await files.mkdir(guest, { recursive: true });
    for (const name of namesIn(host)) {
      const path = join(host, name);
      const child = onHost(path, () => fs.lstatSync(path, { bigint: true }));
      await copy(files, path, posix.join(guest, name), child);
    }
    if (existed) return;
    await files.chmod(guest, mode);
  } else if (status.isFile()) {
    await files.rm(guest, { force: true });
    await files.writeFile(guest, chunksOf(host));
    await files.chmod(guest, mode);
  } else if (status.isSymbolicLink()) {
    const target = onHost(host, () => fs.readlinkSync(host, "buffer"));
    await files.rm(guest, { force: true });
    await files.symlink(decode(host, target), guest);
  } else {
    throw refusal(host, "only files, folders and symbolic links can be copied");
  }
  await files.lutimes(guest, status.atimeNs, status.mtimeNs);
}

/** Sorted, so that a listing inside is the same on every host. */
function namesIn(folder: string): string[] {
  const names = onHost(folder, () => fs.readdirSync(folder, "buffer"));
  return names.map((name) => decode(folder, name)).sort();
}

/** A file may be far larger than the machine, so it is never read whole. */
function* chunksOf(path: string): Generator<Uint8Array> {
  const fd = onHost(path, () => fs.openSync(path, OPEN_FLAGS));
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    const read = () => onHost(path, () => fs.readSync(fd, buffer));
    for (let length = read(); length > 0; length = read()) yield buffer.subarray(0, length);
  } finally {
    fs.closeSync(fd);
  }
}

function decode(path: string, name: Uint8Array): string {
  try {
    return utf8.decode(name);
  } catch {
    throw refusal(path, "it holds a name that is not UTF-8");
  }
}

function onHost<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw refusal(path, describe(error));
  }
}

function refusal(path: string, cause: string): ForkboxError {
  return new ForkboxError("USAGE", `cannot copy ${path}: ${cause}`);
}

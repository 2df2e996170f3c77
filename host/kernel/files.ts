/** The host's work on a machine's files, done by system calls that init makes. */

import { Errno, errnoName } from "../abi/constants/errno.ts";
import {
  AccessMode,
  FILE_BLOCK_BYTES,
  FileType,
  NAME_MAX,
  OpenFlag,
  PATH_MAX,
  PathFlag,
  SECTOR_BYTES,
} from "../abi/constants/files.ts";
import { sizeOf } from "../abi/layout.ts";
import { Stat } from "../abi/structures/files.ts";
import { Dirent } from "../abi/structures/wasi.ts";
import { HOME_DIRECTORY } from "../protocol/messages.ts";
import { type Arguments, failure, type Init } from "./init.ts";
import type { KernelExports } from "./kernel-exports.ts";
import { LongPaths } from "./long-paths.ts";
import { decodeName } from "./names.ts";
import {
  type Extent,
  type FileStatus,
  readDirents,
  readExtents,
  readStat,
  timespecs,
} from "./structs.ts";

const CHUNK_BYTES = 1 << 20;
const LISTING_BYTES = 64 * (sizeOf(Dirent) + NAME_MAX + 1);

export type FileOperation = Exclude<keyof Files, "within">;

/**
 * A relative path starts at the home directory. What is made belongs to the machine's user, but
 * no permission is checked. A failure is a ForkboxError whose code is the errno.
 */
export class Files {
  readonly #init: Init;
  readonly #paths: LongPaths;

  constructor(init: Init) {
    this.#init = init;
    this.#paths = new LongPaths(init);
  }

  useBookmark(isOn: boolean): void {
    this.#paths.useBookmark(isOn);
  }

  stat(path: string, follows: boolean): FileStatus {
    const flags = follows ? 0 : PathFlag.AT_SYMLINK_NOFOLLOW;
    this.#at(this.#kernel.sys_fstatat, path, (args) => [args.output(sizeOf(Stat)), flags]);
    return readStat(this.#init.output);
  }

  /** Lists a directory, without "." and "..". */
  list(path: string): { name: string; type: number }[] {
    return this.#using(path, OpenFlag.O_DIRECTORY, 0, (fd) => {
      const entries = [];
      for (let cookie = 0n; ; ) {
        const length = this.#count(path, this.#kernel.wasi_fd_readdir, (args) => [
          fd,
          args.output(LISTING_BYTES),
          LISTING_BYTES,
          cookie,
        ]);
        const found = readDirents(this.#init.output.subarray(0, length));
        entries.push(...found.filter(({ name }) => name !== "." && name !== ".."));
        if (length < LISTING_BYTES) return entries.map(({ name, type }) => ({ name, type }));
        cookie = found.at(-1)!.nextCookie;
      }
    });
  }

  /**
   * Reads a whole file, or fails with EFBIG above `maxBytes`. The bound is needed because a file
   * with holes can be far larger than the machine's memory.
   */
  read(path: string, maxBytes: number): Uint8Array {
    const { size } = this.#checkRegular(path, this.stat(path, true));
    if (size > maxBytes) check(path, -Errno.EFBIG);
    return this.readAt(path, 0, size);
  }

  /** The range must lie within a regular file. */
  readAt(path: string, offset: number, length: number): Uint8Array {
    const contents = new Uint8Array(length);
    this.#using(path, AccessMode.O_RDONLY, 0, (fd) => {
      for (let at = 0; at < length; at += CHUNK_BYTES) {
        const part = Math.min(CHUNK_BYTES, length - at);
        this.#count(path, this.#kernel.wasi_fd_pread, (args) => [
          fd,
          args.words([args.output(part), part]),
          1,
          BigInt(offset + at),
        ]);
        contents.set(this.#init.output, at);
      }
    });
    return contents;
  }

  /** The ranges of a regular file that are not holes, in order. */
  extents(path: string): Extent[] {
    const { size, blocks } = this.#checkRegular(path, this.stat(path, true));
    const listBytes = ((blocks * SECTOR_BYTES) / FILE_BLOCK_BYTES) * Uint32Array.BYTES_PER_ELEMENT;
    return this.#using(path, AccessMode.O_RDONLY, 0, (fd) => {
      const result = this.#init.call(this.#kernel.listBlocks, (args) => [
        fd,
        args.output(listBytes),
      ]);
      check(path, result);
      return readExtents(this.#init.output, size);
    });
  }

  /** With O_APPEND, `offset` is ignored. */
  write(path: string, contents: Uint8Array, flags: number, mode: number, offset = 0): void {
    const existing = this.find(path, true);
    if (existing && !(flags & OpenFlag.O_EXCL)) this.#checkRegular(path, existing);
    this.#using(path, AccessMode.O_WRONLY | flags, mode, (fd) => {
      for (let at = 0; at < contents.length; at += CHUNK_BYTES) {
        const chunk = contents.subarray(at, at + CHUNK_BYTES);
        const written = this.#count(path, this.#kernel.wasi_fd_pwrite, (args) => [
          fd,
          args.iovec(chunk),
          1,
          BigInt(offset + at),
        ]);
        if (written < chunk.length) check(path, -Errno.ENOSPC);
      }
    });
  }

  /** Sets the size of a file, which must be a regular file. Any part that is added is a hole. */
  resize(path: string, size: number): void {
    const { wasi_fd_filestat_set_size } = this.#kernel;
    this.#using(path, AccessMode.O_WRONLY, 0, (fd) =>
      check(path, -this.#init.call(wasi_fd_filestat_set_size, () => [fd, BigInt(size)])),
    );
  }

  /** Like `stat`, but undefined if that fails. */
  find(path: string, follows: boolean): FileStatus | undefined {
    const flags = follows ? 0 : PathFlag.AT_SYMLINK_NOFOLLOW;
    const { sys_fstatat } = this.#kernel;
    const error = this.#tryAt(sys_fstatat, path, (args) => [args.output(sizeOf(Stat)), flags]);
    return error < 0 ? undefined : readStat(this.#init.output);
  }

  mkdir(path: string, mode: number): void {
    this.#at(this.#kernel.sys_mkdirat, path, () => [mode]);
  }

  mkfifo(path: string, mode: number): void {
    this.#at(this.#kernel.sys_mknodat, path, () => [FileType.S_IFIFO | mode, 0n]);
  }

  remove(path: string, isDirectory: boolean): void {
    this.#at(this.#kernel.sys_unlinkat, path, () => [isDirectory ? PathFlag.AT_REMOVEDIR : 0]);
  }

  rename(path: string, newPath: string): void {
    this.#between(this.#kernel.sys_renameat2, path, newPath);
  }

  link(existing: string, path: string): void {
    this.#between(this.#kernel.sys_linkat, existing, path);
  }

  symlink(target: string, path: string): void {
    const result = this.#paths.reach(path, (directory, rest) =>
      this.#init.call(this.#kernel.sys_symlinkat, (args) => [
        args.string(target),
        directory,
        args.string(rest),
      ]),
    );
    check(path, result);
  }

  readlink(path: string): string {
    const { sys_readlinkat } = this.#kernel;
    const length = this.#at(sys_readlinkat, path, (args) => [args.output(PATH_MAX), PATH_MAX]);
    return decodeName(this.#init.output.subarray(0, length));
  }

  chown(path: string, uid: number, gid: number): void {
    this.#at(this.#kernel.sys_fchownat, path, () => [uid, gid, 0]);
  }

  chmod(path: string, mode: number): void {
    this.#at(this.#kernel.sys_fchmodat, path, () => [mode, 0]);
  }

  /** The times are in nanoseconds since 1970. */
  setTimes(path: string, accessed: bigint, modified: bigint, follows: boolean): void {
    this.#at(this.#kernel.sys_utimensat, path, (args) => [
      args.bytes(timespecs(accessed, modified)),
      follows ? 0 : PathFlag.AT_SYMLINK_NOFOLLOW,
    ]);
  }

  /**
   * Runs `action` with init in `directory`. At all other times init is in the home directory, even
   * if a guest has moved or removed that.
   */
  within<T>(directory: string, action: () => T): T {
    if (directory === HOME_DIRECTORY) return action();
    const { sys_chdir, returnHome } = this.#kernel;
    check(
      directory,
      this.#init.call(sys_chdir, (args) => [args.string(directory)]),
    );
    try {
      return action();
    } finally {
      this.#init.call(returnHome, () => []);
    }
  }

  get #kernel() {
    return this.#init.kernel.exports;
  }

  /** Makes a call whose first arguments are a directory and a path. */
  #at<Rest extends (number | bigint)[]>(
    syscall: (directory: number, path: number, ...rest: Rest) => number,
    path: string,
    layOut: (args: Arguments) => [...Rest],
  ): number {
    return check(path, this.#tryAt<Rest>(syscall, path, layOut));
  }

  /** Like `#at`, but a failure is a negated errno. */
  #tryAt<Rest extends (number | bigint)[]>(
    syscall: (directory: number, path: number, ...rest: Rest) => number,
    path: string,
    layOut: (args: Arguments) => [...Rest],
  ): number {
    return this.#paths.reach(path, (directory, rest) =>
      this.#init.call<[number, number, ...Rest], number>(syscall, (args) => [
        directory,
        args.string(rest),
        ...layOut(args),
      ]),
    );
  }

  /** Makes a call that takes two paths and no flags. */
  #between(syscall: KernelExports["sys_linkat"], path: string, newPath: string): void {
    const result = this.#paths.reach(newPath, (to, newRest) =>
      this.#paths.walk(path, (from, rest) =>
        this.#init.call(syscall, (args) => [from, args.string(rest), to, args.string(newRest), 0]),
      ),
    );
    check(path, result);
  }

  /**
   * Makes a WASI call whose last argument points to where it stores a count, and returns the count.
   */
  #count<Params extends unknown[]>(
    path: string,
    syscall: (...params: [...Params, number]) => number,
    layOut: (args: Arguments) => [...Params],
  ): number {
    const count = 0;
    check(
      path,
      -this.#init.call<[...Params, number], number>(syscall, (args) => [...layOut(args), count]),
    );
    return new DataView(this.#init.memory.buffer).getUint32(count, true);
  }

  #using<T>(path: string, flags: number, mode: number, use: (fd: number) => T): T {
    const fd = this.#at(this.#kernel.sys_openat, path, () => [flags, mode]);
    try {
      return use(fd);
    } finally {
      this.#init.close(fd);
    }
  }

  /** Fails unless the file is regular, because init cannot block on a FIFO or a device. */
  #checkRegular(path: string, status: FileStatus): FileStatus {
    const type = status.mode & FileType.S_IFMT;
    if (type !== FileType.S_IFREG)
      check(path, type === FileType.S_IFDIR ? -Errno.EISDIR : -Errno.ENXIO);
    return status;
  }
}

function check(path: string, result: number): number {
  if (result < 0) throw failure(errnoName(-result), path, -result);
  return result;
}

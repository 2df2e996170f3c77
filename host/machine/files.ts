/** The host's work on a machine's files, done by system calls that init makes. */
import { AT_FDCWD, AT_SYMLINK_NOFOLLOW, Errno, OpenFlag } from "../abi/constants.ts";
import { failure, type Init } from "./init.ts";

const DIRECTORY_MODE = 0o755;
const NANOSECONDS_PER_SECOND = 1_000_000_000n;

/** In nanoseconds since 1970. */
export interface FileTimes {
  readonly accessed: bigint;
  readonly modified: bigint;
}

/**
 * A relative path starts at the home directory. What is made belongs to the machine's user, but
 * no permission is checked and the umask does not apply.
 */
export class Files {
  readonly #init: Init;

  constructor(init: Init) {
    this.#init = init;
  }

  /** Even a symbolic link that leads nowhere does. */
  exists(path: string): boolean {
    return this.#at(this.#kernel.sys_faccessat, path, 0, AT_SYMLINK_NOFOLLOW) === 0;
  }

  /** Makes the missing directories of a path, the last one included. */
  makeDirectories(path: string): void {
    for (const { index } of `${path}/`.matchAll(/(?<=[^/])\//g)) {
      const result = this.#at(this.#kernel.sys_mkdirat, path.slice(0, index), DIRECTORY_MODE);
      if (result !== -Errno.EEXIST) check(path, result);
    }
    // The last name may be taken by something else.
    check(path, this.#at(this.#kernel.sys_faccessat, `${path}/`, 0, 0));
  }

  /** Takes the place of anything but a directory, and makes missing directories. */
  writeFile(path: string, chunks: Iterable<Uint8Array>, mode: number): void {
    this.#makeRoom(path);
    const flags = OpenFlag.O_WRONLY | OpenFlag.O_CREAT | OpenFlag.O_TRUNC;
    const fd = check(path, this.#at(this.#kernel.sys_openat, path, flags, mode));
    try {
      for (const chunk of chunks) check(path, this.#write(fd, chunk));
    } finally {
      this.#init.close(fd);
    }
    this.setMode(path, mode);
  }

  /** Like `writeFile`. */
  writeSymlink(path: string, target: string): void {
    this.#makeRoom(path);
    const result = this.#init.call(this.#kernel.sys_symlinkat, (args) => [
      args.string(target),
      AT_FDCWD,
      args.string(path),
    ]);
    check(path, result);
  }

  link(existing: string, path: string): void {
    const result = this.#init.call(this.#kernel.sys_linkat, (args) => [
      AT_FDCWD,
      args.string(existing),
      AT_FDCWD,
      args.string(path),
      0,
    ]);
    check(path, result);
  }

  remove(path: string): void {
    check(path, this.#at(this.#kernel.sys_unlinkat, path, 0));
  }

  /** To the user and the group of this number. */
  setOwner(path: string, id: number): void {
    check(path, this.#at(this.#kernel.sys_fchownat, path, id, id, 0));
  }

  setMode(path: string, mode: number): void {
    check(path, this.#at(this.#kernel.sys_fchmodat, path, mode, 0));
  }

  /** Of a symbolic link itself, if the path names one. */
  setTimes(path: string, { accessed, modified }: FileTimes): void {
    const times = BigInt64Array.of(...timespec(accessed), ...timespec(modified));
    const result = this.#init.call(this.#kernel.sys_utimensat, (args) => [
      AT_FDCWD,
      args.string(path),
      args.bytes(new Uint8Array(times.buffer)),
      AT_SYMLINK_NOFOLLOW,
    ]);
    check(path, result);
  }

  changeDirectory(path: string): void {
    check(
      path,
      this.#init.call(this.#kernel.sys_chdir, (args) => [args.string(path)]),
    );
  }

  get #kernel() {
    return this.#init.kernel.exports;
  }

  /** Makes a call whose arguments are a directory, a path and then numbers. */
  #at<Rest extends number[]>(
    syscall: (directory: number, path: number, ...rest: Rest) => number,
    path: string,
    ...rest: Rest
  ): number {
    return this.#init.call<[number, number, ...Rest], number>(syscall, (args) => [
      AT_FDCWD,
      args.string(path),
      ...rest,
    ]);
  }

  #makeRoom(path: string): void {
    const result = this.#at(this.#kernel.sys_unlinkat, path, 0);
    if (result !== -Errno.ENOENT) check(path, result);
    else if (path.lastIndexOf("/") > 0) this.makeDirectories(path.slice(0, path.lastIndexOf("/")));
  }

  /** Returns 0 or a negated errno. */
  #write(fd: number, bytes: Uint8Array): number {
    const written = 0;
    const { wasi_fd_write } = this.#kernel;
    const errno = this.#init.call(wasi_fd_write, (args) => [fd, args.iovec(bytes), 1, written]);
    if (errno) return -errno;
    const isWhole =
      new DataView(this.#init.memory.buffer).getUint32(written, true) === bytes.length;
    return isWhole ? 0 : -Errno.ENOSPC;
  }
}

function check(path: string, result: number): number {
  if (result < 0) throw failure("USAGE", path, -result);
  return result;
}

function timespec(time: bigint): [seconds: bigint, nanoseconds: bigint] {
  const nanoseconds =
    ((time % NANOSECONDS_PER_SECOND) + NANOSECONDS_PER_SECOND) % NANOSECONDS_PER_SECOND;
  return [(time - nanoseconds) / NANOSECONDS_PER_SECOND, nanoseconds];
}

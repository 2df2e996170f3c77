/** A guest can build a tree that is deeper than PATH_MAX. This lets init reach all of it. */
import { AT_FDCWD, OpenFlag, PATH_MAX } from "../abi/constants/files.ts";
import type { Init } from "./init.ts";

/** A UTF-16 code unit takes up to three bytes, and a path ends with a NUL. */
const SAFE_LENGTH = (PATH_MAX - 1) / 3;
/**
 * For a folder name up to this length, looking up the whole path is faster than moving the
 * bookmark.
 */
const SHORT_LENGTH = 128;

/** A system call on a path that starts at an open directory. A failure is a negated errno. */
type PathCall = (directory: number, rest: string) => number;

export class LongPaths {
  readonly #init: Init;
  #usesBookmark = false;
  /** The directory of the last long path, still open. `folder` ends in a slash. */
  #bookmark: { folder: string; fd: number } | undefined;

  constructor(init: Init) {
    this.#init = init;
  }

  /**
   * Turns the bookmark on or off. Visiting a deep tree takes quadratic time if each lookup starts
   * at the top. With the bookmark, a lookup starts where the last one ended. While it is on, no
   * process may run, no directory may move, and paths must be relative and contain no link, "." or
   * "..".
   */
  useBookmark(isOn: boolean): void {
    this.#usesBookmark = isOn;
    this.#close(this.#bookmark?.fd);
    this.#bookmark = undefined;
  }

  reach(path: string, call: PathCall): number {
    const folder = this.#usesBookmark ? folderOf(path) : "";
    if (folder.length <= SHORT_LENGTH) return this.walk(path, call);
    const old = this.#bookmark;
    if (old?.folder === folder) return call(old.fd, path.slice(folder.length));
    const fd = this.walk(old ? route(old.folder, folder) : folder, this.#open, old?.fd);
    if (fd < 0) return fd;
    this.#close(old?.fd);
    this.#bookmark = { folder, fd };
    return call(fd, path.slice(folder.length));
  }

  /**
   * Opens directories along the path until the rest is short enough for `call`. Ignores the
   * bookmark.
   */
  walk(path: string, call: PathCall, start = AT_FDCWD): number {
    let opened: number | undefined;
    try {
      let rest = path;
      for (let head = headOf(rest); head; head = headOf(rest)) {
        const next = this.#open(opened ?? start, head);
        if (next < 0) return next;
        this.#close(opened);
        opened = next;
        rest = rest.slice(head.length).replace(/^\/+/, "") || ".";
      }
      return call(opened ?? start, rest);
    } finally {
      this.#close(opened);
    }
  }

  readonly #open: PathCall = (directory, path) =>
    this.#init.call(this.#init.kernel.exports.sys_openat, (args) => [
      directory,
      args.string(path),
      OpenFlag.O_DIRECTORY,
      0,
    ]);

  /**
   * Closes `fd`, and preserves the output of the previous call, which the caller has yet to read.
   */
  #close(fd: number | undefined): void {
    if (fd === undefined) return;
    const { output } = this.#init;
    this.#init.close(fd);
    this.#init.output = output;
  }
}

/** Returns the path up to and including its last slash. */
function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

/**
 * Returns the leading directories of a path that may be too long for one call, or "" for a short
 * path.
 */
function headOf(path: string): string {
  return path.length > SAFE_LENGTH ? folderOf(path.slice(0, SAFE_LENGTH)) : "";
}

/** The relative path from one folder to another. */
function route(from: string, to: string): string {
  let same = 0;
  while (same < from.length && from.charCodeAt(same) === to.charCodeAt(same)) same++;
  const shared = folderOf(from.slice(0, same)).length;
  return from.slice(shared).replace(/[^/]+/g, "..") + to.slice(shared);
}

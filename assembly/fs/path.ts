import { EACCES, EBADF, ELOOP, ENAMETOOLONG, ENOENT, ENOTDIR } from "../abi/errno";
import {
  AT_EMPTY_PATH,
  AT_FDCWD,
  AT_SYMLINK_NOFOLLOW,
  NAME_MAX,
  S_IFDIR,
  SYMLOOP_MAX,
  X_OK,
} from "../abi/files";
// Path lookup: from a path to a directory, a name in it, and the inode with that name.

import { currentProcess } from "../cpu/context";
import { Inode } from "../file/inode";
import { fileAt } from "../file/io";
import { chargeFuel } from "../fuel";
import { UserString } from "../memory/user";
import { Process } from "../process/process";
import { awaitContent } from "./bin";
import { Directory } from "./directory";
import { mayAccess } from "./permission";
import { Symlink } from "./symlink";

const SLASH = 0x2f;
const COMPONENT_COST: u32 = 200;

/**
 * The root directory. It is created at boot, so the order of module initialization is irrelevant.
 */
export let root: Directory = changetype<Directory>(0);

export function createRoot(): void {
  root = new Directory(S_IFDIR | 0o755);
}

/** Returns the working directory. The core types it as a `HeldFile`, but it is a `Directory`. */
export function cwdOf(process: Process): Directory {
  return changetype<Directory>(process.cwd);
}

/** What to do if the last name of a path is a symbolic link. */
export enum LastLink {
  Follow,
  /** Do not follow the link, unless a slash comes after it. */
  Stop,
  /** Never follow it. The caller adds or removes the name itself, and checks any trailing slash. */
  Name,
}

/** The result of a lookup: a directory, a name in it, and the inode if that name exists. */
export class Location {
  /** An error or PENDING if the lookup failed. The other fields are then meaningless. */
  error: i32 = 0;
  directory: Directory = root;
  /** Empty for the path "/", and for a file given by a descriptor alone. */
  name: string = "";
  inode: Inode | null = null;
  /** The path ends in a slash, and so must name a directory. */
  hasTrailingSlash: bool = false;

  fail(error: i32): Location {
    this.error = error;
    this.inode = null;
    return this;
  }

  /** The error to return when `inode` is null. */
  get absence(): i32 {
    return this.error < 0 ? this.error : -ENOENT;
  }

  /** Whether the path ends in a slash but names something other than a directory. */
  get isMisnamed(): bool {
    const inode = this.inode;
    return this.hasTrailingSlash && inode !== null && !(inode instanceof Directory);
  }

  /** Whether the name can be added to or removed from a directory. */
  get isPlainName(): bool {
    return this.name !== "" && this.name !== "." && this.name !== "..";
  }
}

/** Every lookup reuses this array, to avoid making garbage. */
const spareNames: string[] = [];

/**
 * Looks up a path. A relative path starts at the directory descriptor `start`, or at the working
 * directory for AT_FDCWD. On failure, the location's `error` is set.
 */
export function locate(start: i32, path: UserString, last: LastLink = LastLink.Follow): Location {
  const location = new Location();
  if (path.error < 0) return location.fail(path.error);
  const text = path.text;
  if (text.length === 0) return location.fail(-ENOENT);
  location.inode = text.charCodeAt(0) === SLASH ? root : startingPoint(start);
  if (!location.inode) return location.fail(-EBADF);
  location.hasTrailingSlash = text.charCodeAt(text.length - 1) === SLASH;

  // The names that are still to be looked up, the next one last.
  const names = spareNames;
  names.length = 0;
  pushNames(names, text);
  for (let symlinks = 0; names.length > 0; ) {
    const error =
      awaitContent(location.inode) || step(location, names.pop()) || awaitContent(location.inode);
    if (error < 0) return location.fail(error);
    const inode = location.inode;
    if (!inode || !(inode instanceof Symlink)) continue;
    const isLast = names.length === 0;
    if (isLast && last === LastLink.Name) break;
    if (isLast && last === LastLink.Stop && !location.hasTrailingSlash) break;
    if (++symlinks > SYMLOOP_MAX) return location.fail(-ELOOP);

    const target = (inode as Symlink).target;
    if (isLast && target.endsWith("/")) location.hasTrailingSlash = true;
    location.inode = target.startsWith("/") ? root : location.directory;
    location.name = "";
    pushNames(names, target);
  }
  return last !== LastLink.Name && location.isMisnamed ? location.fail(-ENOTDIR) : location;
}

/** Like `locate`, for the calls that take AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH. */
export function locateWith(start: i32, path: UserString, flags: i32): Location {
  if (!(flags & AT_EMPTY_PATH) || path.error < 0 || path.text.length > 0) {
    return locate(start, path, flags & AT_SYMLINK_NOFOLLOW ? LastLink.Stop : LastLink.Follow);
  }
  const location = new Location();
  location.inode = startingPoint(start);
  return location.inode ? location : location.fail(-EBADF);
}

function startingPoint(start: i32): Inode | null {
  if (start === AT_FDCWD) return cwdOf(currentProcess());
  const file = fileAt(start);
  return file ? file.inode : null;
}

function pushNames(names: string[], path: string): void {
  for (let end = path.length; end > 0; ) {
    let start = end;
    while (start > 0 && path.charCodeAt(start - 1) !== SLASH) start--;
    if (start < end) names.push(path.substring(start, end));
    chargeFuel(COMPONENT_COST);
    end = start - 1;
  }
}

/** Advances `location` by one path component. Returns 0 or an error. */
function step(location: Location, name: string): i32 {
  const inode = location.inode;
  if (!inode) return -ENOENT;
  if (!(inode instanceof Directory)) return -ENOTDIR;
  if (!mayAccess(inode, X_OK)) return -EACCES;
  if (name.length > NAME_MAX) return -ENAMETOOLONG;
  location.directory = inode as Directory;
  location.name = name;
  location.inode = location.directory.find(name);
  return 0;
}

import { chargeFuel, currentProcess } from "../cpu/context";
import { EBADF, ENAMETOOLONG, ENOENT, ENOTDIR } from "../errno";
import { fileAt } from "../fd/io";
import { UserString } from "../memory/user";
import { Directory } from "./directory";
import { Inode, S_IFDIR } from "./inode";

// wasi-libc's values
export const AT_FDCWD = -2;
export const AT_SYMLINK_NOFOLLOW = 1;
export const AT_REMOVEDIR = 4;
export const AT_EMPTY_PATH = 0x1000;

const NAME_MAX = 255;
const COMPONENT_COST: u32 = 200;

export const root = new Directory(S_IFDIR | 0o755);

/** Where a path leads: a name in a directory, which may or may not stand for a file. */
export class Location {
  /** If negative, the directory could not be reached, and the rest means nothing. */
  error: i32 = 0;
  directory: Directory = root;
  name: string = ".";
  inode: Inode | null = null;
  /** The path ends in a slash, and so must name a directory. */
  hasTrailingSlash: bool = false;

  fail(error: i32): Location {
    this.error = error;
    this.inode = null;
    return this;
  }

  /** Why there is no inode. */
  get absence(): i32 {
    return this.error < 0 ? this.error : -ENOENT;
  }
}

/** A relative path starts at the descriptor `start`. */
export function locate(start: i32, path: UserString): Location {
  const location = new Location();
  if (path.error < 0) return location.fail(path.error);
  const text = path.text;
  if (text.length === 0) return location.fail(-ENOENT);
  location.inode = text.startsWith("/") ? root : startingPoint(start);
  if (!location.inode) return location.fail(-EBADF);

  const names = text.split("/");
  for (let i = 0; i < names.length; i++) {
    const name = names[i];
    if (name.length === 0) continue;
    chargeFuel(COMPONENT_COST);
    const inode = location.inode;
    if (!inode) return location.fail(-ENOENT);
    if (!(inode instanceof Directory)) return location.fail(-ENOTDIR);
    if (name.length > NAME_MAX) return location.fail(-ENAMETOOLONG);
    location.directory = inode as Directory;
    location.name = name;
    location.inode = location.directory.find(name);
  }
  location.hasTrailingSlash = text.endsWith("/");
  const inode = location.inode;
  const isMisnamed = location.hasTrailingSlash && inode !== null && !(inode instanceof Directory);
  return isMisnamed ? location.fail(-ENOTDIR) : location;
}

export function startingPoint(start: i32): Inode | null {
  if (start === AT_FDCWD) return currentProcess().cwd;
  const file = fileAt(start);
  return file ? file.inode : null;
}

// Adding, removing and renaming directory entries. The locations must be looked up with
// `LastLink.Name`, so that a final symbolic link is not followed.
import {
  EACCES,
  EBUSY,
  EEXIST,
  EINVAL,
  EISDIR,
  ENOENT,
  ENOSPC,
  ENOTDIR,
  ENOTEMPTY,
  EPERM,
  EXDEV,
} from "../abi/errno";
import { PERMISSION_BITS, S_IFDIR, S_ISGID, S_ISUID, S_ISVTX, W_OK, X_OK } from "../abi/files";
import { PENDING } from "../abi/host";
import { currentProcess } from "../cpu/context";
import { chargeName, Inode } from "../file/inode";
import { UserString } from "../memory/user";
import { Directory } from "./directory";
import { Location } from "./path";
import { actsAsMember, actsAsOwner, mayAccess } from "./permission";
import { Symlink } from "./symlink";

export function modeForNewFile(type: u32, requested: u32): u32 {
  return type | (requested & PERMISSION_BITS & ~currentProcess().umask);
}

/** Links a new inode at `location`, whose name must be unused. Returns 0 or an error. */
export function addName(location: Location, inode: Inode): i32 {
  const error = checkFreeName(location, inode);
  if (error < 0) return error;
  if (!chargeName()) return -ENOSPC;
  if (location.directory.mode & S_ISGID) inheritGroup(inode, location.directory);
  location.directory.add(location.name, inode);
  location.inode = inode;
  return 0;
}

export function makeDirectory(location: Location, mode: u32): i32 {
  return addName(location, new Directory(modeForNewFile(S_IFDIR, mode & ~(S_ISUID | S_ISGID))));
}

export function makeSymlink(target: UserString, location: Location): i32 {
  if (target.error < 0) return target.error;
  if (target.text.length === 0) return -ENOENT;
  const symlink = Symlink.create(target.text);
  if (!symlink) return -ENOSPC;
  // Hold a reference, so that `release` destroys the symlink if `addName` fails.
  symlink.retain();
  const error = addName(location, symlink);
  symlink.release();
  return error;
}

/** Unlike the other locations here, `existing` may be looked up with any `LastLink`. */
export function makeHardLink(existing: Location, location: Location): i32 {
  if (location.error === PENDING) return PENDING;
  const inode = existing.inode;
  if (!inode) return existing.absence;
  const error = checkFreeName(location, inode);
  if (error < 0) return error;
  if (inode instanceof Directory) return -EPERM;
  if (inode.links === 0) return -ENOENT;
  if (!chargeName()) return -ENOSPC;
  location.directory.add(location.name, inode);
  return 0;
}

export function removeFile(location: Location): i32 {
  const inode = location.inode;
  if (!inode) return location.absence;
  if (location.isMisnamed) return -ENOTDIR;
  if (!location.isPlainName) return -EISDIR;
  const error = checkRemoval(location);
  if (error < 0) return error;
  if (inode instanceof Directory) return -EISDIR;
  location.directory.remove(location.name);
  return 0;
}

export function removeDirectory(location: Location): i32 {
  const inode = location.inode;
  if (!inode) return location.absence;
  if (location.name === "") return -EBUSY;
  if (location.name === ".") return -EINVAL;
  if (location.name === "..") return -ENOTEMPTY;
  const error = checkRemoval(location);
  if (error < 0) return error;
  if (!(inode instanceof Directory)) return -ENOTDIR;
  if (!(inode as Directory).isEmpty) return -ENOTEMPTY;
  location.directory.remove(location.name);
  return 0;
}

export function rename(from: Location, to: Location): i32 {
  if (to.error === PENDING) return PENDING;
  if (from.error < 0 || to.error < 0) return from.error || to.error;
  if (from.directory.isGenerated !== to.directory.isGenerated) return -EXDEV;
  if (!from.isPlainName || !to.isPlainName) return -EBUSY;
  const moved = from.inode;
  if (!moved) return -ENOENT;
  const replaced = to.inode;
  const isDirectory = moved instanceof Directory;
  if (!isDirectory && (from.hasTrailingSlash || to.hasTrailingSlash)) return -ENOTDIR;
  if (to.directory.isWithin(moved)) return -EINVAL;
  if (replaced && from.directory.isWithin(replaced)) return -ENOTEMPTY;
  if (moved === replaced) return 0;

  const error = checkRemoval(from) || (replaced ? checkRemoval(to) : checkFreeName(to, moved));
  if (error < 0) return error;
  if (replaced && replaced instanceof Directory !== isDirectory) {
    return isDirectory ? -ENOTDIR : -EISDIR;
  }
  // Moving a directory to another parent changes its "..", which needs write permission.
  if (isDirectory && from.directory !== to.directory && !mayAccess(moved, W_OK)) return -EACCES;
  if (replaced && isDirectory && !(replaced as Directory).isEmpty) return -ENOTEMPTY;

  if (replaced) to.directory.remove(to.name);
  from.directory.move(from.name, to.directory, to.name);
  return 0;
}

function checkWritable(directory: Directory): i32 {
  if (!mayAccess(directory, W_OK | X_OK)) return -EACCES;
  return directory.isGenerated ? -EPERM : 0;
}

function checkFreeName(location: Location, inode: Inode): i32 {
  if (location.error < 0) return location.error;
  if (location.inode) return -EEXIST;
  if (location.hasTrailingSlash && !(inode instanceof Directory)) return -ENOENT;
  return location.directory.links === 0 ? -ENOENT : checkWritable(location.directory);
}

/** In a sticky directory, only the owner of a file or of the directory may remove its name. */
function checkRemoval(location: Location): i32 {
  const directory = location.directory;
  const isGuarded = (directory.mode & S_ISVTX) !== 0 && !actsAsOwner(directory);
  return checkWritable(directory) || (isGuarded && !actsAsOwner(location.inode!) ? -EPERM : 0);
}

/** A new file takes the group of a set-group-ID directory. A subdirectory also takes the bit. */
function inheritGroup(inode: Inode, directory: Directory): void {
  inode.gid = directory.gid;
  if (inode instanceof Directory) inode.mode |= S_ISGID;
  else if (!actsAsMember(inode.gid)) inode.mode &= ~S_ISGID;
}

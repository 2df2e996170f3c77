// Adding and removing names.
import { currentProcess } from "../cpu/context";
import { EBUSY, EEXIST, EINVAL, EISDIR, ENOENT, ENOSPC, ENOTDIR, ENOTEMPTY } from "../errno";
import { Directory } from "./directory";
import { chargeName, Inode, PERMISSION_BITS, S_IFDIR } from "./inode";
import { Location, root } from "./path";

export function modeForNewFile(type: u32, requested: u32): u32 {
  return type | (requested & PERMISSION_BITS & ~currentProcess().umask);
}

/** Gives `inode` the name that `location` has found to be free. Returns 0 or an error. */
export function addName(location: Location, inode: Inode): i32 {
  if (location.error < 0) return location.error;
  if (location.inode) return -EEXIST;
  if (location.directory.links === 0) return -ENOENT;
  if (!chargeName()) return -ENOSPC;
  location.directory.add(location.name, inode);
  location.inode = inode;
  return 0;
}

export function makeDirectory(location: Location, mode: u32): i32 {
  return addName(location, new Directory(modeForNewFile(S_IFDIR, mode)));
}

export function removeFile(location: Location): i32 {
  const inode = location.inode;
  if (!inode) return location.absence;
  if (inode instanceof Directory) return -EISDIR;
  location.directory.remove(location.name);
  return 0;
}

export function removeDirectory(location: Location): i32 {
  const inode = location.inode;
  if (!inode) return location.absence;
  if (!(inode instanceof Directory)) return -ENOTDIR;
  if (inode === root) return -EBUSY;
  if (location.name === ".") return -EINVAL;
  if (location.name === ".." || !(inode as Directory).isEmpty) return -ENOTEMPTY;
  location.directory.remove(location.name);
  return 0;
}

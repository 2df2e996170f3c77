import { currentProcess } from "../cpu/context";
import { EEXIST, EISDIR, ENOTDIR } from "../errno";
import { O_ACCMODE, O_CLOEXEC, O_CREAT, O_DIRECTORY, O_EXCL, O_TRUNC } from "../fd/flags";
import { Directory } from "./directory";
import { S_IFREG } from "./inode";
import { addName, modeForNewFile } from "./names";
import { Location } from "./path";
import { RegularFile } from "./regular-file";

/** Returns the new descriptor, or an error. */
export function open(location: Location, flags: i32, mode: u32): i32 {
  // First, so that a full table leaves the file alone.
  const files = currentProcess().files;
  const fd = files.reserve();
  if (fd < 0) return fd;

  if (flags & O_CREAT) {
    const error = create(location, flags, mode);
    if (error < 0) return error;
  }
  const inode = location.inode;
  if (!inode) return location.absence;
  if (inode instanceof Directory) {
    if (flags & (O_ACCMODE | O_CREAT | O_TRUNC)) return -EISDIR;
  } else if (flags & O_DIRECTORY) {
    return -ENOTDIR;
  }
  if (flags & O_TRUNC && inode instanceof RegularFile) (inode as RegularFile).truncate(0);
  const opened = inode.open(flags);
  return opened.file ? files.put(fd, opened.file!, (flags & O_CLOEXEC) !== 0) : opened.error;
}

function create(location: Location, flags: i32, mode: u32): i32 {
  if (location.inode) return flags & O_EXCL ? -EEXIST : 0;
  if (location.hasTrailingSlash) return -EISDIR;
  return addName(location, new RegularFile(modeForNewFile(S_IFREG, mode)));
}

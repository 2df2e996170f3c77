import { currentProcess } from "../cpu/context";
import { EACCES, EEXIST, EINVAL, EISDIR, ELOOP, ENOTDIR } from "../errno";
import {
  O_ACCMODE,
  O_CLOEXEC,
  O_CREAT,
  O_DIRECTORY,
  O_EXCL,
  O_NOFOLLOW,
  O_PATH,
  O_RDONLY,
  O_TRUNC,
  O_WRONLY,
} from "../fd/flags";
import { Opened, OpenFile } from "../fd/open-file";
import { awaitPeer, isAwaitingPeer, resumeAwaitingPeer } from "../ipc/fifo";
import { PipeEnd } from "../ipc/pipe";
import { UserString } from "../memory/user";
import { DescriptorDirectory, descriptorNamed, duplicate } from "./descriptor-directory";
import { Directory } from "./directory";
import { S_IFREG } from "./inode";
import { addName, modeForNewFile } from "./names";
import { LastLink, Location, locate } from "./path";
import { mayAccess, R_OK, W_OK } from "./permission";
import { RegularFile } from "./regular-file";
import { Symlink } from "./symlink";

/** With O_PATH, the other flags mean nothing. */
const PATH_FLAGS = O_PATH | O_CLOEXEC | O_DIRECTORY | O_NOFOLLOW;
/** Short enough for `OPEN_FILE_BYTES` to pay for. */
const LABEL_LENGTH = 64;

/** Returns the new descriptor, an error or PENDING. */
export function open(start: i32, path: UserString, flags: i32, mode: u32): i32 {
  if (isAwaitingPeer()) return resumeAwaitingPeer();
  if (flags & O_PATH) flags &= PATH_FLAGS;
  if (flags & O_CREAT && flags & O_DIRECTORY) return -EINVAL;

  // First, so that a full table leaves the file alone.
  const files = currentProcess().files;
  const fd = files.reserve();
  if (fd < 0) return fd;

  const isExclusive = (flags & O_CREAT) !== 0 && (flags & O_EXCL) !== 0;
  const follows = !isExclusive && !(flags & O_NOFOLLOW);
  const location = locate(start, path, follows ? LastLink.Follow : LastLink.Stop);
  if (location.inode && isExclusive) return -EEXIST;
  const opened = location.inode ? openExisting(location, flags) : create(location, flags, mode);
  const file = opened.file;
  if (!file) return opened.error;
  if (!isDuplicate(location)) file.label = location.name.substring(0, LABEL_LENGTH);
  files.put(fd, file, (flags & O_CLOEXEC) !== 0);
  return file instanceof PipeEnd && !isDuplicate(location) ? awaitPeer(fd) : fd;
}

function isDuplicate(location: Location): bool {
  return location.directory instanceof DescriptorDirectory;
}

function refuse(error: i32): Opened {
  return new Opened(null, error);
}

/** Whoever creates a file may open it, whatever mode it gets. */
function create(location: Location, flags: i32, mode: u32): Opened {
  if (location.error < 0 || !(flags & O_CREAT)) return refuse(location.absence);
  if (location.hasTrailingSlash) return refuse(-EISDIR);
  const file = new RegularFile(modeForNewFile(S_IFREG, mode));
  const error = addName(location, file);
  return error < 0 ? refuse(error) : file.open(flags);
}

function openExisting(location: Location, flags: i32): Opened {
  const inode = location.inode!;
  if (inode instanceof Directory) {
    if (flags & (O_ACCMODE | O_CREAT | O_TRUNC)) return refuse(-EISDIR);
  } else if (flags & O_DIRECTORY) {
    return refuse(-ENOTDIR);
  }
  if (flags & O_PATH) return new Opened(new OpenFile(inode, flags));
  if (inode instanceof Symlink) return refuse(-ELOOP);
  const named = isDuplicate(location) ? descriptorNamed(location.name) : null;
  if (named) return duplicate(named, flags);

  const reads = (flags & O_ACCMODE) !== O_WRONLY;
  const writes = (flags & O_ACCMODE) !== O_RDONLY || (flags & O_TRUNC) !== 0;
  if (!mayAccess(inode, (reads ? R_OK : 0) | (writes ? W_OK : 0))) return refuse(-EACCES);
  if (flags & O_TRUNC && inode instanceof RegularFile) (inode as RegularFile).truncate(0);
  return inode.open(flags);
}

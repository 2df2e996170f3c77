import { EACCES, EBADF, EEXIST, EINVAL, EISDIR, ELOOP, ENOTDIR } from "../abi/errno";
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
  R_OK,
  S_IFREG,
  W_OK,
} from "../abi/files";
import { PENDING } from "../abi/host";
import { current } from "../cpu/context";
import { fileAt } from "../file/io";
import { Opened, OpenFile } from "../file/open-file";
import { currentFiles } from "../file/table";
import { UserString } from "../memory/user";
import { DescriptorDirectory, descriptorNamed, duplicate } from "./descriptor-directory";
import { Directory } from "./directory";
import { addName, modeForNewFile } from "./names";
import { LastLink, Location, locate } from "./path";
import { mayAccess } from "./permission";
import { RegularFile } from "./regular-file";
import { Symlink } from "./symlink";

/** The only flags that have an effect together with O_PATH. */
const PATH_FLAGS = O_PATH | O_CLOEXEC | O_DIRECTORY | O_NOFOLLOW;
/** Labels are cut to this length, so that `OPEN_FILE_BYTES` covers them. */
const LABEL_LENGTH = 64;

/** Returns the new descriptor, an error or PENDING. */
export function open(start: i32, path: UserString, flags: i32, mode: u32): i32 {
  if (current.call.isRetry && current.call.progress > 0) return finish(current.call.progress - 1);
  if (flags & O_PATH) flags &= PATH_FLAGS;
  if (flags & O_CREAT && flags & O_DIRECTORY) return -EINVAL;

  // Reserve the descriptor first, so that no file is created or truncated if the table is full.
  const files = currentFiles();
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
  return isDuplicate(location) ? fd : finish(fd);
}

/** Finishes an open, which may block for a FIFO. The retry then uses the same descriptor. */
function finish(fd: i32): i32 {
  const file = fileAt(fd);
  // Store fd + 1, because a progress of 0 means that there is no descriptor yet.
  current.call.progress = fd + 1;
  const result = file ? file.finishOpening(fd) : -EBADF;
  if (result !== PENDING || fileAt(fd) !== file) current.call.progress = 0;
  return result;
}

function isDuplicate(location: Location): bool {
  return location.directory instanceof DescriptorDirectory;
}

function refuse(error: i32): Opened {
  return new Opened(null, error);
}

/** Creates and opens a file. The creator may open it whatever its mode is. */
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

// The kernel's half of mmap and its relatives. libc implements private mappings by itself.
import { EACCES, EBADF, EINVAL, ENODEV, EOVERFLOW } from "../../abi/errno";
import { FILE_BLOCK_BYTES, MAX_FILE_SIZE, O_PATH, S_IFREG } from "../../abi/files";
import { ANONYMOUS_FD, PROT_WRITE } from "../../abi/ipc";
import { fileAt } from "../../file/io";
import { Device, DeviceKind } from "../../fs/device";
import { checkPages, currentMappings, ownMappings } from "../../fs/mappings";
import { RegularFile } from "../../fs/regular-file";
import { UserPointer } from "../../memory/user";

/**
 * Turns pages that the caller has already allocated into a shared mapping of a file, or of new
 * zeroed memory if `fd` is -1.
 */
export function sys_map_shared(
  address: UserPointer,
  size: u32,
  protection: i32,
  fd: i32,
  offset: i64,
): i32 {
  const error = checkPages(address, size);
  if (error < 0) return error;
  if (offset < 0 || offset % FILE_BLOCK_BYTES !== 0) return -EINVAL;
  const writes = (protection & PROT_WRITE) !== 0;
  if (fd === ANONYMOUS_FD) return mapAnonymous(address, size, writes, true);

  const opened = fileAt(fd);
  if (!opened || opened.flags & O_PATH) return -EBADF;
  if (!opened.isReadable || (writes && !opened.isWritable)) return -EACCES;
  const inode = opened.inode;
  if (inode instanceof Device && inode.deviceNumber === DeviceKind.Zero) {
    return mapAnonymous(address, size, writes, opened.isWritable);
  }
  if (!(inode instanceof RegularFile)) return -ENODEV;
  if (offset > MAX_FILE_SIZE - size) return -EOVERFLOW;
  inode.markAccessed();
  const mappings = ownMappings();
  const first = u32(offset / FILE_BLOCK_BYTES);
  return mappings.map(address, size, inode as RegularFile, first, writes, opened.isWritable);
}

function mapAnonymous(address: UserPointer, size: u32, writes: bool, mayWrite: bool): i32 {
  const mappings = ownMappings();
  return mappings.map(address, size, new RegularFile(S_IFREG), 0, writes, mayWrite);
}

// The next three calls ignore any pages in the range that are not shared.

export function sys_unmap_shared(address: UserPointer, size: u32): i32 {
  const mappings = currentMappings();
  return checkPages(address, size) || (mappings ? mappings.unmap(address, size) : 0);
}

/** A write to a read-only shared mapping does not fault, but it never reaches the file. */
export function sys_protect_shared(address: UserPointer, size: u32, protection: i32): i32 {
  const mappings = currentMappings();
  const writes = (protection & PROT_WRITE) !== 0;
  return checkPages(address, size) || (mappings ? mappings.protect(address, size, writes) : 0);
}

export function sys_sync_shared(address: UserPointer, size: u32): i32 {
  const mappings = currentMappings();
  const error = checkPages(address, size);
  if (error === 0 && mappings) mappings.sync(address, size);
  return error;
}

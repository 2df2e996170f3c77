// System V shared memory. As with mmap, libc provides the pages.
import { EACCES, EINVAL, ENOMEM } from "../../abi/errno";
import { R_OK, W_OK, X_OK } from "../../abi/files";
import { Limit } from "../../abi/host";
import { IPC_STAT, SHM_EXEC, SHM_RDONLY } from "../../abi/ipc";
import { checkPages, ownMappings } from "../../fs/mappings";
import { checkCreation, control, reopen } from "../../ipc/system-v/object";
import { Segment, SegmentFile, segments } from "../../ipc/system-v/segment";
import { reportLimit } from "../../lib/limit";
import { budgetLimit } from "../../memory/budget";
import { UserPointer } from "../../memory/user";

const SHMMAX: u32 = 1 << 30;

export function sys_shm_get(key: i32, size: u32, flags: i32): i32 {
  const found = segments.withKey(key);
  if (found) return reopen(found, flags, size <= found.size);
  const error = checkCreation(key, flags);
  if (error < 0) return error;
  if (size === 0 || size > SHMMAX) return -EINVAL;
  if (i64(size) > budgetLimit()) {
    reportLimit(Limit.Memory);
    return -ENOMEM;
  }
  return segments.add(new Segment(new SegmentFile(size), size), key, flags);
}

/**
 * Maps a segment at `address`. If `address` is 0, only returns the size that libc must allocate.
 */
export function sys_shm_attach(id: i32, address: UserPointer, flags: i32): i32 {
  const segment = segments.withId(id);
  if (!segment) return -EINVAL;
  const writes = !(flags & SHM_RDONLY);
  if (!segment.permits(R_OK | (writes ? W_OK : 0) | (flags & SHM_EXEC ? X_OK : 0))) return -EACCES;
  const size = u32(segment.file.size);
  if (!address) return size;
  const mappings = ownMappings();
  return checkPages(address, size) || mappings.map(address, size, segment.file, 0, writes, writes);
}

/** How many bytes of a segment are attached from `address` on, for libc to unmap. */
export function sys_shm_attached_size(address: UserPointer): i32 {
  const mappings = ownMappings();
  const start = mappings.at(address);
  if (!start || start.address !== address || start.first !== 0) return -EINVAL;
  if (!(start.attachment.shared.file instanceof SegmentFile)) return -EINVAL;
  let last = start;
  for (let next = mappings.at(last.endAddress); next; next = mappings.at(last.endAddress)) {
    if (next.attachment !== last.attachment || next.first !== last.end) break;
    last = next;
  }
  return last.endAddress - address;
}

export function sys_shm_control(id: i32, command: i32, status: UserPointer): i32 {
  const segment = segments.withId(id);
  if (!segment) return -EINVAL;
  if (command !== IPC_STAT) return control(segment, command, status);
  return segment.permits(R_OK) ? segment.writeStatus(status) : -EACCES;
}

// Changing a file's mode, owner and times. Each function returns 0 or an error.
import { EACCES, ENOTSUP, EPERM } from "../abi/errno";
import { PERMISSION_BITS, S_IFDIR, S_IFLNK, S_ISGID, W_OK } from "../abi/files";
import { Inode } from "../file/inode";
import { realTime } from "../time/clock";
import { actsAsMember, actsAsOwner, isPrivileged, mayAccess } from "./permission";

/** C's `(uid_t) -1`, which tells chown to leave an id unchanged. */
const SAME_ID = u32.MAX_VALUE;

/** Special values for `changeTimes`, outside the range of real times. */
export const TIME_OMIT = i64.MIN_VALUE;
export const TIME_NOW = i64.MIN_VALUE + 1;

export function changeMode(inode: Inode, mode: u32): i32 {
  if (inode.type === S_IFLNK) return -ENOTSUP;
  if (!actsAsOwner(inode)) return -EPERM;
  if (!actsAsMember(inode.gid)) mode &= ~S_ISGID;
  inode.mode = inode.type | (mode & PERMISSION_BITS);
  inode.markChanged();
  return 0;
}

/** Only the super user may change the owner. The owner may change the group to one of their own. */
export function changeOwner(inode: Inode, uid: u32, gid: u32): i32 {
  if (uid === SAME_ID && gid === SAME_ID && !actsAsOwner(inode)) return 0;
  if (uid === SAME_ID) uid = inode.uid;
  if (gid === SAME_ID) gid = inode.gid;
  if (!actsAsOwner(inode) || (uid !== inode.uid && !isPrivileged())) return -EPERM;
  if (gid !== inode.gid && !actsAsMember(gid)) return -EPERM;
  inode.uid = uid;
  inode.gid = gid;
  if (inode.type !== S_IFDIR) inode.dropSetIdBits();
  inode.markChanged();
  return 0;
}

/** Anyone who may write a file may set both times to now. Only its owner may set other times. */
export function changeTimes(inode: Inode, accessed: i64, modified: i64): i32 {
  if (accessed === TIME_OMIT && modified === TIME_OMIT) return 0;
  if (!actsAsOwner(inode)) {
    if (accessed !== TIME_NOW || modified !== TIME_NOW) return -EPERM;
    if (!mayAccess(inode, W_OK)) return -EACCES;
  }
  const now = realTime();
  if (accessed !== TIME_OMIT) inode.accessed = accessed === TIME_NOW ? now : accessed;
  if (modified !== TIME_OMIT) inode.modified = modified === TIME_NOW ? now : modified;
  inode.changed = now;
  return 0;
}

// Who may do what to a file.
import { S_IFDIR, X_OK } from "../abi/files";
import { currentProcess } from "../cpu/context";
import { Inode } from "../file/inode";
import { Credentials } from "../process/credentials";
import { initProcess } from "../process/table";

const ANY_EXECUTE_BIT: u32 = 0o111;
const OWNER_SHIFT: u32 = 6;
const GROUP_SHIFT: u32 = 3;

/**
 * Whether the caller bypasses permission checks. Init does, so that the host can reach every file,
 * although init has the user's ids so that the user owns what it creates.
 */
export function isPrivileged(): bool {
  return currentProcess().credentials.isSuperUser || currentProcess() === initProcess();
}

/**
 * Whether `user` has the access in `wanted`, a mask of R_OK, W_OK and X_OK. Only the first class
 * that matches the user (owner, group or others) is checked.
 */
function permits(inode: Inode, wanted: u32, user: Credentials): bool {
  if (user.isSuperUser) return permitsSuperUser(inode, wanted);
  const isOwner = user.effectiveUid === inode.uid;
  const shift = isOwner ? OWNER_SHIFT : user.isInGroup(inode.gid) ? GROUP_SHIFT : 0;
  return ((inode.mode >> shift) & wanted) === wanted;
}

function permitsSuperUser(inode: Inode, wanted: u32): bool {
  return !(wanted & X_OK) || inode.type === S_IFDIR || (inode.mode & ANY_EXECUTE_BIT) !== 0;
}

/** Like `permits`, for the current process. This and the checks below use its effective ids. */
export function mayAccess(inode: Inode, wanted: u32): bool {
  if (isPrivileged()) return permitsSuperUser(inode, wanted);
  return permits(inode, wanted, currentProcess().credentials);
}

export function actsAsOwner(inode: Inode): bool {
  return isPrivileged() || currentProcess().credentials.effectiveUid === inode.uid;
}

export function actsAsMember(gid: u32): bool {
  return isPrivileged() || currentProcess().credentials.isInGroup(gid);
}

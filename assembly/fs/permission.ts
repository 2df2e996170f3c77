// Who may do what to a file.
import { S_IFDIR, X_OK } from "../abi/files";
import { currentProcess } from "../cpu/context";
import { Inode } from "../file/inode";
import { Credentials } from "../process/credentials";
import { initProcess } from "../process/table";

const ANY_EXECUTE_BIT: u32 = 0o111;
const OWNER_SHIFT: u32 = 6;
const GROUP_SHIFT: u32 = 3;

/** Init has the user's ids, so that its files are the user's, but no mode keeps the host out. */
export function isPrivileged(): bool {
  return currentProcess().credentials.isSuperUser || currentProcess() === initProcess();
}

/** `wanted` is a sum of R_OK, W_OK and X_OK. Only the first class that fits the user counts. */
export function permits(inode: Inode, wanted: u32, user: Credentials): bool {
  if (user.isSuperUser) return permitsSuperUser(inode, wanted);
  const isOwner = user.effectiveUid === inode.uid;
  const shift = isOwner ? OWNER_SHIFT : user.isInGroup(inode.gid) ? GROUP_SHIFT : 0;
  return ((inode.mode >> shift) & wanted) === wanted;
}

function permitsSuperUser(inode: Inode, wanted: u32): bool {
  return !(wanted & X_OK) || inode.type === S_IFDIR || (inode.mode & ANY_EXECUTE_BIT) !== 0;
}

/** By the effective ids of the current process, like the checks that follow. */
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

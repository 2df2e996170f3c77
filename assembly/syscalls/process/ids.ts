// User and group ids. libc builds setuid, setreuid and the like on setresuid and setresgid.
import { EFAULT, EINVAL, EPERM } from "../../abi/errno";
import { NGROUPS_MAX, ThreeIds } from "../../abi/process";
import { currentProcess } from "../../cpu/context";
import { blankStruct, readU32, UserPointer, writeNumber, writeStruct } from "../../memory/user";
import { setCredentials } from "../../process/table";

const UNCHANGED = u32.MAX_VALUE;

function writeIds(to: UserPointer, real: u32, effective: u32, saved: u32): i32 {
  const ids = blankStruct<ThreeIds>();
  ids.real = real;
  ids.effective = effective;
  ids.saved = saved;
  return writeStruct(to, ids);
}

export function sys_getresuid(to: UserPointer): i32 {
  const user = currentProcess().credentials;
  return writeIds(to, user.uid, user.effectiveUid, user.savedUid);
}

export function sys_getresgid(to: UserPointer): i32 {
  const user = currentProcess().credentials;
  return writeIds(to, user.gid, user.effectiveGid, user.savedGid);
}

/**
 * Whether the caller may take these ids. Only the super user may take one that it does not hold.
 */
function mayTake(wanted: u32[], held: u32[]): bool {
  if (currentProcess().credentials.isSuperUser) return true;
  for (let i = 0; i < wanted.length; i++) {
    if (wanted[i] !== UNCHANGED && !held.includes(wanted[i])) return false;
  }
  return true;
}

export function sys_setresuid(real: u32, effective: u32, saved: u32): i32 {
  const user = currentProcess().credentials.copy();
  if (!mayTake([real, effective, saved], [user.uid, user.effectiveUid, user.savedUid]))
    return -EPERM;
  if (real !== UNCHANGED) user.uid = real;
  if (effective !== UNCHANGED) user.effectiveUid = effective;
  if (saved !== UNCHANGED) user.savedUid = saved;
  setCredentials(currentProcess(), user);
  return 0;
}

export function sys_setresgid(real: u32, effective: u32, saved: u32): i32 {
  const user = currentProcess().credentials.copy();
  if (!mayTake([real, effective, saved], [user.gid, user.effectiveGid, user.savedGid]))
    return -EPERM;
  if (real !== UNCHANGED) user.gid = real;
  if (effective !== UNCHANGED) user.effectiveGid = effective;
  if (saved !== UNCHANGED) user.savedGid = saved;
  setCredentials(currentProcess(), user);
  return 0;
}

export function sys_getgroups(size: i32, list: UserPointer): i32 {
  const groups = currentProcess().credentials.groups;
  if (size !== 0 && size < groups.length) return -EINVAL;
  for (let i = 0; i < min(size, groups.length); i++) {
    if (writeNumber<u32>(list + i * sizeof<u32>(), groups[i]) < 0) return -EFAULT;
  }
  return groups.length;
}

export function sys_setgroups(count: u32, list: UserPointer): i32 {
  const user = currentProcess().credentials.copy();
  if (!user.isSuperUser) return -EPERM;
  if (count > NGROUPS_MAX) return -EINVAL;
  user.groups = [];
  for (let i: u32 = 0; i < count; i++) {
    const gid = readU32(list + i * sizeof<u32>());
    if (gid < 0) return -EFAULT;
    user.groups.push(u32(gid));
  }
  setCredentials(currentProcess(), user);
  return 0;
}

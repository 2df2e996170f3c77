import { EACCES, EINVAL, EPERM, ESRCH } from "../../abi/errno";
import { INIT_PID } from "../../abi/process";
import { currentProcess } from "../../cpu/context";
import { findGroup, joinGroup, ProcessGroup, Session } from "../../process/groups";
import { processOrSelf } from "../../process/table";

export function sys_getpgid(pid: i32): i32 {
  const process = processOrSelf(pid);
  return process ? process.group.id : -ESRCH;
}

export function sys_getsid(pid: i32): i32 {
  const process = processOrSelf(pid);
  return process ? process.group.session.id : -ESRCH;
}

export function sys_setpgid(pid: i32, groupId: i32): i32 {
  if (groupId < 0 || (groupId === 0 && pid < 0)) return -EINVAL;
  const caller = currentProcess();
  const process = processOrSelf(pid);
  if (!process || (process !== caller && process.parent !== caller)) return -ESRCH;
  const session = process.group.session;
  if (session !== caller.group.session) return -EPERM;
  if (process !== caller && process.hasExecuted) return -EACCES;
  if (session.id === process.pid) return -EPERM;

  const id = groupId || process.pid;
  let group = findGroup(id);
  if (!group && id === process.pid) group = new ProcessGroup(id, session);
  if (!group || group.session !== session || id === INIT_PID) return -EPERM;
  if (group !== process.group) joinGroup(process, group);
  return 0;
}

export function sys_setsid(): i32 {
  const process = currentProcess();
  if (findGroup(process.pid)) return -EPERM;
  joinGroup(process, new ProcessGroup(process.pid, new Session(process.pid)));
  process.isDetached = false;
  return process.pid;
}

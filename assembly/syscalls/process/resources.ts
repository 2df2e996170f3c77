// Limits, usage, priority and the machine's settings.
import { EACCES, EFAULT, EINVAL, ENOENT, EPERM, ESRCH } from "../../abi/errno";
import {
  INIT_PID,
  NICEST,
  PRIO_MIN,
  PRIO_PGRP,
  PRIO_PROCESS,
  PRIO_USER,
  RLIMIT_NLIMITS,
  Rlimit,
  RUSAGE_CHILDREN,
  RUSAGE_SELF,
  RUSAGE_THREAD,
  Rusage,
  Setting,
} from "../../abi/process";
import { current, currentProcess } from "../../cpu/context";
import { budgetLeft, budgetLimit } from "../../memory/budget";
import { blankStruct, readStruct, UserPointer, writeNumber, writeStruct } from "../../memory/user";
import { timeInThisRun } from "../../process/cpu-clock";
import { Limits, machineLimits } from "../../process/limits";
import { Process } from "../../process/process";
import { allProcesses, processOrSelf } from "../../process/table";
import { Usage } from "../../process/usage";

export function sys_getrlimit(resource: u32, to: UserPointer): i32 {
  if (resource >= u32(RLIMIT_NLIMITS)) return -EINVAL;
  const limit = blankStruct<Rlimit>();
  limit.soft = currentProcess().limits.soft(resource);
  limit.hard = currentProcess().limits.hard(resource);
  return writeStruct(to, limit);
}

export function sys_setrlimit(resource: u32, from: UserPointer): i32 {
  const process = currentProcess();
  const limit = readStruct<Rlimit>(from);
  if (!limit) return -EFAULT;
  if (resource >= u32(RLIMIT_NLIMITS) || limit.soft > limit.hard) return -EINVAL;
  const mayRaise = process.credentials.isSuperUser;
  if (limit.hard > (mayRaise ? Limits.ceiling(resource) : process.limits.hard(resource)))
    return -EPERM;
  process.limits = process.limits.with(resource, limit.soft, limit.hard);
  return 0;
}

export function writeUsage(to: UserPointer, usage: Usage): i32 {
  const microseconds = usage.cpuTime / 1000;
  const rusage = blankStruct<Rusage>();
  rusage.userSeconds = microseconds / 1_000_000;
  rusage.userMicroseconds = microseconds % 1_000_000;
  rusage.peakKibibytes = usage.peakBytes >> 10;
  rusage.waits = usage.waits;
  rusage.preemptions = usage.preemptions;
  return writeStruct(to, rusage);
}

export function sys_getrusage(who: i32, to: UserPointer): i32 {
  const process = currentProcess();
  if (who === RUSAGE_CHILDREN) return writeUsage(to, process.childrenUsage);
  if (who !== RUSAGE_SELF && who !== RUSAGE_THREAD) return -EINVAL;
  const usage = new Usage().add(process.usage);
  usage.cpuTime = (who === RUSAGE_SELF ? usage.cpuTime : current.cpuTime) + timeInThisRun();
  usage.peakBytes = max(usage.peakBytes, process.space.size);
  return writeUsage(to, usage);
}

function selectForPriority(which: u32, who: i32): Process[] {
  const caller = currentProcess();
  const process = which === PRIO_PROCESS ? processOrSelf(who) : null;
  if (which === PRIO_PROCESS) return process ? [process] : [];
  const id = who || (which === PRIO_PGRP ? caller.group.id : i32(caller.credentials.uid));
  const processes = allProcesses();
  const selected: Process[] = [];
  for (let i = 0; i < processes.length; i++) {
    const each = processes[i];
    const its = which === PRIO_PGRP ? each.group.id : i32(each.credentials.uid);
    if (its === id && each.pid !== INIT_PID) selected.push(each);
  }
  return selected;
}

/** Returns 20 minus the niceness, so that a valid result is never mistaken for an error. */
export function sys_getpriority(which: u32, who: i32): i32 {
  if (which > PRIO_USER) return -EINVAL;
  const processes = selectForPriority(which, who);
  let niceness = NICEST;
  for (let i = 0; i < processes.length; i++) niceness = min(niceness, processes[i].niceness);
  return processes.length > 0 ? NICEST + 1 - niceness : -ESRCH;
}

export function sys_setpriority(which: u32, who: i32, value: i32): i32 {
  if (which > PRIO_USER) return -EINVAL;
  const user = currentProcess().credentials;
  const niceness = max(PRIO_MIN, min(value, NICEST));
  const processes = selectForPriority(which, who);
  let result = processes.length > 0 ? 0 : -ESRCH;
  for (let i = 0; i < processes.length; i++) {
    const process = processes[i];
    if (!process.mayBeAdjustedBy(user)) result = -EPERM;
    else if (niceness < process.niceness && !user.isSuperUser) result = -EACCES;
    else process.niceness = niceness;
  }
  return result;
}

export function sys_getsetting(setting: i32, to: UserPointer): i32 {
  switch (setting) {
    case Setting.MaxProcesses:
      return writeNumber<i64>(to, machineLimits.processes);
    case Setting.MaxProcessesPerUser:
      return writeNumber<i64>(to, machineLimits.processesPerUser);
    case Setting.Memory:
      return writeNumber<i64>(to, budgetLimit());
    case Setting.FreeMemory:
      return writeNumber<i64>(to, budgetLeft());
    default:
      return -ENOENT;
  }
}

export function sys_setsetting(setting: u32, value: i64): i32 {
  if (setting > u32(Setting.FreeMemory)) return -ENOENT;
  if (setting >= u32(Setting.Memory) || !currentProcess().credentials.isSuperUser) return -EPERM;
  // Even the super user cannot raise the limit above what the host allows.
  const isTotal = setting === u32(Setting.MaxProcesses);
  if (value < 1 || value > (isTotal ? machineLimits.processCeiling : i32.MAX_VALUE)) return -EINVAL;
  if (isTotal) machineLimits.processes = i32(value);
  else machineLimits.processesPerUser = i32(value);
  return 0;
}

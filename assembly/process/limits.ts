import { Limit } from "../abi/host";
import {
  RLIM_INFINITY,
  RLIMIT_CORE,
  RLIMIT_CPU,
  RLIMIT_NLIMITS,
  RLIMIT_NOFILE,
  RLIMIT_NPROC,
  RLIMIT_SIGPENDING,
  RLIMIT_STACK,
  ROOT_ID,
} from "../abi/process";
import { MAX_STACK_BYTES } from "../abi/program";
import { SIGKILL, SIGXCPU } from "../abi/signals";
import { currentProcess } from "../cpu/context";
import { reportLimit } from "../lib/limit";
import { sendSignal } from "../signal/send";
import { SECOND } from "../time/timespec";
import { Process } from "./process";
import { processCount, processCountOf } from "./table";

const DEFAULT_DESCRIPTORS: u64 = 1024;
const DEFAULT_PENDING_SIGNALS: u64 = 1 << 14;
const RESERVED_FOR_SUPER_USER = 10;

/** A process's rlimits. The object is immutable, so parent and child can share it. */
export class Limits {
  private softLimits: u64[] = new Array<u64>(RLIMIT_NLIMITS).fill(RLIM_INFINITY);
  private hardLimits: u64[] = new Array<u64>(RLIMIT_NLIMITS).fill(RLIM_INFINITY);

  static defaults(): Limits {
    const descriptors = machineLimits.descriptors;
    return new Limits()
      .with(RLIMIT_STACK, MAX_STACK_BYTES, MAX_STACK_BYTES)
      .with(RLIMIT_CORE, 0, RLIM_INFINITY)
      .with(RLIMIT_NPROC, machineLimits.processes, machineLimits.processes)
      .with(RLIMIT_NOFILE, min(DEFAULT_DESCRIPTORS, descriptors), descriptors)
      .with(RLIMIT_SIGPENDING, DEFAULT_PENDING_SIGNALS, DEFAULT_PENDING_SIGNALS);
  }

  /** Returns the highest value to which even the super user can raise a limit. */
  static ceiling(resource: i32): u64 {
    if (resource === RLIMIT_STACK) return u64(MAX_STACK_BYTES);
    return resource === RLIMIT_NOFILE ? machineLimits.descriptors : RLIM_INFINITY;
  }

  soft(resource: i32): u64 {
    return this.softLimits[resource];
  }

  hard(resource: i32): u64 {
    return this.hardLimits[resource];
  }

  with(resource: i32, soft: u64, hard: u64): Limits {
    const copy = new Limits();
    copy.softLimits = this.softLimits.slice();
    copy.hardLimits = this.hardLimits.slice();
    copy.softLimits[resource] = soft;
    copy.hardLimits[resource] = hard;
    return copy;
  }
}

class MachineLimits {
  /** The host's limit on processes. sysctl cannot raise `processes` above it. */
  processCeiling: i32 = 0;
  /** KERN_MAXPROC */
  processes: i32 = 0;
  /** KERN_MAXPROCPERUID */
  processesPerUser: i32 = 0;
  /** The most threads in the machine, not counting the first of each process. */
  threads: i32 = 0;
  /** The most descriptors in one process. */
  descriptors: u64 = 0;
}

export const machineLimits = new MachineLimits();

export function softLimit(resource: i32): u64 {
  return currentProcess().limits.soft(resource);
}

export function descriptorLimit(): i32 {
  return i32(softLimit(RLIMIT_NOFILE));
}

/** Reports that the process has run out of descriptors, unless it lowered the limit itself. */
export function reportDescriptorLimit(): void {
  const limit = softLimit(RLIMIT_NOFILE);
  if (limit < min(DEFAULT_DESCRIPTORS, machineLimits.descriptors)) return;
  reportLimit(Limit.Descriptors, u32(limit));
}

/** Whether the process limits allow another child (docs/fork.md, rules 9 to 11). Zombies count. */
export function mayAddChild(parent: Process): bool {
  const user = parent.credentials;
  const isSuperUser = user.isSuperUser || user.uid === ROOT_ID;
  const reserved = isSuperUser ? 0 : RESERVED_FOR_SUPER_USER;
  if (processCount() + reserved >= machineLimits.processes) {
    // Report only the host's limit, and not a lower one that the super user set with sysctl.
    const isHostsLimit = processCount() + reserved >= machineLimits.processCeiling;
    if (isHostsLimit) reportLimit(Limit.Processes, reserved);
    return false;
  }
  if (isSuperUser) return true;
  const owned = processCountOf(user.uid);
  return owned < machineLimits.processesPerUser && u64(owned) < parent.limits.soft(RLIMIT_NPROC);
}

/** As on Linux: SIGXCPU at the soft limit and every second after, and SIGKILL at the hard one. */
export function enforceCpuLimit(process: Process): void {
  const limits = process.limits;
  if (limits.soft(RLIMIT_CPU) === RLIM_INFINITY) return;
  const seconds = u64(process.usage.cpuTime / SECOND);
  if (seconds >= limits.hard(RLIMIT_CPU)) {
    sendSignal(process, SIGKILL);
  } else if (seconds >= limits.soft(RLIMIT_CPU)) {
    sendSignal(process, SIGXCPU);
    process.limits = limits.with(RLIMIT_CPU, seconds + 1, limits.hard(RLIMIT_CPU));
  }
}

import { Limit } from "../abi/constants/host.ts";
import type { Settings } from "../protocol/messages.ts";
import type { LimitHit } from "../results.ts";

const MIB = 1 << 20;

type Describe = (settings: Settings, value: number) => LimitHit;

const REPORTS: Readonly<Record<number, Describe>> = {
  [Limit.Memory]: ({ memoryMiB }) => ({
    limit: "memoryMiB",
    message: `the memory limit of ${memoryMiB} MiB was reached`,
  }),
  [Limit.Storage]: ({ memoryMiB }) => ({
    limit: "memoryMiB",
    message: `there is no more space for files, which share the memory limit of ${memoryMiB} MiB`,
  }),
  [Limit.AddressSpace]: (_, bytes) => ({
    limit: "memoryMiB",
    message: `a process can address only ${Math.round(bytes / MIB)} MiB, whatever the memory limit`,
  }),
  [Limit.HostMemory]: ({ memoryMiB }) => ({
    limit: "memoryMiB",
    message: `the host ran out of memory before the limit of ${memoryMiB} MiB was reached`,
  }),
  [Limit.Processes]: ({ maxProcesses }, reserved) => ({
    limit: "maxProcesses",
    message: `fork failed at the limit of ${maxProcesses} processes${reserveOf(maxProcesses, reserved)}`,
  }),
  [Limit.Threads]: ({ maxThreads }) => ({
    limit: "maxThreads",
    message: `the limit of ${maxThreads} threads was reached`,
  }),
  [Limit.Descriptors]: (_, most) => ({
    limit: "maxDescriptors",
    message: `a process reached its limit of ${most} open file descriptors`,
  }),
};

function reserveOf(limit: number, reserved: number): string {
  if (reserved === 0) return "";
  const left = limit - reserved;
  const rest = left > 1 ? `a user can have ${left}` : `a user needs ${reserved + 2} to fork at all`;
  return `: the last ${reserved} are for the super user, so ${rest}`;
}

export function describeLimit(kind: number, value: number, settings: Settings): LimitHit {
  return REPORTS[kind]!(settings, value);
}

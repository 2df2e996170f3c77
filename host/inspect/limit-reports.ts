import type { Settings } from "../protocol/messages.ts";
import type { LimitHit } from "../results.ts";

const MIB = 1 << 20;

type Describe = (settings: Settings, value: number) => LimitHit;

/** By `Limit` in assembly/inspect/events.ts. */
const REPORTS: readonly Describe[] = [
  ({ memoryMiB }) => ({
    limit: "memoryMiB",
    message: `the memory limit of ${memoryMiB} MiB was reached`,
  }),
  ({ memoryMiB }) => ({
    limit: "memoryMiB",
    message: `there is no more space for files, which share the memory limit of ${memoryMiB} MiB`,
  }),
  (_, bytes) => ({
    limit: "memoryMiB",
    message: `a process can address only ${Math.round(bytes / MIB)} MiB, whatever the memory limit`,
  }),
  ({ memoryMiB }) => ({
    limit: "memoryMiB",
    message: `the host ran out of memory before the limit of ${memoryMiB} MiB was reached`,
  }),
  ({ maxProcesses }, reserved) => ({
    limit: "maxProcesses",
    message: `fork failed at the limit of ${maxProcesses} processes${reserveOf(maxProcesses, reserved)}`,
  }),
  ({ maxThreads }) => ({
    limit: "maxThreads",
    message: `the limit of ${maxThreads} threads was reached`,
  }),
  (_, most) => ({
    limit: "maxDescriptors",
    message: `a process reached its limit of ${most} open file descriptors`,
  }),
];

function reserveOf(limit: number, reserved: number): string {
  if (reserved === 0) return "";
  const left = limit - reserved;
  const rest = left > 1 ? `a user can have ${left}` : `a user needs ${reserved + 2} to fork at all`;
  return `: the last ${reserved} are for the super user, so ${rest}`;
}

export function describeLimit(kind: number, value: number, settings: Settings): LimitHit {
  return REPORTS[kind]!(settings, value);
}

/** The CPU time of the calling thread, from the best source that this Node and this system have. */
import { openSync, readSync } from "node:fs";

const MICROSECOND = 1000;

let source: (() => number) | undefined;

export function threadCpuTime(): number {
  source ??= fromNode() ?? fromLinux() ?? ofWholeProcess;
  return source();
}

const sum = ({ user, system }: NodeJS.CpuUsage): number => (user + system) * MICROSECOND;

const ofWholeProcess = (): number => sum(process.cpuUsage());

function fromNode(): (() => number) | undefined {
  const usage: (() => NodeJS.CpuUsage) | undefined = Reflect.get(process, "threadCpuUsage");
  return usage && (() => upToDate(() => sum(usage())));
}

function fromLinux(): (() => number) | undefined {
  try {
    const fd = openSync("/proc/thread-self/schedstat", "r");
    const buffer = Buffer.alloc(64);
    const read = () =>
      Number.parseInt(buffer.toString("latin1", 0, readSync(fd, buffer, 0, 64, 0)), 10);
    return upToDate(read) > 0 ? () => upToDate(read) : undefined;
  } catch {
    return undefined;
  }
}

/** Linux adds to a thread's count only at a clock tick, or when the process asks for its own usage. */
function upToDate(read: () => number): number {
  process.cpuUsage();
  return read();
}

/** The host's half of assembly/inspect/descriptors.ts. */
import type { Role } from "../abi/constants/host.ts";
import { ForkboxError } from "../errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Descriptor, OpenFileInfo } from "../results.ts";

type Dictated = Omit<Descriptor, "file"> & { file: OpenFileInfo & { pipe?: number } };

export interface Holder {
  readonly pid: number;
  readonly fd: number;
}

const LAST_FD = 2 ** 31 - 1;

export function descriptorsOf(
  kernel: Kernel,
  pid: number,
  first = 0,
  last = LAST_FD,
): Descriptor[] {
  if (!kernel.exports.describeDescriptors(pid, first, last)) {
    throw new ForkboxError("ESRCH", `there is no process ${pid}`);
  }
  return kernel.records.take<Dictated[]>().map(({ file: { pipe, ...file }, ...descriptor }) => {
    const name = file.name || (pipe ? `pipe ${pipe}` : file.kind);
    return { ...descriptor, file: { ...file, name } };
  });
}

export function fileAt(kernel: Kernel, pid: number, fd: number): OpenFileInfo | undefined {
  return descriptorsOf(kernel, pid, fd, fd)[0]?.file;
}

/** The descriptor must be open. */
export function holdersOf(kernel: Kernel, { pid, fd }: Holder, role: Role, most: number): Holder[] {
  kernel.exports.describeHolders(pid, fd, role, most);
  return kernel.records.take();
}

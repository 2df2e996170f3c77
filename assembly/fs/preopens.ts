// A stock WASI program reaches files only through directories that are open when it starts. Its
// libc takes "x" and "/x" for the same path, and looks it up beneath the preopen with the longest
// matching name. So "/" stands for the working directory, and each directory in the real root has a
// preopen of its own: both "data.txt" and "/tmp/data.txt" then mean what they would to any process.
import { O_RDONLY } from "../abi/files";
import { currentProcess } from "../cpu/context";
import { filesOf } from "../file/table";
import { Observer } from "../process/observer";
import { Process } from "../process/process";
import { Directory, FIRST_COOKIE, OpenDirectory } from "./directory";
import { cwdOf, root } from "./path";

export const FIRST_PREOPEN = 3;
/** Only this many entries of the root directory are considered for preopens. */
const MAX_ROOT_NAMES = 64;

export class Preopen extends OpenDirectory {
  constructor(
    directory: Directory,
    readonly name: string,
  ) {
    super(directory, O_RDONLY);
  }
}

/** Records that a process has been given its preopens, until it calls exec or exits. */
class Grant extends Observer {
  /** The highest of the descriptors. */
  last: i32 = -1;

  constructor(readonly process: Process) {
    super();
  }

  executed(_process: Process): void {
    this.link.leave();
    grants.delete(this.process);
  }

  exited(process: Process, _waitStatus: i32): void {
    this.executed(process);
  }

  add(directory: Directory, name: string): void {
    const fd = filesOf(this.process).add(new Preopen(directory, name), true, FIRST_PREOPEN);
    this.last = max(this.last, fd);
  }
}

const grants = new Map<Process, Grant>();

/**
 * Opens the preopens at the lowest free descriptors, and returns the highest of them. This happens
 * only when a program first asks for them, so other programs never have them.
 */
export function ensurePreopens(): i32 {
  const process = currentProcess();
  if (grants.has(process)) return grants.get(process).last;
  const grant = new Grant(process);
  grants.set(process, grant);
  process.observers.append(grant.link, grant);

  grant.add(cwdOf(process), "/");
  let entry = root.entryFrom(FIRST_COOKIE);
  for (let count = 0; entry && count < MAX_ROOT_NAMES; count++) {
    // If the working directory has an entry with the same name, that entry takes precedence.
    if (entry.inode instanceof Directory && !cwdOf(process).find(entry.name)) {
      grant.add(entry.inode as Directory, `/${entry.name}`);
    }
    entry = root.entryFrom(entry.cookie + 1);
  }
  return grant.last;
}

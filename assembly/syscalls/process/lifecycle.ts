import { EINVAL, ENOMEM } from "../../abi/errno";
import { AT_EMPTY_PATH, AT_FDCWD } from "../../abi/files";
import { RFCFDG, RFFDG, RFNOWAIT, RFPROC, RFTSIGSHIFT, RFTSIGZMB } from "../../abi/process";
import { SIGRTMAX } from "../../abi/signals";
import { currentProcess, DeferredCall, defer, suspendThen } from "../../cpu/context";
import { exec } from "../../exec/exec";
import { Inode } from "../../file/inode";
import { locateWith } from "../../fs/path";
import { chargeBytes } from "../../fuel";
import { readString, UserPointer } from "../../memory/user";
import { FORK, fork, forkDescriptors, VFORK } from "../../process/fork";
import { Invocation } from "../../process/invocation";
import { Thread } from "../../process/thread";

export function sys_fork(): i32 {
  return sys_rfork(FORK);
}

export function sys_vfork(): i32 {
  return suspendThen(fork, VFORK);
}

export function sys_rfork(flags: i32): i32 {
  const signal = flags >>> RFTSIGSHIFT;
  const options = flags ^ (signal << RFTSIGSHIFT);
  if (options & ~(RFPROC | RFFDG | RFCFDG | RFNOWAIT | RFTSIGZMB)) return -EINVAL;
  if (flags & RFFDG && flags & RFCFDG) return -EINVAL;
  if (signal > (flags & RFTSIGZMB ? SIGRTMAX : 0)) return -EINVAL;

  const process = currentProcess();
  if (flags & RFPROC) {
    chargeBytes(process.space.size);
    return suspendThen(fork, flags);
  }
  // Without RFPROC, the flags change the caller.
  if (flags & RFFDG && !process.files.isShared) return 0;
  const files = forkDescriptors(process.files, flags);
  if (!files) return -ENOMEM;
  process.files.release();
  process.files = files;
  return 0;
}

class Exec extends DeferredCall {
  constructor(
    private readonly inode: Inode,
    private readonly path: string,
    private readonly invocation: Invocation,
  ) {
    super();
  }

  finish(caller: Thread): i32 {
    return exec(caller, this.inode, this.path, this.invocation);
  }
}

export function sys_execveat(
  directory: i32,
  path: UserPointer,
  args: UserPointer,
  environment: UserPointer,
  flags: i32,
): i32 {
  if (flags & ~AT_EMPTY_PATH) return -EINVAL;
  const name = readString(path);
  const location = locateWith(directory, name, flags);
  const inode = location.inode;
  if (!inode) return location.absence;

  const invocation = new Invocation();
  const error = invocation.read(args, environment);
  if (error < 0) return error;

  // An interpreter needs a path by which it can open the script.
  const prefix = directory === AT_FDCWD || name.text.startsWith("/") ? "" : `/dev/fd/${directory}`;
  const separator = prefix.length > 0 && name.text.length > 0 ? "/" : "";
  return defer(new Exec(inode, prefix + separator + name.text, invocation));
}

export function sys_getpid(): i32 {
  return currentProcess().pid;
}

export function sys_getppid(): i32 {
  return currentProcess().parent!.pid;
}

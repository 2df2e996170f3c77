// Process 1 is the host. It runs no program: the host makes system calls in its name, with a buffer
// for its memory, and so needs no file system or descriptors of its own. These are the few calls
// that only it has.
import { currentProcess, setCurrent } from "./cpu/context";
import { setSliceFuel } from "./cpu/scheduler";
import { ENOMEM } from "./errno";
import { FdTable } from "./fd/table";
import { populateRoot } from "./fs/boot";
import { AT_FDCWD, locate, root } from "./fs/path";
import { budgetUsed, setBudget } from "./memory/budget";
import { AddressSpace } from "./memory/space";
import { readString, UserPointer } from "./memory/user";
import { Credentials, ROOT_ID } from "./process/credentials";
import { Image } from "./process/exec";
import { Invocation } from "./process/invocation";
import { setMaxProcesses } from "./process/limits";
import { Process } from "./process/process";
import { enterProcess, initProcess, publish } from "./process/table";
import { Thread } from "./process/thread";

const DEFAULT_UMASK: u32 = 0o022;

export function boot(budget: f64, maxProcesses: i32, uid: u32, sliceFuel: i32): void {
  setBudget(i64(budget));
  setMaxProcesses(maxProcesses);
  setSliceFuel(sliceFuel);
  const space = new AddressSpace(0, 0, 0, 0, 0);
  const superUser = new Credentials(ROOT_ID, ROOT_ID);
  const init = new Process(
    space,
    FdTable.create()!,
    root,
    DEFAULT_UMASK,
    superUser,
    new Invocation(),
  );
  init.addThread(new Thread(init));
  enterProcess(init);
  enterHost(0);

  // Init then acts as the user, so that the files and processes it makes are the user's.
  const user = new Credentials(uid, uid);
  init.cwd = populateRoot(user).hold();
  init.credentials = user;
}

/** Makes init the current process, with the host's buffer of `size` bytes as its memory. */
export function enterHost(size: u32): void {
  setCurrent(initProcess().threads.peek()!);
  initProcess().space.end = size;
}

/** Starts a child that inherits init's descriptors. Returns its pid, or an error. */
export function spawn(path: UserPointer, args: UserPointer, environment: UserPointer): i32 {
  const init = currentProcess();
  const location = locate(AT_FDCWD, readString(path));
  if (!location.inode) return location.absence;
  const invocation = new Invocation();
  const image = new Image();
  const error = invocation.read(args, environment) || image.load(location.inode!);
  if (error < 0) return error;
  const files = init.files.fork();
  if (!files) {
    image.release();
    return -ENOMEM;
  }
  const child = new Process(
    image.space!,
    files,
    init.cwd.hold(),
    init.umask,
    init.credentials,
    invocation,
  );
  const thread = new Thread(child);
  image.start(thread);
  return publish(thread, init);
}

export function chargedBytes(): f64 {
  return f64(budgetUsed());
}

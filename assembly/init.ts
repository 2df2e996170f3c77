// Process 1 is the host. It runs no program: the host makes system calls in its name, with a buffer
// for its memory, and so needs no file system or descriptors of its own. These are the few calls
// that only it has.
import { currentProcess, setCurrent } from "./cpu/context";
import { setSliceFuel } from "./cpu/scheduler";
import { ENOMEM } from "./errno";
import { FdTable } from "./fd/table";
import { populateRoot } from "./fs/boot";
import { AT_FDCWD, locate, root } from "./fs/path";
import { RegularFile } from "./fs/regular-file";
import { budgetUsed, setBudget } from "./memory/budget";
import { AddressSpace } from "./memory/space";
import { readString, UserPointer } from "./memory/user";
import { Credentials, ROOT_ID } from "./process/credentials";
import { assumeIdsOf } from "./process/exec";
import { createChild } from "./process/fork";
import { joinGroup, ProcessGroup, Session } from "./process/groups";
import { Image } from "./process/image";
import { Invocation } from "./process/invocation";
import { Limits, machineLimits } from "./process/limits";
import { Process } from "./process/process";
import { readInterpreterLine } from "./process/script";
import { enterInit, INIT_PID, initProcess, publish } from "./process/table";
import { Thread } from "./process/thread";
import { SignalActions } from "./signal/actions";
import { installTerminalDevices } from "./tty/devices";
import { TIOCSCTTY } from "./tty/ioctl";

const DEFAULT_UMASK: u32 = 0o022;

export function boot(budget: f64, maxProcesses: i32, uid: u32, sliceFuel: i32): void {
  setBudget(i64(budget));
  machineLimits.processCeiling = maxProcesses;
  machineLimits.processes = maxProcesses;
  machineLimits.processesPerUser = maxProcesses;
  setSliceFuel(sliceFuel);
  const space = new AddressSpace(0, 0, 0, 0, 0);
  const superUser = new Credentials(ROOT_ID, ROOT_ID);
  const init = new Process(
    space,
    FdTable.create()!,
    root,
    DEFAULT_UMASK,
    superUser,
    new ProcessGroup(INIT_PID, new Session(INIT_PID)),
    false,
    new SignalActions(),
    Limits.defaults(),
    0,
    new Invocation(),
  );
  init.addThread(new Thread(init));
  enterInit(init);
  enterHost(0);

  // Init then acts as the user, so that the files and processes it makes are the user's.
  const user = new Credentials(uid, uid);
  init.cwd = populateRoot(user).hold();
  installTerminalDevices();
  init.credentials = user;
}

/** Makes init the current process, with the host's buffer of `size` bytes as its memory. */
export function enterHost(size: u32): void {
  setCurrent(initProcess().threads.peek()!);
  initProcess().space.end = size;
}

/** Whether `spawn` would find a file there, and need no interpreter for it. */
export function isModule(path: UserPointer): bool {
  const inode = locate(AT_FDCWD, readString(path)).inode;
  return inode instanceof RegularFile && !readInterpreterLine(inode as RegularFile);
}

/** Starts a child that inherits init's descriptors. Returns its pid, or an error. */
export function spawn(path: UserPointer, args: UserPointer, environment: UserPointer): i32 {
  const init = currentProcess();
  const name = readString(path);
  const location = locate(AT_FDCWD, name);
  if (!location.inode) return location.absence;
  const invocation = new Invocation();
  const image = new Image(invocation);
  const error = invocation.read(args, environment) || image.load(location.inode!, name.text);
  if (error < 0) return error;
  const files = init.files.fork();
  if (!files) {
    image.release();
    return -ENOMEM;
  }
  const child = createChild(init, image.space!, files);
  child.invocation = invocation;
  child.isStartedByHost = true;
  assumeIdsOf(child, image.file!);
  const thread = new Thread(child);
  image.start(thread);

  // Init is to it what a login shell is to a job.
  const pid = publish(thread, init);
  joinGroup(child, new ProcessGroup(pid, init.group.session));
  giveTerminalTo(child);
  return pid;
}

/** Init acquires the terminal for its session, which puts the group it is in in the foreground. */
function giveTerminalTo(job: Process): void {
  const init = currentProcess();
  const own = init.group;
  init.group = job.group;
  for (let fd = 0; fd <= 2; fd++) {
    const file = init.files.get(fd);
    if (file && file.isTerminal() && file.ioctl(TIOCSCTTY, 0) === 0) break;
  }
  init.group = own;
}

export function chargedBytes(): f64 {
  return f64(budgetUsed());
}

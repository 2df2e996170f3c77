// Booting, and the calls that only init can make. Init (process 1) runs no program. The host makes
// system calls in its name, with a buffer as its memory, and so needs no file system or descriptors
// of its own.

import { EAGAIN, ENOMEM } from "./abi/errno";
import { AT_FDCWD } from "./abi/files";
import { INIT_PID, ROOT_ID } from "./abi/process";
import { currentProcess, setCurrent } from "./cpu/context";
import { setSliceFuel } from "./cpu/scheduler";
import { assumeIdsOf } from "./exec/exec";
import { Image } from "./exec/image";
import { fileAt } from "./file/io";
import { FdTable } from "./file/table";
import { populateRoot } from "./fs/boot";
import { Directory } from "./fs/directory";
import { createRoot, locate, root } from "./fs/path";
import { RegularFile } from "./fs/regular-file";
import { listenToLimits } from "./lib/limit";
import { budgetUsed, setBudget } from "./memory/budget";
import { AddressSpace } from "./memory/space";
import { copyOut, readString, UserPointer } from "./memory/user";
import { installCompilerDevice } from "./port/compiler";
import { Command, passOnLimit } from "./process/command";
import { Credentials } from "./process/credentials";
import { createChild } from "./process/fork";
import { joinGroup, ProcessGroup, Session } from "./process/groups";
import { Invocation } from "./process/invocation";
import { Limits, machineLimits } from "./process/limits";
import { announceSpawn } from "./process/observer";
import { Process } from "./process/process";
import { enterInit, initProcess, processCount, publish } from "./process/table";
import { Thread } from "./process/thread";
import { SignalActions } from "./signal/actions";
import { NEVER } from "./time/timer";
import { LONGEST_TIME } from "./time/timespec";
import { installTerminalDevices } from "./tty/devices";
import { terminalOf } from "./tty/outside";

const DEFAULT_UMASK: u32 = 0o022;

let home: Directory = changetype<Directory>(0);

export function boot(
  budget: f64,
  maxProcesses: i32,
  maxThreads: i32,
  maxDescriptors: u32,
  uid: u32,
  sliceFuel: i32,
): void {
  setBudget(i64(budget));
  machineLimits.threads = maxThreads;
  machineLimits.descriptors = maxDescriptors;
  machineLimits.processCeiling = maxProcesses;
  machineLimits.processes = maxProcesses;
  machineLimits.processesPerUser = maxProcesses;
  setSliceFuel(sliceFuel);
  createRoot();
  const space = new AddressSpace(0, 0, 0, 0);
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
    new Command(0, NEVER),
  );
  init.addThread(new Thread(init));
  enterInit(init);
  enterHost(0);
  listenToLimits(passOnLimit);

  // From here on init has the user's ids, so the user owns the files and processes it creates.
  const user = new Credentials(uid, uid);
  home = populateRoot(user).hold();
  init.cwd = home.hold();
  installCompilerDevice();
  installTerminalDevices();
  init.credentials = user;
}

/** Makes init the current process, with the host's buffer of `size` bytes as its memory. */
export function enterHost(size: u32): void {
  setCurrent(initProcess().threads.peek()!);
  initProcess().space.end = size;
}

/** Resets init's working directory to the user's home. */
export function returnHome(): void {
  initProcess().cwd.release();
  initProcess().cwd = home.hold();
}

/** Starts a command, whose first process inherits init's descriptors. Returns its pid, or an error. */
export function spawn(
  command: i32,
  path: UserPointer,
  args: UserPointer,
  environment: UserPointer,
  cpuLimit: f64,
): i32 {
  if (processCount() >= machineLimits.processCeiling) return -EAGAIN;
  const init = currentProcess();
  const name = readString(path);
  const location = locate(AT_FDCWD, name);
  if (!location.inode) return location.absence;
  const invocation = new Invocation();
  const image = new Image(invocation, command);
  const error = invocation.read(args, environment) || image.load(location.inode!, name.text);
  if (error < 0) return error;
  const files = init.files.fork();
  if (!files) {
    image.release();
    return -ENOMEM;
  }
  const child = createChild(init, image.space!, files);
  child.invocation = invocation;
  child.command = new Command(command, i64(min(cpuLimit, f64(LONGEST_TIME))));
  child.isStartedByHost = true;
  assumeIdsOf(child, image.file!);
  const thread = new Thread(child);
  image.start(thread);

  // Init treats the child as a login shell treats a job: the child gets its own process group. Each
  // command also gets its own session, so that it can have its own controlling terminal.
  publish(thread, init);
  joinGroup(child, new ProcessGroup(child.pid, new Session(INIT_PID)));
  const terminal = terminalOf(command);
  if (terminal) terminal.startJob(child);
  announceSpawn(child);
  return child.pid;
}

export function chargedBytes(): f64 {
  return f64(budgetUsed());
}

/**
 * Copies the indexes of a regular file's allocated blocks to `to`. Returns 0 or an error. SEEK_DATA
 * gives the same information, but scans every block once for each hole.
 */
export function listBlocks(fd: i32, to: UserPointer): i32 {
  const indexes = (fileAt(fd)!.inode as RegularFile).blockIndexes();
  return copyOut(to, indexes.dataStart, indexes.length * sizeof<u32>());
}

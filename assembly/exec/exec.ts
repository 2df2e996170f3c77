import { ENOMEM } from "../abi/errno";
import { S_ISGID, S_ISUID } from "../abi/files";
import { PENDING } from "../abi/host";
import { setCurrent } from "../cpu/context";
import { Inode } from "../file/inode";
import { filesOf } from "../file/table";
import { returnBorrowedMemory } from "../process/exit";
import { Invocation } from "../process/invocation";
import { announceExec } from "../process/observer";
import { Process } from "../process/process";
import { Thread } from "../process/thread";
import { abandonRobustMutexes, becomeFirstThread, endThreadsBut } from "../process/threads";
import { FIRST_POSIX_TIMER } from "../signal/interval-timer";
import { Image } from "./image";

/**
 * Replaces the caller's program. Returns PENDING on success, because there is no call to return to.
 * On failure, returns an error and changes nothing.
 */
export function exec(caller: Thread, inode: Inode, path: string, invocation: Invocation): i32 {
  const process = caller.process;
  const image = new Image(invocation, process.command.id);
  const error = image.load(inode, path);
  if (error < 0) return error;
  if (!unshareDescriptors(process)) {
    image.release();
    return -ENOMEM;
  }

  // Nothing can fail from here on.
  endThreadsBut(process, caller);
  abandonRobustMutexes(caller);
  becomeFirstThread(caller);
  returnBorrowedMemory(process);
  process.space.release();
  process.space = image.space!;
  setCurrent(caller);
  process.invocation = invocation;
  process.hasExecuted = true;
  process.wasDeniedMemory = false;
  process.errnoOwner = null;
  image.start(caller);

  // Close the close-on-exec descriptors, and drop what belonged to the old program: handlers, the
  // alternate stack and POSIX timers. The mask, pending signals and setitimer's timers stay.
  filesOf(process).closeForExec();
  process.signalActions = process.signalActions.afterExec();
  caller.signals.alternateStackSize = 0;
  const timers = process.timers;
  if (timers) timers.deleteFrom(FIRST_POSIX_TIMER);

  assumeIdsOf(process, image.file!);
  announceExec(process);
  return PENDING;
}

/** Gives a process a table of its own, if rfork has made it share one. False if memory is short. */
function unshareDescriptors(process: Process): bool {
  if (!process.files.isShared) return true;
  const own = process.files.fork();
  if (!own) return false;
  process.files.release();
  process.files = own;
  return true;
}

/** Applies a program's set-user-ID and set-group-ID bits, and updates the saved ids. */
export function assumeIdsOf(process: Process, program: Inode): void {
  const credentials = process.credentials.copy();
  if (program.mode & S_ISUID) credentials.effectiveUid = program.uid;
  if (program.mode & S_ISGID) credentials.effectiveGid = program.gid;
  credentials.savedUid = credentials.effectiveUid;
  credentials.savedGid = credentials.effectiveGid;
  process.credentials = credentials;
}

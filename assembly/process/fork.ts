// fork(2). docs/fork.md states the rules that the comments here number.
import { EAGAIN, ENOMEM } from "../errno";
import { releaseResources } from "./exit";
import { mayAddProcess } from "./limits";
import { Process } from "./process";
import { publish } from "./table";
import { Thread } from "./thread";

/**
 * Returns the child's pid, or an error that leaves nothing of a child behind (rule 2).
 * The caller's frames must be saved: the whole process is then data that can be copied.
 */
export function fork(caller: Thread): i32 {
  const parent = caller.process;
  if (!mayAddProcess()) return -EAGAIN;

  // The child gets a snapshot of the memory (rule 1)...
  const space = parent.space.fork();
  if (!space) return -ENOMEM;

  // ...and a table of its own, whose descriptors share the parent's open files (rule 4).
  const files = parent.files.fork();
  if (!files) {
    space.release();
    return -ENOMEM;
  }
  const cwd = parent.cwd.hold();
  const child = new Process(space, files, cwd, parent.umask, parent.credentials, parent.invocation);

  // Its thread is a copy of the caller, in which fork returns 0 (rules 1 and 2).
  const thread = caller.fork(child);
  if (!thread) {
    releaseResources(child);
    return -ENOMEM;
  }
  thread.frames.setCallResult(0);

  // Only now does it get a pid, and a place among the parent's children (rule 3).
  return publish(thread, parent);
}

// The state of a command's threads, from which host/inspect/deadlock.ts builds its report.

import { findCommand } from "../process/command";
import { Thread } from "../process/thread";
import { beginList, beginRecord, end, putFlag, putNumber } from "./record";

/** Lists the threads of command `id`. None of them may be running. */
export function describeThreads(id: i32): void {
  const command = findCommand(id);
  beginList();
  for (let member = command ? command.members.first : null; member; member = member!.next) {
    for (let link = member.item.threads.first; link; link = link!.next) describe(link.item);
  }
  end();
}

function describe(thread: Thread): void {
  const process = thread.process;
  beginRecord();
  putNumber("pid", process.pid);
  putNumber("thread", thread.id);
  putFlag("isAlone", process.threads.length === 1);
  putFlag("isStopped", process.isStopped);
  putNumber("borrower", thread.borrower ? thread.borrower!.pid : 0);
  putNumber("space", process.space.id);
  putFlag("isInCall", thread.call.isRetry);
  putNumber("frames", thread.frames.top);
  putNumber("frameBytes", thread.frames.depth);
  end();
}

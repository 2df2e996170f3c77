// Where a command's threads are, for host/inspect/deadlock.ts to explain.
import { frameBytes, frameTwin } from "../cpu/frames";
import { findCommand } from "../process/command";
import { Thread } from "../process/thread";
import { beginList, beginRecord, end, putFlag, putNumber } from "./record";

/** A call's frame starts with its header and its result. */
const FIRST_ARGUMENT: u32 = 2 * sizeof<u64>();

/** None of them may be running. */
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
  const frame = thread.frames.top;
  beginRecord();
  putNumber("pid", process.pid);
  putNumber("thread", thread.id);
  putFlag("isAlone", process.threads.length === 1);
  putFlag("isStopped", process.isStopped);
  putNumber("borrower", thread.borrower ? thread.borrower!.pid : 0);
  putNumber("space", process.space.id);
  putNumber("twin", frameTwin(frame));
  beginList("args");
  const bytes = thread.call.isRetry ? frameBytes(frame) : 0;
  for (let at = FIRST_ARGUMENT; at < bytes; at += sizeof<u64>())
    putNumber("", load<i32>(frame + at));
  end();
  end();
}

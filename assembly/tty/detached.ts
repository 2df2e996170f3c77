// Processes that have given up their session's terminal with TIOCNOTTY, as old daemons do.
import { Session } from "../process/groups";
import { ProcessObserver } from "../process/observer";
import { Process } from "../process/process";

/** The session that each was in. A new session may have a terminal again. */
const detached = new Map<Process, Session>();

class Detachment extends ProcessObserver {
  constructor(readonly process: Process) {
    super();
  }

  forked(child: Process): void {
    if (isDetached(this.process)) detach(child);
  }

  exited(_waitStatus: i32): void {
    detached.delete(this.process);
  }
}

export function detach(process: Process): void {
  if (!detached.has(process)) {
    const detachment = new Detachment(process);
    process.observers.append(detachment.link, detachment);
  }
  detached.set(process, process.group.session);
}

export function isDetached(process: Process): bool {
  return detached.has(process) && detached.get(process) === process.group.session;
}

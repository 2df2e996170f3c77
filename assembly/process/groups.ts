// Process groups, which are a shell's jobs, and sessions, which share a terminal.
import { INIT_PID } from "../abi/process";
import { SIGCONT, SIGHUP } from "../abi/signals";
import { List } from "../lib/list";
import { signalGroup } from "../signal/send";
import { Process } from "./process";

const groups = new Map<i32, ProcessGroup>();
const sessionIds = new Set<i32>();

export abstract class ControllingTerminal {
  /** Called before the leader's files close. */
  abstract sessionLeaderExited(): void;
}

export class Session {
  terminal: ControllingTerminal | null = null;
  groupCount: i32 = 0;

  /** The id is the pid of the session's leader. */
  constructor(readonly id: i32) {}
}

/** A process group. It exists, and its id stays reserved, while it has members, even zombies. */
export class ProcessGroup {
  readonly members: List<Process> = new List<Process>();

  constructor(
    readonly id: i32,
    readonly session: Session,
  ) {}

  get isEmpty(): bool {
    return this.members.length === 0;
  }

  /**
   * Whether the group is orphaned: no live member has a parent, such as a shell, that is in the
   * same session but in another group, and so could continue it.
   */
  isOrphaned(): bool {
    for (let link = this.members.first; link; link = link!.next) {
      if (!link.item.isZombie && isControlledByParent(link.item)) return false;
    }
    return true;
  }

  /**
   * Sends SIGHUP and SIGCONT to the group if it is orphaned and has a stopped member, which would
   * otherwise stay stopped for ever. Call this when an exit may have orphaned the group.
   */
  hangUpIfOrphaned(): void {
    if (!this.isOrphaned()) return;
    if (!this.members.toArray().some((member: Process): bool => member.isStopped)) return;
    signalGroup(this, SIGHUP);
    signalGroup(this, SIGCONT);
  }
}

/** Whether the process's parent is in the same session but in another group, as a shell is. */
export function isControlledByParent(process: Process): bool {
  const parent = process.parent;
  // Init counts as the shell of the processes that the host started, but not of adopted orphans.
  if (!parent || parent.pid === INIT_PID) {
    return process.isStartedByHost && process.group.session.id === INIT_PID;
  }
  return parent.group !== process.group && parent.group.session === process.group.session;
}

export function findGroup(id: i32): ProcessGroup | null {
  return groups.has(id) ? groups.get(id) : null;
}

export function isGroupOrSessionId(id: i32): bool {
  return groups.has(id) || sessionIds.has(id);
}

export function joinGroup(process: Process, group: ProcessGroup): void {
  leaveGroup(process);
  if (group.isEmpty) {
    groups.set(group.id, group);
    if (group.session.groupCount++ === 0) sessionIds.add(group.session.id);
  }
  process.group = group;
  group.members.append(process.groupLink, process);
}

export function leaveGroup(process: Process): void {
  if (!process.groupLink.list) return;
  const group = process.group;
  process.groupLink.leave();
  if (!group.isEmpty) return;
  groups.delete(group.id);
  if (--group.session.groupCount === 0) sessionIds.delete(group.session.id);
}

// Job control. A terminal controls at most one session, and one of the session's groups is in the
// foreground. That group gets the signals from keys such as ^C. The other groups are stopped when
// they use the terminal.
import { EINVAL, EIO, ENOTTY, EPERM, ESRCH } from "../abi/errno";
import { SIGCONT, SIGHUP, SIGTTIN, SIGTTOU } from "../abi/signals";
import { restartCall } from "../cpu/block";
import { currentProcess } from "../cpu/context";
import { ControllingTerminal, findGroup, ProcessGroup, Session } from "../process/groups";
import { Process } from "../process/process";
import { findProcess } from "../process/table";
import { isIgnoredOrBlocked, sendSignal, signalGroup } from "../signal/send";
import { Terminal } from "./terminal";

export function controllingTerminal(process: Process): Terminal | null {
  const jobs = process.group.session.terminal;
  return jobs && !process.isDetached ? (jobs as JobControl).terminal : null;
}

function isLeader(process: Process): bool {
  return process.pid === process.group.session.id;
}

export class JobControl extends ControllingTerminal {
  session: Session | null = null;
  foreground: ProcessGroup | null = null;
  /** Null while the terminal controls no session, and after a hang-up. */
  terminal: Terminal | null = null;

  get controlsCaller(): bool {
    return this.terminal !== null && this.terminal === controllingTerminal(currentProcess());
  }

  /** Makes `terminal` control the caller's session. Returns 0 or an error. */
  acquire(terminal: Terminal, steals: bool): i32 {
    const process = currentProcess();
    if (!isLeader(process)) return -EPERM;
    if (this.controlsCaller) return 0;
    if (controllingTerminal(process) || (this.session !== null && !steals)) return -EPERM;
    this.control(terminal, process.group);
    return 0;
  }

  /** Makes `terminal` control the group's session, with the group in the foreground. */
  control(terminal: Terminal, group: ProcessGroup): void {
    this.leaveSession();
    this.session = group.session;
    this.foreground = group;
    this.terminal = terminal;
    group.session.terminal = this;
  }

  /**
   * Implements TIOCNOTTY. If the caller leads its session, the whole session loses the terminal.
   */
  relinquish(): i32 {
    if (!this.controlsCaller) return -ENOTTY;
    if (isLeader(currentProcess())) this.endSession();
    else currentProcess().isDetached = true;
    return 0;
  }

  setForeground(id: i32): i32 {
    if (id < 0) return -EINVAL;
    if (!this.controlsCaller) return -ENOTTY;
    const group = findGroup(id);
    if (!group) return -ESRCH;
    if (group.session !== this.session) return -EPERM;
    this.foreground = group;
    return 0;
  }

  /**
   * Checks whether the caller may read (SIGTTIN), or write or change (SIGTTOU) the terminal, and
   * sends `signal` to a background group. Returns 0 if the caller may go on, and otherwise what its
   * system call must return.
   */
  admit(signal: i32): i32 {
    const group = currentProcess().group;
    if (group === this.foreground || !this.controlsCaller) return 0;
    if (isIgnoredOrBlocked(signal)) return signal === SIGTTIN ? -EIO : 0;
    // Do not stop an orphaned group, because no shell would continue it.
    if (group.isOrphaned()) return -EIO;
    signalGroup(group, signal);
    return restartCall();
  }

  admitChange(): i32 {
    return this.admit(SIGTTOU);
  }

  signalForeground(signal: i32): void {
    const group = this.foreground;
    if (group) signalGroup(group, signal);
  }

  signalForKey(signal: i32): void {
    this.signalForeground(signal);
  }

  /** Sends SIGHUP to the session's leader only. The foreground gets it when the leader exits. */
  hangUp(): void {
    this.terminal = null;
    const leader = this.session ? findProcess(this.session!.id) : null;
    if (!leader) return;
    sendSignal(leader, SIGHUP);
    sendSignal(leader, SIGCONT);
  }

  sessionLeaderExited(): void {
    this.endSession();
  }

  private endSession(): void {
    const group = this.foreground;
    this.leaveSession();
    if (!group) return;
    signalGroup(group, SIGHUP);
    signalGroup(group, SIGCONT);
  }

  private leaveSession(): void {
    const session = this.session;
    if (session) session.terminal = null;
    this.session = null;
    this.foreground = null;
    this.terminal = null;
  }
}

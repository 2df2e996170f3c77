// /dev/tty, /dev/ptmx, and a name in /dev/pts for each terminal.
import { EIO, ENOSPC, ENXIO } from "../abi/errno";
import { O_NOCTTY, S_IFCHR, S_IFDIR } from "../abi/files";
import { FIRST_PTS_NUMBER, PTMX_NUMBER, TTY_NUMBER } from "../abi/tty";
import { currentProcess } from "../cpu/context";
import { chargeName, Inode } from "../file/inode";
import { Opened } from "../file/open-file";
import { devDirectory, install } from "../fs/boot";
import { Directory } from "../fs/directory";
import { chargeFuel } from "../fuel";
import { controllingTerminal } from "./job-control";
import { Pty, PtyMaster } from "./pty";
import { chargeTerminal, refundTerminal, Terminal } from "./terminal";
import { TerminalFile } from "./terminal-file";

const MAX_TERMINALS: u32 = 4096;
const CREATION_COST: u32 = 5000;

let pts: Directory | null = null;
/** The indexes beneath `nextIndex` that are not in use. */
const freeIndexes: u32[] = [];
let nextIndex: u32 = 0;

/** /dev/pts/N */
export class TerminalDevice extends Inode {
  constructor(
    readonly terminal: Terminal,
    readonly index: u32,
  ) {
    super(S_IFCHR | 0o620);
    this.deviceNumber = FIRST_PTS_NUMBER + index;
  }

  open(flags: i32): Opened {
    const terminal = this.terminal;
    if (terminal.isLocked || terminal.isHungUp) return new Opened(null, -EIO);
    const file = new TerminalFile(terminal, this, flags);
    // The terminal becomes the controlling one only if the caller leads a session that has none.
    if (!(flags & O_NOCTTY) && file.isReadable) terminal.jobs.acquire(terminal, false);
    return new Opened(file);
  }

  /** Removes the name from /dev/pts and hangs the terminal up, when its far side has closed. */
  withdraw(): void {
    const name = this.index.toString();
    if (pts!.find(name) === this) pts!.remove(name);
    freeIndexes.push(this.index);
    this.terminal.hangUp();
  }
}

/** Names a new terminal in /dev/pts, and charges for both. Returns null if there is no room. */
export function addTerminal(terminal: Terminal): TerminalDevice | null {
  chargeFuel(CREATION_COST);
  const index = freeIndexes.length > 0 ? freeIndexes[freeIndexes.length - 1] : nextIndex;
  const name = index.toString();
  // The super user may have put a file there, or removed the directory.
  if (index === MAX_TERMINALS || pts!.find(name) || pts!.links === 0 || !chargeTerminal())
    return null;
  if (!chargeName()) {
    refundTerminal();
    return null;
  }
  if (index === nextIndex) nextIndex++;
  else freeIndexes.pop();
  const device = new TerminalDevice(terminal, index);
  pts!.add(name, device);
  return device;
}

/** /dev/ptmx: each open makes a pty. */
class PtyMultiplexer extends Inode {
  open(flags: i32): Opened {
    const pty = new Pty();
    const device = addTerminal(pty);
    return device ? new Opened(new PtyMaster(pty, device, this, flags)) : new Opened(null, -ENOSPC);
  }
}

/** /dev/tty: the caller's controlling terminal. */
class CallersTerminal extends Inode {
  open(flags: i32): Opened {
    const terminal = controllingTerminal(currentProcess());
    return terminal
      ? new Opened(new TerminalFile(terminal, this, flags))
      : new Opened(null, -ENXIO);
  }
}

/** Creates /dev/pts, /dev/ptmx and /dev/tty at boot. */
export function installTerminalDevices(): void {
  pts = install(devDirectory, "pts", new Directory(S_IFDIR | 0o755)).hold();
  install(devDirectory, "ptmx", new PtyMultiplexer(S_IFCHR | 0o666)).deviceNumber = PTMX_NUMBER;
  install(devDirectory, "tty", new CallersTerminal(S_IFCHR | 0o666)).deviceNumber = TTY_NUMBER;
}

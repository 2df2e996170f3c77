// The ioctl requests for terminals, with Linux's numbers.
import { EFAULT, EINVAL, EIO, ENOTTY } from "../abi/errno";
import {
  ICANON,
  TCFLSH,
  TCGETS,
  TCIFLUSH,
  TCIOFF,
  TCIOFLUSH,
  TCION,
  TCOFLUSH,
  TCOOFF,
  TCOON,
  TCSBRK,
  TCSETS,
  TCSETSF,
  TCSETSW,
  TCXONC,
  TIOCGPGRP,
  TIOCGSID,
  TIOCGWINSZ,
  TIOCNOTTY,
  TIOCOUTQ,
  TIOCSCTTY,
  TIOCSPGRP,
  TIOCSWINSZ,
  VSTART,
  VSTOP,
  WindowSize,
} from "../abi/tty";
import { currentProcess } from "../cpu/context";
import { readStruct, readU32, UserPointer, writeNumber } from "../memory/user";
import { Terminal } from "./terminal";
import { DISABLED_KEY } from "./termios";

/** For TIOCSCTTY: the super user takes the terminal from another session. */
const STEAL: u32 = 1;

export function controlNearSide(terminal: Terminal, request: u32, argument: UserPointer): i32 {
  switch (request) {
    case TIOCGPGRP:
    case TIOCGSID:
      return terminal.jobs.controlsCaller ? control(terminal, request, argument) : -ENOTTY;
    case TCFLSH:
      return terminal.jobs.admitChange() || flush(terminal, argument);
    case TCXONC:
      return terminal.jobs.admitChange() || controlFlow(terminal, argument);
    case TIOCNOTTY:
      return terminal.jobs.relinquish();
    default:
      return control(terminal, request, argument);
  }
}

/** Handles the requests that mean the same on the near side and on a pty's master. */
export function control(terminal: Terminal, request: u32, argument: UserPointer): i32 {
  const jobs = terminal.jobs;
  switch (request) {
    case TCGETS:
      return terminal.modes.write(argument);
    // Output is processed as it is written, so TCSETSW and TCSETSF have nothing to drain.
    case TCSETS:
    case TCSETSW:
    case TCSETSF:
      return jobs.admitChange() || setModes(terminal, argument, request === TCSETSF);
    case TCSBRK:
      return jobs.admitChange();
    case TIOCOUTQ:
      return writeNumber<i32>(argument, 0);
    case TIOCGWINSZ:
      return writeNumber<u64>(argument, terminal.windowSize);
    case TIOCSWINSZ:
      return setWindowSize(terminal, argument);
    case TIOCSCTTY:
      return jobs.acquire(terminal, argument === STEAL && currentProcess().credentials.isSuperUser);
    case TIOCGPGRP:
      return writeNumber<i32>(argument, jobs.foreground ? jobs.foreground!.id : 0);
    case TIOCSPGRP:
      return setForeground(terminal, argument);
    case TIOCGSID:
      return jobs.session ? writeNumber<i32>(argument, jobs.session!.id) : -ENOTTY;
    default:
      return -ENOTTY;
  }
}

function setModes(terminal: Terminal, from: UserPointer, discardsInput: bool): i32 {
  const wasCanonical = terminal.modes.has(ICANON);
  const error = terminal.modes.read(from);
  if (error < 0) return error;
  if (discardsInput) terminal.discardInput();
  terminal.modesChanged(wasCanonical);
  // A reader may now need fewer bytes, or none.
  terminal.readable.wakeAll();
  return 0;
}

function setWindowSize(terminal: Terminal, from: UserPointer): i32 {
  const size = readStruct<WindowSize>(from);
  if (!size) return -EFAULT;
  terminal.resize(load<u64>(changetype<usize>(size)));
  return 0;
}

function setForeground(terminal: Terminal, from: UserPointer): i32 {
  const refusal = terminal.jobs.admitChange();
  if (refusal < 0) return refusal === -EIO ? -ENOTTY : refusal;
  const id = readU32(from);
  return id < 0 ? i32(id) : terminal.jobs.setForeground(i32(id));
}

function flush(terminal: Terminal, queues: u32): i32 {
  if (queues > TCIOFLUSH) return -EINVAL;
  if (queues !== TCOFLUSH) terminal.discardInput();
  if (queues !== TCIFLUSH) terminal.output.discardHeld();
  terminal.announce();
  return 0;
}

function controlFlow(terminal: Terminal, action: u32): i32 {
  if (action === TCOOFF || action === TCOON) {
    terminal.stopOutput(action === TCOOFF);
  } else if (action === TCIOFF || action === TCION) {
    const key = terminal.modes.keys[action === TCIOFF ? VSTOP : VSTART];
    if (key !== DISABLED_KEY) terminal.output.append(key);
  } else {
    return -EINVAL;
  }
  terminal.announce();
  return 0;
}

// The calls with which the host, as init, connects a terminal for the length of a run.
import { currentProcess } from "../../cpu/context";
import { ENOSPC } from "../../errno";
import { O_RDWR } from "../../fd/flags";
import { addTerminal, TerminalDevice } from "../../tty/devices";
import { Keyboard, OutsideTerminal, Screen } from "../../tty/outside";
import { ports } from "../../tty/port";
import { TerminalFile } from "../../tty/terminal-file";

const NO_PORT = -1;

let device: TerminalDevice | null = null;

function connected(): OutsideTerminal {
  return device!.terminal as OutsideTerminal;
}

/** Returns 0 or an error. The other calls here are for a connected terminal. */
export function connectTerminal(keyboardPort: i32, screenPort: i32, isListening: bool): i32 {
  const terminal = new OutsideTerminal(keyboardPort, screenPort, isListening);
  device = addTerminal(terminal);
  if (!device) return -ENOSPC;
  ports.set(keyboardPort, new Keyboard(terminal));
  ports.set(screenPort, new Screen(terminal));
  terminal.hasInputEnded = keyboardPort === NO_PORT;
  terminal.notifyFarSide();
  return 0;
}

/** Makes `fd` a descriptor of init's for it. */
export function openTerminal(fd: i32): i32 {
  return currentProcess().files.put(fd, new TerminalFile(connected(), device!, O_RDWR), false);
}

export function resizeTerminal(rows: u16, columns: u16): void {
  connected().resize(u64(rows) | (u64(columns) << 16));
}

export function awaitsKeys(): bool {
  return connected().isAwaitingKeys;
}

export function disconnectTerminal(): void {
  ports.delete(connected().keyboardPort);
  ports.delete(connected().screenPort);
  device!.withdraw();
  device = null;
}

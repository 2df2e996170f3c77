// The calls with which the host, as init, connects a terminal for the length of a command.

import { ENOSPC } from "../../abi/errno";
import { O_RDWR } from "../../abi/files";
import { NO_PORT } from "../../abi/host";
import { ONLCR, WindowSize } from "../../abi/tty";
import { currentFiles } from "../../file/table";
import { blankStruct } from "../../memory/user";
import { ports } from "../../port/port";
import { addTerminal } from "../../tty/devices";
import { Keyboard, OutsideTerminal, outsideTerminals, Screen, terminalOf } from "../../tty/outside";
import { TerminalFile } from "../../tty/terminal-file";

/**
 * Creates a command's terminal, and returns 0 or an error. The other calls in this file require
 * that the command has one.
 */
export function connectTerminal(
  command: i32,
  keyboardPort: i32,
  screenPort: i32,
  isListening: bool,
  addsReturns: bool,
): i32 {
  const terminal = new OutsideTerminal(keyboardPort, screenPort, isListening);
  if (!addsReturns) terminal.modes.output &= ~ONLCR;
  const device = addTerminal(terminal);
  if (!device) return -ENOSPC;
  outsideTerminals.set(command, device);
  if (keyboardPort === NO_PORT) terminal.hasInputEnded = true;
  else ports.set(keyboardPort, new Keyboard(terminal));
  ports.set(screenPort, new Screen(terminal));
  terminal.notifyFarSide();
  return 0;
}

/** Opens the command's terminal as init's descriptor `fd`. */
export function openTerminal(command: i32, fd: i32): i32 {
  const device = outsideTerminals.get(command);
  return currentFiles().put(fd, new TerminalFile(device.terminal, device, O_RDWR), false);
}

export function resizeTerminal(command: i32, rows: u16, columns: u16): void {
  const size = blankStruct<WindowSize>();
  size.rows = u16(rows);
  size.columns = u16(columns);
  terminalOf(command)!.resize(load<u64>(changetype<usize>(size)));
}

export function awaitsKeys(command: i32): bool {
  return terminalOf(command)!.isAwaitingKeys;
}

export function disconnectTerminal(command: i32): void {
  ports.delete(terminalOf(command)!.keyboardPort);
  ports.delete(terminalOf(command)!.screenPort);
  outsideTerminals.get(command).withdraw();
  outsideTerminals.delete(command);
}

// The calls with which the host, as init, connects the machine to the outside.
import { O_RDONLY, O_WRONLY } from "../../abi/files";
import { currentFiles } from "../../file/table";
import { transfer } from "../../memory/transfer";
import { UserPointer } from "../../memory/user";
import { findPort, PipePort } from "../../port/port";

/** Makes `fd` a descriptor of init's for a new port. */
export function openPort(id: i32, fd: i32, isOutput: bool): i32 {
  const port = new PipePort(id, isOutput ? O_WRONLY : O_RDONLY);
  return currentFiles().put(fd, port, false);
}

// A port may have been closed by the time that the outside answers.

/** Returns how many bytes it took. */
export function deliverInput(id: i32, iovec: UserPointer): u32 {
  const port = findPort(id);
  transfer.start(iovec, 1);
  if (port) port.receive(transfer);
  return transfer.moved;
}

export function resumePort(id: i32): void {
  const port = findPort(id);
  if (port) port.resume();
}

export function endPort(id: i32, error: i32): void {
  const port = findPort(id);
  if (port) port.end(error);
}

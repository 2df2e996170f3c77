// The calls with which the host, as init, opens ports and moves data through them.
import { O_RDONLY, O_WRONLY } from "../../abi/files";
import { currentFiles } from "../../file/table";
import { transfer } from "../../memory/transfer";
import { UserPointer } from "../../memory/user";
import { findPort, PipePort } from "../../port/port";

/** Creates a port, and opens it as init's descriptor `fd`. */
export function openPort(id: i32, fd: i32, isOutput: bool): i32 {
  const port = new PipePort(id, isOutput ? O_WRONLY : O_RDONLY);
  return currentFiles().put(fd, port, false);
}

// The calls below ignore an unknown id, because a port may close before the host answers.

/** Gives a port input from the host. Returns how many bytes the port accepted. */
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

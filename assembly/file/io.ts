// Blocking read and write. An `OpenFile` returns EAGAIN when it is not ready, and the functions
// here then block the thread, unless the file has O_NONBLOCK.
import { EAGAIN, EBADF, EPIPE } from "../abi/errno";
import { O_NONBLOCK } from "../abi/files";
import { PENDING } from "../abi/host";
import { POLLIN, POLLOUT } from "../abi/poll";
import { SIGPIPE } from "../abi/signals";
import { blockOn } from "../cpu/block";
import { current } from "../cpu/context";
import { Transfer } from "../memory/transfer";
import { raiseSignal } from "../signal/send";
import { OpenFile } from "./open-file";
import { currentFiles } from "./table";

export function fileAt(fd: i32): OpenFile | null {
  return currentFiles().get(fd);
}

/** Returns the number of bytes transferred, or `error` if there were none. */
export function outcome(transfer: Transfer, error: i32): i32 {
  return transfer.moved > 0 ? transfer.moved : error;
}

function mustWait(file: OpenFile, error: i32): bool {
  return error === -EAGAIN && !(file.flags & O_NONBLOCK) && !file.waitsByItself();
}

/** Reads, and blocks until there is some data. Returns the bytes read, an error or PENDING. */
export function read(file: OpenFile, transfer: Transfer): i32 {
  if (!file.isReadable) return -EBADF;
  const result = outcome(transfer, file.read(transfer));
  return mustWait(file, result) ? blockOn(file.queueFor(POLLIN)!) : result;
}

/** Writes, and blocks until all is written. Returns the bytes written, an error or PENDING. */
export function write(file: OpenFile, transfer: Transfer): i32 {
  if (!file.isWritable) return -EBADF;
  const call = current.call;
  transfer.skip(min(call.progress, transfer.total));
  const error = file.write(transfer);
  if (error === -EPIPE) raiseSignal(SIGPIPE);
  // Allow a restart only if nothing is written yet, or those bytes would be written twice.
  const result = mustWait(file, error) ? blockOn(file.queueFor(POLLOUT)!, !transfer.moved) : error;
  if (result !== PENDING) return outcome(transfer, result);
  if (!call.isRetry && transfer.moved > 0) return transfer.moved;
  call.progress = transfer.moved;
  return PENDING;
}

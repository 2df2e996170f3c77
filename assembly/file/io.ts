// Reading and writing as a process sees them: these wait where the file says EAGAIN.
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

/** An error counts only if it came before the first byte. */
export function outcome(transfer: Transfer, error: i32): i32 {
  return transfer.moved > 0 ? transfer.moved : error;
}

function mustWait(file: OpenFile, error: i32): bool {
  return error === -EAGAIN && !(file.flags & O_NONBLOCK) && !file.waitsByItself();
}

/** Returns the bytes read, as soon as there are any. */
export function read(file: OpenFile, transfer: Transfer): i32 {
  if (!file.isReadable) return -EBADF;
  const result = outcome(transfer, file.read(transfer));
  return mustWait(file, result) ? blockOn(file.queueFor(POLLIN)!) : result;
}

/** Returns the bytes written, once all are. */
export function write(file: OpenFile, transfer: Transfer): i32 {
  if (!file.isWritable) return -EBADF;
  const call = current.call;
  transfer.skip(min(call.progress, transfer.total));
  const error = file.write(transfer);
  if (error === -EPIPE) raiseSignal(SIGPIPE);
  // Once something is written, a restart would write it twice.
  const result = mustWait(file, error) ? blockOn(file.queueFor(POLLOUT)!, !transfer.moved) : error;
  if (result !== PENDING) return outcome(transfer, result);
  if (!call.isRetry && transfer.moved > 0) return transfer.moved;
  call.progress = transfer.moved;
  return PENDING;
}

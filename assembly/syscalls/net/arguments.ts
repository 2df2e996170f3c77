import { EBADF, ENOTSOCK } from "../../abi/errno";
import { current } from "../../cpu/context";
import { fileAt } from "../../file/io";
import { transfer } from "../../memory/transfer";
import { UserPointer } from "../../memory/user";
import { Socket } from "../../net/socket";

export function socketAt(fd: i32): Socket | null {
  const file = fileAt(fd);
  return file && file instanceof Socket ? (file as Socket) : null;
}

/** Returns the error for a descriptor for which `socketAt` returned null. */
export function noSocket(fd: i32): i32 {
  return fileAt(fd) ? -ENOTSOCK : -EBADF;
}

/** Starts the transfer, skipping the bytes that earlier attempts moved. Returns 0 or an error. */
export function startTransfer(iovecs: UserPointer, count: u32): i32 {
  const error = transfer.start(iovecs, count);
  if (error === 0) transfer.skip(min(current.call.progress, transfer.total));
  return error;
}

// Passing descriptors over sockets (SCM_RIGHTS). A file is "in flight" while an inbox holds a
// reference to it. Sockets that held each other would never close, and a long chain of them would
// close by deep recursion. One rule prevents both: an AF_UNIX socket cannot be in flight and hold
// another at the same time.

import { EBADF, EFAULT, EINVAL, ELOOP, ENOTSUP } from "../abi/errno";
import { ControlHeader, MSG_CMSG_CLOEXEC, SCM_RIGHTS, SOL_SOCKET } from "../abi/net";
import { fileAt } from "../file/io";
import { OpenFile } from "../file/open-file";
import { currentFiles } from "../file/table";
import { alignUp } from "../lib/bytes";
import {
  blankStruct,
  isUserRange,
  readStruct,
  readU32,
  UserPointer,
  writeNumber,
  writeStruct,
} from "../memory/user";
import { Message } from "./message";
import { Socket } from "./socket";

const MAX_FILES = 253;
const MAX_CONTROL_BYTES: u32 = 64 << 10;
const FD_BYTES: u32 = sizeof<i32>();

const HEADER_BYTES = u32(offsetof<ControlHeader>());

function asUnixSocket(file: OpenFile): Socket | null {
  return file instanceof Socket && (file as Socket).isUnix ? (file as Socket) : null;
}

/**
 * Updates the counts when files enter an inbox (`change` is 1) or leave it (-1). Returns the change
 * in the number of AF_UNIX sockets in that inbox.
 */
export function countInFlight(files: OpenFile[] | null, change: i32): i32 {
  if (!files) return 0;
  let total = 0;
  for (let i = 0; i < files.length; i++) {
    const socket = asUnixSocket(files[i]);
    if (!socket) continue;
    socket.timesInFlight += change;
    total += change;
  }
  return total;
}

/** Returns -ELOOP if sending `files` to `receiver` would break the rule above, and otherwise 0. */
export function checkPassage(files: OpenFile[] | null, receiver: Socket): i32 {
  if (!files) return 0;
  const holder = receiver.holder();
  for (let i = 0; i < files.length; i++) {
    const socket = asUnixSocket(files[i]);
    if (!socket) continue;
    if (socket === holder || holder.timesInFlight > 0 || socket.holdsSockets()) return -ELOOP;
  }
  return 0;
}

/** Gives the message the files that a control buffer names. Returns 0 or an error. */
export function readRights(message: Message, control: UserPointer, size: u32): i32 {
  if (size > MAX_CONTROL_BYTES) return -EINVAL;
  if (!isUserRange(control, size)) return -EFAULT;
  const files: OpenFile[] = [];
  for (let offset: u32 = 0; offset + HEADER_BYTES <= size; ) {
    const header = readStruct<ControlHeader>(control + offset)!;
    if (header.length < HEADER_BYTES || header.length > size - offset) return -EINVAL;
    if (header.level !== SOL_SOCKET || header.type !== SCM_RIGHTS) return -EINVAL;
    for (let at = HEADER_BYTES; at + FD_BYTES <= header.length; at += FD_BYTES) {
      const file = fileAt(i32(readU32(control + offset + at)));
      if (!file) return -EBADF;
      if (!file.isInherited()) return -ENOTSUP;
      if (files.push(file) > MAX_FILES) return -EINVAL;
    }
    offset += alignUp(header.length, FD_BYTES);
  }
  if (files.length > 0) message.files = files;
  return 0;
}

/**
 * Gives a received message's files descriptors, as many as fit in the descriptor table and the
 * control buffer, which must have been checked. Returns the bytes of the buffer that were used. The
 * remaining files stay in the message.
 */
export function writeRights(message: Message, control: UserPointer, size: u32): u32 {
  const files = message.files;
  if (!files) return 0;
  const table = currentFiles();
  let used = HEADER_BYTES;
  while (files.length > 0 && used + FD_BYTES <= size) {
    const fd = table.reserve();
    if (fd < 0) break;
    table.put(fd, files.shift(), (message.flags & MSG_CMSG_CLOEXEC) !== 0);
    writeNumber<i32>(control + used, fd);
    used += FD_BYTES;
  }
  if (files.length === 0) message.files = null;
  if (used === HEADER_BYTES) return 0;
  const header = blankStruct<ControlHeader>();
  header.length = used;
  header.level = SOL_SOCKET;
  header.type = SCM_RIGHTS;
  writeStruct(control, header);
  return used;
}

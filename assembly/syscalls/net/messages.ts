import { EFAULT, EINVAL, ENOTSUP } from "../../abi/errno";
import {
  MessageHeader,
  MSG_CMSG_CLOEXEC,
  MSG_CONFIRM,
  MSG_CTRUNC,
  MSG_DONTROUTE,
  MSG_DONTWAIT,
  MSG_EOR,
  MSG_MORE,
  MSG_NOSIGNAL,
  MSG_OOB,
  MSG_PEEK,
  MSG_TRUNC,
  MSG_WAITALL,
} from "../../abi/net";
import { transfer } from "../../memory/transfer";
import { isUserRange, readStruct, UserPointer, writeStruct } from "../../memory/user";
import { readAddress, writeAddress } from "../../net/address";
import { receive, resultOf, send } from "../../net/io";
import { Message } from "../../net/message";
import { readRights, writeRights } from "../../net/rights";
import { noSocket, socketAt, startTransfer } from "./arguments";

/** Programs pass these in either direction, and Linux ignores those that do not apply. */
const COMMON_FLAGS = MSG_DONTWAIT | MSG_NOSIGNAL | MSG_WAITALL;
const SEND_FLAGS = COMMON_FLAGS | MSG_DONTROUTE | MSG_EOR | MSG_CONFIRM | MSG_MORE;
const RECEIVE_FLAGS = COMMON_FLAGS | MSG_PEEK | MSG_TRUNC | MSG_CMSG_CLOEXEC;

function checkFlags(flags: i32, known: i32): i32 {
  if (flags & MSG_OOB) return -ENOTSUP;
  return flags & ~known ? -EINVAL : 0;
}

export function sys_sendmsg(fd: i32, from: UserPointer, flags: i32): i32 {
  const socket = socketAt(fd);
  if (!socket) return noSocket(fd);
  const header = readStruct<MessageHeader>(from);
  if (!header) return -EFAULT;
  let error = checkFlags(flags, SEND_FLAGS) || startTransfer(header.iovecs, header.iovecCount);
  if (error < 0) return error;
  const message = new Message(transfer, flags);
  if (header.address && header.addressLength) {
    const address = readAddress(header.address, header.addressLength);
    if (address.error < 0) return address.error;
    message.address = address;
  }
  // The descriptors go with the first bytes.
  if (header.controlLength > 0 && transfer.moved === 0) {
    error = socket.isUnix ? readRights(message, header.control, header.controlLength) : -EINVAL;
  }
  return error || resultOf(message, send(socket, message));
}

function isOptionalRange(address: UserPointer, length: u32): bool {
  return !address || length === 0 || isUserRange(address, length);
}

export function sys_recvmsg(fd: i32, to: UserPointer, flags: i32): i32 {
  const socket = socketAt(fd);
  if (!socket) return noSocket(fd);
  const header = readStruct<MessageHeader>(to);
  if (!header || !isOptionalRange(header.control, header.controlLength)) return -EFAULT;
  const error = checkFlags(flags, RECEIVE_FLAGS) || startTransfer(header.iovecs, header.iovecCount);
  if (error < 0) return error;
  const message = new Message(transfer, flags);
  const result = resultOf(message, receive(socket, message));
  if (result < 0) return result;

  const controlRoom = header.control ? header.controlLength : 0;
  header.controlLength = writeRights(message, header.control, controlRoom);
  header.flags = (message.excess > 0 ? MSG_TRUNC : 0) | (message.files ? MSG_CTRUNC : 0);
  message.releaseFiles();
  if (header.address) {
    const source = message.address;
    const isNamed = source !== null && (source.port > 0 || source.path.length > 0);
    const size = isNamed ? writeAddress(header.address, header.addressLength, source!) : 0;
    if (size < 0) return size;
    header.addressLength = size;
  }
  writeStruct(to, header);
  return flags & MSG_TRUNC ? result + message.excess : result;
}

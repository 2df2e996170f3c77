import {
  EAFNOSUPPORT,
  EFAULT,
  EINVAL,
  ENOBUFS,
  ENOTCONN,
  ENOTSUP,
  EPROTONOSUPPORT,
} from "../../abi/errno";
import { O_CLOEXEC, O_NONBLOCK } from "../../abi/files";
import {
  AF_INET,
  AF_UNIX,
  IPPROTO_TCP,
  IPPROTO_UDP,
  SHUT_RD,
  SHUT_RDWR,
  SHUT_WR,
  SOCK_CLOEXEC,
  SOCK_DGRAM,
  SOCK_NONBLOCK,
  SOCK_SEQPACKET,
  SOCK_STREAM,
} from "../../abi/net";
import { currentFiles } from "../../file/table";
import { isUserRange, UserPointer, writeNumber } from "../../memory/user";
import { readAddress, readCapacity, returnAddress } from "../../net/address";
import { ConnectionSocket } from "../../net/connection";
import { DatagramSocket } from "../../net/datagram";
import { inetDomain } from "../../net/inet";
import { waitOn } from "../../net/io";
import { getOption, setOption } from "../../net/options";
import { chargeSocket, Socket } from "../../net/socket";
import { unixDomain } from "../../net/unix";
import { noSocket, socketAt } from "./arguments";

const OPEN_FLAGS = SOCK_NONBLOCK | SOCK_CLOEXEC;
const LAST_TYPE: u32 = 10;

function isSupported(family: i32, type: i32, protocol: i32): bool {
  if (type === SOCK_SEQPACKET) return family === AF_UNIX && protocol === 0;
  if (type !== SOCK_STREAM && type !== SOCK_DGRAM) return false;
  if (protocol === 0) return true;
  return family === AF_INET && protocol === (type === SOCK_STREAM ? IPPROTO_TCP : IPPROTO_UDP);
}

function install(socket: Socket, flags: i32): i32 {
  socket.flags |= flags & O_NONBLOCK;
  return currentFiles().add(socket, (flags & O_CLOEXEC) !== 0);
}

export function sys_socket(family: i32, typeAndFlags: i32, protocol: i32): i32 {
  const type = typeAndFlags & ~OPEN_FLAGS;
  if (u32(type) > LAST_TYPE) return -EINVAL;
  if (family !== AF_UNIX && family !== AF_INET) return -EAFNOSUPPORT;
  if (!isSupported(family, type, protocol)) return -EPROTONOSUPPORT;
  if (!chargeSocket()) return -ENOBUFS;
  const domain = family === AF_UNIX ? unixDomain : inetDomain;
  if (type === SOCK_DGRAM) return install(new DatagramSocket(domain, type), typeAndFlags);
  return install(new ConnectionSocket(domain, type), typeAndFlags);
}

export function sys_socketpair(family: i32, type: i32, protocol: i32, fds: UserPointer): i32 {
  if (!isUserRange(fds, 2 * sizeof<i32>())) return -EFAULT;
  const first = sys_socket(family, type, protocol);
  if (first < 0) return first;
  const second = family === AF_UNIX ? sys_socket(family, type, protocol) : -ENOTSUP;
  if (second < 0) {
    currentFiles().close(first);
    return second;
  }
  socketAt(first)!.pairWith(socketAt(second)!);
  return writeNumber<i32>(fds, first) || writeNumber<i32>(fds + sizeof<i32>(), second);
}

export function sys_bind(fd: i32, from: UserPointer, length: u32): i32 {
  const socket = socketAt(fd);
  if (!socket) return noSocket(fd);
  const address = readAddress(from, length);
  return address.error || socket.domain.bind(socket, address);
}

export function sys_connect(fd: i32, from: UserPointer, length: u32): i32 {
  const socket = socketAt(fd);
  if (!socket) return noSocket(fd);
  const address = readAddress(from, length);
  return address.error || socket.connect(address);
}

export function sys_listen(fd: i32, backlog: u32): i32 {
  const socket = socketAt(fd);
  if (!socket) return noSocket(fd);
  return socket instanceof ConnectionSocket
    ? (socket as ConnectionSocket).listen(backlog)
    : -ENOTSUP;
}

export function sys_accept4(fd: i32, address: UserPointer, length: UserPointer, flags: i32): i32 {
  const socket = socketAt(fd);
  if (!socket) return noSocket(fd);
  if (flags & ~OPEN_FLAGS) return -EINVAL;
  if (!(socket instanceof ConnectionSocket)) return -ENOTSUP;
  const listener = (socket as ConnectionSocket).listener;
  if (!listener) return -EINVAL;
  // A failure must leave the connection in the backlog.
  const free = currentFiles().reserve();
  if (free < 0) return free;
  const next = listener.backlog.peek();
  if (!next) return waitOn(socket, socket.readable, socket.options.receiveTimeout);
  const error = address ? returnAddress(address, length, next.destination!) : 0;
  return error || install(listener.take(), flags);
}

export function sys_shutdown(fd: i32, how: u32): i32 {
  const socket = socketAt(fd);
  if (!socket) return noSocket(fd);
  return how > SHUT_RDWR ? -EINVAL : socket.shutdown(how !== SHUT_WR, how !== SHUT_RD);
}

export function sys_getsockname(fd: i32, address: UserPointer, length: UserPointer): i32 {
  const socket = socketAt(fd);
  return socket ? returnAddress(address, length, socket.localName()) : noSocket(fd);
}

export function sys_getpeername(fd: i32, address: UserPointer, length: UserPointer): i32 {
  const socket = socketAt(fd);
  if (!socket) return noSocket(fd);
  const name = socket.peerName;
  return name ? returnAddress(address, length, name) : -ENOTCONN;
}

export function sys_getsockopt(
  fd: i32,
  level: i32,
  name: i32,
  value: UserPointer,
  length: UserPointer,
): i32 {
  const socket = socketAt(fd);
  if (!socket) return noSocket(fd);
  const capacity = readCapacity(length);
  const size = capacity < 0 ? capacity : getOption(socket, level, name, value, capacity);
  return size < 0 ? size : writeNumber<i32>(length, size);
}

export function sys_setsockopt(fd: i32, level: i32, name: i32, value: UserPointer, size: u32): i32 {
  const socket = socketAt(fd);
  return socket ? setOption(socket, level, name, value, size) : noSocket(fd);
}

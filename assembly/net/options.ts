// getsockopt and setsockopt. Nothing is delayed or lost between two sockets here, so the options
// that tune a real network are stored but have no effect.
import { EDOM, EFAULT, EINVAL, ENOPROTOOPT } from "../abi/errno";
import {
  IPPROTO_TCP,
  IPPROTO_UDP,
  Linger,
  PeerCredentials,
  SO_ACCEPTCONN,
  SO_BROADCAST,
  SO_DOMAIN,
  SO_ERROR,
  SO_KEEPALIVE,
  SO_LINGER,
  SO_PEERCRED,
  SO_PROTOCOL,
  SO_RCVBUF,
  SO_RCVTIMEO,
  SO_REUSEADDR,
  SO_REUSEPORT,
  SO_SNDBUF,
  SO_SNDTIMEO,
  SO_TYPE,
  SOCK_STREAM,
  SOL_SOCKET,
  TCP_NODELAY,
} from "../abi/net";
import { Timeval } from "../abi/time";
import { blankStruct, copyOut, readStruct, readU32, UserPointer } from "../memory/user";
import { NEVER } from "../time/timer";
import { LONGEST_TIME, SECOND } from "../time/timespec";
import { Socket } from "./socket";

// Linux's sizes
const DEFAULT_BUFFER: u32 = 212992;
const MIN_SEND_BUFFER: u32 = 4608;
const MIN_RECEIVE_BUFFER: u32 = 2304;

const MICROSECOND: i64 = 1000;
const NO_ID = u32.MAX_VALUE;

@unmanaged
class Integer {
  value: i32;
}

export class Options {
  sendBuffer: u32 = DEFAULT_BUFFER;
  receiveBuffer: u32 = DEFAULT_BUFFER;
  sendTimeout: i64 = NEVER;
  receiveTimeout: i64 = NEVER;
  reusesAddress: bool = false;
  reusesPort: bool = false;
  broadcasts: bool = false;
  keepsAlive: bool = false;
  hasNoDelay: bool = false;
  lingers: bool = false;
  lingerSeconds: i32 = 0;

  get abortsOnClose(): bool {
    return this.lingers && this.lingerSeconds === 0;
  }

  copy(): Options {
    const copy = new Options();
    memory.copy(changetype<usize>(copy), changetype<usize>(this), offsetof<Options>());
    return copy;
  }
}

function protocolOf(socket: Socket): i32 {
  if (socket.isUnix) return 0;
  return socket.type === SOCK_STREAM ? IPPROTO_TCP : IPPROTO_UDP;
}

function isNoDelay(socket: Socket, level: i32, name: i32): bool {
  return level === IPPROTO_TCP && protocolOf(socket) === IPPROTO_TCP && name === TCP_NODELAY;
}

/** The value, which is never negative, or an error. */
function getInteger(socket: Socket, name: i32): i32 {
  const options = socket.options;
  switch (name) {
    case SO_REUSEADDR:
      return i32(options.reusesAddress);
    case SO_REUSEPORT:
      return i32(options.reusesPort);
    case SO_BROADCAST:
      return i32(options.broadcasts);
    case SO_KEEPALIVE:
      return i32(options.keepsAlive);
    case SO_SNDBUF:
      return options.sendBuffer;
    case SO_RCVBUF:
      return options.receiveBuffer;
    case SO_TYPE:
      return socket.type;
    case SO_DOMAIN:
      return socket.domain.family;
    case SO_PROTOCOL:
      return protocolOf(socket);
    case SO_ACCEPTCONN:
      return i32(socket.isListening());
    case SO_ERROR:
      return -socket.takeError();
    default:
      return -ENOPROTOOPT;
  }
}

function give<T>(to: UserPointer, capacity: u32, struct: T): i32 {
  const size = min(capacity, u32(offsetof<T>()));
  return copyOut(to, changetype<usize>(struct), size) || size;
}

function giveInteger(to: UserPointer, capacity: u32, value: i32): i32 {
  const integer = blankStruct<Integer>();
  integer.value = value;
  return value < 0 ? value : give(to, capacity, integer);
}

/** Returns the bytes written, or an error. */
export function getOption(socket: Socket, level: i32, name: i32, to: UserPointer, size: u32): i32 {
  const options = socket.options;
  if (isNoDelay(socket, level, name)) return giveInteger(to, size, i32(options.hasNoDelay));
  if (level !== SOL_SOCKET) return -ENOPROTOOPT;
  if (name === SO_LINGER) {
    const linger = blankStruct<Linger>();
    linger.isOn = i32(options.lingers);
    linger.seconds = options.lingerSeconds;
    return give(to, size, linger);
  }
  if (name === SO_PEERCRED) {
    const identity = socket.peerIdentity;
    const credentials = blankStruct<PeerCredentials>();
    credentials.pid = identity ? identity.pid : 0;
    credentials.uid = identity ? identity.uid : NO_ID;
    credentials.gid = identity ? identity.gid : NO_ID;
    return give(to, size, credentials);
  }
  if (name === SO_RCVTIMEO || name === SO_SNDTIMEO) {
    const timeout = name === SO_RCVTIMEO ? options.receiveTimeout : options.sendTimeout;
    const timeval = blankStruct<Timeval>();
    timeval.seconds = timeout === NEVER ? 0 : timeout / SECOND;
    timeval.microseconds = timeout === NEVER ? 0 : (timeout % SECOND) / MICROSECOND;
    return give(to, size, timeval);
  }
  return giveInteger(to, size, getInteger(socket, name));
}

/** Returns the size for SO_SNDBUF or SO_RCVBUF. Linux doubles the request to allow for overhead. */
function bufferSize(request: u32, least: u32): u32 {
  return max(least, 2 * min(request, DEFAULT_BUFFER));
}

function setInteger(options: Options, name: i32, value: u32): i32 {
  if (name === SO_REUSEADDR) options.reusesAddress = value !== 0;
  else if (name === SO_REUSEPORT) options.reusesPort = value !== 0;
  else if (name === SO_BROADCAST) options.broadcasts = value !== 0;
  else if (name === SO_KEEPALIVE) options.keepsAlive = value !== 0;
  else if (name === SO_SNDBUF) options.sendBuffer = bufferSize(value, MIN_SEND_BUFFER);
  else if (name === SO_RCVBUF) options.receiveBuffer = bufferSize(value, MIN_RECEIVE_BUFFER);
  else return -ENOPROTOOPT;
  return 0;
}

function setLinger(options: Options, from: UserPointer, size: u32): i32 {
  if (size < offsetof<Linger>()) return -EINVAL;
  const linger = readStruct<Linger>(from);
  if (!linger) return -EFAULT;
  options.lingers = linger.isOn !== 0;
  options.lingerSeconds = linger.seconds;
  return 0;
}

function setTimeout(options: Options, name: i32, from: UserPointer, size: u32): i32 {
  if (size < offsetof<Timeval>()) return -EINVAL;
  const timeval = readStruct<Timeval>(from);
  if (!timeval) return -EFAULT;
  if (u64(timeval.microseconds) >= u64(SECOND / MICROSECOND)) return -EDOM;
  const seconds = min(timeval.seconds, LONGEST_TIME / SECOND);
  const timeout = seconds < 0 ? 0 : seconds * SECOND + timeval.microseconds * MICROSECOND || NEVER;
  if (name === SO_RCVTIMEO) options.receiveTimeout = timeout;
  else options.sendTimeout = timeout;
  return 0;
}

/** Returns 0 or an error. */
export function setOption(
  socket: Socket,
  level: i32,
  name: i32,
  from: UserPointer,
  size: u32,
): i32 {
  const options = socket.options;
  if (level !== SOL_SOCKET && !isNoDelay(socket, level, name)) return -ENOPROTOOPT;
  if (size < sizeof<i32>() || size > u32(i32.MAX_VALUE)) return -EINVAL;
  const value = readU32(from);
  if (value < 0) return -EFAULT;
  if (level === IPPROTO_TCP) {
    options.hasNoDelay = value !== 0;
    return 0;
  }
  if (name === SO_LINGER) return setLinger(options, from, size);
  if (name === SO_RCVTIMEO || name === SO_SNDTIMEO) return setTimeout(options, name, from, size);
  // A larger buffer may let a sender go on.
  socket.writable.wakeAll();
  return setInteger(options, name, u32(value));
}

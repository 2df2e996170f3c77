import { EFAULT, EINVAL } from "../abi/errno";
import {
  AF_INET,
  AF_UNIX,
  AF_UNSPEC,
  ANY_ADDRESS_BYTES,
  INET_ADDRESS_BYTES,
  InetAddress,
  UNIX_ADDRESS_BYTES,
  UnixAddress,
} from "../abi/net";
import { storeString, stringFromBytes } from "../lib/bytes";
import { copyIn, copyOut, readU32, UserPointer, writeNumber } from "../memory/user";

const FAMILY_BYTES: u32 = offsetof<UnixAddress>();

const buffer = memory.data(128, 8);
const raw = changetype<InetAddress>(buffer);

/** A socket's name. It never changes once it is in use. */
export class Address {
  /** An error if the address could not be read. The other fields are then meaningless. */
  error: i32 = 0;
  /** For AF_UNIX: a path, an abstract name that starts with NUL, or nothing. */
  path: string = "";

  constructor(
    readonly family: i32,
    readonly host: u32 = 0,
    readonly port: u16 = 0,
  ) {}

  get isAbstract(): bool {
    return this.path.startsWith("\0");
  }
}

function badAddress(error: i32): Address {
  const address = new Address(AF_UNSPEC);
  address.error = error;
  return address;
}

export function readAddress(from: UserPointer, length: u32): Address {
  if (length < FAMILY_BYTES || length > ANY_ADDRESS_BYTES) return badAddress(-EINVAL);
  if (copyIn(buffer, from, length) < 0) return badAddress(-EFAULT);
  if (raw.family === AF_INET) {
    if (length < INET_ADDRESS_BYTES) return badAddress(-EINVAL);
    return new Address(AF_INET, bswap<u32>(raw.host), bswap<u16>(raw.port));
  }
  const address = new Address(raw.family);
  if (raw.family !== AF_UNIX) return address;
  if (length > UNIX_ADDRESS_BYTES) return badAddress(-EINVAL);
  const text = stringFromBytes(buffer + FAMILY_BYTES, length - FAMILY_BYTES);
  const end = text.indexOf("\0");
  address.path = end > 0 ? text.substring(0, end) : text;
  return address;
}

/** Writes as much as fits. Returns the whole size, or -EFAULT. */
export function writeAddress(to: UserPointer, capacity: u32, address: Address): i32 {
  memory.fill(buffer, 0, ANY_ADDRESS_BYTES);
  raw.family = u16(address.family);
  let size = INET_ADDRESS_BYTES;
  if (address.family === AF_INET) {
    raw.port = bswap<u16>(address.port);
    raw.host = bswap<u32>(address.host);
  } else {
    const path = address.path;
    storeString(buffer + FAMILY_BYTES, path);
    size = FAMILY_BYTES + path.length + (path.length > 0 && !address.isAbstract ? 1 : 0);
  }
  return copyOut(to, buffer, min(size, capacity)) || size;
}

/** The value of a `socklen_t` that gives a buffer's size, or an error. */
export function readCapacity(length: UserPointer): i32 {
  const capacity = readU32(length);
  return capacity > i32.MAX_VALUE ? -EINVAL : i32(capacity);
}

/**
 * Writes an address as getsockname does: `length` points to the buffer's size, and receives the
 * address's size. Returns 0 or an error.
 */
export function returnAddress(to: UserPointer, length: UserPointer, address: Address): i32 {
  const capacity = readCapacity(length);
  const size = capacity < 0 ? capacity : writeAddress(to, capacity, address);
  return size < 0 ? size : writeNumber<i32>(length, size);
}

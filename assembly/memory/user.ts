// Copying to and from the memory of the current process. Addresses come from the guest and cannot
// be trusted, so each is checked here.
import { EFAULT, ENAMETOOLONG } from "../abi/errno";
import { PATH_MAX } from "../abi/files";
import { chargeBytes } from "../fuel";
import { copyFromSpace, copyToSpace } from "../host";
import { storeString, stringFromBytes } from "../lib/bytes";
import { AddressSpace } from "./space";

/** An address in a guest's memory. The kernel never dereferences one directly. */
export type UserPointer = u32;

/** The address space of the running thread. It is set before any guest runs. */
export let currentSpace: AddressSpace = changetype<AddressSpace>(0);

export function setCurrentSpace(space: AddressSpace): void {
  currentSpace = space;
}

/** Copies from guest memory. Returns 0 or -EFAULT, like the other copy functions here. */
export function copyIn(to: usize, from: UserPointer, length: u32): i32 {
  if (length === 0) return 0;
  const space = currentSpace;
  if (!space.contains(from, length)) return -EFAULT;
  chargeBytes(length);
  const mappings = space.mappings;
  if (mappings) mappings.beforeAccess(from, length);
  copyFromSpace(space.id, from - space.base, to, length);
  return 0;
}

export function copyOut(to: UserPointer, from: usize, length: u32): i32 {
  if (length === 0) return 0;
  const space = currentSpace;
  if (!space.contains(to, length)) return -EFAULT;
  chargeBytes(length);
  const mappings = space.mappings;
  if (mappings) mappings.beforeAccess(to, length);
  copyToSpace(space.id, to - space.base, from, length);
  return 0;
}

/** Like `copyOut`, but to any space. It is used to finish a call for a thread that is blocked. */
export function copyOutTo(space: AddressSpace, to: UserPointer, from: usize, length: u32): i32 {
  const own = currentSpace;
  if (space === own || length === 0) return copyOut(to, from, length);
  if (!space.contains(to, length)) return -EFAULT;
  const mappings = space.mappings;
  const isShared = mappings !== null && mappings.overlaps(to, length);
  if (isShared) space.enter();
  chargeBytes(length);
  copyToSpace(space.id, to - space.base, from, length);
  if (isShared) own.enter();
  return 0;
}

/** Whether a range is valid guest memory, for a call that must fail before it has any effect. */
export function isUserRange(address: UserPointer, length: u32): bool {
  return currentSpace.contains(address, length);
}

/** A zeroed T, which is an unmanaged class. The next call for that type reuses it. */
export function blankStruct<T>(): T {
  const struct = memory.data(offsetof<T>(), 8);
  memory.fill(struct, 0, offsetof<T>());
  return changetype<T>(struct);
}

/** A copy of the guest's T, or null for a bad pointer. The next call for that type reuses it. */
export function readStruct<T>(from: UserPointer): T | null {
  const struct = memory.data(offsetof<T>(), 8);
  return copyIn(struct, from, offsetof<T>()) < 0 ? null : changetype<T>(struct);
}

export function writeStruct<T>(to: UserPointer, struct: T): i32 {
  return copyOut(to, changetype<usize>(struct), offsetof<T>());
}

const number = memory.data(8, 8);

export function writeNumber<T>(to: UserPointer, value: T): i32 {
  store<T>(number, value);
  return copyOut(to, number, sizeof<T>());
}

/** Reads 64 bits. No value is left to signal an error, so check `isUserRange` first. */
export function readU64(from: UserPointer): u64 {
  copyIn(number, from, sizeof<u64>());
  return load<u64>(number);
}

/** Returns the value, which is never negative, or -EFAULT. */
export function readU32(from: UserPointer): i64 {
  return copyIn(number, from, sizeof<u32>()) < 0 ? -EFAULT : i64(load<u32>(number));
}

/** A string from the guest, or the error that reading it gave. */
export class UserString {
  constructor(
    readonly text: string,
    readonly error: i32 = 0,
  ) {}
}

export const MAX_STRING_BYTES: u32 = 128 << 10;
const CHUNK_BYTES: u32 = 64;
const stringBuffer = heap.alloc(MAX_STRING_BYTES);

/** Reads a C string that, with its NUL, has at most `limit` bytes. */
export function readString(from: UserPointer, limit: u32 = PATH_MAX): UserString {
  const space = currentSpace;
  if (!space.contains(from, 0)) return new UserString("", -EFAULT);
  const readable = min(limit, space.end - from);
  for (let length: u32 = 0; length < readable; ) {
    const chunkEnd = min(readable, length * 2 + CHUNK_BYTES);
    copyIn(stringBuffer + length, from + length, chunkEnd - length);
    for (; length < chunkEnd; length++) {
      if (!load<u8>(stringBuffer + length)) {
        return new UserString(stringFromBytes(stringBuffer, length));
      }
    }
  }
  return new UserString("", readable < limit ? -EFAULT : -ENAMETOOLONG);
}

/** Reads a path that comes with its length, as WASI's do. */
export function readSizedString(from: UserPointer, length: u32): UserString {
  if (length >= PATH_MAX) return new UserString("", -ENAMETOOLONG);
  const error = copyIn(stringBuffer, from, length);
  return new UserString(error < 0 ? "" : stringFromBytes(stringBuffer, length), error);
}

/** Copies `text` to the guest without a NUL. Its length must be at most MAX_STRING_BYTES. */
export function writeString(to: UserPointer, text: string): i32 {
  storeString(stringBuffer, text);
  return copyOut(to, stringBuffer, text.length);
}

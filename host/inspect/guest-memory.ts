import { IOV_MAX } from "../abi/constants/files.ts";
import { readStruct, sizeOf, type Values } from "../abi/layout.ts";
import { Iovec } from "../abi/structures/files.ts";
import type { Structure } from "../abi/types.ts";
import { concatenate, NO_BYTES } from "../bytes.ts";
import type { Spaces } from "../spaces/spaces.ts";

/** Reads what a call's arguments point at. A bad address gives undefined, or no bytes. */
export class GuestMemory {
  readonly #spaces: Spaces;
  readonly #space: number;

  constructor(spaces: Spaces, space: number) {
    this.#spaces = spaces;
    this.#space = space;
  }

  bytes(address: number, length: number): Uint8Array {
    return address ? this.#spaces.peek(this.#space, address, length) : NO_BYTES;
  }

  view(address: number, length: number): DataView | undefined {
    const bytes = this.bytes(address, length);
    return bytes.length < length ? undefined : new DataView(bytes.buffer, bytes.byteOffset, length);
  }

  struct<S extends Structure>(structure: S, address: number): Values<S> | undefined {
    const bytes = this.bytes(address, sizeOf(structure));
    return bytes.length < sizeOf(structure) ? undefined : readStruct(structure, bytes);
  }

  int(address: number): number | undefined {
    return this.view(address, 4)?.getInt32(0, true);
  }

  long(address: number): bigint | undefined {
    return this.view(address, 8)?.getBigInt64(0, true);
  }

  /** Reads a C string, cut off at `most` bytes. */
  string(address: number, most: number): Uint8Array | undefined {
    const bytes = this.bytes(address, most);
    const end = bytes.indexOf(0);
    return end >= 0 ? bytes.subarray(0, end) : bytes.length > 0 ? bytes : undefined;
  }

  /** A copy of the first `most` bytes that some iovecs cover, and how many they cover in all. */
  gather(iovecs: number, count: number, most: number): { bytes: Uint8Array; total: number } {
    const parts: Uint8Array[] = [];
    let total = 0;
    for (let index = 0; index < Math.min(count, IOV_MAX); index++) {
      const { address = 0, length = 0 } = this.struct(Iovec, iovecs + sizeOf(Iovec) * index) ?? {};
      if (total < most) parts.push(this.bytes(address, Math.min(length, most - total)));
      total += length;
    }
    return { bytes: concatenate(parts).slice(), total };
  }
}

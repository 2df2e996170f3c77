import { chargeFuel } from "../fuel";
import { Transfer } from "../memory/transfer";

const CAPACITY: u32 = 4096;
/** The last entry of the ring is reserved for the end of a line. */
const MAX_TEXT: u32 = CAPACITY - 1;
export const INPUT_BYTES: u32 = CAPACITY * sizeof<u16>();

/** An entry is a byte, with this flag if it ends a line. */
const ENDS_LINE: u16 = 0x100;
/** The entry for ^D. It ends a line, but gives the reader no byte. */
const END_OF_FILE: u16 = ENDS_LINE;

const staging = heap.alloc(CAPACITY);

/** What has been typed: first the part that is ready to be read, then the line being edited. */
export class Input {
  length: u32 = 0;
  ready: u32 = 0;
  private readonly ring: StaticArray<u16> = new StaticArray<u16>(CAPACITY);
  private head: u32 = 0;

  /**
   * How many more keys fit. A line that fills the buffer still accepts keys that edit or end it.
   */
  get room(): u32 {
    if (this.length < MAX_TEXT) return MAX_TEXT - this.length;
    return this.ready === 0 ? 1 : 0;
  }

  get lineLength(): u32 {
    return this.length - this.ready;
  }

  lineByte(index: u32): u8 {
    return u8(this.at(this.ready + index));
  }

  /** Drops a byte that does not fit. */
  append(byte: u8): void {
    if (this.length < MAX_TEXT) this.put(this.length++, byte);
  }

  cutLine(length: u32): void {
    this.length = this.ready + length;
  }

  /** Ends the line with `byte`, or with no byte if that is 0 (for ^D). There must be room. */
  endLine(byte: u8): void {
    this.put(this.length++, ENDS_LINE | byte);
    this.makeReady();
  }

  makeReady(): void {
    this.ready = this.length;
  }

  /** Makes all typed input readable when ICANON changes, either as one line or as plain bytes. */
  regroup(asLine: bool): void {
    chargeFuel(this.length);
    for (let i: u32 = 0; i < this.length; i++) {
      const endsLine = asLine && i === this.length - 1;
      this.put(i, (this.at(i) & ~ENDS_LINE) | (endsLine ? ENDS_LINE : 0));
    }
    this.makeReady();
  }

  clear(): void {
    this.length = 0;
    this.ready = 0;
  }

  readableBytes(): i32 {
    chargeFuel(this.ready);
    let count = 0;
    for (let i: u32 = 0; i < this.ready; i++) if (this.at(i) !== END_OF_FILE) count++;
    return count;
  }

  /** Moves readable input to the transfer, at most one line of it. Returns 0 or an error. */
  drain(transfer: Transfer): i32 {
    let taken: u32 = 0;
    let bytes: u32 = 0;
    while (taken < this.ready) {
      const entry = this.at(taken);
      if (entry !== END_OF_FILE) {
        if (bytes === transfer.remaining) break;
        store<u8>(staging + bytes++, u8(entry));
      }
      taken++;
      if (entry & ENDS_LINE) break;
    }
    const error = transfer.toGuest(staging, bytes);
    if (error < 0) return error;
    this.head = (this.head + taken) % CAPACITY;
    this.length -= taken;
    this.ready -= taken;
    return 0;
  }

  private at(index: u32): u16 {
    return this.ring[(this.head + index) % CAPACITY];
  }

  private put(index: u32, entry: u16): void {
    this.ring[(this.head + index) % CAPACITY] = entry;
  }
}

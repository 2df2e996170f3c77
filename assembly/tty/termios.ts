// A terminal's modes, with Linux's numbers.
import { EFAULT } from "../errno";
import {
  blankStruct,
  copyIn,
  copyOut,
  isUserRange,
  readStruct,
  UserPointer,
  writeStruct,
} from "../memory/user";

// Input flags
export const ISTRIP: u32 = 0x20;
export const INLCR: u32 = 0x40;
export const IGNCR: u32 = 0x80;
export const ICRNL: u32 = 0x100;
export const IUCLC: u32 = 0x200;
export const IXON: u32 = 0x400;
export const IXANY: u32 = 0x800;
export const IUTF8: u32 = 0x4000;

// Output flags
export const OPOST: u32 = 0x1;
export const OLCUC: u32 = 0x2;
export const ONLCR: u32 = 0x4;
export const OCRNL: u32 = 0x8;
export const ONOCR: u32 = 0x10;
export const ONLRET: u32 = 0x20;
export const XTABS: u32 = 0x1800;

// Control flags. They describe a serial line, and so are only stored.
const B38400: u32 = 0xf;
const CS8: u32 = 0x30;
const CREAD: u32 = 0x80;
const PARENB: u32 = 0x100;

// Local flags
export const ISIG: u32 = 0x1;
export const ICANON: u32 = 0x2;
export const ECHO: u32 = 0x8;
export const ECHOE: u32 = 0x10;
export const ECHOK: u32 = 0x20;
export const ECHONL: u32 = 0x40;
export const NOFLSH: u32 = 0x80;
export const TOSTOP: u32 = 0x100;
export const ECHOCTL: u32 = 0x200;
export const ECHOPRT: u32 = 0x400;
export const ECHOKE: u32 = 0x800;
export const IEXTEN: u32 = 0x8000;

// Places in the table of keys
export const VINTR = 0;
export const VQUIT = 1;
export const VERASE = 2;
export const VKILL = 3;
export const VEOF = 4;
export const VTIME = 5;
export const VMIN = 6;
export const VSTART = 8;
export const VSTOP = 9;
export const VSUSP = 10;
export const VEOL = 11;
export const VREPRINT = 12;
export const VWERASE = 14;
export const VLNEXT = 15;
export const VEOL2 = 16;
const KEY_COUNT: u32 = 19;

export const DISABLED_KEY: u8 = 0;
/** ^C ^\ DEL ^U ^D, a VMIN of 1, ^Q ^S ^Z, ^R ^O ^W ^V. */
const USUAL_KEYS: u8[] = [3, 28, 127, 21, 4, 0, 1, 0, 17, 19, 26, 0, 18, 15, 23, 22, 0, 0, 0];

/** The start of `struct termios`. The keys follow it. */
@unmanaged
class TermiosHead {
  input: u32;
  output: u32;
  control: u32;
  local: u32;
  discipline: u8;
}

export class Termios {
  input: u32 = ICRNL | IXON;
  output: u32 = OPOST | ONLCR;
  control: u32 = B38400 | CS8 | CREAD;
  local: u32 = ISIG | ICANON | ECHO | ECHOE | ECHOK | ECHOCTL | ECHOKE | IEXTEN;
  readonly keys: StaticArray<u8> = StaticArray.fromArray<u8>(USUAL_KEYS);

  /** Whether all of these local flags are set. */
  has(flags: u32): bool {
    return (this.local & flags) === flags;
  }

  isKey(byte: u8, key: i32): bool {
    return byte === this.keys[key] && byte !== DISABLED_KEY;
  }

  /** Whether the byte belongs to the character before it. */
  isContinuation(byte: u8): bool {
    return (this.input & IUTF8) !== 0 && (byte & 0xc0) === 0x80;
  }

  /** Returns 0, or -EFAULT with nothing changed. */
  read(from: UserPointer): i32 {
    if (!isUserRange(from, offsetof<TermiosHead>() + KEY_COUNT)) return -EFAULT;
    const head = readStruct<TermiosHead>(from)!;
    this.input = head.input;
    this.output = head.output;
    this.control = (head.control & ~PARENB) | CS8 | CREAD;
    this.local = head.local;
    return copyIn(changetype<usize>(this.keys), from + offsetof<TermiosHead>(), KEY_COUNT);
  }

  write(to: UserPointer): i32 {
    const head = blankStruct<TermiosHead>();
    head.input = this.input;
    head.output = this.output;
    head.control = this.control;
    head.local = this.local;
    const keys = changetype<usize>(this.keys);
    return writeStruct(to, head) || copyOut(to + offsetof<TermiosHead>(), keys, KEY_COUNT);
  }
}

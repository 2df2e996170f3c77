// A terminal's modes, with Linux's numbers.
import { EFAULT } from "../abi/errno";
import {
  B38400,
  CREAD,
  CS8,
  ECHO,
  ECHOCTL,
  ECHOE,
  ECHOK,
  ECHOKE,
  GuestTermios,
  ICANON,
  ICRNL,
  IEXTEN,
  ISIG,
  IUTF8,
  IXON,
  KERNEL_KEYS,
  ONLCR,
  OPOST,
  PARENB,
} from "../abi/tty";
import {
  blankStruct,
  copyIn,
  copyOut,
  isUserRange,
  readStruct,
  UserPointer,
  writeStruct,
} from "../memory/user";

export const DISABLED_KEY: u8 = 0;
/** ^C ^\ DEL ^U ^D, a VMIN of 1, ^Q ^S ^Z, ^R ^O ^W ^V. */
const USUAL_KEYS: u8[] = [3, 28, 127, 21, 4, 0, 1, 0, 17, 19, 26, 0, 18, 15, 23, 22, 0, 0, 0];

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

  /** Whether the byte is a UTF-8 continuation byte, and IUTF8 is set. */
  isContinuation(byte: u8): bool {
    return (this.input & IUTF8) !== 0 && (byte & 0xc0) === 0x80;
  }

  /** Returns 0, or -EFAULT with nothing changed. */
  read(from: UserPointer): i32 {
    if (!isUserRange(from, offsetof<GuestTermios>() + KERNEL_KEYS)) return -EFAULT;
    const head = readStruct<GuestTermios>(from)!;
    this.input = head.input;
    this.output = head.output;
    this.control = (head.control & ~PARENB) | CS8 | CREAD;
    this.local = head.local;
    return copyIn(changetype<usize>(this.keys), from + offsetof<GuestTermios>(), KERNEL_KEYS);
  }

  write(to: UserPointer): i32 {
    const head = blankStruct<GuestTermios>();
    head.input = this.input;
    head.output = this.output;
    head.control = this.control;
    head.local = this.local;
    const keys = changetype<usize>(this.keys);
    return writeStruct(to, head) || copyOut(to + offsetof<GuestTermios>(), keys, KERNEL_KEYS);
  }
}

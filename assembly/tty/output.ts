import { OCRNL, OLCUC, ONLCR, ONLRET, ONOCR, OPOST, TAB3 } from "../abi/tty";
import { chargeFuel } from "../fuel";
import { BACKSPACE, isControl, NEWLINE, RETURN, SPACE, TAB, toUpper } from "./ascii";
import { Termios } from "./termios";

export const OUTPUT_BYTES: u32 = 16 << 10;
/** Writes leave this much of the buffer free, so that echo still fits while writers are blocked. */
const ECHO_RESERVE: u32 = 4 << 10;
export const TAB_WIDTH: u32 = 8;
const BYTE_COST: u32 = 10;

/**
 * A terminal's output buffer. The first `released` bytes may go to the screen. The rest is echo
 * that is held back, as it is after ^S.
 */
export class Output {
  released: u32 = 0;
  /** Where the cursor is thought to be, and where the line being edited starts. */
  column: u32 = 0;
  lineStart: u32 = 0;
  private readonly ring: StaticArray<u8> = new StaticArray<u8>(OUTPUT_BYTES);
  private head: u32 = 0;
  private length: u32 = 0;
  private releasedColumn: u32 = 0;

  constructor(private readonly modes: Termios) {}

  /** How many bytes a writer may put, even if they are all tabs that turn into spaces. */
  get room(): u32 {
    const free = OUTPUT_BYTES - this.length;
    return free > ECHO_RESERVE ? (free - ECHO_RESERVE) / TAB_WIDTH : 0;
  }

  /** The address of the oldest released bytes. `pieceLength` of them are contiguous in the ring. */
  get piece(): usize {
    return changetype<usize>(this.ring) + this.head;
  }

  get pieceLength(): u32 {
    return min(this.released, OUTPUT_BYTES - this.head);
  }

  consume(count: u32): void {
    this.length -= count;
    this.released -= count;
    this.head = this.length ? (this.head + count) % OUTPUT_BYTES : 0;
  }

  release(): void {
    this.released = this.length;
    this.releasedColumn = this.column;
  }

  discardHeld(): void {
    this.length = this.released;
    this.column = this.releasedColumn;
  }

  /** Appends a byte, after the processing that the output flags ask for. */
  put(byte: u8): void {
    const flags = this.modes.output;
    if (!(flags & OPOST)) this.append(byte);
    else if (byte === NEWLINE) this.putNewline(flags);
    else if (byte === RETURN) this.putReturn(flags);
    else if (byte === TAB) this.putTab(flags);
    else {
      if (byte === BACKSPACE && this.column > 0) this.column--;
      if (!isControl(byte) && !this.modes.isContinuation(byte)) this.column++;
      this.append(flags & OLCUC ? toUpper(byte) : byte);
    }
  }

  putText(text: string): void {
    for (let i = 0; i < text.length; i++) this.put(u8(text.charCodeAt(i)));
  }

  /** Appends a byte without processing. The byte is dropped if the buffer is full. */
  append(byte: u8): void {
    chargeFuel(BYTE_COST);
    if (this.length < OUTPUT_BYTES) this.ring[(this.head + this.length++) % OUTPUT_BYTES] = byte;
  }

  private putNewline(flags: u32): void {
    if (flags & ONLCR) this.append(RETURN);
    this.append(NEWLINE);
    this.startLineAt(flags & (ONLCR | ONLRET) ? 0 : this.column);
  }

  private putReturn(flags: u32): void {
    if (flags & ONOCR && this.column === 0) return;
    this.append(flags & OCRNL ? NEWLINE : RETURN);
    if (!(flags & OCRNL) || flags & ONLRET) this.startLineAt(0);
  }

  private putTab(flags: u32): void {
    const width = TAB_WIDTH - (this.column % TAB_WIDTH);
    this.column += width;
    if ((flags & TAB3) !== TAB3) this.append(TAB);
    else for (let i: u32 = 0; i < width; i++) this.append(SPACE);
  }

  private startLineAt(column: u32): void {
    this.column = column;
    this.lineStart = column;
  }
}

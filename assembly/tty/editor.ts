import {
  ECHO,
  ECHOCTL,
  ECHOE,
  ECHOK,
  ECHOKE,
  ECHONL,
  ECHOPRT,
  IEXTEN,
  VEOF,
  VEOL,
  VEOL2,
  VERASE,
  VKILL,
  VLNEXT,
  VREPRINT,
  VWERASE,
} from "../abi/tty";
import { chargeFuel } from "../fuel";
import { BACKSPACE, controlName, isControl, isInWord, NEWLINE, TAB } from "./ascii";
import { Input } from "./input";
import { Output, TAB_WIDTH } from "./output";
import { Termios } from "./termios";

const NO_CHARACTER = -1;

/** Canonical mode: edits the last line of the input, and echoes what it does. */
export class Editor {
  /** After ^V: the next key has no special meaning. */
  isQuoting: bool = false;
  /** With ECHOPRT, erased text is printed between a backslash and a slash. */
  private isPrintingErased: bool = false;

  constructor(
    private readonly modes: Termios,
    private readonly input: Input,
    private readonly output: Output,
  ) {}

  reset(): void {
    this.isQuoting = false;
    this.isPrintingErased = false;
  }

  press(byte: u8): void {
    const modes = this.modes;
    const isExtended = modes.has(IEXTEN);
    if (modes.isKey(byte, VERASE)) this.eraseCharacter(byte);
    else if (isExtended && modes.isKey(byte, VWERASE)) this.eraseWord();
    else if (modes.isKey(byte, VKILL)) this.eraseLine(byte);
    else if (isExtended && modes.isKey(byte, VLNEXT)) this.quote();
    else if (isExtended && modes.has(ECHO) && modes.isKey(byte, VREPRINT)) this.reprint(byte);
    else if (byte === NEWLINE) {
      if (modes.local & (ECHO | ECHONL)) this.output.put(NEWLINE);
      this.input.endLine(byte);
    } else if (modes.isKey(byte, VEOF)) this.input.endLine(0);
    else if (modes.isKey(byte, VEOL) || (isExtended && modes.isKey(byte, VEOL2))) {
      this.echo(byte);
      this.input.endLine(byte);
    } else this.insert(byte);
  }

  insert(byte: u8): void {
    this.isQuoting = false;
    this.endPrintingErased();
    if (this.input.lineLength === 0) this.output.lineStart = this.output.column;
    this.echo(byte);
    this.input.append(byte);
  }

  echo(byte: u8): void {
    if (!this.modes.has(ECHO)) return;
    if (this.modes.has(ECHOCTL) && isControl(byte) && byte !== TAB) {
      this.output.putText("^");
      this.output.put(controlName(byte));
    } else {
      this.output.put(byte);
    }
  }

  private quote(): void {
    this.isQuoting = true;
    this.endPrintingErased();
    if (this.modes.has(ECHO | ECHOCTL)) this.output.putText("^\b");
  }

  private reprint(key: u8): void {
    this.endPrintingErased();
    this.echo(key);
    this.output.put(NEWLINE);
    for (let i: u32 = 0; i < this.input.lineLength; i++) this.echo(this.input.lineByte(i));
  }

  private eraseCharacter(key: u8): void {
    const start = this.lastCharacter();
    if (start === NO_CHARACTER) return;
    if (this.modes.local & (ECHOE | ECHOPRT)) {
      this.eraseFrom(start);
    } else {
      this.input.cutLine(start);
      this.echo(key);
    }
  }

  /** Erases the last word, with whatever follows it. */
  private eraseWord(): void {
    let hasReachedWord = false;
    for (let start = this.lastCharacter(); start !== NO_CHARACTER; start = this.lastCharacter()) {
      if (isInWord(this.input.lineByte(start))) hasReachedWord = true;
      else if (hasReachedWord) return;
      this.eraseFrom(start);
    }
  }

  private eraseLine(key: u8): void {
    if (this.modes.has(ECHO | ECHOE | ECHOK | ECHOKE)) {
      for (let start = this.lastCharacter(); start !== NO_CHARACTER; start = this.lastCharacter()) {
        this.eraseFrom(start);
      }
    } else if (this.input.lineLength > 0) {
      this.input.cutLine(0);
      this.endPrintingErased();
      this.echo(key);
      if (this.modes.has(ECHO | ECHOK)) this.output.put(NEWLINE);
    }
  }

  /**
   * Returns the index at which the line's last character starts, or NO_CHARACTER if it is empty.
   */
  private lastCharacter(): i32 {
    let start = i32(this.input.lineLength) - 1;
    while (start >= 0 && this.modes.isContinuation(this.input.lineByte(start))) start--;
    chargeFuel(this.input.lineLength - start);
    return start;
  }

  /** Takes the last character off the line, and off the screen. */
  private eraseFrom(start: u32): void {
    const byte = this.input.lineByte(start);
    if (this.modes.has(ECHO | ECHOPRT)) {
      if (!this.isPrintingErased) this.output.putText("\\");
      this.isPrintingErased = true;
      for (let i = start; i < this.input.lineLength; i++) this.echo(this.input.lineByte(i));
      if (start === 0) this.endPrintingErased();
    } else if (this.modes.has(ECHO)) {
      if (byte === TAB) for (let i = this.tabWidth(start); i > 0; i--) this.output.put(BACKSPACE);
      else for (let i = this.width(byte); i > 0; i--) this.output.putText("\b \b");
    }
    this.input.cutLine(start);
  }

  private endPrintingErased(): void {
    if (!this.isPrintingErased || !this.modes.has(ECHO)) return;
    this.isPrintingErased = false;
    this.output.putText("/");
  }

  /** The columns that the echo of a byte took. */
  private width(byte: u8): u32 {
    if (isControl(byte)) return this.modes.has(ECHOCTL) ? 2 : 0;
    return this.modes.isContinuation(byte) ? 0 : 1;
  }

  /** The columns that the tab at `index` took. Any tab before it ended at a tab stop. */
  private tabWidth(index: u32): u32 {
    let columns: u32 = 0;
    let from = index;
    while (from > 0 && this.input.lineByte(from - 1) !== TAB) {
      columns += this.width(this.input.lineByte(--from));
    }
    chargeFuel(index - from);
    if (from === 0) columns += this.output.lineStart;
    return TAB_WIDTH - (columns % TAB_WIDTH);
  }
}

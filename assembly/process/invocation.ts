import { E2BIG, ENAMETOOLONG } from "../abi/errno";
import { MAX_ARGUMENT_BYTES } from "../abi/process";
import { COLLECTED } from "../memory/budget";
import { MAX_STRING_BYTES, readString, readU32, UserPointer } from "../memory/user";

const POINTER_BYTES: u32 = 4;
const STRING_OVERHEAD: u32 = 40;
/** The largest `cost` that a zombie may keep. `PROCESS_BYTES` includes this much. */
const MAX_REMAINS_COST: u32 = 2048;
const MAX_REMAINS_LENGTH = 256;

/** A program's arguments and environment. They do not change, and forks share them. */
export class Invocation {
  args: string[] = [];
  environment: string[] = [];
  private bytes: u32 = 0;

  /** The bytes that the kernel's copy of the strings is charged to the budget. */
  get cost(): u32 {
    const count = this.args.length + this.environment.length;
    return COLLECTED * (2 * this.bytes + STRING_OVERHEAD * count);
  }

  /** Returns what a zombie keeps for display: everything if that is small, or else `argv[0]`. */
  remains(): Invocation {
    if (this.cost <= MAX_REMAINS_COST) return this;
    const remains = new Invocation();
    if (this.args.length > 0) remains.args.push(this.args[0].slice(0, MAX_REMAINS_LENGTH));
    return remains;
  }

  /** Replaces `argv[0]` with `words`, as running a script requires. */
  replaceCommand(words: string[]): void {
    for (let i = 0; i < words.length; i++) this.bytes += words[i].length + 1 + POINTER_BYTES;
    this.args = words.concat(this.args.slice(1));
  }

  /** Reads the two arrays that execve takes. Returns 0 or an error. */
  read(args: UserPointer, environment: UserPointer): i32 {
    const error = this.readArray(args, this.args);
    return error < 0 ? error : this.readArray(environment, this.environment);
  }

  private readArray(array: UserPointer, into: string[]): i32 {
    if (!array) return 0;
    for (let entry = array; this.bytes <= MAX_ARGUMENT_BYTES; entry += POINTER_BYTES) {
      const pointer = readU32(entry);
      if (pointer <= 0) return i32(pointer);
      const string = readString(u32(pointer), MAX_STRING_BYTES);
      if (string.error < 0) return string.error === -ENAMETOOLONG ? -E2BIG : string.error;
      this.bytes += string.text.length + 1 + POINTER_BYTES;
      into.push(string.text);
    }
    return -E2BIG;
  }
}

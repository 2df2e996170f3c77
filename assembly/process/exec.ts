// Turning a file into a program that is ready to run.
import { Entry, FrameStack } from "../cpu/frames";
import { EACCES, ENOEXEC, ENOMEM } from "../errno";
import { Inode } from "../fs/inode";
import { RegularFile } from "../fs/regular-file";
import { findProgram, loadProgram } from "../host";
import { allocate, free } from "../memory/budget";
import { AddressSpace, ProgramInfo } from "../memory/space";
import { blankStruct } from "../memory/user";
import { Thread } from "./thread";

const ANY_EXECUTE_BIT: u32 = 0o111;

/** All that a new program needs and that could fail to be had. */
export class Image {
  space: AddressSpace | null = null;
  private readonly frames: FrameStack = new FrameStack();
  private globalWords: u32 = 0;

  /** Returns 0, or an error that leaves nothing to release. */
  load(inode: Inode): i32 {
    if (!(inode instanceof RegularFile) || !(inode.mode & ANY_EXECUTE_BIT)) return -EACCES;
    const file = inode as RegularFile;
    const program = blankStruct<ProgramInfo>();
    const error = describeProgram(file, program);
    if (error < 0) return error;
    this.globalWords = program.globalWords;
    if (this.frames.pushEntry(Entry.Start)) this.space = AddressSpace.create(file.stamp, program);
    if (this.space) return 0;
    this.release();
    return -ENOMEM;
  }

  /** Sets the thread at the program's first instruction. */
  start(thread: Thread): void {
    thread.frames.release();
    thread.frames = this.frames;
    thread.globals = new StaticArray<u64>(this.globalWords);
  }

  release(): void {
    const space = this.space;
    if (space) space.release();
    this.frames.release();
  }
}

function describeProgram(file: RegularFile, program: ProgramInfo): i32 {
  if (findProgram(file.stamp, changetype<usize>(program))) return 0;
  const size = u32(min(file.size, i64(u32.MAX_VALUE)));
  const bytes = allocate(size);
  if (!bytes) return -ENOMEM;
  file.readInto(bytes, 0, size);
  const loaded = loadProgram(file.stamp, bytes, size);
  free(bytes, size);
  return loaded && findProgram(file.stamp, changetype<usize>(program)) ? 0 : -ENOEXEC;
}

// Turning a file into a program that is ready to run.
import { EACCES, ELOOP, ENOEXEC, ENOMEM } from "../abi/errno";
import { AT_FDCWD, X_OK } from "../abi/files";
import { Entry, ProgramInfo } from "../abi/host";
import { RLIMIT_AS } from "../abi/process";
import { FrameStack } from "../cpu/frames";
import { Inode } from "../file/inode";
import { locate } from "../fs/path";
import { mayAccess } from "../fs/permission";
import { RegularFile } from "../fs/regular-file";
import { findProgram, loadProgram } from "../host";
import { free } from "../memory/budget";
import { Code } from "../memory/code";
import { AddressSpace } from "../memory/space";
import { blankStruct, UserString } from "../memory/user";
import { Invocation } from "../process/invocation";
import { softLimit } from "../process/limits";
import { costOfGlobals, KNOWN_GLOBALS, Thread } from "../process/thread";
import { readInterpreterLine } from "./script";

/** The longest chain of `#!` scripts that exec follows to reach a wasm module. */
const MAX_INTERPRETERS = 5;

/** Everything for a new program that can fail to load, gathered before the old one is discarded. */
export class Image {
  /** The module, which for a script is its interpreter. */
  file: RegularFile | null = null;
  space: AddressSpace | null = null;
  private readonly frames: FrameStack = new FrameStack();
  private globalWords: u32 = 0;

  constructor(
    readonly invocation: Invocation,
    private readonly command: i32,
  ) {}

  /**
   * Loads a module or a script. Returns 0, or an error that leaves nothing to release. For
   * EINPROGRESS, see process/loading.ts.
   */
  load(inode: Inode, path: string, interpreters: i32 = 0): i32 {
    if (!(inode instanceof RegularFile) || !mayAccess(inode, X_OK)) return -EACCES;
    const words = readInterpreterLine(inode as RegularFile);
    if (!words) return this.loadModule(inode as RegularFile);
    if (words.length === 0) return -ENOEXEC;
    if (interpreters === MAX_INTERPRETERS) return -ELOOP;

    this.invocation.replaceCommand(words.concat([path]));
    const interpreter = locate(AT_FDCWD, new UserString(words[0]));
    if (!interpreter.inode) return interpreter.absence;
    return this.load(interpreter.inode!, words[0], interpreters + 1);
  }

  /** Sets the thread at the program's first instruction. */
  start(thread: Thread): void {
    thread.releaseFrames();
    thread.call.reset();
    thread.frames = this.frames;
    thread.stackTop = 0;
    thread.isInterrupted = false;
    thread.globals = new StaticArray<u64>(max(this.globalWords, KNOWN_GLOBALS));
  }

  release(): void {
    const space = this.space;
    if (space) space.release();
    this.frames.release();
  }

  private loadModule(file: RegularFile): i32 {
    const code = Code.hold(file.stamp, file.size);
    if (!code) return -ENOMEM;
    const error = this.makeSpace(file, code);
    code.release();
    return error;
  }

  private makeSpace(file: RegularFile, code: Code): i32 {
    const program = blankStruct<ProgramInfo>();
    const error = describeProgram(this.command, file, program);
    if (error < 0) return error;
    this.file = file;
    this.globalWords = program.globalWords;
    const kernelBytes = this.invocation.cost + costOfGlobals(program.globalWords);
    const space = AddressSpace.create(code, program, kernelBytes);
    this.space = space;
    if (space && space.size <= softLimit(RLIMIT_AS) && this.frames.pushEntry(Entry.Start)) return 0;
    this.release();
    return -ENOMEM;
  }
}

function describeProgram(command: i32, file: RegularFile, program: ProgramInfo): i32 {
  if (findProgram(file.stamp, changetype<usize>(program))) return 0;
  const bytes = file.readWhole();
  if (!bytes) return -ENOMEM;
  const size = u32(file.size);
  const error = loadProgram(command, file.stamp, bytes, size);
  free(bytes, size);
  if (error === 0) findProgram(file.stamp, changetype<usize>(program));
  return error;
}

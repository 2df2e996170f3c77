/** The types of the library's results. All of them are plain data. */

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  readonly message: string;
  /**
   * The file, line and column are missing if there is no place to point at, as with an undefined
   * symbol.
   */
  readonly file?: string;
  /** Lines and columns count from 1. A column counts bytes of UTF-8. */
  readonly line?: number;
  readonly column?: number;
}

export interface Status {
  /** As a shell reports it: 128 + N for signal N. */
  readonly status: number;
  readonly signal: number | null;
}

/** The resources used by a command's first process and all its descendants. */
export interface Usage {
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  /** The most of the machine's budget that was in use, whoever used it. */
  readonly peakMemoryBytes: number;
  /** How many processes the command has had in all. */
  readonly processes: number;
}

/** A limit that made one of the program's requests fail, without ending the program. */
export interface LimitHit {
  /** The option that sets it. */
  readonly limit: "memoryMiB" | "maxProcesses" | "maxThreads" | "maxDescriptors";
  readonly message: string;
}

/** The status is the first process's. */
export interface Exit extends Status {
  readonly usage: Usage;
  /** Each limit once, in the order in which they were first hit. */
  readonly limitsHit: readonly LimitHit[];
}

export interface Output {
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunResult extends Exit, Output {}

export interface ProcessInfo {
  readonly pid: number;
  /** 1 for the first process of a command, and for an orphan. */
  readonly parent: number;
  readonly group: number;
  readonly uid: number;
  readonly state: "running" | "sleeping" | "stopped" | "zombie";
  readonly args: readonly string[];
  readonly threads: number;
  readonly memoryBytes: number;
  readonly cpuSeconds: number;
}

/** An open file description: what `open` or `pipe` has made, and `dup` and `fork` share. */
export interface OpenFileInfo {
  /** The same in every descriptor that shares it. */
  readonly id: number;
  /** The same for every opening of one file, and for both ends of a pipe. */
  readonly inode: number;
  /** A "stream" leads out of the machine. */
  readonly kind:
    | "file"
    | "directory"
    | "pipe"
    | "stream"
    | "terminal"
    | "socket"
    | "device"
    | "queue"
    | "kqueue";
  /** The last part of the path that it was opened by, or else a name such as "pipe 1". */
  readonly name: string;
  readonly isReadable: boolean;
  readonly isWritable: boolean;
  /** The file position, in a regular file. */
  readonly offset?: number;
  /** The bytes waiting to be read, in a pipe. */
  readonly unreadBytes?: number;
}

export interface Descriptor {
  readonly fd: number;
  readonly closesOnExec: boolean;
  readonly file: OpenFileInfo;
}

/**
 * A function in a backtrace. It has no file or line if it is in the C library or lacks debug
 * information.
 */
export interface StackFrame {
  readonly function: string;
  readonly file?: string;
  readonly line?: number;
  /** How many such frames there are in a row. It is more than 1 in a recursion. */
  readonly calls: number;
}

/** One thread's part in a deadlock. */
export interface Wait {
  readonly pid: number;
  /** The thread's id. For the first thread of a process, this is the pid. */
  readonly thread: number;
  /** The processes or threads that could end the wait, as far as they are known. */
  readonly waitsFor: readonly number[];
  /** Such as "pid 3 reads pipe 1, whose write end is still open in pid 3 (fd 4)". */
  readonly text: string;
  /** Where it waits, the innermost function first. */
  readonly stack: readonly StackFrame[];
}

export const DEADLOCK_STATUS = 123;

/** One of the things that a program can do. */
export interface Outcome {
  readonly stdout: string;
  /** As the command line gives it: 123 for a deadlock. */
  readonly status: number;
  /** The token that replays it. */
  readonly schedule: string;
  /** What each thread waits for, if this outcome is a deadlock. */
  readonly deadlock?: readonly Wait[];
}

export interface Exploration {
  /** Whether the program can have no other outcome. */
  readonly complete: boolean;
  /** How many schedules were run to their end. */
  readonly runs: number;
  readonly outcomes: readonly Outcome[];
  /** Why it is not complete, in words. */
  readonly reason?: string;
}

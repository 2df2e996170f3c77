// All that the kernel asks of the outside. host/kernel/kernel.ts is the other half.

// Time and entropy

/** Nanoseconds since the machine started. */
export declare function uptime(): f64;
/** Nanoseconds of CPU time that the running thread has had since it was dispatched. */
export declare function runTime(): f64;
/** When it started, in nanoseconds since 1970. */
export declare function bootTime(): f64;
export declare function fillRandom(buffer: usize, length: u32): void;

// Programs, which are known by the stamp of the file that they came from

/** Fills in a ProgramInfo if the host still has the program. */
export declare function findProgram(stamp: f64, info: usize): bool;
/** Returns 0 or an error. EINPROGRESS means to ask again after `loadFinished`. */
export declare function loadProgram(command: i32, stamp: f64, bytes: usize, length: u32): i32;

/** Asks for one call of `binFilled`. */
export declare function requestBin(): void;

// Address spaces. The calls that make one return its id, or -1 if the host is out of memory.

export declare function createSpace(stamp: f64, base: u32): i32;
export declare function cloneSpace(space: i32): i32;
export declare function releaseSpace(space: i32): void;
export declare function growSpace(space: i32, pages: u32): bool;
/** Adds memory at the low end. The space must not be running. */
export declare function lowerSpaceBase(space: i32, base: u32): bool;
/** `offset` counts from the space's base, and the kernel has checked the bounds. */
export declare function copyFromSpace(space: i32, offset: u32, to: usize, length: u32): void;
export declare function copyToSpace(space: i32, offset: u32, from: usize, length: u32): void;

// Libraries. The first two return -ENOEXEC for a bad one, and `describeLoadError` then says why.

/** Returns how many bytes of memory it needs. */
export declare function measureLibrary(bytes: usize, length: u32): i32;
/**
 * Returns the address of its link table, with WAS_ATTACHED if it was there before, or fails as
 * `loadProgram` does. The space must be running.
 */
export declare function attachLibrary(
  command: i32,
  space: i32,
  bytes: usize,
  length: u32,
  address: u32,
): i32;
/** Writes a C string, and returns its size. */
export declare function describeLoadError(buffer: usize, size: u32): u32;
/** The program's own, or 0. */
export declare function linkTableOf(space: i32): u32;

// Ports: streams between the machine and the outside

/** Asks for one call of `deliverInput` or `endPort`. */
export declare function requestInput(port: i32): void;
/** Returns how many of the bytes the outside has taken, or an error. */
export declare function sendOutput(port: i32, bytes: usize, length: u32): i32;
/** Whether the port takes more output. If not, `resumePort` or `endPort` will follow. */
export declare function wantsOutput(port: i32): bool;

/** A process has opened /dev/compiler, which is a new port for both directions. */
export declare function openCompiler(port: i32): void;
export declare function closeCompiler(port: i32): void;

// Records: see inspect/record.ts

export declare function beginValue(key: usize, isList: bool): void;
export declare function endValue(): void;
export declare function putNumber(key: usize, value: f64): void;
export declare function putFlag(key: usize, isSet: bool): void;
export declare function putText(key: usize, text: usize): void;

/** See explore/footprint.ts. */
export declare function touch(resource: i32, id: f64, use: i32): void;

// News. A command is known by the number that the host has given it.

export declare function firstProcessEnded(command: i32, waitStatus: i32): void;
export declare function commandEnded(
  command: i32,
  cpuTime: f64,
  peakBytes: f64,
  processes: u32,
): void;
export declare function commandOutOfCpu(command: i32): void;
/** `value` is what the host cannot know of the limit, or 0. */
export declare function limitReached(command: i32, pid: i32, limit: i32, value: u32): void;
/** The event is the last record. */
export declare function sendEvent(command: i32): void;
/** What `suspendThen` has made of a call. */
export declare function callFinished(result: i32): void;
/** Comes before it ends. `frames` are those that the thread had saved. */
export declare function processCrashed(
  command: i32,
  pid: i32,
  signal: i32,
  cause: i32,
  space: i32,
  frames: usize,
  frameBytes: u32,
): void;
/** Does not return. */
export declare function kernelPanicked(message: usize, file: usize, line: u32): void;

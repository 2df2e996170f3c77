// The kernel's imports: everything that it asks of the host. host/kernel/kernel.ts implements them.

// Time and entropy

/** Nanoseconds since the machine started. */
export declare function uptime(): f64;
/** Nanoseconds of CPU time that the running thread has had since it was dispatched. */
export declare function runTime(): f64;
/** The time at which the machine started, in nanoseconds since 1970. */
export declare function bootTime(): f64;
export declare function fillRandom(buffer: usize, length: u32): void;

// Programs. Each is identified by the stamp of the file that it was loaded from.

/** Fills in the `ProgramInfo` at `info`. Returns false if the host does not have the program. */
export declare function findProgram(stamp: f64, info: usize): bool;
/**
 * Rewrites and compiles a module. Returns 0 or an error. EINPROGRESS means that the work goes on in
 * the background, and that the kernel must ask again after `loadFinished`.
 */
export declare function loadProgram(command: i32, stamp: f64, bytes: usize, length: u32): i32;

/** Asks the host to fill /bin. The host answers with one call of `binFilled`. */
export declare function requestBin(): void;

// Address spaces. The calls that make one return its id, or -1 if the host is out of memory.

export declare function createSpace(stamp: f64, base: u32): i32;
export declare function cloneSpace(space: i32): i32;
export declare function releaseSpace(space: i32): void;
export declare function growSpace(space: i32, pages: u32): bool;
/** Extends the space downwards to `base`, for the stack. The space must not be running. */
export declare function lowerSpaceBase(space: i32, base: u32): bool;
/** `offset` counts from the space's base, and the kernel has checked the bounds. */
export declare function copyFromSpace(space: i32, offset: u32, to: usize, length: u32): void;
export declare function copyToSpace(space: i32, offset: u32, from: usize, length: u32): void;

// Shared libraries. `measureLibrary` and `attachLibrary` return -ENOEXEC for an invalid library,
// and `describeLoadError` then says why.

/** Returns how many bytes of guest memory the library needs. */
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
/** Returns the address of the link table of the space's main program, or 0 if it has none. */
export declare function linkTableOf(space: i32): u32;

// Ports: byte streams between the kernel and the host

/** Asks the host for input. The host answers with one call of `deliverInput` or `endPort`. */
export declare function requestInput(port: i32): void;
/** Returns how many of the bytes the host has accepted, or an error. */
export declare function sendOutput(port: i32, bytes: usize, length: u32): i32;
/** Whether the port accepts more output. If not, the host will call `resumePort` or `endPort`. */
export declare function wantsOutput(port: i32): bool;

/** Reports that a process has opened /dev/compiler, which creates a new two-way port. */
export declare function openCompiler(port: i32): void;
export declare function closeCompiler(port: i32): void;

// Records: see inspect/record.ts

export declare function beginValue(key: usize, isList: bool): void;
export declare function endValue(): void;
export declare function putNumber(key: usize, value: f64): void;
export declare function putFlag(key: usize, isSet: bool): void;
export declare function putText(key: usize, text: usize): void;

/** Adds a resource to the footprint of the current step: see explore/footprint.ts. */
export declare function touch(resource: i32, id: f64, use: i32): void;

// Notifications to the host. A command is identified by the number that the host gave it.

export declare function firstProcessEnded(command: i32, waitStatus: i32): void;
export declare function commandEnded(
  command: i32,
  cpuTime: f64,
  peakBytes: f64,
  processes: u32,
): void;
export declare function commandOutOfCpu(command: i32): void;
/** Reports that a limit made a request fail. `value` is as for `reportLimit` in lib/limit.ts. */
export declare function limitReached(command: i32, pid: i32, limit: i32, value: u32): void;
/** Sends the record that was built last (see inspect/record.ts) to the host as an event. */
export declare function sendEvent(command: i32): void;
/** Reports the result of a `DeferredCall`, which is known only after the thread suspends. */
export declare function callFinished(result: i32): void;
/** Reports a crash, before the process exits. `frames` are the crashed thread's saved frames. */
export declare function processCrashed(
  command: i32,
  pid: i32,
  signal: i32,
  cause: i32,
  space: i32,
  frames: usize,
  frameBytes: u32,
): void;
/** Reports a failed assertion in the kernel. Does not return. */
export declare function kernelPanicked(message: usize, file: usize, line: u32): void;

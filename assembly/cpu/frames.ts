// Saved call frames. A frame is a header word (twin, site and word count), followed by the words of
// its live locals. The code that the rewriter adds (host/rewrite/) saves and restores frames
// through the functions at the end of this file.
import {
  Entry,
  FRAME_FIELD_MASK,
  FRAME_SITE_SHIFT,
  FRAME_TWIN_SHIFT,
  FRAME_WORD_BYTES,
} from "../abi/host";
import { allocate, free } from "../memory/budget";

const WORD = FRAME_WORD_BYTES;
const MIN_CAPACITY: u32 = 256;
const SHRINK_ABOVE: u32 = 64 << 10;

function header(twin: u32, site: u32): u64 {
  return (u64(twin) << FRAME_TWIN_SHIFT) | (u64(site) << FRAME_SITE_SHIFT);
}

export function frameBytes(frame: usize): u32 {
  return WORD * (1 + u32(load<u64>(frame) & FRAME_FIELD_MASK));
}

/** Returns the index of a frame's twin, which identifies the function that saved the frame. */
export function frameTwin(frame: usize): u32 {
  return u32(load<u64>(frame) >> FRAME_TWIN_SHIFT);
}

export function isSameSite(frame: usize, other: usize): bool {
  return load<u64>(frame) === load<u64>(other);
}

/**
 * A thread's saved frames. The stack grows downwards, so the innermost frame is at the lowest
 * address.
 */
export class FrameStack {
  /** The bytes in use. */
  depth: u32 = 0;
  private buffer: usize = 0;
  private capacity: u32 = 0;

  get bottom(): usize {
    return this.buffer + this.capacity;
  }

  get top(): usize {
    return this.bottom - this.depth;
  }

  /** Adds whole frames, the innermost first. Returns false if memory is short. */
  push(frames: usize, bytes: u32, mayUseReserve: bool = false): bool {
    const needed = this.depth + bytes;
    const isWasteful = this.capacity > max(SHRINK_ABOVE, needed * 4);
    if (needed > this.capacity || isWasteful) {
      this.resize(max(MIN_CAPACITY, needed + needed / 2), mayUseReserve);
    }
    if (needed > this.capacity) return false;
    this.depth = needed;
    memory.copy(this.top, frames, bytes);
    return true;
  }

  pushEntry(entry: Entry): bool {
    const frame = memory.data(WORD, WORD);
    store<u64>(frame, header(entry, 0));
    return this.push(frame, WORD);
  }

  copyFrom(other: FrameStack): bool {
    return this.push(other.top, other.depth);
  }

  /** Drops the frames above `depth`. Returns false if no frame ends there. */
  unwindTo(depth: u32): bool {
    while (this.depth > depth) this.depth -= frameBytes(this.top);
    return this.depth === depth;
  }

  /** Sets what the system call in the innermost frame returns. */
  setCallResult(result: i32): void {
    store<u64>(this.top + WORD, u32(result));
  }

  release(): void {
    free(this.buffer, this.capacity);
    this.buffer = 0;
    this.capacity = 0;
    this.depth = 0;
  }

  private resize(capacity: u32, mayUseReserve: bool): void {
    const buffer = allocate(capacity & ~(WORD - 1), mayUseReserve);
    if (!buffer) return;
    const top = this.top;
    const old = this.buffer;
    const oldCapacity = this.capacity;
    this.buffer = buffer;
    this.capacity = capacity & ~(WORD - 1);
    memory.copy(this.top, top, this.depth);
    free(old, oldCapacity);
  }
}

// While a thread runs, it restores frames from its stack and saves new ones to a scratch buffer.

let restoring: usize = 0;
let restoringEnd: usize = 0;
let site: u32 = 0;

let scratchCapacity: usize = 64 << 10;
let scratch = heap.alloc(scratchCapacity);
let scratchUsed: usize = 0;
let lastHeader: usize = 0;

/**
 * The values that a resumed function returns to its caller. The rewriter allows a function 900
 * results, and a vector takes two words.
 */
const results = heap.alloc(2048 * WORD);
let resultsUsed: u32 = 0;

export function beginRun(frames: FrameStack): void {
  restoring = frames.top;
  restoringEnd = frames.bottom;
  scratchUsed = 0;
  // Clear the old results. After a longjmp to a function that has already returned, a guest could
  // otherwise read the results of another process.
  for (; resultsUsed > 0; resultsUsed--) store<u64>(results + (resultsUsed - 1) * WORD, 0);
}

/**
 * Pops the frames that the run restored, and pushes those that it saved. Returns false if memory is
 * short.
 */
export function endRun(frames: FrameStack): bool {
  frames.depth = u32(restoringEnd - restoring);
  return frames.push(scratch, u32(scratchUsed), true);
}

/**
 * Ends a run that trapped. Frames that it had begun to save lack their callers, and are dropped.
 */
export function abandonRun(frames: FrameStack): void {
  scratchUsed = 0;
  endRun(frames);
}

function append(word: u64): void {
  if (scratchUsed === scratchCapacity) {
    scratchCapacity *= 2;
    scratch = heap.realloc(scratch, scratchCapacity);
  }
  store<u64>(scratch + scratchUsed, word);
  scratchUsed += WORD;
}

export function beginFrame(twin: u32, site: u32): void {
  lastHeader = scratchUsed;
  append(header(twin, site));
}

export function saveWord(word: u64): void {
  append(word);
  store<u64>(scratch + lastHeader, load<u64>(scratch + lastHeader) + 1);
}

/** Starts to restore the innermost frame. Returns its twin, or -1 if there is none. */
export function nextFrame(): i32 {
  if (restoring === restoringEnd) return -1;
  const word = restoreWord();
  site = u32((word >> FRAME_SITE_SHIFT) & FRAME_FIELD_MASK);
  return i32(word >> FRAME_TWIN_SHIFT);
}

export function frameSite(): u32 {
  return site;
}

export function restoreWord(): u64 {
  restoring += WORD;
  return load<u64>(restoring - WORD);
}

export function setResult(index: u32, word: u64): void {
  resultsUsed = max(resultsUsed, index + 1);
  store<u64>(results + index * WORD, word);
}

export function getResult(index: u32): u64 {
  return load<u64>(results + index * WORD);
}

/** Reads the frames that threads have saved in the kernel's memory: see assembly/cpu/frames.ts. */
import type { Kernel } from "./kernel.ts";

const WORD = 8;
/** A frame's header is one word. From its lowest bit, it has the number of words, the site and the twin. */
const FIELD_BITS = 20;
const FIELD_MASK = (1 << FIELD_BITS) - 1;

/** Where a thread's frames are. It holds until the kernel runs a thread again. */
export interface FrameRange {
  readonly frames: number;
  readonly frameBytes: number;
}

export interface SavedFrame {
  readonly twin: number;
  readonly site: number;
  /** The low halves of its words, which is all of an `int` or a pointer. */
  words(): number[];
}

/** From assembly/inspect/threads.ts. */
export interface ThreadRecord extends FrameRange {
  readonly pid: number;
  readonly thread: number;
  readonly isAlone: boolean;
  readonly isStopped: boolean;
  /** Whether it is blocked in a system call. */
  readonly isInCall: boolean;
  readonly borrower: number;
  readonly space: number;
}

/** None of them may be running. */
export function threadsOf({ exports, records }: Kernel, commandId: number): ThreadRecord[] {
  exports.describeThreads(commandId);
  return records.take();
}

/** The innermost comes first. */
export function* savedFrames(
  { exports }: Kernel,
  { frames, frameBytes }: FrameRange,
): Generator<SavedFrame> {
  const view = new DataView(exports.memory.buffer, frames >>> 0, frameBytes);
  for (let at = 0; at < frameBytes; ) {
    const [low, high] = [view.getUint32(at, true), view.getUint32(at + WORD / 2, true)];
    const [first, length] = [at + WORD, low & FIELD_MASK];
    yield {
      twin: high >>> (2 * FIELD_BITS - 32),
      site: ((low >>> FIELD_BITS) | (high << (32 - FIELD_BITS))) & FIELD_MASK,
      words: () => Array.from({ length }, (_, i) => view.getInt32(first + i * WORD, true)),
    };
    at = first + length * WORD;
  }
}

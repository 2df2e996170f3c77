/** Reads the frames that threads have saved in the kernel's memory: see assembly/cpu/frames.ts. */
import {
  FRAME_FIELD_MASK,
  FRAME_SITE_SHIFT,
  FRAME_TWIN_SHIFT,
  FRAME_WORD_BYTES,
} from "../abi/constants/host.ts";
import type { Kernel } from "./kernel.ts";

/**
 * Where a thread's frames are in the kernel's memory. Valid until the kernel next runs a thread.
 */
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

/** A thread as assembly/inspect/threads.ts describes it. */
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

/** Describes the threads of a command. None of them may be running. */
export function threadsOf({ exports, records }: Kernel, commandId: number): ThreadRecord[] {
  exports.describeThreads(commandId);
  return records.take();
}

/** Yields a thread's saved frames, the innermost first. */
export function* savedFrames(
  { exports }: Kernel,
  { frames, frameBytes }: FrameRange,
): Generator<SavedFrame> {
  const view = new DataView(exports.memory.buffer, frames >>> 0, frameBytes);
  for (let at = 0; at < frameBytes; ) {
    const [low, high] = [view.getUint32(at, true), view.getUint32(at + FRAME_WORD_BYTES / 2, true)];
    const [first, length] = [at + FRAME_WORD_BYTES, low & FRAME_FIELD_MASK];
    yield {
      twin: high >>> (FRAME_TWIN_SHIFT - 32),
      site: ((low >>> FRAME_SITE_SHIFT) | (high << (32 - FRAME_SITE_SHIFT))) & FRAME_FIELD_MASK,
      words: () =>
        Array.from({ length }, (_, i) => view.getInt32(first + i * FRAME_WORD_BYTES, true)),
    };
    at = first + length * FRAME_WORD_BYTES;
  }
}

// setjmp and longjmp. The frames of a function's callers do not change while it runs, so setjmp
// copies only the top two frames: that of the setjmp call itself, and that of its caller.

import { COLLECTED, charge, refund } from "../memory/budget";
import { SignalSet } from "../signal/numbers";
import { FrameStack, frameBytes, frameTwin, isSameSite } from "./frames";

const POINT_BYTES: u32 = 128;

/**
 * The state that one setjmp saved. It is immutable once added, so parent and child can share it.
 */
export class JumpPoint {
  /** The number that setjmp stores in the jmp_buf, and by which longjmp finds this point. */
  id: u32 = 0;
  /** The depth of the frame stack without the two copied frames. */
  readonly depth: u32;
  private readonly frames: ArrayBuffer;

  constructor(
    stack: FrameStack,
    readonly buffer: u32,
    readonly stackPointer: i32,
    readonly restoresMask: bool,
    readonly mask: SignalSet,
  ) {
    // There are always at least two frames, because the entry function is beneath every call.
    const bytes = frameBytes(stack.top) + frameBytes(stack.top + frameBytes(stack.top));
    this.depth = stack.depth - bytes;
    this.frames = new ArrayBuffer(bytes);
    memory.copy(changetype<usize>(this.frames), stack.top, bytes);
  }

  get cost(): u32 {
    return COLLECTED * (POINT_BYTES + this.frames.byteLength);
  }

  get callerFrame(): usize {
    const top = changetype<usize>(this.frames);
    return top + frameBytes(top);
  }

  /** Restores the frame stack to its state at the setjmp. Returns false on failure. */
  restore(stack: FrameStack): bool {
    const top = changetype<usize>(this.frames);
    return stack.unwindTo(this.depth) && stack.push(top, this.frames.byteLength);
  }
}

/** The points that one thread may jump to, the deepest last. */
export class JumpPoints {
  private points: JumpPoint[] = [];
  private lastId: u32 = 0;
  private cost: i64 = 0;

  /** Returns null if memory is short. */
  fork(): JumpPoints | null {
    if (!charge(this.cost)) return null;
    const copy = new JumpPoints();
    copy.points = this.points.slice();
    copy.lastId = this.lastId;
    copy.cost = this.cost;
    return copy;
  }

  release(): void {
    refund(this.cost);
  }

  /**
   * Adds a point and gives it an id. A repeated setjmp from the same site and depth, with the same
   * jmp_buf, replaces its earlier point. Returns false if memory is short.
   */
  add(point: JumpPoint): bool {
    const points = this.points;
    // Points in functions that have returned since are dropped here.
    while (points.length > 0 && isSuperseded(points[points.length - 1], point)) this.drop();
    for (let i = points.length - 1; i >= 0 && points[i].depth === point.depth; i--) {
      const old = points[i];
      if (old.buffer !== point.buffer || !isSameSite(old.callerFrame, point.callerFrame)) continue;
      point.id = old.id;
      points[i] = point;
      return true;
    }
    if (!charge(point.cost)) return false;
    this.cost += point.cost;
    point.id = ++this.lastId;
    points.push(point);
    return true;
  }

  find(id: u32): JumpPoint | null {
    for (let i = this.points.length - 1; i >= 0; i--) {
      if (this.points[i].id === id) return this.points[i];
    }
    return null;
  }

  private drop(): void {
    const cost = this.points.pop().cost;
    this.cost -= cost;
    refund(cost);
  }
}

function isSuperseded(old: JumpPoint, point: JumpPoint): bool {
  if (old.depth !== point.depth) return old.depth > point.depth;
  return frameTwin(old.callerFrame) !== frameTwin(point.callerFrame);
}

// setjmp and longjmp. The frames beneath a function do not change while it runs, so a jump needs
// only a copy of the two on top at the time of setjmp: the call's own, and its caller's.

import { COLLECTED, charge, refund } from "../memory/budget";
import { SignalSet } from "../signal/numbers";
import { FrameStack, frameBytes, frameTwin, isSameSite } from "./frames";

const POINT_BYTES: u32 = 128;

/** It does not change, so that forks can share it. */
export class JumpPoint {
  /** What the jmp_buf holds. */
  id: u32 = 0;
  /** The depth of the frames beneath the two. */
  readonly depth: u32;
  private readonly frames: ArrayBuffer;

  constructor(
    stack: FrameStack,
    readonly buffer: u32,
    readonly stackPointer: i32,
    readonly restoresMask: bool,
    readonly mask: SignalSet,
  ) {
    // The entry function is always there to be the caller.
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

  /** Leaves the stack as setjmp found it. Returns false if that cannot be done. */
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

  /** Gives the point an id. Returns false if memory is short. */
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

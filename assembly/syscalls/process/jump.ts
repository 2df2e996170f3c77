// setjmp and longjmp. C calls these imports directly, since a wrapper's frame would be gone by the
// time of the jump. Neither has a way to report an error, so a failure kills the process with
// SIGSEGV.

import { ENOTSUP } from "../../abi/errno";
import { SIGSEGV } from "../../abi/signals";
import { currentProcess, DeferredCall, defer } from "../../cpu/context";
import { JumpPoint, JumpPoints } from "../../cpu/jump";
import { readU32, UserPointer, writeNumber } from "../../memory/user";
import { exitCaller, killedBy } from "../../process/exit";
import { Thread } from "../../process/thread";

export function sys_setjmp(buffer: UserPointer): i32 {
  return sys_sigsetjmp(buffer, 0);
}

export function sys_sigsetjmp(buffer: UserPointer, savesMask: i32): i32 {
  return currentProcess().space.stackTop ? defer(new SetJump(buffer, savesMask !== 0)) : -ENOTSUP;
}

export function sys_longjmp(buffer: UserPointer, value: i32): i32 {
  return currentProcess().space.stackTop ? defer(new LongJump(buffer, value)) : -ENOTSUP;
}

class SetJump extends DeferredCall {
  constructor(
    private readonly buffer: UserPointer,
    private readonly savesMask: bool,
  ) {
    super();
  }

  finish(thread: Thread): i32 {
    if (!thread.jumps) thread.jumps = new JumpPoints();
    const point = new JumpPoint(
      thread.frames,
      this.buffer,
      thread.stackPointer,
      this.savesMask,
      thread.signals.mask,
    );
    const isSaved = thread.jumps!.add(point) && writeNumber<u32>(this.buffer, point.id) === 0;
    return isSaved ? 0 : exitCaller(thread, killedBy(SIGSEGV));
  }
}

class LongJump extends DeferredCall {
  constructor(
    private readonly buffer: UserPointer,
    private readonly value: i32,
  ) {
    super();
  }

  finish(thread: Thread): i32 {
    const jumps = thread.jumps;
    const id = readU32(this.buffer);
    const point = jumps && id > 0 ? jumps.find(u32(id)) : null;
    if (!point || !point.restore(thread.frames)) return exitCaller(thread, killedBy(SIGSEGV));
    thread.stackPointer = point.stackPointer;
    if (point.restoresMask) thread.signals.mask = point.mask;
    // INT_MIN equals PENDING and would make the stub call setjmp again, so return INT_MIN + 1.
    return this.value === i32.MIN_VALUE ? this.value + 1 : this.value || 1;
  }
}

// setjmp and longjmp. C calls these imports directly, since a wrapper's frame would be gone by the
// time of the jump. They cannot return an error, so one ends the process.

import { currentProcess, suspendThen } from "../../cpu/context";
import { JumpPoint, JumpPoints } from "../../cpu/jump";
import { ENOTSUP } from "../../errno";
import { readU32, UserPointer, writeNumber } from "../../memory/user";
import { exitCaller, killedBy } from "../../process/exit";
import { Thread } from "../../process/thread";
import { SIGSEGV } from "../../signal/numbers";

/** The second argument, from the call until the frames are saved. */
let extra: i32 = 0;

function defer(
  finish: (thread: Thread, buffer: i32) => i32,
  buffer: UserPointer,
  second: i32,
): i32 {
  extra = second;
  return currentProcess().space.stackTop ? suspendThen(finish, buffer) : -ENOTSUP;
}

export function sys_setjmp(buffer: UserPointer): i32 {
  return defer(remember, buffer, 0);
}

export function sys_sigsetjmp(buffer: UserPointer, savesMask: i32): i32 {
  return defer(remember, buffer, savesMask);
}

export function sys_longjmp(buffer: UserPointer, value: i32): i32 {
  return defer(jump, buffer, value);
}

function remember(thread: Thread, buffer: i32): i32 {
  if (!thread.jumps) thread.jumps = new JumpPoints();
  const point = new JumpPoint(
    thread.frames,
    buffer,
    thread.stackPointer,
    extra !== 0,
    thread.signals.mask,
  );
  const isSaved = thread.jumps!.add(point) && writeNumber<u32>(buffer, point.id) === 0;
  return isSaved ? 0 : exitCaller(thread, killedBy(SIGSEGV));
}

function jump(thread: Thread, buffer: i32): i32 {
  const jumps = thread.jumps;
  const id = readU32(buffer);
  const point = jumps && id > 0 ? jumps.find(u32(id)) : null;
  if (!point || !point.restore(thread.frames)) return exitCaller(thread, killedBy(SIGSEGV));
  thread.stackPointer = point.stackPointer;
  if (point.restoresMask) thread.signals.mask = point.mask;
  // INT_MIN means PENDING, and would run setjmp again.
  return extra === i32.MIN_VALUE ? extra + 1 : extra || 1;
}

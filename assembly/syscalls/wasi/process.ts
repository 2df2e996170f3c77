import { EFAULT, EINVAL } from "../../abi/errno";
import { SIGSTKFLT, SIGSYS } from "../../abi/signals";
import { CLOCK_THREAD_CPUTIME_ID } from "../../abi/time";
import { current, currentProcess, suspend, suspendThen } from "../../cpu/context";
import { fillRandom } from "../../host";
import { copyOut, isUserRange, UserPointer, writeNumber, writeString } from "../../memory/user";
import { readClock } from "../../process/cpu-clock";
import { exitCaller, exitedWith } from "../../process/exit";
import { raiseSignal } from "../../signal/send";
import { CLOCK_RESOLUTION } from "../../time/clock";
import { answer, errnoOf } from "./result";

function writeSizes(strings: string[], count: UserPointer, size: UserPointer): i32 {
  let bytes = 0;
  for (let i = 0; i < strings.length; i++) bytes += strings[i].length + 1;
  return answer<u32>(count, strings.length) || answer<u32>(size, bytes);
}

function writeStrings(strings: string[], pointers: UserPointer, buffer: UserPointer): i32 {
  for (let i = 0, next = buffer; i < strings.length; next += strings[i++].length + 1) {
    if (writeNumber<u32>(pointers + i * sizeof<u32>(), next) < 0) return EFAULT;
    if (writeString(next, `${strings[i]}\0`) < 0) return EFAULT;
  }
  return 0;
}

export function wasi_args_sizes_get(count: UserPointer, size: UserPointer): i32 {
  return writeSizes(currentProcess().invocation.args, count, size);
}

export function wasi_args_get(pointers: UserPointer, buffer: UserPointer): i32 {
  return writeStrings(currentProcess().invocation.args, pointers, buffer);
}

export function wasi_environ_sizes_get(count: UserPointer, size: UserPointer): i32 {
  return writeSizes(currentProcess().invocation.environment, count, size);
}

export function wasi_environ_get(pointers: UserPointer, buffer: UserPointer): i32 {
  return writeStrings(currentProcess().invocation.environment, pointers, buffer);
}

export function wasi_clock_res_get(clock: u32, resolution: UserPointer): i32 {
  return clock > u32(CLOCK_THREAD_CPUTIME_ID) ? EINVAL : answer<i64>(resolution, CLOCK_RESOLUTION);
}

export function wasi_clock_time_get(clock: u32, _precision: i64, time: UserPointer): i32 {
  return clock > u32(CLOCK_THREAD_CPUTIME_ID) ? EINVAL : answer<i64>(time, readClock(clock));
}

export function wasi_proc_exit(code: i32): i32 {
  return suspendThen(exitCaller, exitedWith(code));
}

/** WASI numbers its 30 signals as Linux does, but has no SIGSTKFLT. */
export function wasi_proc_raise(signal: u32): i32 {
  if (signal >= u32(SIGSYS)) return EINVAL;
  if (signal) raiseSignal(signal < u32(SIGSTKFLT) ? signal : signal + 1);
  return 0;
}

export function wasi_sched_yield(): i32 {
  suspend();
  current.turnLeft = 0;
  return 0;
}

const RANDOM_CHUNK: u32 = 4096;

export function wasi_random_get(buffer: UserPointer, size: u32): i32 {
  if (size > 0 && !isUserRange(buffer, size)) return errnoOf(-EFAULT);
  const chunk = memory.data(4096);
  for (let done: u32 = 0; done < size; done += RANDOM_CHUNK) {
    const part = min(RANDOM_CHUNK, size - done);
    fillRandom(chunk, part);
    copyOut(buffer + done, chunk, part);
  }
  return 0;
}

import { currentProcess, suspendThen } from "../../cpu/context";
import { EINVAL } from "../../errno";
import { UserPointer, writeNumber } from "../../memory/user";
import { fork } from "../../process/fork";
import {
  awaitNews,
  consumeNews,
  findNews,
  WCONTINUED,
  WNOHANG,
  WUNTRACED,
} from "../../process/wait";

export function sys_fork(): i32 {
  return suspendThen(fork);
}

export function sys_wait4(pid: i32, status: UserPointer, options: i32, usage: UserPointer): i32 {
  if (options & ~(WNOHANG | WUNTRACED | WCONTINUED) || usage) return -EINVAL;
  const child = findNews(currentProcess(), pid, options);
  if (!child) return awaitNews(currentProcess(), pid, options);
  const error = status ? writeNumber<i32>(status, child.waitStatus) : 0;
  consumeNews(child);
  return error < 0 ? error : child.pid;
}

export function sys_getpid(): i32 {
  return currentProcess().pid;
}

export function sys_getppid(): i32 {
  return currentProcess().parent!.pid;
}

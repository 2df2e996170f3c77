import { block } from "../../cpu/block";
import { currentProcess } from "../../cpu/context";
import { EINVAL, EPERM, ESRCH } from "../../errno";
import { allProcesses, findProcess, INIT_PID } from "../../process/table";
import { isSignal } from "../../signal/numbers";
import { sendSignal } from "../../signal/send";

export function sys_kill(pid: i32, signal: i32): i32 {
  if (signal !== 0 && !isSignal(signal)) return -EINVAL;
  if (pid === INIT_PID) return -EPERM;
  if (pid === 0 || pid === -1) {
    // All processes are in one group, and -1 spares the sender.
    const processes = allProcesses();
    for (let i = 0; i < processes.length && signal !== 0; i++) {
      if (pid === 0 || processes[i] !== currentProcess()) sendSignal(processes[i], signal);
    }
    return 0;
  }
  const process = findProcess(pid);
  if (!process) return -ESRCH;
  if (signal !== 0) sendSignal(process, signal);
  return 0;
}

export function sys_pause(): i32 {
  return block();
}

// The process list, as the library's `ProcessInfo`.

import { INIT_PID } from "../abi/process";
import { Process } from "../process/process";
import { allProcesses } from "../process/table";
import { SECOND } from "../time/timespec";
import { beginList, beginRecord, end, putNumber, putText, putTexts } from "./record";

export function describeProcesses(): void {
  const processes = allProcesses();
  beginList();
  for (let i = 0; i < processes.length; i++) {
    if (processes[i].pid !== INIT_PID) describe(processes[i]);
  }
  end();
}

function describe(process: Process): void {
  beginRecord();
  putNumber("pid", process.pid);
  putNumber("parent", process.parent!.pid);
  putNumber("group", process.group.id);
  putNumber("uid", process.credentials.uid);
  putText("state", stateOf(process));
  putTexts("args", process.invocation.args);
  putNumber("threads", process.threads.length);
  putNumber("memoryBytes", process.isZombie ? 0 : process.space.size);
  putNumber("cpuSeconds", f64(process.usage.cpuTime) / f64(SECOND));
  end();
}

function stateOf(process: Process): string {
  if (process.isZombie) return "zombie";
  if (process.isStopped) return "stopped";
  return process.isAsleep ? "sleeping" : "running";
}

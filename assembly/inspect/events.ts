// What happens to processes, for a host that listens. host/machine/events.ts has the types.
import { sendEvent } from "../host";
import { Process } from "../process/process";
import { beginRecord, end, putNumber, putText, putTexts } from "./record";

let isReporting = false;

export function reportEvents(isOn: bool): void {
  isReporting = isOn;
}

function begin(type: string, process: Process): void {
  beginRecord();
  putText("type", type);
  putNumber("pid", process.pid);
}

function send(process: Process): void {
  end();
  sendEvent(process.job.id);
}

export function reportSpawn(process: Process): void {
  reportProgram("spawn", process);
}

export function reportExec(process: Process): void {
  reportProgram("exec", process);
}

function reportProgram(type: string, process: Process): void {
  if (!isReporting) return;
  begin(type, process);
  putTexts("args", process.invocation.args);
  send(process);
}

export function reportFork(parent: Process, child: Process): void {
  if (!isReporting) return;
  begin("fork", parent);
  putNumber("child", child.pid);
  send(parent);
}

export function reportExit(process: Process, waitStatus: i32): void {
  if (!isReporting) return;
  begin("exit", process);
  putNumber("waitStatus", waitStatus);
  send(process);
}

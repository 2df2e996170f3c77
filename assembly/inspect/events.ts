// Reports process events, such as fork and exit, to the host. host/protocol/events.ts has the
// types.

import * as host from "../host";
import { Observer, observeAll } from "../process/observer";
import { Process } from "../process/process";
import { Thread } from "../process/thread";
import { SignalInfo } from "../signal/info";
import { beginRecord, end, putFlag, putNumber, putText, putTexts } from "./record";

class EventReporter extends Observer {
  spawned(process: Process): void {
    reportProgram("spawn", process);
  }

  executed(process: Process): void {
    reportProgram("exec", process);
  }

  forked(parent: Process, child: Process): void {
    begin("fork", parent);
    putNumber("child", child.pid);
    send(parent);
  }

  exiting(process: Process, waitStatus: i32): void {
    begin("exit", process);
    putNumber("waitStatus", waitStatus);
    send(process);
  }

  signalTaken(thread: Thread, info: SignalInfo, isCaught: bool): void {
    begin("signal", thread.process);
    putNumber("thread", thread.id);
    putNumber("signal", info.signal);
    putNumber("sender", info.pid);
    putFlag("isCaught", isCaught);
    send(thread.process);
  }

  faulted(thread: Thread, info: SignalInfo, isCaught: bool): void {
    this.signalTaken(thread, info, isCaught);
  }

  callFinished(_thread: Thread, result: i32): void {
    host.callFinished(result);
  }
}

const reporter = new EventReporter();

export function reportEvents(isOn: bool): void {
  observeAll(reporter, isOn);
}

function begin(type: string, process: Process): void {
  beginRecord();
  putText("type", type);
  putNumber("pid", process.pid);
}

function send(process: Process): void {
  end();
  host.sendEvent(process.command.id);
}

function reportProgram(type: string, process: Process): void {
  begin(type, process);
  putTexts("args", process.invocation.args);
  send(process);
}

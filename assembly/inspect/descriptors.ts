// Descriptors, as the library's `Descriptor`. Nothing here changes the machine.
import { Role } from "../abi/host";
import { LockOwner } from "../file/locks";
import { OpenFile } from "../file/open-file";
import { filesOf } from "../file/table";
import { Directory } from "../fs/directory";
import { OpenRegularFile } from "../fs/open-regular-file";
import { PipeEnd } from "../ipc/pipe";
import { OpenQueue } from "../ipc/posix-queue";
import { Socket } from "../net/socket";
import { Kqueue } from "../poll/kqueue";
import { PipePort } from "../port/port";
import { Process } from "../process/process";
import { allProcesses, findProcess } from "../process/table";
import { beginList, beginRecord, end, putFlag, putNumber, putText } from "./record";

/** Lists a process's open descriptors from `first` to `last`. Returns false for an unknown pid. */
export function describeDescriptors(pid: i32, first: i32, last: i32): bool {
  const process = findProcess(pid);
  if (!process) return false;
  beginList();
  for (let fd = max(first, 0); fd <= min(last, filesOf(process).end - 1); fd++) {
    const file = filesOf(process).get(fd);
    if (!file) continue;
    beginRecord();
    putNumber("fd", fd);
    putFlag("closesOnExec", filesOf(process).isCloseOnExec(fd));
    describeFile(file);
    end();
  }
  end();
  return true;
}

function describeFile(file: OpenFile): void {
  beginRecord("file");
  putNumber("id", file.serial);
  putNumber("inode", file.inode.number);
  putText("kind", kindOf(file));
  putText("name", file.label);
  putFlag("isReadable", file.isReadable);
  putFlag("isWritable", file.isWritable);
  if (file instanceof OpenRegularFile) putNumber("offset", (file as OpenRegularFile).offset);
  if (file instanceof PipeEnd) {
    putNumber("pipe", (file as PipeEnd).pipe.serial);
    putNumber("unreadBytes", file.available());
  }
  end();
}

function kindOf(file: OpenFile): string {
  if (file instanceof OpenRegularFile) return "file";
  if (file instanceof PipeEnd) return "pipe";
  if (file instanceof PipePort) return "stream";
  if (file instanceof Socket) return "socket";
  if (file instanceof Kqueue) return "kqueue";
  if (file instanceof OpenQueue) return "queue";
  if (file.isTerminal()) return "terminal";
  return file.inode instanceof Directory ? "directory" : "device";
}

/** Lists up to `most` descriptors, in any process, that have `role` on the file behind `fd`. */
export function describeHolders(pid: i32, fd: i32, role: Role, most: i32): void {
  const own = findProcess(pid)!;
  const wanted = filesOf(own).get(fd)!;
  const processes = allProcesses();
  beginList();
  for (let i = 0; i < processes.length; i++) {
    const process = processes[i];
    for (let other = 0; other < filesOf(process).end && most > 0; other++) {
      const file = filesOf(process).get(other);
      if (!file || file.inode !== wanted.inode || !hasRole(process, file, role)) continue;
      if (
        role === Role.RecordLocker ? process === own : role === Role.FileLocker && file === wanted
      )
        continue;
      beginRecord();
      putNumber("pid", process.pid);
      putNumber("fd", other);
      end();
      most--;
    }
  }
  end();
}

function hasRole(process: Process, file: OpenFile, role: Role): bool {
  if (role === Role.Writer) return file.isWritable;
  if (role === Role.Reader) return file.isReadable;
  if (role === Role.FileLocker) return file.inode.isLockedBy(changetype<LockOwner>(file));
  return file.inode.isLockedBy(changetype<LockOwner>(process.files));
}

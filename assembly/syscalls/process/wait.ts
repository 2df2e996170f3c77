import { ECHILD, EINVAL } from "../../abi/errno";
import {
  INIT_PID,
  P_ALL,
  P_PGID,
  P_PID,
  WCONTINUED,
  WEXITED,
  WNOHANG,
  WNOWAIT,
  WUNTRACED,
} from "../../abi/process";
import { SIGCHLD } from "../../abi/signals";
import { currentProcess } from "../../cpu/context";
import { UserPointer, writeNumber } from "../../memory/user";
import { Usage } from "../../process/usage";
import { awaitNews, consumeNews, describeNews, findNews } from "../../process/wait";
import { SignalInfo } from "../../signal/info";
import { writeUsage } from "./resources";

const ANY_NEWS = WEXITED | WUNTRACED | WCONTINUED;

export function sys_wait4(pid: i32, status: UserPointer, options: i32, usage: UserPointer): i32 {
  if (options & ~(WNOHANG | WUNTRACED | WCONTINUED)) return -EINVAL;
  const parent = currentProcess();
  const wanted = pid === 0 ? -parent.group.id : pid;
  const child = findNews(parent, wanted, options | WEXITED);
  if (!child) return awaitNews(parent, wanted, options);

  let error = status ? writeNumber<i32>(status, child.waitStatus) : 0;
  if (usage && !error)
    error = writeUsage(usage, new Usage().add(child.usage).add(child.childrenUsage));
  consumeNews(child);
  return error || child.pid;
}

export function sys_waitid(type: i32, id: i32, info: UserPointer, options: i32): i32 {
  if (options & ~(ANY_NEWS | WNOHANG | WNOWAIT) || !(options & ANY_NEWS)) return -EINVAL;
  if (type !== P_ALL && !(type === P_PID && id > 0) && !(type === P_PGID && id >= 0))
    return -EINVAL;
  if (type === P_PGID && id === INIT_PID) return -ECHILD;
  const parent = currentProcess();
  const wanted = type === P_ALL ? -1 : type === P_PID ? id : -(id || parent.group.id);
  const child = findNews(parent, wanted, options);
  const error = child ? 0 : awaitNews(parent, wanted, options);
  if (error < 0) return error;

  const news = child ? describeNews(child, SIGCHLD) : new SignalInfo(0, 0);
  if (child && !(options & WNOWAIT)) consumeNews(child);
  return info ? news.write(info) : 0;
}

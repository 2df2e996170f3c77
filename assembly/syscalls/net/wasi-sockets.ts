import { EFAULT, EINVAL } from "../../abi/errno";
import { O_NONBLOCK } from "../../abi/files";
import { MSG_PEEK, MSG_WAITALL } from "../../abi/net";
import {
  FDFLAGS_NONBLOCK,
  RIFLAGS_RECV_PEEK,
  RIFLAGS_RECV_WAITALL,
  ROFLAGS_RECV_DATA_TRUNCATED,
  SDFLAGS_RD,
  SDFLAGS_WR,
} from "../../abi/wasi";
import { transfer } from "../../memory/transfer";
import { isUserRange, UserPointer } from "../../memory/user";
import { receive, resultOf, send } from "../../net/io";
import { Message } from "../../net/message";
import { answer, errnoOf } from "../wasi/result";
import { noSocket, socketAt, startTransfer } from "./arguments";
import { sys_accept4 } from "./sockets";

export function wasi_sock_accept(fd: i32, flags: i32, accepted: UserPointer): i32 {
  if (flags & ~FDFLAGS_NONBLOCK) return EINVAL;
  if (!isUserRange(accepted, sizeof<i32>())) return EFAULT;
  return answer<i32>(accepted, sys_accept4(fd, 0, 0, flags ? O_NONBLOCK : 0));
}

export function wasi_sock_recv(
  fd: i32,
  iovecs: UserPointer,
  count: u32,
  flags: i32,
  done: UserPointer,
  resultFlags: UserPointer,
): i32 {
  const socket = socketAt(fd);
  if (!socket) return errnoOf(noSocket(fd));
  if (flags & ~(RIFLAGS_RECV_PEEK | RIFLAGS_RECV_WAITALL)) return EINVAL;
  const message = new Message(
    transfer,
    (flags & RIFLAGS_RECV_PEEK ? MSG_PEEK : 0) | (flags & RIFLAGS_RECV_WAITALL ? MSG_WAITALL : 0),
  );
  const result = startTransfer(iovecs, count) || resultOf(message, receive(socket, message));
  message.releaseFiles();
  return (
    answer<u32>(done, result) ||
    answer<u16>(resultFlags, message.excess ? ROFLAGS_RECV_DATA_TRUNCATED : 0)
  );
}

export function wasi_sock_send(
  fd: i32,
  iovecs: UserPointer,
  count: u32,
  flags: i32,
  done: UserPointer,
): i32 {
  const socket = socketAt(fd);
  if (!socket) return errnoOf(noSocket(fd));
  if (flags) return EINVAL;
  const message = new Message(transfer, 0);
  return answer<u32>(
    done,
    startTransfer(iovecs, count) || resultOf(message, send(socket, message)),
  );
}

export function wasi_sock_shutdown(fd: i32, how: i32): i32 {
  const socket = socketAt(fd);
  if (!socket) return errnoOf(noSocket(fd));
  if (how === 0 || how & ~(SDFLAGS_RD | SDFLAGS_WR)) return EINVAL;
  return errnoOf(socket.shutdown((how & SDFLAGS_RD) !== 0, (how & SDFLAGS_WR) !== 0));
}

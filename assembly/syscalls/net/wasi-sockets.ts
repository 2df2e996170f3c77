import { EFAULT, EINVAL } from "../../errno";
import { O_NONBLOCK } from "../../file/flags";
import { transfer } from "../../memory/transfer";
import { isUserRange, UserPointer } from "../../memory/user";
import { receive, resultOf, send } from "../../net/io";
import { Message, MSG_PEEK, MSG_WAITALL } from "../../net/message";
import { answer, errnoOf } from "../wasi/result";
import { noSocket, socketAt, startTransfer } from "./arguments";
import { sys_accept4 } from "./sockets";

const FDFLAG_NONBLOCK = 4;
const RECEIVE_PEEK = 1;
const RECEIVE_WAITALL = 2;
const DATA_TRUNCATED = 1;
const SHUT_READS = 1;
const SHUT_WRITES = 2;

export function wasi_sock_accept(fd: i32, flags: i32, accepted: UserPointer): i32 {
  if (flags & ~FDFLAG_NONBLOCK) return EINVAL;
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
  if (flags & ~(RECEIVE_PEEK | RECEIVE_WAITALL)) return EINVAL;
  const message = new Message(
    transfer,
    (flags & RECEIVE_PEEK ? MSG_PEEK : 0) | (flags & RECEIVE_WAITALL ? MSG_WAITALL : 0),
  );
  const result = startTransfer(iovecs, count) || resultOf(message, receive(socket, message));
  message.releaseFiles();
  return answer<u32>(done, result) || answer<u16>(resultFlags, message.excess ? DATA_TRUNCATED : 0);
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
  if (how === 0 || how & ~(SHUT_READS | SHUT_WRITES)) return EINVAL;
  return errnoOf(socket.shutdown((how & SHUT_READS) !== 0, (how & SHUT_WRITES) !== 0));
}

// Blocking send and receive. A socket returns EAGAIN when it is not ready, and the functions here
// then block the thread.
import { EAGAIN, EPIPE } from "../abi/errno";
import { PENDING } from "../abi/host";
import { MSG_DONTWAIT, MSG_NOSIGNAL, MSG_PEEK, MSG_WAITALL, SOCK_STREAM } from "../abi/net";
import { SIGPIPE } from "../abi/signals";
import { blockOn } from "../cpu/block";
import { current } from "../cpu/context";
import { hasRunOut } from "../cpu/timeout";
import { outcome } from "../file/io";
import { WaitQueue } from "../lib/wait-queue";
import { raiseSignal } from "../signal/send";
import { NEVER } from "../time/timer";
import { Message } from "./message";
import { Socket } from "./socket";

/**
 * Blocks on `queue`, or returns -EAGAIN if the socket is non-blocking or has timed out. A call that
 * has a timeout, or has already moved bytes, is not restarted after a signal handler.
 */
export function waitOn(socket: Socket, queue: WaitQueue, timeout: i64, moved: u32 = 0): i32 {
  if (!socket.isBlocking || hasRunOut(timeout)) return -EAGAIN;
  current.call.progress = moved;
  return blockOn(queue, timeout === NEVER && moved === 0);
}

/**
 * `send` and `receive` continue from the transfer's position. They return 0, an error or PENDING.
 */
export function send(socket: Socket, message: Message): i32 {
  const moved = message.transfer.moved;
  const error = socket.trySend(message);
  if (error === -EPIPE && moved === 0 && socket.type === SOCK_STREAM) {
    if (!(message.flags & MSG_NOSIGNAL)) raiseSignal(SIGPIPE);
  }
  if (error !== -EAGAIN || message.flags & MSG_DONTWAIT) return error;
  const obstacle = message.obstacle;
  const queue = obstacle ? obstacle : socket.writable;
  return waitOn(socket, queue, socket.options.sendTimeout, message.transfer.moved);
}

export function receive(socket: Socket, message: Message): i32 {
  const transfer = message.transfer;
  const wantsAll = socket.type === SOCK_STREAM && (message.flags & MSG_WAITALL) !== 0;
  const peeks = (message.flags & MSG_PEEK) !== 0;
  // Return the bytes received so far, and leave the pending error for the next call.
  if (transfer.moved > 0 && socket.inbox.isEmpty && socket.pendingError < 0) return 0;
  let error = socket.tryReceive(message);
  while (error === 0 && wantsAll && transfer.remaining > 0 && !message.files) {
    if (!peeks && !socket.inbox.isEmpty) error = socket.tryReceive(message);
    else if (socket.isReadShut) break;
    else error = -EAGAIN;
  }
  if (error !== -EAGAIN || message.flags & MSG_DONTWAIT) return error;
  return waitOn(socket, socket.readable, socket.options.receiveTimeout, peeks ? 0 : transfer.moved);
}

/** What a call returns after `send` or `receive`: the bytes moved, or else the error. */
export function resultOf(message: Message, error: i32): i32 {
  return error === PENDING ? PENDING : outcome(message.transfer, error);
}

/** Says who waits for what. A blocked thread's innermost frame names its call and has the arguments. */

import { Role } from "../abi/constants/host.ts";
import { FutexFlag, FutexPurpose, IdType } from "../abi/constants/process.ts";
import { sizeOf } from "../abi/layout.ts";
import { PollEntry } from "../abi/structures/poll.ts";
import { savedFrames, type ThreadRecord, threadsOf } from "../kernel/frames.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { moduleOfTwin } from "../programs/program.ts";
import type { ProcessInfo, Wait } from "../results.ts";
import { backtrace, formatStack } from "./backtrace.ts";
import { fileAt, holdersOf } from "./descriptors.ts";
import { GuestMemory } from "./guest-memory.ts";
import { hex, printable } from "./text.ts";
import { variableNamer } from "./variable-names.ts";

/** A thread with the system call that it is blocked in. */
interface Blocked extends ThreadRecord {
  readonly call: string;
  readonly args: readonly number[];
}

/** The text that follows the thread's name in the report, and the ids that it waits for. */
type Reason = [text: string, waitsFor?: number[]];

const MAX_NAMED = 4;
const MAX_LINES = 20;
/**
 * Finding holders, a variable's name or a backtrace is slow, so only this many threads get them.
 */
const MAX_SEARCHES = 64;

const FUTEX_WAITS: Readonly<Record<number, string>> = {
  [FutexPurpose.FOR_LIBC]: "waits for a lock of the C library's",
  [FutexPurpose.FOR_MUTEX]: "waits for the mutex",
  [FutexPurpose.FOR_CONDITION]: "waits on the condition variable",
  [FutexPurpose.FOR_SEMAPHORE]: "waits on the semaphore",
  [FutexPurpose.FOR_JOIN]: "waits to join",
  [FutexPurpose.FOR_RWLOCK]: "waits for the read-write lock",
  [FutexPurpose.FOR_BARRIER]: "waits for others to reach the barrier",
  [FutexPurpose.FOR_ONCE]: "waits for the routine of the pthread_once",
};

const PLAIN_WAITS: Readonly<Record<string, string>> = {
  pause: "waits for a signal in pause",
  sigsuspend: "waits for a signal in sigsuspend",
  sigtimedwait: "waits for a signal in sigwait",
  pselect: "waits in select",
  kevent: "waits in kevent",
  poll_oneoff: "waits in poll_oneoff",
  clock_nanosleep: "sleeps for ever",
  openat: "waits for the other end of a FIFO to be opened",
  path_open: "waits for the other end of a FIFO to be opened",
  accept4: "waits for a connection",
  sock_accept: "waits for a connection",
  connect: "waits for its connection to be accepted",
  sem_operate: "waits on a System V semaphore",
  msg_send: "waits for room in a System V message queue",
  msg_receive: "waits for a message in a System V queue",
  mq_send: "waits for room in a message queue",
  mq_receive: "waits for a message in a queue",
};

/** No thread of the machine may be runnable. */
export function describeDeadlock(kernel: Kernel, commandId: number): Wait[] {
  const threads = threadsOf(kernel, commandId);
  const explainer = new Explainer(kernel, threads);
  return threads.map((record, position) => {
    const { pid, thread, isAlone, space } = record;
    const [text, waitsFor = []] = explainer.explain(withCall(kernel, record));
    const who = isAlone && thread === pid ? `pid ${pid}` : `thread ${thread} of pid ${pid}`;
    const frames = position < MAX_SEARCHES ? savedFrames(kernel, record) : [];
    const stack = backtrace(kernel.spaces.programOf(space), frames);
    return { pid, thread, waitsFor, text: `${who} ${text}`, stack };
  });
}

/** The frame of a system call's stub holds the result, and then the arguments. */
function withCall(kernel: Kernel, record: ThreadRecord): Blocked {
  const [frame] = record.isInCall ? savedFrames(kernel, record) : [];
  if (!frame) return { ...record, call: "a system call", args: [] };
  const { index } = moduleOfTwin(kernel.spaces.programOf(record.space), frame.twin);
  const call = index.importNames[index.functionOfTwin[frame.twin - index.firstTwin]!];
  return { ...record, call: call ?? "a system call", args: frame.words().slice(1) };
}

export function reportOf(waits: readonly Wait[]): string {
  const lines = waits
    .slice(0, MAX_LINES)
    .map(({ text, stack }) => `${text}\n${formatStack(stack)}`.trimEnd());
  if (waits.length > MAX_LINES) lines.push(`and ${waits.length - MAX_LINES} more`);
  return ["deadlock: every process is waiting, and nothing can wake one", ...lines].join("\n  ");
}

function listOf(names: readonly string[], conjunction: string): string {
  const shown = names.length > MAX_NAMED ? [...names.slice(0, MAX_NAMED), "others"] : [...names];
  const last = shown.pop()!;
  return shown.length > 0 ? `${shown.join(", ")} ${conjunction} ${last}` : last;
}

class Explainer {
  readonly #kernel: Kernel;
  readonly #living: ReadonlySet<number>;
  readonly #children = new Map<number, ProcessInfo[]>();
  readonly #threads: readonly ThreadRecord[];
  /** By address space. */
  readonly #namers = new Map<number, (address: number) => string | undefined>();
  #searches = 0;

  constructor(kernel: Kernel, threads: readonly ThreadRecord[]) {
    this.#kernel = kernel;
    this.#threads = threads;
    this.#living = new Set(threads.map(({ thread }) => thread));
    kernel.exports.describeProcesses();
    for (const child of kernel.records.take<ProcessInfo[]>()) {
      if (!this.#children.has(child.parent)) this.#children.set(child.parent, []);
      if (child.state !== "zombie") this.#children.get(child.parent)!.push(child);
    }
  }

  explain(record: Blocked): Reason {
    const { pid, borrower, call, args } = record;
    if (record.isStopped) return ["is stopped, and waits for SIGCONT"];
    if (borrower) return [`waits in vfork for pid ${borrower} to exec or end`, [borrower]];
    const [first = 0, second = 0] = args;
    switch (call) {
      case "fd_read":
      case "sock_recv":
      case "recvmsg":
        return this.#transfer(pid, first, Role.Writer);
      case "fd_write":
      case "sock_send":
      case "sendmsg":
        return this.#transfer(pid, first, Role.Reader);
      case "fcntl":
        return this.#lock(pid, first, Role.RecordLocker);
      case "flock":
        return this.#lock(pid, first, Role.FileLocker);
      case "wait4":
        return this.#child(pid, first);
      case "waitid":
        return this.#child(
          pid,
          { [IdType.P_ALL]: -1, [IdType.P_PID]: second, [IdType.P_PGID]: -second }[first]!,
        );
      case "futex_wait":
        return this.#futex(record);
      case "ppoll":
        return this.#poll(record);
      default:
        return [PLAIN_WAITS[call] ?? `waits in ${call}`];
    }
  }

  #transfer(pid: number, fd: number, peer: Role): Reason {
    const file = fileAt(this.#kernel, pid, fd);
    const [verb, end] = peer === Role.Writer ? ["reads", "write"] : ["writes to", "read"];
    if (file?.kind !== "pipe")
      return [`${verb} fd ${fd}${file ? ` (${printable(file.name)})` : ""}`];
    const state = peer === Role.Writer ? "" : " which is full, and";
    const what = `${verb} ${printable(file.name)},${state} whose ${end} end is still open`;
    const [where, pids] = this.#holders(pid, fd, peer);
    return [where ? `${what} in ${where}` : what, pids];
  }

  #lock(pid: number, fd: number, role: Role): Reason {
    const file = fileAt(this.#kernel, pid, fd);
    if (!file) return ["waits for a lock on a file"];
    const what = `waits for a lock on ${printable(file.name)} (fd ${fd})`;
    const [where, pids] = this.#holders(pid, fd, role);
    return [where ? `${what}, which is locked by ${where}` : what, pids];
  }

  #holders(pid: number, fd: number, role: Role): [string, number[]] {
    const isAffordable = this.#searches++ < MAX_SEARCHES;
    const holders = isAffordable ? holdersOf(this.#kernel, { pid, fd }, role, MAX_SEARCHES) : [];
    const names = holders.map((holder) => `pid ${holder.pid} (fd ${holder.fd})`);
    return [names.length > 0 ? listOf(names, "and") : "", [...new Set(holders.map((h) => h.pid))]];
  }

  /** `wanted` is as for waitpid. */
  #child(pid: number, wanted: number): Reason {
    const pids = (this.#children.get(pid) ?? [])
      .filter((child) => [-1, 0, child.pid, -child.group].includes(wanted))
      .map((child) => child.pid);
    const names = pids.map((child) => `pid ${child}`);
    return [`waits for ${names.length > 0 ? listOf(names, "or") : "a child"} to end`, pids];
  }

  #futex({ thread, space, args }: Blocked): Reason {
    const [address = 0, , , , flags = 0] = args;
    const [purpose, peer] = [
      flags & FutexFlag.FUTEX_PURPOSE_MASK,
      flags >>> FutexFlag.FUTEX_PEER_SHIFT,
    ];
    if (purpose === FutexPurpose.FOR_JOIN)
      return [`${FUTEX_WAITS[purpose]} thread ${peer}`, [peer]];
    const what = `${FUTEX_WAITS[purpose] ?? "sleeps on the futex"} ${this.#nameOf(space, address)}`;
    if (!peer) return [what];
    if (peer === thread) return [`${what}, which it holds itself`, [peer]];
    if (!this.#living.has(peer)) return [`${what}, which thread ${peer} held when it ended`];
    return [`${what}, which thread ${peer} holds`, [peer]];
  }

  #nameOf(space: number, address: number): string {
    const isAffordable = this.#searches++ < MAX_SEARCHES;
    if (isAffordable && !this.#namers.has(space)) {
      this.#namers.set(
        space,
        variableNamer(
          this.#kernel,
          this.#threads.filter((it) => it.space === space),
        ),
      );
    }
    return (isAffordable && this.#namers.get(space)!(address)) || `at ${hex(address)}`;
  }

  #poll({ space, args: [entries = 0, count = 0] }: Blocked): Reason {
    const memory = new GuestMemory(this.#kernel.spaces, space);
    const fdAt = (index: number) =>
      memory.struct(PollEntry, entries + index * sizeOf(PollEntry))?.fd ?? -1;
    const fds = Array.from({ length: Math.min(count, MAX_NAMED + 1) }, (_, index) => fdAt(index));
    const names = fds.filter((fd) => fd >= 0).map((fd) => `fd ${fd}`);
    return [`waits in poll for ${names.length > 0 ? listOf(names, "or") : "nothing"}`];
  }
}

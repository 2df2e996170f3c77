/** Numbers by the names that C has for them. */
import { AT_FDCWD, LAST_SIGNAL, OpenFlag, signalName } from "../abi/constants.ts";
import { hex } from "./text.ts";

export type Spelling = (value: number) => string;

/** An array names 0, 1, 2 and so on. */
function oneOf(names: Readonly<Record<number, string>>): Spelling {
  return (value) => names[value] ?? String(value);
}

function anyOf(bits: Readonly<Record<string, number>>): Spelling {
  return (value) => {
    const set = Object.entries(bits).filter(([, bit]) => bit && (value & bit) === bit);
    const rest = set.reduce((left, [, bit]) => left & ~bit, value);
    return [...set.map(([name]) => name), ...(rest ? [hex(rest)] : [])].join("|") || "0";
  };
}

/** The bits of `mask` are one choice, and the others flags. */
function split(mask: number, choice: Spelling, flags: Spelling): Spelling {
  return (value) => choice(value & mask) + (value & ~mask ? `|${flags(value & ~mask)}` : "");
}

const octal: Spelling = (value) => `0${(value >>> 0).toString(8).padStart(3, "0")}`;
const signal: Spelling = (value) => (value > 0 ? signalName(value) : String(value));
const directory = oneOf({ [AT_FDCWD]: "AT_FDCWD" });
const fileFlags = anyOf({
  ...OpenFlag,
  O_NOCTTY: 0o400,
  O_NOFOLLOW: 0o400000,
  O_CLOEXEC: 0o2000000,
});
const openFlags = split(3, oneOf(["O_RDONLY", "O_WRONLY", "O_RDWR"]), fileFlags);
const pathFlags = anyOf({
  AT_SYMLINK_NOFOLLOW: 1,
  AT_SYMLINK_FOLLOW: 2,
  AT_REMOVEDIR: 4,
  AT_EACCESS: 8,
  AT_EMPTY_PATH: 0x1000,
});
const socketType = split(
  0xf,
  oneOf({ 1: "SOCK_STREAM", 2: "SOCK_DGRAM", 5: "SOCK_SEQPACKET" }),
  anyOf({ SOCK_NONBLOCK: 0o4000, SOCK_CLOEXEC: 0o2000000 }),
);

/** By the name of an argument in host/abi/, or by `call.argument`. */
export const SPELLINGS: Readonly<Record<string, Spelling>> = {
  signal,
  directory,
  newDirectory: directory,
  mode: octal,
  trampoline: hex,
  clock: oneOf([
    "CLOCK_REALTIME",
    "CLOCK_MONOTONIC",
    "CLOCK_PROCESS_CPUTIME_ID",
    "CLOCK_THREAD_CPUTIME_ID",
  ]),
  whence: oneOf(["SEEK_SET", "SEEK_CUR", "SEEK_END", "SEEK_DATA", "SEEK_HOLE"]),
  options: anyOf({ WNOHANG: 1, WUNTRACED: 2, WEXITED: 4, WCONTINUED: 8, WNOWAIT: 0x100_0000 }),
  family: oneOf({ 0: "AF_UNSPEC", 1: "AF_UNIX", 2: "AF_INET", 10: "AF_INET6" }),
  "socket.type": socketType,
  "socketpair.type": socketType,
  "umask.mask": octal,
  "openat.flags": openFlags,
  "mq_open.flags": openFlags,
  "pipe2.flags": fileFlags,
  "dup3.flags": fileFlags,
  "fstatat.flags": pathFlags,
  "unlinkat.flags": pathFlags,
  "execveat.flags": pathFlags,
  "waitid.type": oneOf(["P_ALL", "P_PID", "P_PGID"]),
  "sigprocmask.how": oneOf(["SIG_BLOCK", "SIG_UNBLOCK", "SIG_SETMASK"]),
  "shutdown.how": oneOf(["SHUT_RD", "SHUT_WR", "SHUT_RDWR"]),
  "flock.operation": anyOf({ LOCK_SH: 1, LOCK_EX: 2, LOCK_NB: 4, LOCK_UN: 8 }),
  "fcntl.command": oneOf({
    ...["F_DUPFD", "F_GETFD", "F_SETFD", "F_GETFL", "F_SETFL", "F_GETLK", "F_SETLK", "F_SETLKW"],
    1030: "F_DUPFD_CLOEXEC",
  }),
  "futex_wait.expected": hex,
  "futex_wait.flags": hex,
  "ioctl.request": hex,
  "ioctl.argument": hex,
};

export const handlerName: Spelling = (handler) => ["SIG_DFL", "SIG_IGN"][handler] ?? hex(handler);

export const actionFlags = anyOf({
  SA_NOCLDSTOP: 1,
  SA_NOCLDWAIT: 2,
  SA_SIGINFO: 4,
  SA_ONSTACK: 0x0800_0000,
  SA_RESTART: 0x1000_0000,
  SA_NODEFER: 0x4000_0000,
  SA_RESETHAND: 1 << 31,
});

/** A nearly full set is shown by what it lacks. */
export function signalSet(set: bigint): string {
  const bits = BigInt.asUintN(LAST_SIGNAL, set).toString(2).padStart(LAST_SIGNAL, "0");
  const isFull = bits.replaceAll("0", "").length > LAST_SIGNAL / 2;
  const shown: number[] = [];
  for (let number = 1; number <= LAST_SIGNAL; number++) {
    if (bits[LAST_SIGNAL - number] === (isFull ? "0" : "1")) shown.push(number);
  }
  return `${isFull ? "~" : ""}[${shown.map((number) => signalName(number).slice(3)).join(" ")}]`;
}

export function waitStatus(status: number): string {
  if (status === 0xffff) return "continued";
  if ((status & 0x7f) === 0x7f) return `stopped by ${signalName(status >> 8)}`;
  return status & 0x7f ? `killed by ${signalName(status & 0x7f)}` : `exited with ${status >> 8}`;
}

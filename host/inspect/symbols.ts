/** Turns numbers into the names that C has for them. */
import {
  AccessMode,
  AT_FDCWD,
  ExtraPathFlag,
  FcntlCommand,
  FlockOperation,
  OpenFlag,
  PathFlag,
  Whence,
} from "../abi/constants/files.ts";
import { AddressFamily, Shutdown, SocketFlag, SocketType } from "../abi/constants/net.ts";
import {
  CONTINUED_STATUS,
  IdType,
  WAIT_CODE_SHIFT,
  WAIT_SIGNAL_MASK,
  WaitOption,
} from "../abi/constants/process.ts";
import {
  ActionFlag,
  Disposition,
  MaskChange,
  SIGRTMAX,
  signalName,
} from "../abi/constants/signals.ts";
import { ClockId } from "../abi/constants/time.ts";
import { nameOf } from "../abi/name-of.ts";
import { hex } from "./text.ts";

export type Spelling = (value: number) => string;

/** The bits of a socket's type that are not flags. */
const SOCKET_TYPE_MASK = 0xf;

function oneOf(names: Readonly<Record<string, number>>): Spelling {
  return (value) => nameOf(names, value) ?? String(value);
}

function anyOf(bits: Readonly<Record<string, number>>): Spelling {
  return (value) => {
    const set = Object.entries(bits).filter(([, bit]) => (value & bit) >>> 0 === bit);
    const rest = set.reduce((left, [, bit]) => left & ~bit, value);
    return [...set.map(([name]) => name), ...(rest ? [hex(rest)] : [])].join("|") || "0";
  };
}

/** Spells the bits in `mask` as one choice, and the other bits as flags. */
function split(mask: number, choice: Spelling, flags: Spelling): Spelling {
  return (value) => choice(value & mask) + (value & ~mask ? `|${flags(value & ~mask)}` : "");
}

const octal: Spelling = (value) => `0${(value >>> 0).toString(8).padStart(3, "0")}`;
const signal: Spelling = (value) => (value > 0 ? signalName(value) : String(value));
const directory = oneOf({ AT_FDCWD });
const fileFlags = anyOf(OpenFlag);
const openFlags = split(AccessMode.O_ACCMODE, oneOf(AccessMode), fileFlags);
const pathFlags = anyOf({ ...PathFlag, ...ExtraPathFlag });
const socketType = split(SOCKET_TYPE_MASK, oneOf(SocketType), anyOf(SocketFlag));

/** By the name of an argument in host/abi/, or by `call.argument`. */
export const SPELLINGS: Readonly<Record<string, Spelling>> = {
  signal,
  directory,
  newDirectory: directory,
  mode: octal,
  trampoline: hex,
  clock: oneOf(ClockId),
  whence: oneOf(Whence),
  options: anyOf(WaitOption),
  family: oneOf(AddressFamily),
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
  "waitid.type": oneOf(IdType),
  "sigprocmask.how": oneOf(MaskChange),
  "shutdown.how": oneOf(Shutdown),
  "flock.operation": anyOf(FlockOperation),
  "fcntl.command": oneOf(FcntlCommand),
  "futex_wait.expected": hex,
  "futex_wait.flags": hex,
  "ioctl.request": hex,
  "ioctl.argument": hex,
};

export const handlerName: Spelling = (handler) => nameOf(Disposition, handler) ?? hex(handler);

export const actionFlags = anyOf(ActionFlag);

/** A nearly full set is shown by what it lacks. */
export function signalSet(set: bigint): string {
  const bits = BigInt.asUintN(SIGRTMAX, set).toString(2).padStart(SIGRTMAX, "0");
  const isFull = bits.replaceAll("0", "").length > SIGRTMAX / 2;
  const shown: number[] = [];
  for (let number = 1; number <= SIGRTMAX; number++) {
    if (bits[SIGRTMAX - number] === (isFull ? "0" : "1")) shown.push(number);
  }
  return `${isFull ? "~" : ""}[${shown.map((number) => signalName(number).slice(3)).join(" ")}]`;
}

export function waitStatus(status: number): string {
  if (status === CONTINUED_STATUS) return "continued";
  const [signal, code] = [status & WAIT_SIGNAL_MASK, status >> WAIT_CODE_SHIFT];
  if (signal === WAIT_SIGNAL_MASK) return `stopped by ${signalName(code)}`;
  return signal ? `killed by ${signalName(signal)}` : `exited with ${code}`;
}

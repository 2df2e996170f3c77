import { Link } from "../lib/list";
import { blankStruct, UserPointer, writeStruct } from "../memory/user";
import { Process } from "../process/process";

// Values of si_code
export const SI_USER = 0;
export const SI_KERNEL = 0x80;
export const SI_QUEUE = -1;
export const SI_TIMER = -2;
export const SI_ASYNCIO = -4;
export const SI_TKILL = -6;
export const CLD_EXITED = 1;
export const CLD_KILLED = 2;
export const CLD_STOPPED = 5;
export const CLD_CONTINUED = 6;

/** C's `siginfo_t`. */
@unmanaged
class GuestSignalInfo {
  signal: i32;
  errno: i32;
  code: i32;
  pid: i32;
  uid: u32;
  status: i32;
  value: u32;
  address: u32;
  timerId: i32;
  overrun: i32;
  band: i32;
  fd: i32;
  userTicks: i64;
  systemTicks: i64;
}

export const SIGNAL_INFO_BYTES: u32 = offsetof<GuestSignalInfo>();

/** One instance of a signal, with where it came from. */
export class SignalInfo {
  pid: i32 = 0;
  uid: u32 = 0;
  status: i32 = 0;
  value: u32 = 0;
  timerId: i32 = 0;
  overrun: i32 = 0;
  userTicks: i64 = 0;
  /** In a list while the signal is pending. */
  readonly link: Link<SignalInfo> = new Link<SignalInfo>();

  constructor(
    readonly signal: i32,
    readonly code: i32 = SI_KERNEL,
  ) {}

  from(sender: Process): SignalInfo {
    this.pid = sender.pid;
    this.uid = sender.credentials.uid;
    return this;
  }

  write(to: UserPointer): i32 {
    const info = blankStruct<GuestSignalInfo>();
    info.signal = this.signal;
    info.code = this.code;
    info.pid = this.pid;
    info.uid = this.uid;
    info.status = this.status;
    info.value = this.value;
    info.timerId = this.timerId;
    info.overrun = this.overrun;
    info.userTicks = this.userTicks;
    return writeStruct(to, info);
  }
}

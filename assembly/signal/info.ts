import { GuestSignalInfo, SI_KERNEL } from "../abi/signals";
import { Link } from "../lib/list";
import { blankStruct, UserPointer, writeStruct } from "../memory/user";
import { Process } from "../process/process";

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
  /** Links this instance into its queue while the signal is pending. */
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

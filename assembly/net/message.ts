import { OpenFile } from "../file/open-file";
import { WaitQueue } from "../lib/wait-queue";
import { Transfer } from "../memory/transfer";
import { Address } from "./address";

export const MSG_OOB = 0x1;
export const MSG_PEEK = 0x2;
export const MSG_DONTROUTE = 0x4;
export const MSG_CTRUNC = 0x8;
export const MSG_TRUNC = 0x20;
export const MSG_DONTWAIT = 0x40;
export const MSG_EOR = 0x80;
export const MSG_WAITALL = 0x100;
export const MSG_CONFIRM = 0x800;
export const MSG_NOSIGNAL = 0x4000;
export const MSG_MORE = 0x8000;
export const MSG_CMSG_CLOEXEC = 0x40000000;

/** One send or receive. */
export class Message {
  /** Where it is to go, or where it came from. */
  address: Address | null = null;
  /** The descriptors that travel with it. A receiver owns a reference to each. */
  files: OpenFile[] | null = null;
  /** How much of a received datagram did not fit. */
  excess: u32 = 0;
  /** What a sender waits on after EAGAIN, if not on its own socket. */
  obstacle: WaitQueue | null = null;

  constructor(
    readonly transfer: Transfer,
    readonly flags: i32,
  ) {}

  releaseFiles(): void {
    releaseAll(this.files);
    this.files = null;
  }
}

export function retainAll(files: OpenFile[] | null): void {
  if (files) for (let i = 0; i < files.length; i++) files[i].retain();
}

export function releaseAll(files: OpenFile[] | null): void {
  if (files) for (let i = 0; i < files.length; i++) files[i].release();
}

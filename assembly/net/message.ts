import { OpenFile } from "../file/open-file";
import { WaitQueue } from "../lib/wait-queue";
import { Transfer } from "../memory/transfer";
import { Address } from "./address";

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

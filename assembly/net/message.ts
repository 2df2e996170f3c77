import { OpenFile } from "../file/open-file";
import { WaitQueue } from "../lib/wait-queue";
import { Transfer } from "../memory/transfer";
import { Address } from "./address";

/** One send or receive. */
export class Message {
  /** The destination of a send, or the source of a received message. */
  address: Address | null = null;
  /** The descriptors that travel with it. A receiver owns a reference to each. */
  files: OpenFile[] | null = null;
  /** How much of a received datagram did not fit. */
  excess: u32 = 0;
  /** The queue for a sender to wait on after EAGAIN, or null for its own `writable` queue. */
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

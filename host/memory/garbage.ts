/**
 * Memories, images and modules that a machine has dropped stay in the host's memory until the engine
 * collects them, and a guest can drop them faster than that. So the machine counts them, and waits.
 */
import { after } from "../platform/after.ts";

/** Never touched, so it takes addresses and no memory. */
const BALLAST_BYTES = 128 << 20;
const MAX_BALLASTS = 8;
const POLL_SECONDS = 0.001;
/** An engine need never collect, and the machine must go on. */
const MAX_POLLS = 200;

const witnesses = new FinalizationRegistry<() => void>((report) => report());

export class Garbage {
  #bytes = 0;
  readonly #maxBytes: number;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get isExcessive(): boolean {
    return this.#bytes > this.#maxBytes;
  }

  add(bytes: number): void {
    this.#bytes += bytes;
  }

  /** JavaScript cannot ask for a collection, but engines start one when large buffers are made. */
  async awaitCollection(): Promise<void> {
    let isCollected = false;
    witnesses.register({}, () => {
      isCollected = true;
    });
    const ballasts: ArrayBuffer[] = [];
    for (let poll = 0; poll < MAX_POLLS && !isCollected; poll++) {
      try {
        ballasts[poll % MAX_BALLASTS] = new ArrayBuffer(BALLAST_BYTES);
      } catch {
        // An engine collects before it refuses.
      }
      await new Promise<void>((resolve) => after(POLL_SECONDS, resolve));
    }
    this.#bytes = 0;
  }
}

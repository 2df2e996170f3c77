/**
 * Memories, images and modules that a machine has dropped stay in the host's memory until the
 * engine collects them, and a guest can drop them faster than that. So the machine counts their
 * bytes, and waits for a collection when there are too many.
 */
import { after } from "../platform/after.ts";

/**
 * The size of a buffer that is allocated to provoke a collection. It is never touched, so it takes
 * address space but no physical memory.
 */
const BALLAST_BYTES = 128 << 20;
const MAX_BALLASTS = 8;
const POLL_SECONDS = 0.001;
/** An engine is not obliged to collect, so the wait is bounded. */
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

  /**
   * Waits for a garbage collection. JavaScript cannot ask for one, but engines start one when large
   * buffers are allocated.
   */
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
        // An engine collects before it refuses an allocation, so a failure serves as well.
      }
      await new Promise<void>((resolve) => after(POLL_SECONDS, resolve));
    }
    this.#bytes = 0;
  }
}

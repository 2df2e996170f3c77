import type { Output } from "../results.ts";

/** Keeps a command's output as text, up to a limit. */
export class Capture {
  readonly stdout = this.#sink();
  readonly stderr = this.#sink();
  #room: number;
  readonly #onOverflow: () => void;

  constructor(maxBytes: number, onOverflow: () => void) {
    this.#room = maxBytes;
    this.#onOverflow = onOverflow;
  }

  output(): Output {
    return { stdout: this.stdout.text(), stderr: this.stderr.text() };
  }

  #sink(): { stream: WritableStream<Uint8Array>; text(): string } {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    let text = "";
    const write = (chunk: Uint8Array): void => {
      const kept = chunk.subarray(0, this.#room);
      text += decoder.decode(kept, { stream: true });
      this.#room -= kept.length;
      if (kept.length < chunk.length) this.#onOverflow();
    };
    return { stream: new WritableStream({ write }), text: () => text + decoder.decode() };
  }
}

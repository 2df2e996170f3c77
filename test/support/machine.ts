import { Machine } from "../../host/machine/machine.ts";

type Limits = Parameters<typeof Machine.create>[0];
type Tuning = Parameters<typeof Machine.create>[1];

export const PROGRAM_PATH = "/home/user/program";

/** A new machine that holds `wasm` at `PROGRAM_PATH`. */
export async function machineWith(wasm: Uint8Array, limits: Limits = {}, tuning: Tuning = {}) {
  const machine = await Machine.create(limits, tuning);
  machine.writeFile(PROGRAM_PATH, wasm, 0o755);
  return machine;
}

/** An output that keeps whatever is written to it. */
export function capture() {
  const chunks: Uint8Array[] = [];
  const stream = new WritableStream<Uint8Array>({
    write(chunk) {
      chunks.push(chunk.slice());
    },
  });
  return { stream, bytes: () => Buffer.concat(chunks) };
}

/** Lets the event loop go round, which gives a running machine that many chances to progress. */
export async function turnEventLoop(turns: number): Promise<void> {
  for (let turn = 0; turn < turns; turn++) await new Promise((resolve) => setTimeout(resolve));
}

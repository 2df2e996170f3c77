import { Machine, type MachineOptions, type SpawnOptions } from "../../host/index.ts";
import type { Tuning } from "../../host/protocol/messages.ts";

export const PROGRAM_PATH = "/home/user/program";

/** A new machine that holds `wasm` at `PROGRAM_PATH`. */
export async function machineWith(
  wasm: Uint8Array,
  options: MachineOptions = {},
  tuning: Tuning = {},
) {
  const machine = await Machine.create(options, tuning);
  await machine.fs.writeFile(PROGRAM_PATH, wasm, { mode: 0o755 });
  return machine;
}

/** Runs the program on the caller's streams. */
export async function runOnStreams(machine: Machine, options: SpawnOptions) {
  return (await machine.spawn(PROGRAM_PATH, [], { onDeadlock: "end", ...options })).exited;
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

import { createHash } from "node:crypto";
import type { MachineOptions } from "../../host/index.ts";
import { machineWith, PROGRAM_PATH } from "./machine.ts";

/** Runs a program, and gives a digest of its status, its output and its trace. */
export async function digestOfRun(wasm: Uint8Array, options: MachineOptions): Promise<string> {
  const machine = await machineWith(wasm, { maxOutputBytes: Infinity, ...options });
  const result = await machine.run(PROGRAM_PATH, [], { strace: true }).catch((error) => {
    if (error.code !== "DEADLOCK") throw error;
    return { ...error.output, status: error.message };
  });
  await machine.dispose();
  return createHash("sha256")
    .update(`${result.status}${result.stdout}${result.stderr}`)
    .digest("hex");
}

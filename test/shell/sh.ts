import type { Machine } from "../../host/machine/machine.ts";
import { capture } from "../support/machine.ts";

export async function sh(machine: Machine, ...args: string[]) {
  const [stdout, stderr] = [capture(), capture()];
  const { status } = await machine.run({
    path: "/bin/sh",
    args,
    stdout,
    stderr,
    timeoutSeconds: 60,
  });
  return { stdout: stdout.bytes().toString(), stderr: stderr.bytes().toString(), status };
}

export function runScript(machine: Machine, script: string | Uint8Array) {
  machine.writeFile("script", Buffer.from(script));
  return sh(machine, "script");
}

export const printed = (stdout: string) => ({ stdout, stderr: "", status: 0 });

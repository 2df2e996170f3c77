import type { Machine } from "../../host/index.ts";

export async function sh(machine: Machine, ...args: string[]) {
  const { stdout, stderr, status } = await machine.run("/bin/sh", args);
  return { stdout, stderr, status };
}

export async function runScript(machine: Machine, script: string | Uint8Array) {
  await machine.fs.writeFile("script", script);
  return sh(machine, "script");
}

export const printed = (stdout: string) => ({ stdout, stderr: "", status: 0 });
